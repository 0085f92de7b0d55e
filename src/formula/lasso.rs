//! Saying in a formula that a word is a lasso of some size.

use super::{Fixpoint, Formula, Term, TermId, Terms};

impl Formula {
    /// Do its hidden atoms recall the past of an infinite word? They may then take longer to repeat
    /// than the word does.
    pub(crate) fn recalls_for_ever(&self) -> bool {
        let constraints = &self.terms.constraints;
        !constraints.memories.is_empty() && constraints.more.is_none()
    }

    /// This formula of linear time, and that its visible atoms make a lasso of `size` positions.
    pub(crate) fn on_a_lasso_of(&self, size: usize) -> Self {
        let mut terms = self.terms.clone();
        let mut shapes = terms.constant(false);
        for period in 1..=size {
            let repeats = terms.repeats_after(period);
            let shape = terms.later(size - period, repeats);
            shapes = terms.add(Term::Or(shapes, shape));
        }
        let root = terms.add(Term::And(self.root, shapes));
        Self { terms, root, frame: self.frame }
    }
}

impl Terms {
    /// G (p ↔ Xⁿ p), for each visible atom p.
    fn repeats_after(&mut self, period: usize) -> TermId {
        let atoms = Vec::from_iter(self.atoms.iter().map(|(atom, _)| atom));
        self.fix(Fixpoint::Nu, "Repeats", |terms, again| {
            let mut body = terms.add(Term::Next(again));
            for atom in atoms {
                if !terms.is_hidden(atom) {
                    let now = terms.add(Term::Atom(atom));
                    let then = terms.later(period, now);
                    let same = terms.iff(now, then);
                    body = terms.add(Term::And(same, body));
                }
            }
            body
        })
    }

    fn later(&mut self, steps: usize, term: TermId) -> TermId {
        (0..steps).fold(term, |term, _| self.add(Term::Next(term)))
    }
}
