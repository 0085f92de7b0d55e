//! What makes evidence well formed: every index is in range, and every set is in order.
//!
//! The checker indexes freely into evidence that has passed these tests.

use std::fmt::Display;

use rustc_hash::FxHashSet;

use super::model::Model;
use super::proof::{Proof, Rule, Step};
use super::refutation::{Fact, Induction, Inference, Lemma, Literal, Refutation};
use super::rejection::{Checked, Place, each, require};
use super::{Certificate, Evidence};
use crate::formula::{Action, Closure, Node, NodeId};
use crate::id::{Id, IdVec};

impl Certificate {
    pub(crate) fn well_formed(&self) -> Checked {
        match &self.evidence {
            Evidence::Model(model) => model.well_formed(),
            Evidence::Proof(proof) => proof.well_formed(),
            Evidence::Refutation(refutation) => refutation.well_formed(),
        }
    }
}

fn exists<I: Id, T>(noun: impl Display, table: &IdVec<I, T>, id: I) -> Checked {
    require!(id.index() < table.len(), "there is no {noun} {}", id.index());
    Ok(())
}

fn distinct<I: Id>(noun: &str, names: &IdVec<I, String>) -> Checked {
    let mut seen = FxHashSet::default();
    for name in names.values() {
        require!(seen.insert(name), "the {noun} {name:?} is listed twice");
    }
    Ok(())
}

fn increasing<T: Ord>(noun: &str, items: &[T]) -> Checked {
    require!(items.is_sorted_by(|a, b| a < b), "{noun} must be in strictly increasing order");
    Ok(())
}

impl Model {
    fn well_formed(&self) -> Checked {
        exists("initial state", &self.states, self.initial)?;
        each(Place::State, self.states.values(), |state| {
            state.transitions.iter().try_for_each(|&(_, to)| exists("state", &self.states, to))
        })?;
        require!(!(self.linear && self.finite), "a word is not both infinite and finite");
        if self.linear { self.is_word() } else { Ok(()) }
    }

    pub(crate) fn is_word(&self) -> Checked {
        each(Place::State, self.states.values(), |state| {
            let count = state.transitions.len();
            require!(count == 1, "it has {count} successors, but linear time needs exactly one");
            Ok(())
        })
    }
}

impl Closure {
    fn well_formed(&self) -> Checked {
        distinct("proposition", &self.atoms)?;
        distinct("action", &self.actions)?;
        each(Place::ActionSet, self.action_sets.values(), |set| {
            increasing("its actions", &set.listed)?;
            set.listed.iter().try_for_each(|&action| exists("action", &self.actions, action))
        })?;
        self.has_formulas([self.root])?;
        each(Place::Formula, self.nodes.iter(), |(id, &node)| self.node_well_formed(id, node))
    }

    fn node_well_formed(&self, id: NodeId, node: Node) -> Checked {
        self.has_formulas(node.operands())?;
        for binder in node.operands().filter(|&operand| operand >= id) {
            let binds = matches!(self.nodes[binder], Node::Fix { .. });
            require!(binds, "operand {} is neither earlier nor a fixpoint", binder.index());
        }
        match node {
            Node::True | Node::False | Node::And(..) | Node::Or(..) => Ok(()),
            Node::Literal { atom, .. } => exists("proposition", &self.atoms, atom),
            Node::Diamond(set, _) | Node::Box(set, _) => {
                exists("action set", &self.action_sets, set)
            }
            Node::Fix { variable, priority, .. } => {
                require!(priority as usize <= self.nodes.len(), "its priority is too large");
                exists("variable", &self.variables, variable)
            }
        }
    }

    fn has_formulas(&self, formulas: impl IntoIterator<Item = NodeId>) -> Checked {
        formulas.into_iter().try_for_each(|id| exists("formula", &self.nodes, id))
    }

    fn has_action(&self, action: Action) -> Checked {
        let Action::Named(id) = action else { return Ok(()) };
        exists("action", &self.actions, id)
    }
}

impl Proof {
    pub(super) fn well_formed(&self) -> Checked {
        self.closure.well_formed()?;
        let priorities = self.closure.nodes.values().filter_map(|node| node.priority());
        let width = priorities.filter(|k| k % 2 == 0).max().map_or(0, |m| m as usize / 2 + 1);
        let mut seen = FxHashSet::default();
        each(Place::Annotation, self.annotations.values(), |strings| {
            require!(strings.len() == width, "it has {} strings, not {width}", strings.len());
            require!(seen.insert(strings), "it repeats an earlier annotation");
            Ok(())
        })?;
        require!(self.steps.len() > 0, "the proof has no steps");
        each(Place::Step, self.steps.values(), |step| self.step_well_formed(step, width))
    }

    fn step_well_formed(&self, Step { sequent, rule, premises }: &Step, width: usize) -> Checked {
        increasing("its sequent", sequent)?;
        self.closure.has_formulas(sequent.iter().map(|entry| entry.0).chain(rule.principal()))?;
        sequent.iter().try_for_each(|entry| exists("annotation", &self.annotations, entry.1))?;
        premises.iter().try_for_each(|&premise| exists("step", &self.steps, premise))?;
        let wanted = match rule {
            Rule::Ax1(_) | Rule::Ax2 => 0,
            Rule::And(_) => 2,
            Rule::Box { actions, .. } => {
                actions.iter().flatten().try_for_each(|&action| self.closure.has_action(action))?;
                actions.len()
            }
            &Rule::Compress { priority: k, .. } => {
                require!(k % 2 == 0 && (k as usize) < 2 * width, "there is no position {k}");
                1
            }
            _ => 1,
        };
        require!(
            premises.len() == wanted,
            "its rule has {wanted} premise(s), not {}",
            premises.len()
        );
        Ok(())
    }
}

impl Refutation {
    fn well_formed(&self) -> Checked {
        self.closure.well_formed()?;
        each(Place::WitnessList, &self.witnesses, |(set, actions)| {
            exists("action set", &self.closure.action_sets, *set)?;
            actions.iter().try_for_each(|&action| self.closure.has_action(action))
        })?;
        each(Place::Colour, self.colours.values(), |priority| {
            require!(priority % 2 == 0, "its priority {priority} is odd");
            Ok(())
        })?;
        require!(self.variable_count() < Literal::MAX as usize / 2, "there are too many facts");
        each(Place::Schema, &self.schemas, |schema| {
            require!(schema.closure.actions == self.closure.actions, "it has other actions");
            schema.well_formed()
        })?;
        each(Place::Fact, &self.facts, |&fact| self.fact_well_formed(fact))?;
        each(Place::Step, &self.steps, |step| self.step_well_formed(step))
    }

    /// The variables are numbered from one up to this.
    pub(crate) fn variable_count(&self) -> usize {
        self.closure.nodes.len() + self.facts.len()
    }

    fn fact_well_formed(&self, fact: Fact) -> Checked {
        let closure = &self.closure;
        match fact {
            Fact::Picks { or, operand } => closure.has_formulas([or, operand]),
            Fact::Takes { diamond: formula, action } | Fact::Next { action, part: formula } => {
                closure.has_formulas([formula]).and(closure.has_action(action))
            }
            Fact::Steps { action } => closure.has_action(action),
            Fact::Reaches { colour, node, .. } => {
                exists("colour", &self.colours, colour).and(closure.has_formulas([node]))
            }
            Fact::Carries { colour, action, part, .. } => {
                exists("colour", &self.colours, colour)?;
                closure.has_formulas([part]).and(closure.has_action(action))
            }
            Fact::Guard(_) => Ok(()),
            Fact::Renamed { formula, from, to } => {
                [from, to].iter().try_for_each(|&id| exists("proposition", &closure.atoms, id))?;
                closure.has_formulas([formula])
            }
        }
    }

    fn step_well_formed(&self, step: &Inference) -> Checked {
        match step {
            Inference::Derive(literals) | Inference::Answer(literals) => {
                self.has_literals(literals)
            }
            Inference::Forget(_) => Ok(()),
            Inference::Instance { schema, literals } => {
                self.has_schema(*schema).and(self.has_literals(literals))
            }
            Inference::Simulation { serial, pairs } => {
                self.closure.has_formulas(*serial)?;
                each(Place::Pair, pairs, |pair| {
                    self.has_schema(pair.schema).and(self.closure.has_formulas(pair.formulas))
                })
            }
            &Inference::Weaken { from, to } => self.has_literals(&[from, to]),
            Inference::Clashes(clashes) => each(Place::Pair, clashes, |clash| {
                let missing = clash.by.premises().iter().find(|&&premise| premise >= clashes.len());
                require!(missing.is_none(), "a premise is out of range");
                self.closure.has_formulas(clash.formulas)
            }),
            Inference::Cycle(cycle) => self.closure.has_formulas(cycle.iter().copied()),
            Inference::Induction(Induction { lemmas, steps }) => {
                each(Place::Lemma, lemmas, |lemma| self.lemma_well_formed(lemma, lemmas))?;
                each(Place::InnerStep, steps, |step| {
                    let clausal = matches!(step, Inference::Derive(_) | Inference::Forget(_));
                    require!(clausal, "an induction may only derive and forget clauses");
                    self.step_well_formed(step)
                })
            }
        }
    }

    fn lemma_well_formed(&self, lemma: &Lemma, lemmas: &[Lemma]) -> Checked {
        let has_colour = |&colour: &_| exists("colour", &self.colours, colour);
        self.has_literals(&[lemma.guard])?;
        each(Place::Thread, &lemma.threads, |(_, colours)| {
            colours.iter().try_for_each(has_colour)
        })?;
        each(Place::Case, &lemma.cases, |case| {
            let painted = case.painted.iter().map(|&(_, formula)| formula);
            self.closure.has_formulas(case.formulas.iter().copied().chain(painted))?;
            case.painted.iter().try_for_each(|(colour, _)| has_colour(colour))
        })?;
        each(Place::Answer, &lemma.answers, |answer| {
            let target = lemmas.get(answer.lemma).and_then(|lemma| lemma.cases.get(answer.case));
            require!(
                target.is_some(),
                "there is no case {} of lemma {}",
                answer.case,
                answer.lemma
            );
            self.has_literals(&answer.facts)?;
            answer.descents.iter().try_for_each(|d| has_colour(&d.to).and(has_colour(&d.from)))
        })
    }

    fn has_schema(&self, schema: usize) -> Checked {
        require!(schema < self.schemas.len(), "there is no schema {schema}");
        Ok(())
    }

    fn has_literals(&self, literals: &[Literal]) -> Checked {
        for variable in literals.iter().map(|literal| literal.unsigned_abs() as usize) {
            require!(
                (1..=self.variable_count()).contains(&variable),
                "there is no variable {variable}"
            );
        }
        Ok(())
    }
}
