//! Lemmas that two formulas exclude each other, as one is the other's negation rewritten.
//!
//! As in the game on clashes, Prover keeps one trace in each formula and needs no determinization.
//! But here he gets from one pair of fixpoints to the next by any argument of modal logic. Builder
//! shows a model of both formulas, unfolded a few times. Prover picks a *meeting* in it: a state that
//! has a fixpoint from each side. These are the next pair.
//!
//! Builder has one move for each pair at first. Whenever Prover wins against the moves at hand, the
//! search is asked for a model that avoids the meetings of his strategy. If no pair has one, he wins.

mod pairs;
mod unfolding;

use rustc_hash::FxHashSet;

use self::pairs::{Choice, PairId, Pairs, Position, fixpoints};
use self::unfolding::{Meeting, Unfolding};
use super::schema;
use crate::engine::goal::Goal;
use crate::engine::halt::Halt;
use crate::engine::search::{Schema, Simulation, Winner};
use crate::engine::stats::{Counter, Work};
use crate::formula::NodeId;
use crate::id::IdVec;
use crate::limits::Budget;

pub struct Simulations<'a> {
    goal: &'a Goal<'a>,
    budget: &'a Budget,
    /// The conjunct of the goal that forbids dead ends, if it has one.
    serial: Option<NodeId>,
    /// The pairs that are worth trying at this depth, the next one last.
    candidates: Vec<[NodeId; 2]>,
    /// Those that Builder has won at this depth.
    postponed: Vec<[NodeId; 2]>,
    /// How many fixpoints are unfolded within each other. More gives Prover more meetings.
    depth: u64,
    pairs: Pairs,
    /// Can Builder avoid these meetings?
    questions: Vec<Choice>,
    proved: FxHashSet<[NodeId; 2]>,
    /// The work that went into schemas that were refuted. Unrelated formulas have hardly any.
    pub fruitful: Work,
}

impl<'a> Simulations<'a> {
    pub fn new(goal: &'a Goal<'a>, budget: &'a Budget) -> Self {
        let (postponed, pairs, questions, proved, fruitful) = Default::default();
        let mut conjuncts = goal.parts(goal.closure.root).iter().copied();
        let serial = conjuncts.rfind(|&id| goal.closure.serial_step(id).is_some());
        let candidates = candidates(goal, serial);
        Self {
            goal,
            budget,
            serial,
            candidates,
            postponed,
            depth: 1,
            pairs,
            questions,
            proved,
            fruitful,
        }
    }

    /// The lemmas that about this much work brings. Each may rest on those before it.
    pub fn search(&mut self, allowance: Work) -> Result<Vec<Simulation>, Halt> {
        let tally = &self.goal.tally;
        let (mut lemmas, end) = (Vec::new(), tally.work().saturating_add(allowance));
        while tally.work() < end {
            self.budget.check()?;
            if let Some(question) = self.questions.pop() {
                self.ask(question, end - tally.work())?;
            } else if let Some(&candidate) = self.candidates.last() {
                lemmas.extend(self.play(candidate)?);
            } else if self.depth < self.goal.tuning.unfolding_depth && !self.postponed.is_empty() {
                tally.count(Counter::DeeperUnfoldings);
                self.candidates.extend(self.postponed.drain(..).rev());
                (self.depth, self.pairs) = (self.depth + 1, Pairs::default());
            } else {
                self.pairs = Pairs::default();
                break;
            }
        }
        Ok(lemmas)
    }

    /// A new pair is owed a first move.
    fn add(&mut self, formulas: [NodeId; 2]) -> PairId {
        let (id, is_new) = self.pairs.add(formulas);
        if is_new && !self.proved.contains(&formulas) {
            self.questions.push((id, Vec::new()));
        }
        id
    }

    /// Gives Builder a move that avoids the meetings, or Prover the proof that there is none.
    fn ask(&mut self, (id, avoided): Choice, allowance: Work) -> Result<(), Halt> {
        let before = self.goal.tally.work();
        let capacity = self.goal.tuning.unfolding_capacity as usize;
        let mut unfolding = Unfolding::new(self.goal, self.serial, &avoided);
        let Some(table) = unfolding.schema(self.pairs.formulas[id], self.depth) else {
            self.goal.tally.spend_work(self.goal.tuning.schema_work * capacity as Work);
            self.add_move(id, Vec::new());
            return Ok(());
        };
        match schema::decide(self.goal, &table, allowance, self.budget)? {
            None => self.questions.push((id, avoided)),
            Some(Winner::Prover(journal)) => {
                self.pairs.positions[id].cover = Some((avoided, Schema { table, journal }));
                self.fruitful += self.goal.tally.work() - before;
            }
            Some(Winner::Builder(strategy)) => {
                let model = strategy.model(&table, self.budget)?;
                self.add_move(id, unfolding.meetings(&model, capacity).unwrap_or_default());
            }
        }
        Ok(())
    }

    /// A move without a meeting wins for Builder.
    fn add_move(&mut self, id: PairId, mut meetings: Vec<Meeting>) {
        self.goal.tally.spend(meetings.len());
        meetings.retain(|&meeting| {
            let target = self.add(fixpoints(meeting));
            !self.pairs.positions[target].lost
        });
        if meetings.is_empty() {
            self.pairs.positions[id] = Position { lost: true, ..Position::default() };
        } else {
            self.pairs.positions[id].moves.push(meetings);
        }
    }

    /// Decides the next candidate, or raises the questions on which that depends.
    fn play(&mut self, candidate: [NodeId; 2]) -> Result<Option<Simulation>, Halt> {
        let start = self.add(candidate);
        if !self.questions.is_empty() {
            return Ok(None);
        }
        let Some(mut choices) = self.pairs.strategy(start, &self.goal.tally, self.budget)? else {
            self.postponed.extend(self.candidates.pop());
            return Ok(None);
        };
        choices.retain(|choice| !self.is_covered(choice));
        self.questions = choices;
        if !self.questions.is_empty() {
            return Ok(None);
        }
        self.candidates.pop();
        Ok(Some(self.conclude(start)).filter(|lemma| !lemma.pairs.is_empty()))
    }

    /// Is it known that every move from the pair has one of the meetings?
    fn is_covered(&self, (id, chosen): &Choice) -> bool {
        let is_chosen = |meeting| chosen.binary_search(meeting).is_ok();
        match &self.pairs.positions[*id].cover {
            Some((meetings, _)) => meetings.iter().all(is_chosen),
            None => self.proved.contains(&self.pairs.formulas[*id]),
        }
    }

    /// Takes the proofs on which a pair rests. Builder has no move from their pairs any more.
    fn conclude(&mut self, start: PairId) -> Simulation {
        let (mut lemma, mut pending) = (Vec::new(), vec![start]);
        while let Some(id) = pending.pop() {
            if let Some((meetings, schema)) = std::mem::take(&mut self.pairs.positions[id]).cover {
                pending.extend(meetings.into_iter().filter_map(|to| self.pairs.target(to)));
                self.proved.insert(self.pairs.formulas[id]);
                lemma.push((self.pairs.formulas[id], schema));
            }
        }
        self.goal.tally.add(Counter::SimulatedPairs, lemma.len());
        log::info!("{} of {} pairs exclude each other", lemma.len(), self.pairs.formulas.len());
        Simulation { serial: self.serial, pairs: lemma }
    }
}

/// The opposed conjuncts of the goal that are alike in size, as a formula and its rewritten form are.
fn candidates(goal: &Goal, serial: Option<NodeId>) -> Vec<[NodeId; 2]> {
    if serial.is_none() && !goal.branches() {
        return Vec::new();
    }
    let mut sizes = IdVec::filled(goal.closure.nodes.len(), 1_u64);
    for (id, node) in goal.closure.nodes.iter() {
        sizes[id] = node.operands().map(|operand| sizes[operand]).fold(1, u64::saturating_add);
    }
    let is_near = |a, b| sizes[a] / goal.tuning.simulation_imbalance <= sizes[b];
    let mut candidates = goal.opposed_conjuncts();
    candidates.retain(|&[a, b]| is_near(a, b) && is_near(b, a) && Some(b) != serial);
    candidates
}
