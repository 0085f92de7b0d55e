//! CTL*. `A ψ` is `!E !ψ`, and `E` moves inward as far as it can. What then remains under it becomes
//! a Büchi automaton, and the automaton becomes fixpoints.
//!
//! With state formulas `s` and `sᵢ`, and a conjunction `Γ`:
//!
//! | `E` of | is |
//! |---|---|
//! | `s & Γ` | `s & E Γ` |
//! | `(φ \| ψ) & Γ` | `E (φ & Γ) \| E (ψ & Γ)` |
//! | `X ψ₁ & … & X ψₙ` | `EX E (ψ₁ & … & ψₙ)` |
//! | `s₁ U ψ₁ & … & sₙ U ψₙ & G s & Γ` | `E (s₁ & … & sₙ & s) U ⋁ᵢ E (the same, with ψᵢ for sᵢ U ψᵢ)` |
//!
//! In the last row, no finite prefix of a path may matter to `Γ`.

mod allowance;
mod automaton;
mod fixpoints;
mod path;

use rustc_hash::FxHashMap;

use super::ctl;
use super::notation::{Phi, Translation};
use crate::limits::deeper;
use crate::syntax::Fault;
use crate::syntax::tree::{Binary, ExprId, Quantifier, Unary};
use allowance::{Allowance, Spent};
use automaton::Automaton;
use path::{Conjunction, Path, PathId, Paths};

/// What the path quantifiers of one tree share.
pub(super) struct Quantifiers<'t> {
    t: &'t Translation<'t>,
    paths: Paths<'t>,
    known: FxHashMap<Conjunction, Phi<'t>>,
    allowance: Allowance,
}

impl<'t> Quantifiers<'t> {
    pub fn new(t: &'t Translation) -> Self {
        let allowance = Allowance::for_tree(t.tree);
        Self { t, paths: Paths::new(t), known: FxHashMap::default(), allowance }
    }

    /// `A path` or `E path`.
    pub fn quantified(&mut self, q: Quantifier, path: ExprId) -> Result<Phi<'t>, Fault> {
        let is_some = q == Quantifier::Some;
        let sought = self.paths.of(path, is_some);
        let exists = self.exists(vec![sought]);
        let exists = exists.map_err(|spent| spent.fault(self.t.tree.spans[path]))?;
        Ok(if is_some { exists } else { exists.negated() })
    }

    /// Some path satisfies all these formulas.
    fn exists(&mut self, formulas: Vec<PathId>) -> Result<Phi<'t>, Spent> {
        let (now, all) = self.paths.conjunction(formulas, &mut self.allowance)?;
        if let Some(&known) = self.known.get(&all) {
            return Ok(now.and(known));
        }
        let term = deeper(|| self.pushed_inward(&all))?;
        self.known.insert(all, term);
        Ok(now.and(term))
    }

    fn pushed_inward(&mut self, all: &[PathId]) -> Result<Phi<'t>, Spent> {
        if all.is_empty() || self.paths.clash(all) {
            return Ok(self.t.constant(all.is_empty()));
        }
        for &formula in all {
            if let Path::Or(a, b) = self.paths[formula] {
                let left = self.exists(replaced(all, formula, a))?;
                return Ok(left.or(self.exists(replaced(all, formula, b))?));
            }
        }
        let operand = |&formula: &PathId| match self.paths[formula] {
            Path::Next(a) => Some(a),
            _ => None,
        };
        if let Some(operands) = all.iter().map(operand).collect() {
            return Ok(self.exists(operands)?.diamond());
        }
        if let Some((meanwhile, untils)) = self.race(all) {
            let mut first = self.t.constant(false);
            for (until, goal) in untils {
                first = first.or(self.exists(replaced(all, until, goal))?);
            }
            return Ok(match meanwhile.constant() {
                Some(true) => ctl::unary(self.t, Quantifier::Some, Unary::Finally, first),
                _ => ctl::binary(self.t, Quantifier::Some, Binary::Until, meanwhile, first),
            });
        }
        let automaton = Automaton::of(all, &self.paths, &mut self.allowance)?;
        fixpoints::accepts_some_path(self.t, &automaton, &mut self.allowance)
    }

    /// If the last row applies: what holds until the first goal is reached, and each until with its
    /// goal. An until that ignores prefixes can wait for the others.
    fn race(&self, all: &[PathId]) -> Option<(Phi<'t>, Vec<(PathId, PathId)>)> {
        let mut meanwhile = self.t.constant(true);
        let (mut urgent, mut patient) = (Vec::new(), Vec::new());
        for &formula in all {
            let ignores_prefixes = self.paths.ignores_prefixes(formula);
            match self.paths[formula] {
                Path::Until(_, goal) if ignores_prefixes => patient.push((formula, goal)),
                _ if ignores_prefixes => {}
                Path::Until(s, goal) => {
                    meanwhile = meanwhile.and(self.paths.state(s)?);
                    urgent.push((formula, goal));
                }
                Path::Release(never, s) if self.paths.constant(never) == Some(false) => {
                    meanwhile = meanwhile.and(self.paths.state(s)?);
                }
                _ => return None,
            }
        }
        let untils = if urgent.is_empty() { patient } else { urgent };
        (!untils.is_empty()).then_some((meanwhile, untils))
    }
}

fn replaced(all: &[PathId], old: PathId, new: PathId) -> Vec<PathId> {
    all.iter().map(|&formula| if formula == old { new } else { formula }).collect()
}
