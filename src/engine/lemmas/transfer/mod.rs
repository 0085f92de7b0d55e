//! Lemmas that carry a property from one proposition to the next.
//!
//! Requirements often form a pipeline: p leads to q, q leads to r. The game has a position for each
//! way to spread open obligations over the stages, and no formula of the closure sums them up. But
//! if the goal says φ of p, it may well imply φ of q, by the few conjuncts that speak of just p and
//! q. A small game proves that, once for all stages that differ only in their names. So φ travels
//! until it meets a conjunct that contradicts it.

mod argument;
mod conjunction;
mod conjuncts;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

pub use self::argument::Argument;
use self::argument::Instance;
use self::conjunction::{Member, Schemas, Standing};
use self::conjuncts::{ConjunctId, Conjuncts};
use crate::engine::goal::Goal;
use crate::engine::halt::Halt;
use crate::engine::stats::{Counter, Work};
use crate::formula::AtomId;
use crate::limits::Budget;

/// A conjunct of the goal, with the proposition `to` in the place of `from`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Property {
    conjunct: ConjunctId,
    from: AtomId,
    to: AtomId,
}

/// What to do with a property that is known to follow from the goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    /// Show that the conjuncts about its propositions contradict it.
    Contradict,
    /// Show that it holds of this proposition too.
    Carry(AtomId),
    /// Find the propositions that it might be carried to.
    Survey,
}

/// Properties with few propositions come first, as they have the fewest variants.
type Entry = Reverse<(usize, Property, Task)>;

pub struct Transfers<'a> {
    goal: &'a Goal<'a>,
    budget: &'a Budget,
    conjuncts: Conjuncts<'a>,
    schemas: Schemas<'a>,
    agenda: BinaryHeap<Entry>,
    /// The properties that were carried, each with the one that it came from and the reason.
    carried: FxHashMap<Property, (Property, Instance)>,
}

impl<'a> Transfers<'a> {
    pub fn new(goal: &'a Goal<'a>, budget: &'a Budget) -> Self {
        Self {
            goal,
            budget,
            conjuncts: Conjuncts::new(goal),
            schemas: Schemas::new(goal, budget),
            agenda: BinaryHeap::new(),
            carried: FxHashMap::default(),
        }
    }

    /// Looks for a contradiction, for about this much work.
    pub fn search(&mut self, allowance: Work) -> Result<Option<Argument>, Halt> {
        let tally = &self.goal.tally;
        let end = tally.work().saturating_add(allowance);
        while tally.work() < end
            && let Some(conjunct) = self.conjuncts.read_next()
        {
            self.budget.check()?;
            for from in self.conjuncts.movable_atoms(conjunct).to_vec() {
                self.plan(Property { conjunct, from, to: from }, Task::Survey);
            }
        }
        self.schemas.reopen();
        let mut postponed = Vec::new();
        while tally.work() < end
            && let Some(entry @ Reverse((_, property, task))) = self.agenda.pop()
        {
            self.budget.check()?;
            let target = match task {
                Task::Survey => {
                    self.survey(property);
                    continue;
                }
                Task::Carry(to) if self.is_known(Property { to, ..property }) => continue,
                Task::Carry(to) => Some(Property { to, ..property }),
                Task::Contradict => None,
            };
            let Some(members) = self.members(property, target) else { continue };
            // A hard lemma leaves half of the turn to the others.
            let share = end.saturating_sub(tally.work()) / 2;
            match (self.schemas.attempt(&self.conjuncts, &members, share)?, target) {
                (Standing::Refuted(schema), Some(target)) => {
                    tally.count(Counter::Transfers);
                    self.carried.insert(target, (property, Instance { schema, members }));
                    self.plan(target, Task::Contradict);
                    self.plan(target, Task::Survey);
                }
                (Standing::Refuted(schema), None) => {
                    return Ok(Some(self.argument(property, Instance { schema, members })));
                }
                (Standing::Satisfiable, _) => {}
                (Standing::Open, _) => postponed.push(entry),
            }
        }
        self.agenda.extend(postponed);
        Ok(None)
    }

    fn plan(&mut self, property: Property, task: Task) {
        let width = self.conjuncts[property.conjunct].atoms.len();
        self.agenda.push(Reverse((width, property, task)));
    }

    fn is_known(&self, property: Property) -> bool {
        property.from == property.to || self.carried.contains_key(&property)
    }

    fn atoms(&self, property: Property) -> Vec<AtomId> {
        let atoms = self.conjuncts[property.conjunct].atoms.iter();
        atoms.map(|&atom| if atom == property.from { property.to } else { atom }).collect()
    }

    fn survey(&mut self, property: Property) {
        for to in self.conjuncts.neighbours(property.to, &self.atoms(property)) {
            self.plan(property, Task::Carry(to));
        }
    }

    /// The property, the conjuncts that have no other propositions than it and the target, and the
    /// negation of the target. `None` if that is too much for a lemma.
    fn members(&self, property: Property, target: Option<Property>) -> Option<Vec<Member>> {
        let mut atoms = self.atoms(property);
        atoms.extend(target.map(|target| target.to));
        let member = |Property { conjunct, from, to }, negated| Member {
            conjunct,
            formula: self.conjuncts[conjunct].formula,
            renaming: (from != to).then_some((from, to)),
            negated,
        };
        let premises = self.conjuncts.within(&atoms)?.into_iter().map(|conjunct| Member {
            conjunct,
            formula: self.conjuncts[conjunct].formula,
            renaming: None,
            negated: false,
        });
        let known = member(property, false);
        let members = [known].into_iter().chain(premises.filter(|&premise| premise != known));
        Some(members.chain(target.map(|target| member(target, true))).collect())
    }

    /// The way from the goal to a property, and the contradiction there.
    fn argument(&mut self, mut property: Property, contradiction: Instance) -> Argument {
        let mut instances = vec![contradiction];
        while let Some((source, instance)) = self.carried.remove(&property) {
            instances.push(instance);
            property = source;
        }
        debug_assert_eq!(property.from, property.to);
        instances.reverse();
        log::info!("a property is carried over {} propositions, and refuted", instances.len() - 1);
        Argument { schemas: self.schemas.take_refuted(), instances }
    }
}
