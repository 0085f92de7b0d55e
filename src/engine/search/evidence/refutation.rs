//! Makes a compact refutation from the journal.
//!
//! The search keeps no clausal proofs: most of what varisat learns there serves satisfiable queries
//! or provisional losses. Here the final claims are proved again, in order, with the proof switched on.

use rustc_hash::FxHashMap;
use varisat::Lit;

use crate::certificate::Refutation;
use crate::certificate::refutation::{
    Answer, Case, Exclusion, Fact, Induction, Inference, Lemma, Literal,
};
use crate::engine::goal::{Goal, Height};
use crate::engine::halt::{Halt, ensure};
use crate::engine::sat::Learned;
use crate::engine::search::builder::{Meaning, Mover, Query};
use crate::engine::search::learned::{self, Event, Journal, Schema, Simulation};
use crate::engine::stats::Counter;
use crate::formula::{AtomId, Closure, Node, NodeId};
use crate::id::{Id, IdVec, Interner, id};
use crate::limits::Budget;

id! {
    /// The place of a fact among those declared.
    FactId
}

impl Journal {
    pub fn refutation(&self, closure: &Closure, budget: &Budget) -> Result<Refutation, Halt> {
        let goal = Goal::new(closure, self.tuning, budget)?;
        let mut writer = Writer::new(&goal, budget);
        for event in &self.events {
            budget.check()?;
            match event {
                Event::Cycle(cycle) => {
                    writer.mover.forbid_cycle(cycle.clone());
                    writer.steps.push(Inference::Cycle(cycle.clone()));
                }
                Event::Clashes(clashes) => {
                    writer.mover.forbid_clashes(clashes.clone());
                    writer.steps.push(Inference::Clashes(clashes.clone()));
                }
                Event::Simulation(lemma) => writer.simulation(lemma)?,
                &Event::Refuted { height, core } => writer.refuted(height, &self.cores[core])?,
                &Event::Answer { height, route, core } => {
                    let facts = route.facts(&goal, &self.cores[core]);
                    writer.mover.forbid(height, facts.iter().copied().map(Meaning::Fact));
                    let facts = writer.numbers(&facts);
                    writer.steps.push(Inference::Answer(facts));
                }
                Event::Induction(lemmas) => writer.induction(lemmas)?,
            }
        }
        Ok(writer.finish())
    }
}

impl Schema {
    pub fn refutation(&self, budget: &Budget) -> Result<Refutation, Halt> {
        self.journal.refutation(&self.table, budget)
    }
}

struct Writer<'a> {
    mover: Mover<'a>,
    facts: Interner<FactId, Fact>,
    atoms: IdVec<AtomId, Literal>,
    schemas: Vec<Refutation>,
    steps: Vec<Inference>,
    derived: usize,
    /// The clauses that a solver has learned and not yet forgotten, with the numbers of their steps.
    remembered: FxHashMap<(Height, Vec<Literal>), Vec<usize>>,
    guards: u32,
}

fn holds(id: NodeId) -> Literal {
    id.index() as Literal + 1
}

impl<'a> Writer<'a> {
    fn new(goal: &'a Goal<'a>, budget: &'a Budget) -> Self {
        let mut writer = Self {
            mover: Mover::new(goal, budget, true),
            facts: Interner::default(),
            atoms: IdVec::filled(goal.closure.atoms.len(), 0),
            schemas: Vec::new(),
            steps: Vec::new(),
            derived: 0,
            remembered: FxHashMap::default(),
            guards: 0,
        };
        for (id, &node) in goal.closure.nodes.iter() {
            match node {
                Node::Literal { atom, positive } => {
                    writer.atoms[atom] = if positive { holds(id) } else { -holds(id) }
                }
                Node::Diamond(set, _) => {
                    for &action in &goal.witnesses[set] {
                        writer.numbers(&[
                            Fact::Takes { diamond: id, action },
                            Fact::Steps { action },
                        ]);
                    }
                }
                Node::Or(..) if !goal.is_merged(id) && !goal.is_trivial(id) => {
                    writer.disjunction(id)
                }
                _ => {}
            }
        }
        writer
    }

    /// Declares the picks of a disjunction. Where merging repeats an operand, propagation through the
    /// binary disjunctions is weaker than through the merged clause, so that clause is derived.
    fn disjunction(&mut self, or: NodeId) {
        let goal = self.mover.goal;
        let chosen = |operand| match goal.zones.shared(or, operand) {
            0 => holds(operand),
            _ => self.number(Fact::Picks { or, operand }),
        };
        let mut clause: Vec<_> =
            goal.operands(or).into_iter().map(chosen).chain([-holds(or)]).collect();
        let len = clause.len();
        clause.sort_unstable();
        clause.dedup();
        if clause.len() < len {
            self.derive(clause);
        }
    }

    fn number(&mut self, fact: Fact) -> Literal {
        (self.mover.goal.closure.nodes.len() + self.facts.intern(fact).index() + 1) as Literal
    }

    fn numbers(&mut self, facts: &[Fact]) -> Vec<Literal> {
        facts.iter().map(|&fact| self.number(fact)).collect()
    }

    fn derive(&mut self, clause: Vec<Literal>) {
        self.steps.push(Inference::Derive(clause));
        self.derived += 1;
    }

    fn refuted(&mut self, height: Height, formulas: &[NodeId]) -> Result<(), Halt> {
        self.prove(height, Query { formulas, ..Query::default() })?;
        self.derive(formulas.iter().map(|&id| -holds(id)).collect());
        self.mover.forbid(height, formulas.iter().copied().map(Meaning::Holds));
        Ok(())
    }

    fn simulation(&mut self, lemma: &Simulation) -> Result<(), Halt> {
        self.mover.forbid_pairs(lemma);
        let mut pairs = Vec::new();
        for (formulas, schema) in &lemma.pairs {
            pairs.push(Exclusion { formulas: *formulas, schema: self.schemas.len() });
            self.schemas.push(schema.refutation(self.mover.budget)?);
        }
        self.steps.push(Inference::Simulation { serial: lemma.serial, pairs });
        Ok(())
    }

    fn induction(&mut self, lemmas: &[learned::Lemma]) -> Result<(), Halt> {
        let outer = std::mem::take(&mut self.steps);
        let mut written = Vec::new();
        for lemma in lemmas {
            let guard = Fact::Guard(self.guards);
            self.guards += 1;
            let mut answers = Vec::new();
            for learned::Answer { facts, lemma, case, descents } in &lemma.answers {
                self.mover
                    .forbid(Height::MAX, facts.iter().chain([&guard]).copied().map(Meaning::Fact));
                answers.push(Answer {
                    facts: self.numbers(facts),
                    lemma: *lemma,
                    case: *case,
                    descents: descents.clone(),
                });
            }
            lemma.cases.iter().try_for_each(|case| self.case(guard, case))?;
            let (threads, cases) = (lemma.threads.clone(), lemma.cases.clone());
            written.push(Lemma { guard: self.number(guard), threads, cases, answers });
        }
        for case in lemmas.iter().flat_map(|lemma| &lemma.cases) {
            self.mover.forbid(Height::MAX, case.formulas.iter().copied().map(Meaning::Holds));
        }
        let steps = std::mem::replace(&mut self.steps, outer);
        self.steps.push(Inference::Induction(Induction { lemmas: written, steps }));
        Ok(())
    }

    /// Cases are checked after all steps of their induction, when varisat's clauses may have been
    /// forgotten. So what those showed is kept as a clause of its own.
    fn case(&mut self, guard: Fact, Case { formulas, painted }: &Case) -> Result<(), Halt> {
        let (switch, calls) =
            (Some(Meaning::Fact(guard)), self.mover.goal.tally.get(Counter::SatCalls));
        self.prove(Height::MAX, Query { formulas, painted, switch, avoid: &[] })?;
        if self.mover.goal.tally.get(Counter::SatCalls) > calls {
            let paint = |&(colour, node)| Fact::Reaches { colour, node, accepting: false };
            let facts = self.numbers(&Vec::from_iter(painted.iter().map(paint).chain([guard])));
            let premises = formulas.iter().copied().map(holds).chain(facts);
            self.derive(premises.map(|literal| -literal).collect());
        }
        Ok(())
    }

    /// Writes the clauses after which unit propagation refutes a query.
    fn prove(&mut self, height: Height, query: Query) -> Result<(), Halt> {
        let answer = self.mover.solve(height, query)?;
        ensure(answer.is_err(), "a set of formulas that was refuted has a move")?;
        for change in self.mover.context(height).learned()? {
            match change {
                Learned::Added(clause) => {
                    let clause = self.translate(height, &clause)?;
                    self.remembered.entry((height, clause.clone())).or_default().push(self.derived);
                    self.derive(clause);
                }
                Learned::Deleted(clause) => {
                    let key = (height, self.translate(height, &clause)?);
                    let step = self.remembered.get_mut(&key).and_then(Vec::pop);
                    self.steps.extend(step.map(Inference::Forget));
                }
            }
        }
        Ok(())
    }

    fn translate(&mut self, height: Height, clause: &[Lit]) -> Result<Vec<Literal>, Halt> {
        let literal = |&literal: &Lit| {
            let variable = match self.mover.context(height).encoding.meaning(literal) {
                Meaning::Atom(atom) => self.atoms[atom],
                Meaning::Holds(id) => holds(id),
                Meaning::Fact(fact) => self.number(fact),
                Meaning::Level(..) | Meaning::Temporary(_) => {
                    return Err(Halt::fault("a refutation mentions a switch of the search"));
                }
            };
            Ok(if literal.is_positive() { variable } else { -variable })
        };
        let mut clause = clause.iter().map(literal).collect::<Result<Vec<_>, _>>()?;
        clause.sort_unstable();
        Ok(clause)
    }

    fn finish(mut self) -> Refutation {
        let goal = self.mover.goal;
        // Propagation may have passed through facts about traces that no step names.
        for meaning in self.mover.context(Height::MAX).encoding.meanings() {
            if let Meaning::Fact(fact) = meaning {
                self.facts.intern(fact);
            }
        }
        let mut steps = Vec::new();
        for (_, fact) in self.facts.clone().iter() {
            let &Fact::Next { action, part } = fact else { continue };
            for part in goal.stronger(part) {
                let (from, to) = (self.number(Fact::Next { action, part }), self.number(*fact));
                steps.push(Inference::Weaken { from, to });
            }
        }
        steps.append(&mut self.steps);
        let mut sets: Vec<_> = (goal.closure.nodes.values())
            .filter_map(|node| if let Node::Diamond(set, _) = node { Some(*set) } else { None })
            .collect();
        sets.sort_unstable();
        sets.dedup();
        Refutation {
            closure: goal.closure.clone(),
            witnesses: sets.into_iter().map(|set| (set, goal.witnesses[set].clone())).collect(),
            colours: goal.zones.colour_priorities(),
            facts: self.facts.iter().map(|(_, &fact)| fact).collect(),
            schemas: self.schemas,
            steps,
        }
    }
}
