//! Shrinks a set of assumptions without a model until no member can be spared.
//!
//! A member is *needed* if the others have a model. Such a model often shows more: change one
//! proposition so that the member becomes true, and if just one other member becomes false, that is
//! needed too. This is recursive model rotation.

use rustc_hash::{FxHashMap, FxHashSet};

use super::evaluate::{States, Structure};
use super::store::{Assumption, Graph};
use super::{Fate, Incremental};
use crate::certificate::Model;
use crate::engine::{Halt, Work};
use crate::formula::AtomId;
use crate::limits::{Budget, Limit};

/// The places of assumptions that conflict, and what stopped the search before they were minimal.
pub(crate) type Shrunk = (Vec<usize>, Option<Halt>);

impl Incremental {
    /// As [`Self::conflict`], with the `given` assumptions, which count as no members.
    pub(crate) fn minimal(
        &mut self,
        given: &[Assumption],
        assumptions: &[Assumption],
    ) -> Result<Option<Shrunk>, Halt> {
        Ok(match self.decide(&[given, assumptions].concat())? {
            Fate::Model(_) => None,
            Fate::Core(core) => Some(self.shrink(given, assumptions, &core)),
        })
    }

    /// A minimal conflict within a sorted core.
    pub(crate) fn shrink(
        &mut self,
        given: &[Assumption],
        assumptions: &[Assumption],
        core: &[Assumption],
    ) -> Shrunk {
        let mut seen: FxHashSet<_> = given.iter().collect();
        let is_open = |&member: &_| core.binary_search(member).is_ok() && seen.insert(member);
        let open = assumptions.iter().filter(is_open).copied().collect();
        let mut suspects = Suspects { given, needed: Vec::new(), open };
        let halt = self.clear_or_convict(&mut suspects).err();
        let mut left: FxHashSet<_> = suspects.needed.into_iter().chain(suspects.open).collect();
        let members = (0..assumptions.len()).filter(|&place| left.remove(&assumptions[place]));
        (members.collect(), halt)
    }

    /// Asks whether the last open members can be spared: more at a time while they can, and fewer
    /// while they cannot. So an engine that gives no cores still needs about k log n questions.
    fn clear_or_convict(&mut self, suspects: &mut Suspects) -> Result<(), Halt> {
        let mut stride = 1;
        while !suspects.open.is_empty() {
            stride = stride.min(suspects.open.len());
            let kept = &suspects.open[..suspects.open.len() - stride];
            match self.decide(&[suspects.given, &suspects.needed, kept].concat())? {
                Fate::Core(core) => {
                    suspects.open.retain(|member| core.binary_search(member).is_ok());
                    stride *= 2;
                }
                Fate::Model(_) if stride > 1 => stride /= 2,
                Fate::Model(model) => {
                    suspects.needed.extend(suspects.open.pop());
                    self.rotate(&model, suspects)?;
                }
            }
        }
        Ok(())
    }

    /// Convicts what follows from a model of all members but the last that was needed.
    fn rotate(&mut self, model: &Model, suspects: &mut Suspects) -> Result<(), Limit> {
        let (budget, fuel) = (self.budget(), self.solver.tuning.rotation_work);
        let structure = Structure::of(model);
        let (Some(structure), Some(&violated)) = (structure, suspects.needed.last()) else {
            return Ok(());
        };
        let graph = self.graph.get_or_insert_with(|| self.store.graph());
        let mut rotation = Rotation::new(graph, suspects);
        let ended = rotation.run(structure, violated, fuel, &budget);
        let Rotation { open, .. } = rotation;
        let before = suspects.needed.len();
        suspects.needed.extend(suspects.open.extract_if(.., |member| !open.contains(member)));
        self.counts.rotations += (suspects.needed.len() - before) as u64;
        ended
    }
}

/// Together these have no model.
struct Suspects<'a> {
    given: &'a [Assumption],
    needed: Vec<Assumption>,
    open: Vec<Assumption>,
}

struct Rotation<'a> {
    graph: &'a mut Graph,
    /// The suspects that speak of each proposition.
    users: FxHashMap<AtomId, Vec<Assumption>>,
    open: FxHashSet<Assumption>,
}

impl<'a> Rotation<'a> {
    fn new(graph: &'a mut Graph, Suspects { given, needed, open }: &Suspects) -> Self {
        let mut users: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for &member in given.iter().chain(needed).chain(open) {
            let goal = graph.goal(member);
            let atoms = graph.evaluator.atoms(goal).iter();
            atoms.for_each(|&atom| users.entry(atom).or_default().push(member));
        }
        Self { graph, users, open: open.iter().copied().collect() }
    }

    /// Takes out of `open` what it finds needed. Each model on the way gets this much fuel.
    fn run(
        &mut self,
        model: Structure,
        violated: Assumption,
        fuel: Work,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let mut pending = vec![(model, violated)];
        while let Some((mut model, violated)) = pending.pop()
            && !self.open.is_empty()
        {
            budget.check()?;
            let (goal, mut fuel) = (self.graph.goal(violated), fuel);
            for atom in self.graph.evaluator.atoms(goal).to_vec() {
                if fuel == 0 || !self.users[&atom].iter().any(|user| self.open.contains(user)) {
                    continue;
                }
                let old = model.states_with(atom);
                let flips = (0..model.size).map(|state| old ^ (1 as States) << state);
                for new in [model.all(), 0].into_iter().chain(flips).filter(|&new| new != old) {
                    model.valuation.insert(atom, new);
                    if let Some(next) = self.only_victim(&model, atom, violated, &mut fuel) {
                        self.open.remove(&next);
                        pending.push((model.clone(), next));
                    }
                }
                model.valuation.insert(atom, old);
            }
        }
        Ok(())
    }

    /// After a change of `atom`: the one suspect that is now false, if that is open.
    fn only_victim(
        &mut self,
        model: &Structure,
        atom: AtomId,
        violated: Assumption,
        fuel: &mut Work,
    ) -> Option<Assumption> {
        let others = self.users[&atom].iter().copied().filter(|&user| user != violated);
        let mut victim = None;
        for user in std::iter::once(violated).chain(others) {
            let goal = self.graph.goal(user);
            if !self.graph.evaluator.holds(goal, model, fuel)?
                && (!self.open.contains(&user) || victim.replace(user).is_some())
            {
                return None;
            }
        }
        victim
    }
}
