//! The languages that are tested, and the operators of each.

use mudecide::Logic;

use super::{Notation, Op, Program, Quantifier, Tense, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    Mu,
    Mcf,
    K,
    Kt,
    S4,
    Ctl,
    CtlStar,
    Ltl,
    Past,
    Ltlf,
    Ltmu,
}

use Language::*;

impl Language {
    /// Each language with its name, and its weight among the cases.
    pub const ALL: &[(Self, &str, usize)] = &[
        (Mu, "mu", 12),
        (Mcf, "mcf", 2),
        (K, "K", 1),
        (Kt, "KT", 1),
        (S4, "S4", 1),
        (Ctl, "ctl", 4),
        (CtlStar, "ctlstar", 2),
        (Ltl, "ltl", 3),
        (Past, "ltl with past", 2),
        (Ltlf, "ltlf", 2),
        (Ltmu, "ltmu", 3),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    pub fn logic(self) -> Logic {
        match self {
            K | Kt | S4 => Logic::Lwb,
            Past => Logic::Ltl,
            _ => self.name().parse().unwrap(),
        }
    }

    pub fn is_lwb(self) -> bool {
        matches!(self, K | Kt | S4)
    }

    /// Its structures are words.
    pub fn is_linear(self) -> bool {
        matches!(self, Ltl | Past | Ltlf | Ltmu)
    }

    /// Every state of its structures has a successor.
    pub fn is_serial(self) -> bool {
        self.is_temporal() && self != Ltlf
    }

    pub fn is_temporal(self) -> bool {
        self.is_linear() || matches!(self, Ctl | CtlStar)
    }

    pub fn has_notation(self, notation: Notation) -> bool {
        match notation {
            Notation::Bounds => matches!(self, Ltl | Past | Ltlf),
            Notation::Equations => matches!(self, Mu | Ltmu),
            Notation::Data => self == Mcf,
            Notation::Automaton => self == Ltmu,
        }
    }

    pub fn has_fixpoints(self) -> bool {
        matches!(self, Mu | Mcf | Ltmu)
    }

    pub fn has_programs(self) -> bool {
        matches!(self, Mu | Mcf)
    }

    pub fn has(self, op: &Op) -> bool {
        match op {
            Op::Constant(_) | Op::Not | Op::And | Op::Or | Op::Implies => true,
            Op::Atom(_) | Op::Iff => self != Mcf,
            Op::Named => self != Mcf && !self.is_lwb(),
            Op::Variable(_) | Op::Fix(..) => self.has_fixpoints(),
            Op::Modal(_, program) => {
                self.has_programs() || (self.is_lwb() && *program == Program::ANY)
            }
            Op::Temporal(path, tense) if tense.is_past() => {
                path.is_none() && matches!(self, Past | Ltlf)
            }
            Op::Temporal(Some(_), _) => matches!(self, Ctl | CtlStar),
            Op::Temporal(None, tense) if self == Ltmu => tense.is_next(),
            Op::Temporal(None, _) => self.is_linear() || self == CtlStar,
            Op::Path(_) => self == CtlStar,
            Op::Phrase(phrase) => self.has_notation(phrase.notation),
        }
    }

    /// Whether this is a whole formula of the language, but for the polarity of its variables.
    pub fn admits(self, tree: &Tree) -> bool {
        let mut all = tree.free == 0 && (self != CtlStar || tree.is_state_formula());
        tree.visit(&mut |op| all &= self.has(op));
        all
    }

    /// Whether it has the operators of a pattern.
    pub fn expresses(self, pattern: &Tree) -> bool {
        let mut all = true;
        pattern.visit(&mut |op| all &= self.has(op) || matches!(op, Op::Atom(_)));
        all
    }

    /// The operator that looks one step ahead.
    pub fn step(self, quantifier: Quantifier) -> Op {
        match (self, quantifier) {
            (Ctl | CtlStar, _) => Op::Temporal(Some(quantifier), Tense::Next),
            (_, Quantifier::Exists) if self.is_linear() => Op::Temporal(None, Tense::Next),
            (_, Quantifier::Forall) if self.is_linear() => Op::Temporal(None, Tense::WeakNext),
            _ => Op::Modal(quantifier, Program::ANY),
        }
    }
}
