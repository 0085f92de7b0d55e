//! The clauses that describe Builder's moves, made on demand.
//!
//! The variables are the [`Fact`]s of a compact refutation, and the clauses are those that its
//! checker starts from, so whatever is derived here can be checked there.

use std::ops::Range;

use rustc_hash::FxHashMap;
use varisat::{CnfFormula, ExtendFormula, Lit};

use super::propagate::{Propagator, Tenure};
use crate::certificate::refutation::{ColourId, Fact};
use crate::engine::goal::{Goal, ZoneId};
use crate::engine::stats::Counter;
use crate::formula::{Action, AtomId, Node, NodeId};
use crate::id::Id;

/// What a variable says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    Atom(AtomId),
    /// A formula other than a literal is true.
    Holds(NodeId),
    Fact(Fact),
    /// Switches on what is known about keeping a zone's focus for this many steps or more.
    Level(ZoneId, usize),
    /// Switches on clauses that last for one query.
    Temporary(usize),
}

/// An operand of a formula.
#[derive(Clone, Copy)]
pub struct Operand {
    pub holds: Lit,
    /// Differs from `holds` where the choice matters to a trace.
    pub chosen: Lit,
}

/// What a box hands to a successor: a part, perhaps with a colour that is accepting or not.
type Cargo = (NodeId, Option<(ColourId, bool)>);

/// The boxes that hand on one cargo, and the facts that say so. Each is linked to all it matches.
#[derive(Default)]
struct Handover {
    boxes: Vec<(NodeId, Lit)>,
    facts: Vec<(Action, Lit)>,
}

pub struct Encoding<'a> {
    pub goal: &'a Goal<'a>,
    pub clauses: CnfFormula,
    pub propagator: Propagator,
    variables: FxHashMap<Meaning, Lit>,
    /// The literals of the formulas met lately, each at its id modulo the length, a power of two.
    recent: Vec<Option<(NodeId, Lit)>>,
    /// By variable: its meaning, and its stretch of `operands`.
    entries: Vec<(Meaning, Range<u32>)>,
    operands: Vec<Operand>,
    handovers: FxHashMap<Cargo, Handover>,
    /// Variables that still lack their clauses.
    undefined: Vec<Lit>,
}

impl<'a> Encoding<'a> {
    pub fn new(goal: &'a Goal<'a>) -> Self {
        Self {
            goal,
            clauses: CnfFormula::new(),
            propagator: Propagator::default(),
            variables: FxHashMap::default(),
            recent: vec![None],
            entries: Vec::new(),
            operands: Vec::new(),
            handovers: FxHashMap::default(),
            undefined: Vec::new(),
        }
    }

    pub fn variable_count(&self) -> usize {
        self.entries.len()
    }

    pub fn meaning(&self, literal: Lit) -> Meaning {
        self.entries[literal.index()].0
    }

    pub fn meanings(&self) -> impl Iterator<Item = Meaning> {
        self.entries.iter().map(|&(meaning, _)| meaning)
    }

    /// The operands of a formula, the best first. Those of a diamond are the actions it may take.
    pub fn operands(&self, literal: Lit) -> &[Operand] {
        let Range { start, end } = self.entries[literal.index()].1;
        &self.operands[start as usize..end as usize]
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        self.add(clause, Tenure::Permanent);
    }

    /// The tenure is that in the propagator. varisat gets every clause for good.
    pub fn add(&mut self, clause: &[Lit], tenure: Tenure) {
        self.goal.tally.spend(self.goal.tuning.sat_literal_work as usize * clause.len());
        self.clauses.add_clause(clause);
        self.propagator.add_clause(clause, tenure);
    }

    /// The literal which says that a formula holds. Every query asks this of all its formulas.
    pub fn holds(&mut self, formula: NodeId) -> Lit {
        match self.recent[formula.index() & (self.recent.len() - 1)] {
            Some((known, literal)) if known == formula => literal,
            _ => {
                let literal = self.literal(Meaning::Holds(formula));
                let wanted = (4 * self.entries.len()).min(self.goal.closure.nodes.len());
                if self.recent.len() < wanted {
                    self.recent = vec![None; wanted.next_power_of_two()];
                }
                let place = formula.index() & (self.recent.len() - 1);
                self.recent[place] = Some((formula, literal));
                literal
            }
        }
    }

    /// The literal with this meaning. Everything that it depends on is encoded too.
    pub fn literal(&mut self, meaning: Meaning) -> Lit {
        let literal = self.declare(meaning);
        while let Some(variable) = self.undefined.pop() {
            self.define(variable);
        }
        literal
    }

    fn declare(&mut self, meaning: Meaning) -> Lit {
        match meaning {
            Meaning::Holds(id) => {
                if let Node::Literal { atom, positive } = self.goal.node(id) {
                    return self.declare(Meaning::Atom(atom)) ^ !positive;
                }
            }
            Meaning::Fact(Fact::Takes { diamond, .. }) if self.witnesses(diamond).len() == 1 => {
                return self.declare(Meaning::Holds(diamond));
            }
            _ => {}
        }
        *self.variables.entry(meaning).or_insert_with(|| {
            let variable = self.propagator.add_variable();
            self.entries.push((meaning, 0..0));
            self.undefined.push(variable);
            variable
        })
    }

    fn declare_fact(&mut self, fact: Fact) -> Lit {
        self.declare(Meaning::Fact(fact))
    }

    pub fn witnesses(&self, diamond: NodeId) -> &'a [Action] {
        match self.goal.node(diamond) {
            Node::Diamond(set, _) => &self.goal.witnesses[set],
            _ => &[],
        }
    }

    fn define(&mut self, variable: Lit) {
        match self.meaning(variable) {
            Meaning::Holds(id) if !self.goal.is_trivial(id) => self.define_formula(variable, id),
            Meaning::Fact(Fact::Picks { operand, .. }) => {
                let operand = self.declare(Meaning::Holds(operand));
                self.add_clause(&[!variable, operand]);
            }
            Meaning::Fact(Fact::Reaches { colour, node, accepting })
                if !self.goal.is_trivial(node) =>
            {
                self.define_flow(variable, colour, node, accepting);
            }
            Meaning::Fact(Fact::Next { action, part }) => {
                self.receive((part, None), action, variable);
                for part in self.goal.stronger(part) {
                    self.goal.tally.count(Counter::Weakenings);
                    let stronger = self.declare_fact(Fact::Next { action, part });
                    self.add_clause(&[!stronger, variable]);
                }
            }
            Meaning::Fact(Fact::Carries { colour, action, part, accepting }) => {
                self.receive((part, Some((colour, accepting))), action, variable);
            }
            Meaning::Level(zone, level) if level > 0 => {
                let lower = self.declare(Meaning::Level(zone, level - 1));
                self.add_clause(&[!lower, variable]);
            }
            _ => {}
        }
    }

    fn define_formula(&mut self, variable: Lit, id: NodeId) {
        let goal = self.goal;
        let start = self.operands.len();
        match goal.node(id) {
            Node::Box(..) => {
                goal.parts_after(id).iter().for_each(|&part| self.send((part, None), id, variable));
            }
            Node::Diamond(..) => {
                for &action in self.witnesses(id) {
                    let takes = self.declare_fact(Fact::Takes { diamond: id, action });
                    let steps = self.declare_fact(Fact::Steps { action });
                    self.add_clause(&[!takes, steps]);
                    self.operands.push(Operand { holds: takes, chosen: takes });
                }
            }
            node => {
                for operand in goal.operands(id) {
                    let holds = self.declare(Meaning::Holds(operand));
                    let traced = matches!(node, Node::Or(..)) && goal.zones.shared(id, operand) > 0;
                    let chosen = if traced {
                        self.declare_fact(Fact::Picks { or: id, operand })
                    } else {
                        holds
                    };
                    self.operands.push(Operand { holds, chosen });
                }
            }
        }
        self.entries[variable.index()].1 = start as u32..self.operands.len() as u32;
        let mut chosen: Vec<Lit> =
            self.operands[start..].iter().map(|operand| operand.chosen).collect();
        match goal.node(id) {
            Node::And(..) | Node::Fix { .. } => {
                chosen.into_iter().for_each(|operand| self.add_clause(&[!variable, operand]));
            }
            Node::Or(..) | Node::Diamond(..) | Node::False if chosen != [variable] => {
                chosen.push(!variable);
                self.add_clause(&chosen);
            }
            _ => {}
        }
    }

    /// Lets a colour flow from a formula to its operands within the zone.
    fn define_flow(&mut self, variable: Lit, colour: ColourId, id: NodeId, accepting: bool) {
        let goal = self.goal;
        let zone = goal.zones.zone_of(colour);
        let outcomes = |accepts: bool| [Some(accepting), (accepts && !accepting).then_some(true)];
        match goal.node(id) {
            Node::Diamond(..) => {}
            Node::Box(..) => {
                for arrival in goal.arrivals(id, zone) {
                    for accepting in outcomes(arrival.accepting).into_iter().flatten() {
                        self.send((arrival.part, Some((colour, accepting))), id, variable);
                    }
                }
            }
            from => {
                for node in from.operands().filter(|&operand| goal.zones.contains(zone, operand)) {
                    for accepting in outcomes(goal.accepts(zone, id)).into_iter().flatten() {
                        let mut clause = vec![
                            !variable,
                            self.declare_fact(Fact::Reaches { colour, node, accepting }),
                        ];
                        if let Node::Or(..) = from {
                            clause.push(!self.declare_fact(Fact::Picks { or: id, operand: node }));
                        }
                        self.add_clause(&clause);
                    }
                }
            }
        }
    }

    fn send(&mut self, cargo: Cargo, by: NodeId, premise: Lit) {
        let handover = self.handovers.entry(cargo).or_default();
        handover.boxes.push((by, premise));
        for (action, fact) in handover.facts.clone() {
            if self.goal.box_has(by, action) {
                self.add_clause(&[!premise, fact]);
            }
        }
    }

    fn receive(&mut self, cargo: Cargo, action: Action, fact: Lit) {
        let handover = self.handovers.entry(cargo).or_default();
        handover.facts.push((action, fact));
        for (by, premise) in handover.boxes.clone() {
            if self.goal.box_has(by, action) {
                self.add_clause(&[!premise, fact]);
            }
        }
    }
}
