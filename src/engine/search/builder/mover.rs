//! Finds moves, and keeps what is known for good about moves that lose.

use rustc_hash::{FxHashMap, FxHashSet};
use varisat::Lit;

use super::choice::Move;
use super::context::{Context, Era};
use super::encoding::Meaning;
use super::propagate::Tenure;
use crate::certificate::refutation::{Case, Clash, ColourId, Fact};
use crate::engine::goal::{Goal, Height};
use crate::engine::halt::Halt;
use crate::engine::search::learned::{CoreId, Event, Induction, Journal, Route, Simulation};
use crate::engine::stats::Counter;
use crate::formula::{Node, NodeId};
use crate::id::Interner;
use crate::limits::Budget;

/// A request for a move.
#[derive(Clone, Copy, Default)]
pub struct Query<'q> {
    /// Sorted.
    pub formulas: &'q [NodeId],
    pub painted: &'q [(ColourId, NodeId)],
    /// A variable that switches on more clauses.
    pub switch: Option<Meaning>,
    /// Prover's provisional answers: the move must make one fact of each false.
    pub avoid: &'q [Vec<Fact>],
}

pub enum Reply {
    Move(Move),
    /// There is no move, whatever the switch and the answers to avoid.
    Refuted(CoreId),
    /// This part of the query has no move.
    Blocked(Case),
}

pub struct Mover<'a> {
    pub goal: &'a Goal<'a>,
    pub budget: &'a Budget,
    pub journal: Journal,
    /// Small solvers beat one large solver, as each call assigns every variable. A successor is
    /// lower than its position unless both hold fixpoints, so each height has a context.
    contexts: FxHashMap<Height, Context<'a>>,
    /// The cores and the routes to them that have a clause, and when it was last added.
    known: FxHashMap<(Height, Option<Route>, CoreId), Era>,
    keep_proofs: bool,
}

impl<'a> Mover<'a> {
    pub fn new(goal: &'a Goal<'a>, budget: &'a Budget, keep_proofs: bool) -> Self {
        Self {
            goal,
            budget,
            journal: Journal {
                tuning: goal.tuning,
                cores: Interner::default(),
                events: Vec::new(),
            },
            contexts: FxHashMap::default(),
            known: FxHashMap::default(),
            keep_proofs,
        }
    }

    pub fn context(&mut self, height: Height) -> &mut Context<'a> {
        self.contexts.entry(height).or_insert_with(|| Context::new(self.goal, self.keep_proofs))
    }

    pub fn ask(&mut self, query: Query) -> Result<Reply, Halt> {
        debug_assert!(query.formulas.is_sorted_by(|a, b| a < b));
        let height = self.goal.height_of(query.formulas);
        let core = match self.solve(height, query)? {
            Ok(found) => return Ok(Reply::Move(found)),
            Err(core) => core,
        };
        let encoding = &mut self.context(height).encoding;
        let (mut case, mut conditional) =
            (Case { formulas: Vec::new(), painted: Vec::new() }, false);
        for &literal in &core {
            match encoding.meaning(literal) {
                Meaning::Fact(Fact::Reaches { colour, node, .. }) => {
                    case.painted.push((colour, node))
                }
                Meaning::Level(..) | Meaning::Temporary(_) => conditional |= literal.is_positive(),
                _ => {}
            }
        }
        let core: FxHashSet<Lit> = core.into_iter().collect();
        case.painted.sort_unstable();
        case.formulas.extend(query.formulas.iter().copied().filter(|&id| {
            core.contains(&encoding.holds(id)) || case.painted.iter().any(|&(_, node)| node == id)
        }));
        Ok(if conditional {
            Reply::Blocked(case)
        } else {
            Reply::Refuted(self.refute(height, case.formulas))
        })
    }

    /// A move without a cycle for Prover, or the assumptions that allow none.
    pub fn solve(&mut self, height: Height, query: Query) -> Result<Result<Move, Vec<Lit>>, Halt> {
        let goal = self.goal;
        let encoding = &mut self.context(height).encoding;
        // Large formulas come first. They tend to recur, so cores that use them apply more widely.
        let formulas: Vec<_> = query.formulas.iter().rev().map(|&id| encoding.holds(id)).collect();
        let paint = query.painted.iter().map(|&(colour, node)| Fact::Reaches {
            colour,
            node,
            accepting: false,
        });
        let conditions = query.switch.into_iter().chain(paint.map(Meaning::Fact));
        let conditions: Vec<_> = conditions.map(|meaning| encoding.literal(meaning)).collect();
        let mut negated = |facts: &Vec<Fact>| {
            facts.iter().map(|&fact| !encoding.literal(Meaning::Fact(fact))).collect()
        };
        let temporary: Vec<Vec<Lit>> = query.avoid.iter().map(&mut negated).collect();
        loop {
            let context =
                self.contexts.entry(height).or_insert_with(|| Context::new(goal, self.keep_proofs));
            let answer = context.solve(&formulas, &conditions, &temporary, self.budget)?;
            let Ok(found) = &answer else { return Ok(answer) };
            let cycles: Vec<_> =
                found.unguarded.iter().filter_map(|&id| found.cycle_through(goal, id)).collect();
            if cycles.is_empty() {
                return Ok(answer);
            }
            goal.tally.add(Counter::UnguardedCycles, cycles.len());
            cycles.into_iter().for_each(|cycle| self.forbid_cycle(cycle));
        }
    }

    /// Adds the clause that not all of these hold.
    pub fn forbid(&mut self, height: Height, meanings: impl IntoIterator<Item = Meaning>) {
        self.add_clause(height, meanings, Tenure::Permanent);
    }

    /// The same, for a clause that is added again whenever a move breaks it.
    pub fn discourage(&mut self, height: Height, meanings: impl IntoIterator<Item = Meaning>) {
        self.add_clause(height, meanings, Tenure::Active);
    }

    fn add_clause(
        &mut self,
        height: Height,
        meanings: impl IntoIterator<Item = Meaning>,
        tenure: Tenure,
    ) {
        let encoding = &mut self.context(height).encoding;
        let clause: Vec<_> =
            meanings.into_iter().map(|meaning| !encoding.literal(meaning)).collect();
        encoding.add(&clause, tenure);
    }

    /// Makes sure that a core, or a route to it, has its clause. Says whether it never had one.
    fn learn(&mut self, height: Height, route: Option<Route>, core: CoreId) -> bool {
        let era = self.context(height).era;
        let added = self.known.insert((height, route, core), era);
        if added != Some(era) {
            let formulas = &self.journal.cores[core];
            let meanings: Vec<_> = match route {
                None => formulas.iter().copied().map(Meaning::Holds).collect(),
                Some(route) => {
                    route.facts(self.goal, formulas).into_iter().map(Meaning::Fact).collect()
                }
            };
            self.discourage(height, meanings);
        }
        added.is_none()
    }

    pub fn forbid_cycle(&mut self, cycle: Vec<NodeId>) {
        let goal = self.goal;
        let edges = cycle.iter().zip(cycle.iter().cycle().skip(1));
        let picks = edges.filter(|&(&or, _)| matches!(goal.node(or), Node::Or(..)));
        let picks = picks.map(|(&or, &operand)| Meaning::Fact(Fact::Picks { or, operand }));
        self.forbid(Height::MAX, picks.chain([Meaning::Holds(cycle[0])]));
        self.journal.events.push(Event::Cycle(cycle));
    }

    pub fn forbid_clashes(&mut self, clashes: Vec<Clash>) {
        let goal = self.goal;
        for clash in clashes.iter().filter(|clash| goal.is_worth_a_clause(clash.formulas)) {
            self.forbid(Height::MAX, clash.formulas.map(Meaning::Holds));
        }
        goal.tally.add(Counter::Clashes, clashes.len());
        self.journal.events.push(Event::Clashes(clashes));
    }

    pub fn forbid_pairs(&mut self, lemma: &Simulation) {
        for &(pair, _) in &lemma.pairs {
            self.forbid(Height::MAX, pair.into_iter().chain(lemma.serial).map(Meaning::Holds));
        }
    }

    /// Notes that the clauses at this height leave no move from these formulas.
    pub fn refute(&mut self, height: Height, formulas: Vec<NodeId>) -> CoreId {
        let (core, is_new) = self.forbid_formulas(height, formulas);
        if is_new {
            self.journal.events.push(Event::Refuted { height, core });
        }
        core
    }

    fn forbid_formulas(&mut self, height: Height, formulas: Vec<NodeId>) -> (CoreId, bool) {
        debug_assert!(formulas.is_sorted_by(|a, b| a < b));
        let core = self.journal.cores.intern(formulas.into());
        (core, self.learn(height, None, core))
    }

    /// Notes that Prover wins from every case of a cyclic argument, and gives their cores in order.
    pub fn refute_by(&mut self, induction: Induction) -> Vec<CoreId> {
        let cases = induction.iter().flat_map(|lemma| &lemma.cases);
        let cores =
            cases.map(|case| self.forbid_formulas(Height::MAX, case.formulas.clone()).0).collect();
        self.journal.events.push(Event::Induction(induction));
        cores
    }

    /// Notes that at this height no move may open a route to a refuted core.
    pub fn answer(&mut self, height: Height, route: Route, core: CoreId) {
        if self.learn(height, Some(route), core) {
            self.goal.tally.count(Counter::Answers);
            self.journal.events.push(Event::Answer { height, route, core });
        }
    }
}
