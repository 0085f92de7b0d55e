//! Empties the focus of a weak zone, or proves that Builder cannot.
//!
//! This is IC3 (Bradley, 2011) for a reachability game. A *cube* is a set of formulas, some of them
//! in focus. Its *level* is a number of steps for which Prover can keep the focus from there. Cubes
//! come from cores, so they leave out what does not matter, such as an unrelated counter. When some
//! level has no cube, those above it rest only on each other, and Prover keeps the focus for ever.

use rustc_hash::FxHashMap;

use super::choice::Move;
use super::encoding::Meaning;
use super::mover::{Mover, Query, Reply};
use super::successors::{Annotated, Successors, Trail};
use crate::automata::Leaf;
use crate::certificate::refutation::{Case, ColourId, Descent, Fact, ThreadId};
use crate::engine::goal::{Goal, Height, ZoneId};
use crate::engine::halt::Halt;
use crate::engine::search::learned::{Answer, CoreId, Lemma, Route, Step};
use crate::engine::stats::Counter;
use crate::formula::NodeId;
use crate::id::Id;
use crate::limits::deeper;

pub enum Service {
    /// The first move of a plan that empties the focus.
    Move(Move),
    Refuted(CoreId),
    GaveUp,
}

/// Sorted formulas, and those of them that are in focus.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Focused {
    pub formulas: Vec<NodeId>,
    pub focus: Vec<NodeId>,
}

impl Focused {
    fn is_within(&self, other: &Self) -> bool {
        is_subset(&self.focus, &other.focus) && is_subset(&self.formulas, &other.formulas)
    }
}

fn is_subset(small: &[NodeId], large: &[NodeId]) -> bool {
    small.len() <= large.len() && small.iter().all(|id| large.binary_search(id).is_ok())
}

struct Cube {
    set: Focused,
    level: usize,
    /// The routes known to lead here, with their facts. They are clauses at the cube's level.
    answers: Vec<(Route, Vec<Fact>)>,
    /// The answers of the cubes that this one replaced. Other cubes may rest on them.
    inherited: Vec<(Route, Vec<Fact>)>,
}

/// What is known about one zone.
struct Planner {
    zone: ZoneId,
    colour: ColourId,
    cubes: Vec<Cube>,
    /// First moves of plans, as of this length of the journal.
    plans: FxHashMap<Focused, Move>,
    plans_date: usize,
    allowance: u64,
    /// Requests to turn down before the next attempt, so that the plain search gets its share.
    rest: u64,
    /// Plans made since the last refutation. Where they keep coming, blind moves may do as well.
    streak: u64,
    /// The count of queries at which the current attempt ends.
    deadline: u64,
}

/// A step after which the focus is not yet empty.
struct Onward {
    step: Step,
    trails: Vec<Trail>,
    successor: Focused,
}

/// What Builder can do from a set, within some number of steps.
enum Prospect {
    /// After this move the focus is empty, or outside all cubes of the level below.
    Move(Move, Vec<Onward>),
    /// He has no such move from this part of the set.
    Cube(Focused),
    Refuted(CoreId),
}

enum Progress {
    Planned,
    Blocked,
    Refuted(CoreId),
    GaveUp,
}

#[derive(Default)]
pub struct Planners {
    zones: FxHashMap<ZoneId, Planner>,
}

impl Planners {
    pub fn serve(
        &mut self,
        mover: &mut Mover,
        start: &Focused,
        zone: ZoneId,
    ) -> Result<Service, Halt> {
        if !mover.goal.tuning.planning {
            return Ok(Service::GaveUp);
        }
        let planner = self.zones.entry(zone).or_insert_with(|| Planner::new(mover.goal, zone));
        if planner.rest > 0 {
            planner.rest -= 1;
            return Ok(Service::GaveUp);
        }
        let Goal { tuning, tally, .. } = mover.goal;
        let before = tally.get(Counter::Queries);
        let service = planner.serve(mover, start)?;
        match service {
            Service::Refuted(_) => planner.streak = 0,
            Service::Move(_) if planner.streak < tuning.planning_patience => planner.streak += 1,
            Service::Move(_) => {
                let extra = (tally.get(Counter::Queries) - before).saturating_sub(1);
                planner.rest = extra.saturating_mul(tuning.planning_fatigue);
            }
            Service::GaveUp => {}
        }
        Ok(service)
    }
}

impl Planner {
    fn new(goal: &Goal, zone: ZoneId) -> Self {
        Self {
            zone,
            colour: goal.zones.colour(zone, Leaf::new(1)),
            cubes: Vec::new(),
            plans: FxHashMap::default(),
            plans_date: 0,
            allowance: goal.tuning.planning_allowance,
            rest: 0,
            streak: 0,
            deadline: 0,
        }
    }

    fn serve(&mut self, mover: &mut Mover, start: &Focused) -> Result<Service, Halt> {
        if self.plans_date != mover.journal.events.len() {
            self.plans.clear();
        }
        self.deadline = mover.goal.tally.get(Counter::Queries).saturating_add(self.allowance);
        loop {
            let level = self.highest_within(start).map_or(0, |at| self.cubes[at].level) + 1;
            match self.block(mover, start, level)? {
                Progress::Planned => {
                    mover.goal.tally.count(Counter::Plans);
                    self.plans_date = mover.journal.events.len();
                    return Ok(self.plans.remove(start).map_or(Service::GaveUp, Service::Move));
                }
                Progress::Refuted(core) => return Ok(Service::Refuted(core)),
                Progress::Blocked => {
                    let cores = self.push(mover, level)?;
                    let within = |&core: &_| is_subset(&mover.journal.cores[core], &start.formulas);
                    if let Some(core) = cores.into_iter().find(within) {
                        return Ok(Service::Refuted(core));
                    }
                }
                Progress::GaveUp => {
                    let tuning = &mover.goal.tuning;
                    let burden = 1 + self.cubes.len() as u64 / tuning.planning_cubes;
                    self.rest = (self.allowance / tuning.planning_rest).saturating_mul(burden);
                    mover.goal.tally.count(Counter::AbandonedPlans);
                    self.allowance = self.allowance.saturating_mul(2);
                    return Ok(Service::GaveUp);
                }
            }
        }
    }

    /// The cube of the highest level that lies within a set.
    fn highest_within(&self, set: &Focused) -> Option<usize> {
        let mut best: Option<usize> = None;
        for (at, cube) in self.cubes.iter().enumerate() {
            if best.is_none_or(|best| cube.level > self.cubes[best].level)
                && cube.set.is_within(set)
            {
                best = Some(at);
            }
        }
        best
    }

    /// Finds a plan of at most `level` steps, or a cube of that level within the set.
    fn block(&mut self, mover: &mut Mover, set: &Focused, level: usize) -> Result<Progress, Halt> {
        if self.plans.contains_key(set) {
            return Ok(Progress::Planned);
        }
        'moves: while mover.goal.tally.get(Counter::Queries) < self.deadline {
            let (chosen, onward) = match self.ask(mover, set, level)? {
                Prospect::Move(chosen, onward) => (chosen, onward),
                Prospect::Cube(cube) => {
                    self.add_cube(cube, level);
                    return Ok(Progress::Blocked);
                }
                Prospect::Refuted(core) => return Ok(Progress::Refuted(core)),
            };
            for Onward { step, trails, successor } in onward {
                match deeper(|| self.block(mover, &successor, level - 1))? {
                    Progress::Planned => continue,
                    Progress::Blocked => {
                        _ = self.answer(mover, step, &trails, &successor, level - 1)
                    }
                    Progress::Refuted(core) => mover.answer(Height::MAX, Route::Step(step), core),
                    Progress::GaveUp => break 'moves,
                }
                continue 'moves;
            }
            self.plans.insert(set.clone(), chosen);
            return Ok(Progress::Planned);
        }
        Ok(Progress::GaveUp)
    }

    fn ask(&mut self, mover: &mut Mover, set: &Focused, level: usize) -> Result<Prospect, Halt> {
        let goal = mover.goal;
        let painted: Vec<_> = set.focus.iter().map(|&node| (self.colour, node)).collect();
        let annotated: Vec<_> = set
            .focus
            .iter()
            .map(|&node| Annotated { zone: self.zone, node, leaf: Leaf::new(1) })
            .collect();
        goal.tally.spend(self.cubes.len());
        let switch = Some(Meaning::Level(self.zone, level - 1));
        loop {
            let chosen = match mover.ask(Query {
                formulas: &set.formulas,
                painted: &painted,
                switch,
                avoid: &[],
            })? {
                Reply::Move(chosen) => chosen,
                Reply::Refuted(core) => return Ok(Prospect::Refuted(core)),
                Reply::Blocked(Case { formulas, painted }) => {
                    let mut focus: Vec<_> = painted.into_iter().map(|(_, node)| node).collect();
                    if focus.is_empty() {
                        return Ok(Prospect::Refuted(mover.refute(Height::MAX, formulas)));
                    }
                    focus.sort_unstable();
                    return Ok(Prospect::Cube(Focused { formulas, focus }));
                }
            };
            let mut successors = Successors::new(goal, &annotated, &chosen);
            let (mut onward, mut answered) = (Vec::new(), false);
            for step in Successors::steps(goal, &chosen) {
                let trails = successors.trails(goal, step);
                let Some(first) = trails.first().map(|trail| trail.node) else { continue };
                let focus = trails.iter().map(|trail| trail.node).collect();
                let successor = Focused { formulas: successors.formulas(goal, step), focus };
                if level == 1 && self.highest_within(&successor).is_none() {
                    self.add_cube(Focused { formulas: vec![first], focus: vec![first] }, 0);
                }
                answered |= self.answer(mover, step, &trails, &successor, level - 1);
                onward.push(Onward { step, trails, successor });
            }
            if !answered {
                return Ok(Prospect::Move(chosen, onward));
            }
        }
    }

    /// If a step leads into a cube of this level or more, adds the clause that says so.
    fn answer(
        &mut self,
        mover: &mut Mover,
        step: Step,
        trails: &[Trail],
        successor: &Focused,
        level: usize,
    ) -> bool {
        let Some(at) = self.highest_within(successor).filter(|&at| self.cubes[at].level >= level)
        else {
            return false;
        };
        let cube = &mut self.cubes[at];
        let trails =
            trails.iter().filter(|trail| cube.set.focus.binary_search(&trail.node).is_ok());
        let trails: Vec<_> = trails.map(|trail| trail.fact(mover.goal, step)).collect();
        let facts = step.facts(mover.goal, &cube.set.formulas, &trails);
        forbid(mover, self.zone, cube.level, &facts);
        let by_boxes = facts.contains(&Fact::Steps { action: step.action });
        let route = if by_boxes { Route::Boxes(step.action) } else { Route::Step(step) };
        cube.answers.push((route, facts));
        true
    }

    /// Adds a cube in place of those that say less.
    fn add_cube(&mut self, set: Focused, level: usize) -> &mut Cube {
        let replaced =
            self.cubes.extract_if(.., |cube| cube.level <= level && set.is_within(&cube.set));
        let inherited =
            replaced.flat_map(|cube| cube.answers.into_iter().chain(cube.inherited)).collect();
        self.cubes.push(Cube { set, level, answers: Vec::new(), inherited });
        let last = self.cubes.len() - 1;
        &mut self.cubes[last]
    }

    /// Raises the cubes up to level `top` as far as they go, and refutes those that are inductive.
    /// Gives the cores of those.
    fn push(&mut self, mover: &mut Mover, top: usize) -> Result<Vec<CoreId>, Halt> {
        for level in 1..=top {
            let sets: Vec<_> = self
                .cubes
                .iter()
                .filter(|cube| cube.level == level)
                .map(|cube| cube.set.clone())
                .collect();
            for set in sets {
                if self.find(&set, level).is_none() {
                    continue;
                }
                match self.ask(mover, &set, level + 1)? {
                    Prospect::Move(..) if self.pushes_deeply(mover.goal) => {
                        match self.block(mover, &set, level + 1)? {
                            Progress::Planned => {}
                            Progress::Blocked => mover.goal.tally.count(Counter::DeepPushes),
                            Progress::Refuted(core) => self.retire(mover, &set, level, core),
                            Progress::GaveUp => {}
                        }
                    }
                    Prospect::Move(..) => {}
                    Prospect::Cube(smaller) => {
                        let kept = self.find(&set, level).filter(|_| smaller == set);
                        let answers = kept
                            .map(|at| std::mem::take(&mut self.cubes[at].answers))
                            .unwrap_or_default();
                        answers
                            .iter()
                            .for_each(|(_, facts)| forbid(mover, self.zone, level + 1, facts));
                        self.add_cube(smaller, level + 1).answers = answers;
                    }
                    Prospect::Refuted(core) => self.retire(mover, &set, level, core),
                }
            }
            if self.cubes.iter().all(|cube| cube.level != level) {
                return Ok(self.conclude(mover, level));
            }
        }
        Ok(Vec::new())
    }

    /// A search from a cube meets only what the cube itself leads to. So it finds the invariants
    /// that a search from a whole position hides among reasons that happen to hold.
    fn pushes_deeply(&self, goal: &Goal) -> bool {
        goal.tuning.deep_pushing && self.allowance > goal.tuning.planning_allowance
    }

    fn find(&self, set: &Focused, level: usize) -> Option<usize> {
        self.cubes.iter().position(|cube| cube.level == level && cube.set == *set)
    }

    fn retire(&mut self, mover: &mut Mover, set: &Focused, level: usize, core: CoreId) {
        if let Some(at) = self.find(set, level) {
            self.cubes.remove(at).retire(mover, core);
        }
    }

    /// Refutes the cubes above an empty level.
    fn conclude(&mut self, mover: &mut Mover, gap: usize) -> Vec<CoreId> {
        let cubes: Vec<_> = self.cubes.extract_if(.., |cube| cube.level > gap).collect();
        if cubes.is_empty() {
            return Vec::new();
        }
        let colour = self.colour;
        let mut lemma = Lemma {
            threads: vec![(ThreadId::new(0), vec![colour])],
            cases: Vec::new(),
            answers: Vec::new(),
        };
        for (case, cube) in cubes.iter().enumerate() {
            let painted = cube.set.focus.iter().map(|&node| (colour, node)).collect();
            lemma.cases.push(Case { formulas: cube.set.formulas.clone(), painted });
            lemma.answers.extend(cube.answers.iter().chain(&cube.inherited).map(|(_, facts)| {
                let descents = vec![Descent { to: colour, from: colour, accepting: true }];
                Answer { facts: facts.clone(), lemma: 0, case, descents }
            }));
        }
        mover.goal.tally.count(Counter::PlannerInductions);
        let cores = mover.refute_by(vec![lemma]);
        cubes.into_iter().zip(&cores).for_each(|(cube, &core)| cube.retire(mover, core));
        cores
    }
}

impl Cube {
    /// Makes the answers of a refuted cube permanent, as other cubes may rest on them.
    fn retire(self, mover: &mut Mover, core: CoreId) {
        for (route, _) in self.answers.into_iter().chain(self.inherited) {
            mover.answer(Height::MAX, route, core);
        }
    }
}

fn forbid(mover: &mut Mover, zone: ZoneId, level: usize, facts: &[Fact]) {
    let facts = facts.iter().copied().map(Meaning::Fact);
    mover.discourage(Height::MAX, facts.chain([Meaning::Level(zone, level)]));
}
