//! Recognising an acceptance condition as a parity condition.
//!
//! `Inf(a) | rest` accepts a run that meets `a` infinitely often, `Fin(a) & rest` rejects it, and
//! both leave other runs to `rest`. Conditions of that form are the parity conditions, whatever
//! the numbers of the sets and whatever `acc-name:` says. All four conventions, Büchi, co-Büchi,
//! `t` and `f` are among them.

use rustc_hash::FxHashMap;

use super::HoaError;
use super::expression::Algebra;
use super::tokens::{Token, Tokens};

const NOT_PARITY: &str = "this acceptance condition is not Büchi or parity; \
                          convert the automaton first, for instance with Spot's `autfilt --buchi`";

/// A parity condition.
pub(super) struct Acceptance {
    /// The number of acceptance sets.
    sets: usize,
    /// The priority of each set that the condition names.
    priorities: FxHashMap<usize, usize>,
    /// The priority of a transition that is in none of those.
    unmarked: usize,
}

impl Acceptance {
    /// Reads what follows `Acceptance:`.
    pub fn read(tokens: &mut Tokens) -> Result<Self, HoaError> {
        let sets = tokens.number("the number of acceptance sets")?;
        let Verdicts { sets: verdicts, otherwise } = Conditions { sets }.expression(tokens)?;
        let priority = |rank: usize, accepts: bool| 2 * rank + usize::from(!accepts);
        let unmarked = priority(verdicts.len(), otherwise);
        let ranked = verdicts.iter().zip((0..verdicts.len()).rev());
        let priorities = ranked.map(|(&(set, accepts), rank)| (set, priority(rank, accepts)));
        Ok(Self { sets, priorities: priorities.collect(), unmarked })
    }

    /// Reads marks such as `{0 2}`, if there are any, and gives their priority.
    pub fn marks(&self, tokens: &mut Tokens) -> Result<usize, HoaError> {
        let mut least = self.unmarked;
        if tokens.eat("{") {
            while let Token::Number(_) = tokens.peek() {
                let set = tokens.index("set", "Acceptance:", self.sets)?;
                least = self.priorities.get(&set).map_or(least, |&priority| priority.min(least));
            }
            tokens.expect("}")?;
        }
        Ok(least)
    }
}

/// The last of `sets` that a run meets infinitely often decides whether it accepts.
struct Verdicts {
    sets: Vec<(usize, bool)>,
    otherwise: bool,
}

/// Conditions over this many sets.
struct Conditions {
    sets: usize,
}

impl Algebra for Conditions {
    type Value = Verdicts;

    fn constant(&self, value: bool) -> Verdicts {
        Verdicts { sets: Vec::new(), otherwise: value }
    }

    fn atom(&self, tokens: &mut Tokens) -> Result<Verdicts, HoaError> {
        let Token::Word(word @ ("Inf" | "Fin")) = tokens.peek() else {
            return Err(tokens.expected("`Inf`, `Fin`, `t`, `f` or `(`"));
        };
        tokens.advance();
        tokens.expect("(")?;
        if tokens.peek() == Token::Symbol("!") {
            return Err(tokens.error(NOT_PARITY));
        }
        let set = tokens.index("set", "Acceptance:", self.sets)?;
        tokens.expect(")")?;
        Ok(Verdicts { sets: vec![(set, word == "Inf")], otherwise: word == "Fin" })
    }

    fn join(&self, and: bool, mut operands: [Verdicts; 2]) -> Result<Verdicts, &'static str> {
        // The shorter operand is looked at first, so that a long chain takes linear time.
        operands.sort_by_key(|operand| operand.sets.len());
        let [short, long] = operands;
        // Whether it is a conjunction of `Fin`s under `&`, or a disjunction of `Inf`s under `|`.
        let overrules = |operand: &Verdicts| {
            operand.otherwise == and && operand.sets.iter().all(|&(_, accepts)| accepts != and)
        };
        let (first, mut rest) = match (short, long) {
            (short, _) if short.sets.is_empty() && short.otherwise != and => return Ok(short),
            (short, long) if overrules(&short) => (short, long),
            (short, long) if overrules(&long) => (long, short),
            _ => return Err(NOT_PARITY),
        };
        rest.sets.extend(first.sets);
        Ok(rest)
    }
}
