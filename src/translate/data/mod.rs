//! mCRL2's data, instantiated: from a tree with data to one without.
//!
//! | With data | Becomes |
//! |---|---|
//! | `val(b)` | `true` or `false` |
//! | `a(n + 1)` | the label `a(3)` |
//! | `forall d: D. φ` | a conjunction over the [`cases`] |
//! | `exists n: Nat. a(n)` | the labels that match a pattern ([`actions`]) |
//! | `mu X(n: Nat = 0). φ` | an equation for each value that is reached ([`states`]) |

mod actions;
mod cases;
mod evaluate;
mod evaluator;
mod instance;
mod predefined;
mod scopes;
mod sets;
mod signature;
mod spell;
mod states;
mod stop;
mod values;

use crate::syntax::tree::{Program, Tree};
use crate::syntax::{Fault, Parse};
use instance::Instance;
use stop::Located;

/// The same formula without data. One that has none stays as it is.
pub(crate) fn instantiate(mut parse: Parse) -> Result<Parse, Fault> {
    let Some(forms) = parse.tree.forms.take() else { return Ok(parse) };
    let mut instance = Instance::new(&parse.tree, &forms);
    let has_state_data = forms.states.len() > 0;
    let filled =
        if has_state_data { states::instantiate(&mut instance) } else { steps(&mut instance) };
    filled.and_then(|()| instance.classify()).map_err(|stop| instance.fault(stop))?;
    let (tree, warnings) = instance.finish();
    parse.tree = match has_state_data {
        true => tree,
        false => Tree {
            programs: tree.programs,
            actions: tree.actions,
            labels: tree.labels,
            ..parse.tree
        },
    };
    parse.warnings.extend(warnings);
    parse.warnings.sort_by_key(|warning| warning.span().start());
    Ok(parse)
}

/// Where only action formulas have data, the rest of the tree can stay.
fn steps(instance: &mut Instance) -> Result<(), Located> {
    for &program in instance.source.programs.values() {
        let program = match program {
            Program::Step(actions) => Program::Step(instance.actions(actions)?),
            other => other,
        };
        instance.tree.programs.push(program);
    }
    Ok(())
}
