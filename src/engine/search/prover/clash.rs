//! Finds pairs of formulas that are never both true, because one simulates the other's negation.
//!
//! In "φ and not a variant of φ", most of the game repeats why the parts that did not change
//! exclude each other, once for each macrostate around them. The game on pairs shows it once: Prover
//! keeps one trace in each formula, and needs no determinization. That game can be quadratic, so it
//! grows by a few pairs for each query of the search, and is solved when it is complete.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::certificate::refutation::{Clash, ClashReason};
use crate::engine::goal::Goal;
use crate::formula::{Node, NodeId, Priority};
use crate::game::{Game, Mark, MarksId, Pair, Player, Solution, Vertex};
use crate::id::{Id, IdVec, Interner, id};
use crate::limits::{Budget, Limit};

id! {
    /// A pair of formulas, which is also Prover's vertex with that number.
    CoupleId
}

/// A way to attack a couple, and the couples among which Builder then chooses.
type Attack = (Rule, [Option<CoupleId>; 2]);

#[derive(Clone, Copy)]
enum Rule {
    Axiom,
    Step,
    /// Takes the first or the second formula apart.
    Decompose(usize),
}

/// The game on pairs, while it grows.
pub struct Clashes<'a> {
    goal: &'a Goal<'a>,
    /// The formulas on a cycle that passes no modality.
    unguarded: FixedBitSet,
    couples: Interner<CoupleId, [NodeId; 2]>,
    /// The couples before this one have their attacks.
    expanded: usize,
    attacks: Vec<(CoupleId, Attack)>,
}

impl<'a> Clashes<'a> {
    /// Starts from the opposed conjuncts of the goal, unless it is not of a kind that gains.
    pub fn new(goal: &'a Goal<'a>) -> Option<Self> {
        let gains = goal.tuning.clashes && goal.branches();
        let couples = Interner::from_iter(gains.then(|| goal.opposed_conjuncts())?);
        if couples.len() == 0 {
            return None;
        }
        let unguarded =
            goal.closure.unguarded_cycles().concat().into_iter().map(NodeId::index).collect();
        Some(Self { goal, unguarded, couples, expanded: 0, attacks: Vec::new() })
    }

    /// Catches up with a search that has made this many queries. Says whether the game is finished.
    pub fn grow(&mut self, queries: u64) -> bool {
        let (tuning, before) = (&self.goal.tuning, self.attacks.len());
        let allowance =
            tuning.clash_pace.saturating_mul(queries).min(tuning.clash_capacity) as usize;
        while self.expanded < self.couples.len().min(allowance) {
            self.expand(CoupleId::new(self.expanded));
            self.expanded += 1;
        }
        self.goal.tally.spend(self.attacks.len() - before);
        self.expanded == self.couples.len() || self.couples.len() > tuning.clash_capacity as usize
    }

    fn expand(&mut self, couple: CoupleId) {
        let (goal, formulas) = (self.goal, self.couples[couple]);
        let nodes = formulas.map(|id| goal.node(id));
        match nodes {
            [Node::False, _] | [_, Node::False] => return self.attack(couple, Rule::Axiom, &[]),
            [Node::Literal { atom, positive }, other]
                if other == Node::Literal { atom, positive: !positive } =>
            {
                return self.attack(couple, Rule::Axiom, &[]);
            }
            [Node::Diamond(some, a), Node::Box(all, b)]
            | [Node::Box(all, a), Node::Diamond(some, b)] => {
                if goal.closure.action_sets[some].is_subset(&goal.closure.action_sets[all]) {
                    self.attack(couple, Rule::Step, &[[a, b]]);
                }
                return;
            }
            _ => {}
        }
        // Prover loses nothing by a rule that leaves him no choice, if it cannot go on for ever.
        let forced = (0..2).find(|&side| {
            matches!(nodes[side], Node::Or(..) | Node::Fix { .. })
                && !self.unguarded.contains(formulas[side].index())
        });
        for side in forced.map_or(0..2, |side| side..side + 1) {
            let with =
                |operand| if side == 0 { [operand, formulas[1]] } else { [formulas[0], operand] };
            let mut attack = |premises: &[_]| self.attack(couple, Rule::Decompose(side), premises);
            match nodes[side] {
                Node::Or(a, b) => attack(&[with(a), with(b)]),
                node @ (Node::And(..) | Node::Fix { .. }) => {
                    node.operands().for_each(|operand| attack(&[with(operand)]));
                }
                _ => {}
            }
        }
    }

    fn attack(&mut self, couple: CoupleId, rule: Rule, premises: &[[NodeId; 2]]) {
        let premises = [0, 1].map(|at| premises.get(at).map(|&pair| self.couples.intern(pair)));
        self.attacks.push((couple, (rule, premises)));
    }

    /// The pairs that are worth a clause, followed by those on which they rest.
    pub fn solve(self, budget: &Budget) -> Result<Vec<Clash>, Limit> {
        if self.expanded < self.couples.len() {
            return Ok(Vec::new());
        }
        let solution = self.game().solve(budget)?;
        let mut numbers = IdVec::filled(self.couples.len(), None);
        let mut order = Vec::new();
        let mut number = |couple: CoupleId, order: &mut Vec<_>| {
            *numbers[couple].get_or_insert_with(|| {
                order.push(couple);
                order.len() - 1
            })
        };
        for (couple, &formulas) in self.couples.iter() {
            if self.goal.is_worth_a_clause(formulas) && self.winning(&solution, couple).is_some() {
                number(couple, &mut order);
            }
        }
        let mut clashes = Vec::new();
        while let Some(&couple) = order.get(clashes.len())
            && let Some((rule, premises)) = self.winning(&solution, couple)
        {
            let premises: Vec<_> =
                premises.into_iter().flatten().map(|to| number(to, &mut order)).collect();
            let by = match rule {
                Rule::Axiom => ClashReason::Axiom,
                Rule::Step => ClashReason::Step(premises[0]),
                Rule::Decompose(0) => ClashReason::Left(premises),
                Rule::Decompose(_) => ClashReason::Right(premises),
            };
            clashes.push(Clash { formulas: self.couples[couple], by });
        }
        log::info!("{} of {} pairs of formulas clash", clashes.len(), self.couples.len());
        Ok(clashes)
    }

    fn winning(&self, solution: &Solution, couple: CoupleId) -> Option<Attack> {
        let vertex = solution.prover_move(Vertex::new(couple.index()))?;
        Some(self.attacks[vertex.index() - self.couples.len()].1)
    }

    /// The couples are Prover's vertices, and after them the attacks are Builder's. There is a
    /// Rabin pair for each side and each even priority.
    fn game(&self) -> Game {
        let greatest = self.goal.closure.nodes.values().filter_map(|node| node.priority()).max();
        let unfolding = |side: usize, priority: Priority| {
            let evens = (0..=greatest.unwrap_or(0)).step_by(2);
            let pairs = evens.flat_map(|k| [(0, k), (1, k)]);
            let preserved = pairs.filter(|&(of, k)| of != side || k <= priority);
            let mark = |(of, k)| Mark {
                pair: Pair::new(k as usize + of),
                green: (of, k) == (side, priority),
            };
            preserved.map(mark).collect()
        };
        let mut game = Game::default();
        let mut known: FxHashMap<_, MarksId> = FxHashMap::default();
        self.couples.iter().for_each(|_| _ = game.add_vertex(Player::Prover, None));
        for &(couple, (rule, premises)) in &self.attacks {
            let marks = match rule {
                Rule::Decompose(side) => {
                    self.goal.node(self.couples[couple][side]).priority().map(|priority| {
                        *known
                            .entry((side, priority))
                            .or_insert_with(|| game.add_marks(unfolding(side, priority)))
                    })
                }
                Rule::Axiom | Rule::Step => None,
            };
            let vertex = game.add_vertex(Player::Builder, marks);
            game.add_edge(Vertex::new(couple.index()), vertex);
            premises
                .into_iter()
                .flatten()
                .for_each(|to| game.add_edge(vertex, Vertex::new(to.index())));
        }
        game
    }
}
