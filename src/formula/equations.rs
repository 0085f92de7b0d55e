//! Building systems of equations in a program, and turning propositions into variables.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{AtomId, Fixpoint, Formula, ProblemError, Term, TermId, Terms, VarId};
use crate::id::{IdVec, Interner};

/// One equation of a system, for [`Formula::with_equations`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Equation {
    kind: Fixpoint,
    variable: String,
    value: Formula,
}

impl Equation {
    /// `mu variable = value`.
    #[must_use]
    pub fn mu(variable: impl Into<String>, value: Formula) -> Self {
        Self { kind: Fixpoint::Mu, variable: variable.into(), value }
    }

    /// `nu variable = value`.
    #[must_use]
    pub fn nu(variable: impl Into<String>, value: Formula) -> Self {
        Self { kind: Fixpoint::Nu, variable: variable.into(), value }
    }
}

/// Why equations do not make a system.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EquationError {
    /// This variable has two equations.
    #[error("the variable {0:?} has two equations")]
    Repeated(String),
    /// An equation has this variable under an odd number of negations, or under an iff.
    #[error("the variable {0:?} is negated in an equation")]
    Negated(String),
    /// This variable occurs within another system, or under a past operator.
    #[error(
        "the variable {0:?} occurs within another system of equations, or under a past operator"
    )]
    Enclosed(String),
    /// The formulas do not speak of the same structures.
    #[error(transparent)]
    Mixed(#[from] ProblemError),
}

impl Formula {
    /// This formula, where the proposition that each equation names stands for its solution.
    ///
    /// Each equation may use any of the variables, positively. An earlier equation is further out
    /// than a later one. The cost is linear, where substitution would be exponential.
    ///
    /// ```
    /// use mudecide::{Equation, Formula};
    ///
    /// let often = Formula::proposition("Often").with_equations([
    ///     Equation::nu("Often", "Again".parse()?),
    ///     Equation::mu("Again", "p & <>Often | <>Again".parse()?),
    /// ])?;
    /// assert_eq!(often.alternation_depth(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_equations(
        mut self,
        equations: impl IntoIterator<Item = Equation>,
    ) -> Result<Self, EquationError> {
        let (mut system, mut names) = (Vec::new(), FxHashSet::default());
        for Equation { kind, variable, value } in equations {
            self.frame =
                self.frame_beside(value.frame).shared_with(value.frame_beside(self.frame))?;
            self.terms.declares_like(&value.terms)?;
            if !names.insert(variable.clone()) {
                return Err(EquationError::Repeated(variable));
            }
            system.push((kind, self.terms.variables.push(variable), self.terms.import(&value)));
        }
        let terms = &mut self.terms;
        let bound = |&(_, x, _): &(_, VarId, _)| Some((terms.atoms.find(&terms.variables[x])?, x));
        let binding = system.iter().filter_map(bound).collect();
        let uses = terms.uses(&binding);
        let values = || system.iter().map(|&(.., value)| uses[value]);
        let enclosed = values().chain([uses[self.root]]).find_map(|uses| uses.enclosed);
        if let Some(variable) = enclosed.or(terms.constrained(&uses)) {
            return Err(EquationError::Enclosed(terms.variables[variable].clone()));
        }
        if let Some(variable) = values().find_map(|uses| uses.negated) {
            return Err(EquationError::Negated(terms.variables[variable].clone()));
        }
        terms.bind(&binding);
        self.root = terms.system(&system, self.root);
        Ok(self)
    }
}

/// Propositions, and the new variables that they are to become.
pub(super) type Binding = FxHashMap<AtomId, VarId>;

/// For each way in which a term can use the variables of a [`Binding`], one that it so uses.
#[derive(Clone, Copy, Default)]
pub(super) struct Uses {
    plain: Option<VarId>,
    pub negated: Option<VarId>,
    /// Within a system of equations.
    pub enclosed: Option<VarId>,
}

impl Terms {
    pub(super) fn uses(&self, binding: &Binding) -> IdVec<TermId, Uses> {
        let mut uses: IdVec<TermId, Uses> = IdVec::default();
        for (_, &term) in self.table.iter() {
            let below = term.operands().fold(Uses::default(), |all, operand| Uses {
                plain: all.plain.or(uses[operand].plain),
                negated: all.negated.or(uses[operand].negated),
                enclosed: all.enclosed.or(uses[operand].enclosed),
            });
            uses.push(match term {
                Term::Atom(atom) => Uses { plain: binding.get(&atom).copied(), ..below },
                Term::Not(_) => Uses { plain: below.negated, negated: below.plain, ..below },
                Term::Equation { .. } => Uses { enclosed: below.plain.or(below.negated), ..below },
                _ => below,
            });
        }
        uses
    }

    /// A variable that the constraints would use. They stand outside every binder.
    pub(super) fn constrained(&self, uses: &IdVec<TermId, Uses>) -> Option<VarId> {
        self.constraints.terms().find_map(|term| uses[term].plain.or(uses[term].negated))
    }

    /// Turns propositions into variables. Distinct terms stay distinct, so their ids stay.
    pub(super) fn bind(&mut self, binding: &Binding) {
        let (mut table, mut atoms) = (Interner::default(), Interner::default());
        for (_, &term) in self.table.iter() {
            table.intern(match term {
                Term::Atom(atom) => match binding.get(&atom) {
                    Some(&variable) => Term::Var(variable),
                    None => Term::Atom(atoms.intern(self.atoms[atom].clone())),
                },
                _ => term,
            });
        }
        (self.table, self.atoms) = (table, atoms);
    }
}
