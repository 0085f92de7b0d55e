//! Model checking: does a formula hold in a given system?
//!
//! It is built for large systems and shares no code with the trusted checker, against which it is
//! tested.

mod aldebaran;
mod branching;
mod caveat;
mod explanation;
mod linear;
mod positions;
mod runs;
mod structure;
mod system;

pub use aldebaran::AldebaranError;
pub use caveat::Caveat;
pub use system::TransitionSystem;

use crate::certificate::Counterexample;
use crate::formula::{Closure, Formula, Frame};
use crate::limits::Limit;
use crate::solver::Solver;
use branching::Branching;
use linear::Linear;
use structure::Structure;

impl Solver {
    /// Is the formula true in the initial state of the system? For linear time, is it true on all
    /// paths from there? Of the solver's options, only the limits apply.
    ///
    /// ```
    /// use mudecide::{Formula, Solver, TransitionSystem};
    ///
    /// let file = "des (0, 3, 3)\n(0, coin, 1)\n(1, tea, 0)\n(1, jam, 2)\n";
    /// let machine = TransitionSystem::from_aldebaran(file.as_bytes())?;
    /// let no_deadlock: Formula = "[true*]<true>true".parse()?;
    ///
    /// let evaluation = Solver::new().holds(&machine, &no_deadlock);
    /// assert_eq!(evaluation.answer(), Ok(false));
    /// let path = evaluation.counterexample()?.expect("the formula fails");
    /// assert!(path.transitions().eq([(0, Some("coin"), 1), (1, Some("jam"), 2)]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn holds<'a>(&self, system: &'a TransitionSystem, formula: &Formula) -> Evaluation<'a> {
        let (budget, structure) = (self.budget(), Structure::new(system, formula));
        let closure = Closure::of(formula);
        let caveats = caveat::caveats(&structure, &formula.terms, &closure);
        let product = match formula.frame {
            Frame::Any | Frame::Serial => {
                Branching::solve(&structure, closure, &budget).map(Box::new).map(Product::Branching)
            }
            Frame::Linear | Frame::Finite => {
                Linear::solve(&structure, formula, &budget).map(Box::new).map(Product::Linear)
            }
        };
        Evaluation { solver: self.clone(), structure, caveats, product }
    }
}

/// The result of [`Solver::holds`], from which a counterexample is made on request.
#[derive(Debug)]
#[must_use]
pub struct Evaluation<'a> {
    solver: Solver,
    structure: Structure<'a>,
    caveats: Vec<Caveat>,
    product: Result<Product, Limit>,
}

#[derive(Debug)]
enum Product {
    Branching(Box<Branching>),
    Linear(Box<Linear>),
}

impl Evaluation<'_> {
    /// Whether the formula holds.
    ///
    /// # Errors
    ///
    /// The limit that was reached first.
    pub fn answer(&self) -> Result<bool, Limit> {
        Ok(match self.product()? {
            Product::Branching(game) => game.holds(),
            Product::Linear(product) => product.holds(),
        })
    }

    /// Reasons to doubt that the formula says what was meant, such as a name that the system lacks.
    #[must_use]
    pub fn warnings(&self) -> &[Caveat] {
        &self.caveats
    }

    /// How many pairs of a state and a part of the formula were visited, or zero at a limit.
    #[must_use]
    pub fn positions(&self) -> usize {
        self.product().map_or(0, |product| match product {
            Product::Branching(game) => game.positions(),
            Product::Linear(product) => product.positions(),
        })
    }

    /// Why the formula fails, if it does: a shortest path where one is enough, else a short lasso
    /// where one is enough, and else a part of the system.
    ///
    /// # Errors
    ///
    /// The limit that was reached, before the answer or now. The time starts anew.
    pub fn counterexample(&self) -> Result<Option<Counterexample>, Limit> {
        if self.answer()? {
            return Ok(None);
        }
        let explanation = match self.product()? {
            Product::Branching(game) => game.explain(&self.structure, &self.solver.budget())?,
            Product::Linear(product) => product.explain(&self.solver.budget())?,
        };
        Ok(Some(explanation.counterexample(&self.structure)))
    }

    fn product(&self) -> Result<&Product, Limit> {
        self.product.as_ref().map_err(|&limit| limit)
    }
}
