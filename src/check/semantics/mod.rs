//! A model against the text of a formula, by the semantics of the text's own logic.
//!
//! Nothing here knows a translation. So for the CTLs and the LTLs, a wrong translation cannot make a wrong
//! model pass.

mod branching;
mod completion;
mod linear;
mod paths;
mod word;

pub use completion::completed;

use crate::certificate::model::{Model, StateId};
use crate::certificate::rejection::Checked;
use crate::formula::{AtomId, Problem, Question};
use crate::id::IdVec;
use crate::syntax::Logic;
use crate::syntax::tree::{ExprId, NameId, Tree};

pub fn check(model: &Model, problem: &Problem) -> Checked {
    let values =
        problem.trees.iter().map(|tree| tree.as_ref().map_or(Ok(None), |tree| value(tree, model)));
    let values = values.collect::<Checked<Vec<_>>>()?;
    let wrong = match (problem.question, &values[..]) {
        (Question::Sat, [Some(false)]) => Some("the formula is false"),
        (Question::Valid, [Some(true)]) => Some("the formula is true"),
        (Question::Entails, [Some(false), _]) => Some("the first formula is false"),
        (Question::Entails, [_, Some(true)]) => Some("the second formula is true"),
        (Question::Equiv, [Some(first), Some(second)]) if first == second => {
            Some("the formulas agree")
        }
        _ => None,
    };
    wrong.map_or(Ok(()), |wrong| {
        Err(super::model::initially(model, &format!("by the logic's own semantics, {wrong}")))
    })
}

/// Whether the formula is true in the initial state, if it can be evaluated directly.
fn value(tree: &Tree, model: &Model) -> Checked<Option<bool>> {
    Ok(match tree.logic {
        Logic::Ctl | Logic::CtlStar => branching::Evaluation::new(tree, model).verdict(),
        Logic::Ltl | Logic::Ltlf => {
            let word = word::Word::of(model, tree.logic == Logic::Ltlf)?;
            Some(linear::Evaluation::new(tree, model, &word).value(tree.root, 0))
        }
        _ => None,
    })
}

/// The propositions of a tree, in the states of a model.
struct Valuation<'a> {
    model: &'a Model,
    atoms: IdVec<NameId, Option<AtomId>>,
}

impl<'a> Valuation<'a> {
    fn new(tree: &Tree, model: &'a Model) -> Self {
        let mut atoms = IdVec::filled(tree.atoms.len(), None);
        for (atom, name) in model.atoms.iter() {
            tree.atoms.find(name).into_iter().for_each(|name| atoms[name] = Some(atom));
        }
        Self { model, atoms }
    }

    fn holds(&self, name: NameId, state: StateId) -> bool {
        self.atoms[name]
            .is_some_and(|atom| self.model.states[state].atoms.binary_search(&atom).is_ok())
    }
}

/// Which nodes are operands more than once, so that their values are worth keeping.
fn shared_nodes(tree: &Tree) -> IdVec<ExprId, bool> {
    let mut uses = IdVec::filled(tree.exprs.len(), 0_usize);
    tree.exprs.ids().flat_map(|node| tree.operands(node)).for_each(|operand| uses[operand] += 1);
    uses.values().map(|&count| count > 1).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Certificate, Formula};

    /// Through the checker, a formula that is not evaluated cannot be told from one that is true.
    #[test]
    fn path_formulas_are_evaluated() {
        let json = r#"{"format": "mudecide-model", "version": 1, "states": [
            {"true": ["p"], "next": [0, 1]}, {"next": [2]}, {"true": ["p"], "next": [2]}]}"#;
        let certificate = Certificate::from_json(json).unwrap();
        let many = format!("E ({}G F !p)", "F G p & ".repeat(100));
        for (text, truth) in [
            ("A F G p", true),
            ("A F A G p", false),
            ("E (X !p & X X G p)", true),
            ("E G (p U X !p)", false),
            (&many, false),
        ] {
            let formula = Formula::parse(text, Logic::CtlStar).unwrap();
            let found = value(formula.tree().unwrap(), certificate.model().unwrap());
            assert_eq!(found.unwrap(), Some(truth), "{text}");
        }
    }
}
