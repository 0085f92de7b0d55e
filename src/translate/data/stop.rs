//! Why data has no value, and how that is told.

use crate::syntax::mcrl2::{Data, SortId, SymbolId, VariableId};
use crate::syntax::{Fault, Span, quote};

/// How many steps an instantiation may take, besides [`STEPS_PER_BYTE`] for the text itself.
pub(super) const MOST_STEPS: usize = 5_000_000;
pub(super) const STEPS_PER_BYTE: usize = 8;

/// How deeply the equations of a specification may call each other.
pub(super) const MOST_CALLS: usize = 10_000;

const SPEC: &str = "give the specification that declares it with `--spec FILE.mcrl2`";
const BOUND: &str = "bound it with a guard, as in `forall n: Nat. val(n < 5) => …`";

pub(super) type Found<T> = Result<T, Stop>;

/// A stop, and the text at fault.
pub(super) type Located = (Stop, Span);

/// An operand that decides `&&` or `||` makes up for a stop of the other, so stops are cheap.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stop {
    /// The variable has infinitely many cases that matter.
    Infinite(VariableId),
    /// The value depends on this name, which has none.
    Opaque(SymbolId),
    /// The function or operator has no value for its arguments.
    Undefined(SymbolId),
    /// Only the sorts could say which function of this name is meant.
    Ambiguous(SymbolId),
    /// The values of its sort cannot be listed.
    Unlisted(VariableId),
    UndeclaredSort(VariableId, SymbolId),
    /// A fixpoint variable takes so many arguments.
    Arity(usize),
    /// A value is not of the sort that its place asks for.
    Misfit(SortId),
    NotBoolean,
    Incomparable,
    Overflow,
    Unsupported(&'static str),
    TooDeep(SymbolId),
    Exhausted,
    /// The same, with the variable that has had the most values.
    TooMany(VariableId),
}

impl Stop {
    /// `span` is the text at fault.
    pub fn told(self, data: &Data, span: Span) -> Fault {
        let name = |symbol: SymbolId| quote(&data.symbols[symbol]);
        let typed = |variable: VariableId| {
            let variable = &data.variables[variable];
            let sort = variable.sort.map(|sort| data.sort_name(sort)).unwrap_or_default();
            format!("{} of sort {}", name(variable.name), quote(&sort))
        };
        let (message, hint) = match self {
            Self::Infinite(variable) => {
                let message = format!("{} has infinitely many values that matter", typed(variable));
                (message, BOUND.into())
            }
            Self::Opaque(symbol) if data.symbols[symbol].starts_with(|c: char| c.is_ascii_digit()) => {
                (format!("{} is not a number of at most 38 digits", name(symbol)), "use a smaller one".into())
            }
            Self::Opaque(symbol) if data.functions.contains(&symbol) => {
                return Self::Undefined(symbol).told(data, span);
            }
            Self::Opaque(symbol) => {
                let other = if data.is_complete { "declare it with `map`" } else { SPEC };
                let hint = data.did_you_mean(symbol, data.functions.iter());
                (format!("{} is not declared", name(symbol)), hint.unwrap_or_else(|| other.into()))
            }
            Self::Undefined(symbol) => (
                format!("{} has no value here", name(symbol)),
                "its arguments do not fit, or no equation gives it a value for them".into(),
            ),
            Self::Ambiguous(symbol) => (
                format!("{} is overloaded, and its arguments do not tell the meanings apart", name(symbol)),
                "give each meaning its own name".into(),
            ),
            Self::UndeclaredSort(variable, sort) => {
                let (variable, other) = (name(data.variables[variable].name), "declare it with `sort`");
                let hint = data.did_you_mean(sort, data.definitions.keys());
                let hint = hint.unwrap_or_else(|| if data.is_complete { other } else { SPEC }.into());
                (format!("the sort {} of {variable} is not declared", name(sort)), hint)
            }
            Self::Misfit(sort) => (
                format!("a value here is not of the sort {}", quote(&data.sort_name(sort))),
                "a guard such as `val(n > 0) && …` keeps a value within its sort".into(),
            ),
            Self::NotBoolean => (
                "a value here is not a Boolean, and quantitative formulas are not supported".into(),
                "only formulas that are true or false can be decided".into(),
            ),
            Self::Incomparable => (
                "values of different sorts are compared here".into(),
                "both sides of a comparison have the same sort".into(),
            ),
            Self::Overflow => {
                ("a number here has more than 38 digits".into(), "use smaller numbers".into())
            }
            Self::Unsupported(what) => (
                format!("{what} are not supported"),
                "data is made of Booleans, whole numbers, constructors, lists and finite sets".into(),
            ),
            Self::TooDeep(symbol) => (
                format!("the equations for {} are applied more than {MOST_CALLS} deep", name(symbol)),
                "they may never end".into(),
            ),
            Self::Exhausted => (
                format!("instantiating the data takes more than {MOST_STEPS} steps"),
                "use fewer values".into(),
            ),
            Self::TooMany(variable) => (
                format!("{} has too many values: instantiating takes more than {MOST_STEPS} steps", typed(variable)),
                "bound the values that are reached with `val( )`, or lower a bound".into(),
            ),
            Self::Unlisted(variable) => (
                format!("the values of {} cannot be listed", typed(variable)),
                "a quantifier cannot range over sets, bags, functions, or constructors with equations".into(),
            ),
            Self::Arity(count) => (
                format!("this fixpoint variable takes {count} argument(s)"),
                "it has one for each parameter of its binder".into(),
            ),
        };
        Fault::new(span, message, hint)
    }
}
