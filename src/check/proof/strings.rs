//! The binary strings at one position of a sequent, and the tree that they span.

use crate::certificate::proof::{AnnotationId, Bits, Proof, Step};

/// The annotations that occur in the sequent of a step, in increasing order.
pub fn annotations(step: &Step) -> Vec<AnnotationId> {
    let mut used: Vec<_> = step.sequent.iter().map(|&(_, sigma)| sigma).collect();
    used.sort_unstable();
    used.dedup();
    used
}

pub fn all_zero(string: &[bool]) -> bool {
    !string.contains(&true)
}

/// The paper's Γₖᴺ, in increasing order. A string *occurs* in it if it is a prefix of a member.
pub struct Strings<'a>(Vec<&'a [bool]>);

impl<'a> Strings<'a> {
    /// The strings at position k = 2i of some annotations.
    pub fn at(proof: &'a Proof, used: &[AnnotationId], i: usize) -> Self {
        let mut strings: Vec<_> = used.iter().map(|&id| &proof.annotations[id][i][..]).collect();
        strings.sort_unstable();
        strings.dedup();
        Self(strings)
    }

    /// The members that start with `s`.
    fn above(&self, s: &[bool]) -> &[&'a [bool]] {
        let from_s = &self.0[self.0.partition_point(|&t| t < s)..];
        &from_s[..from_s.partition_point(|t| t.starts_with(s))]
    }

    /// The side condition of Compress: `s` occurs, but only as a prefix of `s` + `bit`, which is
    /// not 0…01.
    pub fn compresses(&self, s: &[bool], bit: bool) -> bool {
        let above = self.above(s);
        let continues = |t: Option<&&[bool]>| t.is_some_and(|t| t.get(s.len()) == Some(&bit));
        continues(above.first()) && continues(above.last()) && !(bit && all_zero(s))
    }

    /// Does Compress apply anywhere?
    pub fn compressible(&self) -> bool {
        self.0.iter().any(|t| (0..t.len()).any(|n| self.compresses(&t[..n], t[n])))
    }

    /// minL of the tree: the first string 0…0 that is a member or does not occur.
    pub fn min_leaf(&self) -> Bits {
        let mut zeros = Bits::new();
        while self.above(&zeros).iter().any(|t| t.len() > zeros.len()) {
            zeros.push(false);
        }
        zeros
    }
}
