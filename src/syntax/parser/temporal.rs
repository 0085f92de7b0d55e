//! The operators of LTL, CTL and the LWB logics, and their translation into fixpoints.
//!
//! Each fixpoint is closed, so the translations are alternation-free.

use rustc_hash::FxHashMap;

use super::{Dialect, Level, Parsed, Parser, System};
use crate::formula::{ActionSet, Fixpoint, Term, TermId, Terms};
use crate::syntax::diagnostic::{Fault, quote};
use crate::syntax::lexer::Kind;

/// The paths that an operator speaks of.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Path {
    All,
    Some,
    /// The one path of a word.
    Only,
}

#[derive(Clone, Copy)]
pub(super) enum Unary {
    Next,
    Finally,
    Globally,
}

#[derive(Clone, Copy)]
pub(super) enum Binary {
    Until,
    WeakUntil,
    Release,
    StrongRelease,
}

/// `σX. now | (meanwhile & next X)`, or with the two connectives swapped.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Recurrence {
    path: Path,
    kind: Fixpoint,
    swapped: bool,
    now: TermId,
    meanwhile: Option<TermId>,
}

/// Each fixpoint has a variable of its own, so equal subformulas are one term only by this table.
pub(super) type Translations = FxHashMap<Recurrence, TermId>;

impl Path {
    /// The quantifier that a word starts with.
    fn opening(word: &str) -> Self {
        if word.starts_with(['A', '∀']) { Self::All } else { Self::Some }
    }

    fn step(self, terms: &mut Terms, operand: TermId) -> TermId {
        let step = match self {
            Self::Only => Term::Next(operand),
            Self::All => Term::Box(terms.action_sets.intern(ActionSet::ALL), operand),
            Self::Some => Term::Diamond(terms.action_sets.intern(ActionSet::ALL), operand),
        };
        terms.add(step)
    }
}

impl Unary {
    fn named(letter: u8) -> Option<Self> {
        match letter {
            b'X' => Some(Self::Next),
            b'F' => Some(Self::Finally),
            b'G' => Some(Self::Globally),
            _ => None,
        }
    }
}

impl Binary {
    pub fn named(word: &str) -> Option<Self> {
        match word {
            "U" | "𝒰" => Some(Self::Until),
            "W" | "𝒲" => Some(Self::WeakUntil),
            "R" | "ℛ" => Some(Self::Release),
            "M" | "ℳ" => Some(Self::StrongRelease),
            _ => None,
        }
    }
}

/// How many of the letters `F`, `G` and `X` a word starts with.
pub(super) fn ltl_prefix(word: &str) -> usize {
    word.bytes().take_while(|&letter| Unary::named(letter).is_some()).count()
}

/// The length of the pairs such as `AG` and `EX` that a word starts with.
pub(super) fn ctl_prefix(word: &str) -> usize {
    let is_pair = |pair: &&[u8]| matches!(pair, [b'A' | b'E', b'X' | b'F' | b'G']);
    2 * word.as_bytes().chunks(2).take_while(is_pair).count()
}

impl Parser<'_> {
    #[inline(never)]
    pub(super) fn ltl_word(&mut self) -> Parsed {
        let word = self.word();
        let (operators, rest) = word.split_at(ltl_prefix(word));
        if operators.is_empty() || rest.starts_with(|c: char| !c.is_lowercase()) {
            return self.name();
        }
        if !rest.is_empty() {
            self.warn_of_split(operators, rest);
        }
        self.keep_suffix(rest.len());
        let operand = self.operand()?;
        let operators = operators.bytes().rev().filter_map(Unary::named);
        Ok(operators.fold(operand, |operand, unary| self.unary(Path::Only, unary, operand)))
    }

    #[cold]
    fn warn_of_split(&mut self, operators: &str, rest: &str) {
        let word = quote(self.word());
        let message = format!("{word} is read as {}", quote(&format!("{operators} {rest}")));
        let hint = format!("Spot reads it so too; if {word} is one atom, put it in double quotes");
        if !self.warnings.iter().any(|warning| warning.span().of(self.text) == self.word()) {
            self.warn(Fault::new(self.token.span, message, hint));
        }
    }

    #[inline(never)]
    pub(super) fn ctl_word(&mut self) -> Parsed {
        let word = self.word();
        let quantifies = match word.len() - ctl_prefix(word) {
            0 => true,
            1 if word.ends_with(['A', 'E']) => word.len() > 1 || self.is_applied(),
            _ => false,
        };
        if quantifies { self.quantified() } else { self.name() }
    }

    /// Is the current word applied to something? If not, even `A` or `F` is a proposition.
    fn is_applied(&self) -> bool {
        let next = self.peek();
        let is_infix = Binary::named(next.span.of(self.text)).is_some();
        self.starts_formula(next) && !(is_infix && self.starts_formula(self.after(next)))
    }

    /// A path quantifier and its path formula. The quantifier may be the start of a word.
    pub(super) fn quantified(&mut self) -> Parsed {
        if ctl_prefix(self.word()) > 0 {
            return self.quantifier_pairs();
        }
        let path = Path::opening(self.word());
        self.advance();
        self.path_formula(path)
    }

    /// A word such as `AG`, `AGEF` or `AGE`, and what it applies to.
    fn quantifier_pairs(&mut self) -> Parsed {
        let word = self.word();
        let (pairs, rest) = word.split_at(ctl_prefix(word));
        self.keep_suffix(rest.len());
        let mut term = self.operand()?;
        for (at, letter) in pairs.bytes().enumerate().rev() {
            if let Some(unary) = Unary::named(letter) {
                term = self.unary(Path::opening(&pairs[at - 1..]), unary, term);
            }
        }
        Ok(term)
    }

    fn path_formula(&mut self, path: Path) -> Parsed {
        if let Some(unary) = self.path_operator() {
            self.advance();
            let operand = self.operand()?;
            return Ok(self.unary(path, unary, operand));
        }
        if !matches!(self.token.kind, Kind::OpenRound | Kind::OpenSquare) {
            return Err(self.not_ctl());
        }
        let opening = self.advance();
        let term =
            if self.at_doubled_bracket() || (self.path_operator().is_some() && self.is_applied()) {
                let term = self.nested(|parser| parser.path_formula(path))?;
                if self.infix().is_some() || Binary::named(self.word()).is_some() {
                    return Err(self.not_ctl());
                }
                term
            } else {
                let left = self.phrase(Level::Iff)?.term;
                let Some(binary) = Binary::named(self.word()) else {
                    return Err(self.expected_until(opening));
                };
                self.advance();
                let right = self.phrase(Level::Iff)?.term;
                self.binary(path, binary, left, right)
            };
        self.close(opening)?;
        Ok(term)
    }

    fn at_doubled_bracket(&mut self) -> bool {
        let closes = |kind| matches!(kind, Kind::CloseRound | Kind::CloseSquare);
        self.token.kind == Kind::OpenRound
            && self.lookahead.after_match(self.text, self.token).is_some_and(closes)
    }

    fn path_operator(&self) -> Option<Unary> {
        match (self.token.kind, self.word().as_bytes()) {
            (Kind::Circle, _) => Some(Unary::Next),
            (Kind::Diamond, _) => Some(Unary::Finally),
            (Kind::Box, _) => Some(Unary::Globally),
            (_, &[letter]) => Unary::named(letter),
            _ => None,
        }
    }

    /// `box` or `dia`. Reflexivity and transitivity are put into the modality.
    #[inline(never)]
    pub(super) fn lwb_modality(&mut self) -> Parsed {
        let is_box = self.word() == "box" || self.token.kind == Kind::Box;
        self.advance();
        let operand = self.operand()?;
        let (path, closure) =
            if is_box { (Path::All, Unary::Globally) } else { (Path::Some, Unary::Finally) };
        Ok(match self.dialect {
            Dialect::Lwb(System::S4) => self.unary(path, closure, operand),
            Dialect::Lwb(System::Kt) => {
                let step = path.step(&mut self.terms, operand);
                self.terms.junction(is_box, operand, step)
            }
            _ => path.step(&mut self.terms, operand),
        })
    }

    pub(super) fn unary(&mut self, path: Path, unary: Unary, now: TermId) -> TermId {
        let (kind, swapped) = match unary {
            Unary::Next => return path.step(&mut self.terms, now),
            Unary::Finally => (Fixpoint::Mu, false),
            Unary::Globally => (Fixpoint::Nu, true),
        };
        self.recurrence(Recurrence { path, kind, swapped, now, meanwhile: None })
    }

    pub(super) fn binary(&mut self, path: Path, binary: Binary, a: TermId, b: TermId) -> TermId {
        let (kind, swapped) = match binary {
            Binary::Until => (Fixpoint::Mu, false),
            Binary::WeakUntil => (Fixpoint::Nu, false),
            Binary::Release => (Fixpoint::Nu, true),
            Binary::StrongRelease => (Fixpoint::Mu, true),
        };
        self.recurrence(Recurrence { path, kind, swapped, now: b, meanwhile: Some(a) })
    }

    fn recurrence(&mut self, recurrence: Recurrence) -> TermId {
        let Recurrence { path, kind, swapped, now, meanwhile } = recurrence;
        *self.translations.entry(recurrence).or_insert_with(|| {
            self.terms.fix(kind, "X", |terms, again| {
                let step = path.step(terms, again);
                let later = meanwhile.map_or(step, |term| terms.junction(!swapped, term, step));
                terms.junction(swapped, now, later)
            })
        })
    }
}
