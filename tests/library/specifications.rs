//! Random requirements in every logic.

use fastrand::Rng;
use mudecide::{Conjuncts, Logic, Source};

/// A logic with its operators. An operand is `+` if the operator is monotone in it, `~` if it is
/// antitone, and `?` if it is neither.
pub struct Language {
    pub logic: Logic,
    pub declarations: &'static str,
    atoms: &'static [&'static str],
    /// What often stands around a whole requirement.
    always: &'static str,
    operators: &'static [&'static str],
}

const BOOLEAN: &[&str] = &["!~", "+ & +", "+ | +", "+ | +", "~ -> +", "~ -> +", "? <-> ?"];
const PQR: &[&str] = &["p", "q", "r"];
const FUTURE: &[&str] = &["X +", "F +", "G +", "+ U +", "+ W +", "+ R +", "F[1:2] +"];
const PAST: &[&str] = &["X +", "F +", "G +", "Y +", "Z +", "O +", "H +", "+ S +", "+ T +"];

const fn language(logic: Logic, always: &'static str, operators: &'static [&str]) -> Language {
    Language { logic, declarations: "", atoms: PQR, always, operators }
}

pub const LANGUAGES: &[Language] = &[
    language(Logic::Mu, "[true*] +", &["<a> +", "[a] +", "[b] +", "<a*> +", "[(a.b)*] +", "<> +"]),
    language(Logic::Ctl, "AG +", &["AX +", "EX +", "AF +", "EF +", "EG +", "A(+ U +)", "E(+ U +)"]),
    language(Logic::Ltl, "G +", FUTURE),
    language(Logic::Ltl, "G +", PAST),
    language(Logic::Ltlf, "G +", FUTURE),
    language(Logic::Ltlf, "G +", PAST),
    Language {
        declarations: "nu Often = Again; mu Again = p & <a>Often | <a>Again;",
        atoms: &["p", "q", "Often", "Again"],
        ..language(Logic::Mu, "[a*] +", &["<a> +", "[a] +", "(nu Z. [a]Z & +)", "(mu Z. [a]Z | +)"])
    },
    Language {
        declarations: "var n: 0..2;",
        atoms: &["p", "(n = 0)", "(n = 1)", "(n > 0)"],
        ..language(Logic::Ltl, "G +", FUTURE)
    },
];

/// A formula as a tree.
#[derive(Clone, Debug)]
pub struct Requirement {
    pub operator: &'static str,
    pub operands: Vec<Requirement>,
}

impl Language {
    pub fn requirement(&self, random: &mut Rng) -> Requirement {
        let depth = random.usize(0..3);
        let body = self.formula(random, depth);
        if random.bool() {
            Requirement { operator: self.always, operands: vec![body] }
        } else {
            body
        }
    }

    fn formula(&self, random: &mut Rng, depth: usize) -> Requirement {
        let choices = match depth {
            0 => self.atoms,
            _ if random.bool() => BOOLEAN,
            _ => self.operators,
        };
        let operator = *random.choice(choices).unwrap();
        let operand = |_| {
            let depth = if random.u8(0..4) == 0 { 0 } else { depth - 1 };
            self.formula(random, depth)
        };
        Requirement { operator, operands: operator.matches(SIGNS).map(operand).collect() }
    }

    /// Each text is one conjunct, on a line of its own.
    pub fn conjuncts(&self, texts: &[String]) -> Conjuncts {
        let lines = texts.iter().enumerate().map(|(at, text)| format!("let r{at} = {text};\n"));
        let names: Vec<_> = (0..texts.len()).map(|at| format!("r{at}")).collect();
        let text =
            format!("{}{}{}", self.declarations, String::from_iter(lines), names.join(" & "));
        let document = Source::new("random", text).read(Some(self.logic));
        document.unwrap_or_else(|error| panic!("{error}")).entries()[0].conjuncts()
    }
}

/// A number from the environment, for longer runs.
pub fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |number| number.parse().unwrap())
}

pub const SIGNS: [char; 3] = ['+', '~', '?'];

impl Requirement {
    pub fn text(&self) -> String {
        let mut operands = self.operands.iter().map(|operand| match operand.operands.is_empty() {
            true => operand.text(),
            false => format!("({})", operand.text()),
        });
        let pieces = self.operator.split(SIGNS);
        pieces.map(|piece| piece.to_owned() + &operands.next().unwrap_or_default()).collect()
    }
}
