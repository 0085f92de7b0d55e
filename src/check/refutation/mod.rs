//! Checks a compact refutation, one function for each kind of step.
//!
//! Between steps, every clause is true in every state of every model, whichever true formulas are
//! painted, provided that the guards of finished inductions are false. No clause constrains the
//! other guards.

mod answer;
mod clash;
mod clauses;
mod guarded;
mod instance;
mod meaning;
mod paths;
mod simulation;
mod threads;

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use self::answer::Successor;
use self::guarded::{Guarded, Handle};
use self::meaning::{Meaning, holds};
use super::formula::{Side, check_table};
use crate::certificate::refutation::{
    Case, Clash, Exclusion, Fact, Induction, Inference, Lemma, Literal, Refutation,
};
use crate::certificate::rejection::{Checked, Place, Rejection, RejectionKind, each, require};
use crate::formula::{Formula, Node, NodeId};
use crate::id::Id;

pub fn check(refutation: &Refutation, goal: &Formula) -> Checked {
    check_table(&refutation.closure, goal, Side::Goal)?;
    each(Place::Schema, &refutation.schemas, refutes_root)?;
    refutes_root(refutation)
}

/// Nothing here needs more of the table than that it is a graph with priorities.
fn refutes_root(refutation: &Refutation) -> Checked {
    let meaning = Meaning::new(refutation)?;
    let clauses = Guarded::new(meaning.clauses());
    let mut checker = Checker { meaning, clauses, derived: Vec::new() };
    each(Place::Step, &refutation.steps, |step| checker.step(step))?;
    let refuted = checker.clauses.refute([holds(refutation.closure.root)]);
    let reason = "after the last step: unit propagation does not refute the root formula";
    if refuted { Ok(()) } else { Err(Rejection::new(reason).of(RejectionKind::Conclusion)) }
}

struct Checker<'a> {
    meaning: Meaning<'a>,
    clauses: Guarded,
    derived: Vec<Handle>,
}

fn negated(literals: &[Literal]) -> impl Iterator<Item = Literal> {
    literals.iter().map(|&literal| -literal)
}

impl Checker<'_> {
    fn step(&mut self, step: &Inference) -> Checked {
        match step {
            Inference::Derive(clause) => self.derive(clause),
            Inference::Forget(number) => self.forget(*number),
            Inference::Cycle(cycle) => self.cycle(cycle),
            &Inference::Weaken { from, to } => self.weaken(from, to),
            Inference::Clashes(clashes) => self.clashes(clashes),
            Inference::Answer(facts) => self.answer(facts),
            Inference::Induction(induction) => self.induction(induction),
            Inference::Instance { schema, literals } => self.instance(*schema, literals),
            Inference::Simulation { serial, pairs } => self.simulation(*serial, pairs),
        }
    }

    fn derive(&mut self, clause: &[Literal]) -> Checked {
        require!(
            self.clauses.refute(negated(clause)),
            "the clause does not follow by unit propagation"
        );
        self.derived.push(self.clauses.add(clause.iter().copied()));
        Ok(())
    }

    fn forget(&mut self, number: usize) -> Checked {
        require!(number < self.derived.len(), "clause {number} has not been derived");
        self.clauses.forget(self.derived[number]);
        Ok(())
    }

    fn cycle(&mut self, cycle: &[NodeId]) -> Checked {
        let nodes = &self.meaning.refutation.closure.nodes;
        let least = cycle.iter().filter_map(|&id| nodes[id].priority()).min();
        require!(least.is_some_and(|k| k % 2 == 0), "the cycle needs an even least priority");
        let mut facts = vec![holds(cycle[0])];
        for (&from, &to) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            let (node, n) = (nodes[from], from.index());
            require!(!node.is_modal(), "the cycle passes a modality, formula {n}");
            require!(
                node.operands().any(|id| id == to),
                "formula {} is no operand of {n}",
                to.index()
            );
            if let Node::Or(..) = node {
                let picks = self.meaning.variable(Fact::Picks { or: from, operand: to });
                require!(picks.is_some(), "the pick at formula {n} is not declared");
                facts.extend(picks);
            }
        }
        self.clauses.add(negated(&facts));
        Ok(())
    }

    fn weaken(&mut self, from: Literal, to: Literal) -> Checked {
        let (Some(Fact::Next { action, part: stronger }), Some(Fact::Next { action: same, part })) =
            (self.meaning.fact(from), self.meaning.fact(to))
        else {
            return Err(Rejection::new("a weakening needs two facts \"next\""));
        };
        require!(action == same, "its facts have different actions");
        let (mut pending, mut seen) = (VecDeque::from([part]), FxHashSet::default());
        while let Some(id) = pending.pop_front() {
            if id == stronger {
                self.clauses.add([-from, to]);
                return Ok(());
            }
            if let node @ (Node::Or(..) | Node::Fix { .. }) =
                self.meaning.refutation.closure.nodes[id]
            {
                pending.extend(node.operands().filter(|&operand| seen.insert(operand)));
            }
        }
        Err(Rejection::new(format!(
            "formula {} does not plainly imply {}",
            stronger.index(),
            part.index()
        )))
    }

    fn clashes(&mut self, clashes: &[Clash]) -> Checked {
        clash::check(&self.meaning.refutation.closure, clashes)?;
        for clash in clashes {
            self.clauses.add(clash.formulas.map(|formula| -holds(formula)));
        }
        Ok(())
    }

    fn instance(&mut self, schema: usize, literals: &[Literal]) -> Checked {
        instance::check(&self.meaning, &self.meaning.refutation.schemas[schema].closure, literals)?;
        self.clauses.add(negated(literals));
        Ok(())
    }

    fn simulation(&mut self, serial: Option<NodeId>, pairs: &[Exclusion]) -> Checked {
        let all_true = |pair: [NodeId; 2]| pair.into_iter().chain(serial).map(holds);
        let is_known = |pair| self.clauses.refute(all_true(pair));
        simulation::check(self.meaning.refutation, serial, pairs, is_known)?;
        for pair in pairs {
            self.clauses.add(all_true(pair.formulas).map(|literal| -literal));
        }
        Ok(())
    }

    fn answer(&mut self, facts: &[Literal]) -> Checked {
        let provided = Successor::of(&self.meaning, facts)?.formulas;
        let refuted = self.clauses.refute(provided.into_iter().map(holds));
        require!(refuted, "unit propagation does not refute what the answer provides");
        self.clauses.add(negated(facts));
        Ok(())
    }

    fn induction(&mut self, Induction { lemmas, steps }: &Induction) -> Checked {
        threads::check(&self.meaning, lemmas)?;
        each(Place::Lemma, lemmas, |lemma| self.assume(lemma))?;
        each(Place::InnerStep, steps, |step| self.step(step))?;
        each(Place::Lemma, lemmas, |lemma| {
            each(Place::Case, &lemma.cases, |case| self.case(lemma.guard, case))
        })?;
        for lemma in lemmas {
            self.clauses.add([-lemma.guard]);
            for case in &lemma.cases {
                self.clauses.add(case.formulas.iter().map(|&formula| -holds(formula)));
            }
        }
        Ok(())
    }

    /// Lets the guard of a lemma say that none of its answers applies.
    fn assume(&mut self, &Lemma { guard, ref answers, .. }: &Lemma) -> Checked {
        require!(
            matches!(self.meaning.fact(guard), Some(Fact::Guard(_))),
            "literal {guard} is no guard"
        );
        require!(self.clauses.new_guard(guard), "another lemma has its guard");
        for answer in answers {
            self.clauses.add(negated(&answer.facts).chain([-guard]));
        }
        Ok(())
    }

    fn case(&mut self, guard: Literal, case: &Case) -> Checked {
        let reached = case.painted.iter().filter_map(|&(colour, node)| {
            self.meaning.variable(Fact::Reaches { colour, node, accepting: false })
        });
        let assumptions = case.formulas.iter().copied().map(holds).chain(reached).chain([guard]);
        require!(
            self.clauses.refute(assumptions),
            "unit propagation does not show that an answer applies"
        );
        Ok(())
    }
}
