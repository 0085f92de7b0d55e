//! Binary strings as the nodes of one tree, and the subtree that the strings of a sequent span.

use std::cmp::Ordering;

use crate::certificate::proof::Bits;
use crate::id::{Id, IdVec, id};

id! {
    /// A binary string.
    StringId
}

#[derive(Clone, Copy)]
struct Entry {
    /// The string without its last bit, and that bit. The empty string has neither.
    last: Option<(StringId, bool)>,
    length: u32,
    is_all_zero: bool,
    children: [Option<StringId>; 2],
    /// The last call of [`Strings::span`] in which it occurred.
    spanned: u64,
    /// What [`Strings::compress`] has made of it since.
    renamed: Option<StringId>,
}

pub struct Strings {
    entries: IdVec<StringId, Entry>,
    spans: u64,
}

impl Entry {
    const EMPTY: Self = Self {
        last: None,
        length: 0,
        is_all_zero: true,
        children: [None; 2],
        spanned: 0,
        renamed: None,
    };
}

impl Strings {
    pub fn new() -> Self {
        Self { entries: vec![Entry::EMPTY].into(), spans: 0 }
    }

    pub fn empty() -> StringId {
        StringId::new(0)
    }

    pub fn append(&mut self, string: StringId, bit: bool) -> StringId {
        let Entry { length, is_all_zero, children, .. } = self.entries[string];
        children[usize::from(bit)].unwrap_or_else(|| {
            let (last, is_all_zero) = (Some((string, bit)), is_all_zero && !bit);
            let child =
                self.entries.push(Entry { last, length: length + 1, is_all_zero, ..Entry::EMPTY });
            *self.entries[string].children[usize::from(bit)].insert(child)
        })
    }

    pub fn intern(&mut self, bits: &[bool]) -> StringId {
        bits.iter().fold(Self::empty(), |string, &bit| self.append(string, bit))
    }

    pub fn bits(&self, string: StringId) -> Bits {
        let mut bits = vec![false; self.entries[string].length as usize];
        let ends = std::iter::successors(self.entries[string].last, |end| self.entries[end.0].last);
        bits.iter_mut().rev().zip(ends).for_each(|(bit, end)| *bit = end.1);
        bits
    }

    /// The lexicographic order.
    pub fn compare(&self, mut a: StringId, mut b: StringId) -> Ordering {
        let mut order = Ordering::Equal;
        while a != b {
            let (left, right) = (&self.entries[a], &self.entries[b]);
            match (left.length.cmp(&right.length), left.last, right.last) {
                (Ordering::Equal, Some(x), Some(y)) => (a, b, order) = (x.0, y.0, x.1.cmp(&y.1)),
                (Ordering::Less, _, Some(y)) => (b, order) = (y.0, Ordering::Less),
                (Ordering::Greater, Some(x), _) => (a, order) = (x.0, Ordering::Greater),
                _ => break,
            }
        }
        order
    }

    /// Makes the prefixes of these strings the tree of which the following methods speak.
    pub fn span(&mut self, leaves: impl Iterator<Item = StringId>) {
        self.spans += 1;
        for leaf in leaves {
            let mut next = Some(leaf);
            while let Some(string) = next.filter(|&it| self.entries[it].spanned != self.spans) {
                let entry = &mut self.entries[string];
                (entry.spanned, entry.renamed) = (self.spans, None);
                next = entry.last.map(|last| last.0);
            }
        }
    }

    fn children(&self, string: StringId) -> [Option<StringId>; 2] {
        let occurs = |&child: &StringId| self.entries[child].spanned == self.spans;
        self.entries[string].children.map(|child| child.filter(occurs))
    }

    /// The strings of the tree, in increasing order.
    fn tree(&self) -> impl Iterator<Item = StringId> {
        let mut pending = vec![Self::empty()];
        std::iter::from_fn(move || {
            let string = pending.pop()?;
            pending.extend(self.children(string).into_iter().rev().flatten());
            Some(string)
        })
    }

    /// The paper's minL. If the leaf 0…0 is missing, it is the sibling of the first string 0…01:
    /// for {10, 11} it is 0.
    pub fn min_leaf(&mut self) -> StringId {
        let mut zeros = Self::empty();
        while self.children(zeros) != [None; 2] {
            zeros = self.append(zeros, false);
        }
        zeros
    }

    /// The first string s and bit b to which Compress applies: sb occurs and its sibling does not,
    /// and sb is not 0…01.
    pub fn only_child(&self) -> Option<(StringId, bool)> {
        self.tree().find_map(|string| match self.children(string) {
            [Some(_), None] => Some((string, false)),
            [None, Some(_)] if !self.entries[string].is_all_zero => Some((string, true)),
            _ => None,
        })
    }

    /// Renames each string that starts with `string` + `bit` to one without that bit.
    pub fn compress(&mut self, string: StringId, bit: bool) {
        let mut pending = vec![(self.append(string, bit), string)];
        while let Some((old, new)) = pending.pop() {
            self.entries[old].renamed = Some(new);
            for (child, bit) in self.children(old).into_iter().zip([false, true]) {
                if let Some(child) = child {
                    pending.push((child, self.append(new, bit)));
                }
            }
        }
    }

    pub fn renamed(&self, string: StringId) -> StringId {
        self.entries[string].renamed.unwrap_or(string)
    }

    /// The strings that end in 1 and have not been renamed.
    pub fn preserved(&self) -> impl Iterator<Item = StringId> {
        self.tree().filter(|&string| {
            let Entry { last, renamed, .. } = self.entries[string];
            last.is_some_and(|last| last.1) && renamed.is_none()
        })
    }

    /// The string without the zeros at its end.
    pub fn trimmed(&self, mut string: StringId) -> StringId {
        while let Some((shorter, false)) = self.entries[string].last {
            string = shorter;
        }
        string
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bits(text: &str) -> Bits {
        text.chars().map(|digit| digit == '1').collect()
    }

    fn spanning(leaves: &[&str]) -> Strings {
        let mut strings = Strings::new();
        let leaves = Vec::from_iter(leaves.iter().map(|leaf| strings.intern(&bits(leaf))));
        strings.span(leaves.into_iter());
        strings
    }

    #[test]
    fn the_minimal_leaf_of_a_treetop_may_be_missing() {
        let cases: [(&[_], _); 4] =
            [(&[""], ""), (&["00", "01", "1"], "00"), (&["01", "1"], "00"), (&["10", "11"], "0")];
        for (leaves, expected) in cases {
            let mut strings = spanning(leaves);
            let leaf = strings.min_leaf();
            assert_eq!(strings.bits(leaf), bits(expected));
        }
    }

    #[test]
    fn compress_spares_the_leftmost_branch() {
        let only_child = |leaves| {
            let strings = spanning(leaves);
            strings.only_child().map(|(string, bit)| (strings.bits(string), bit))
        };
        assert_eq!(only_child(&["01", "1"]), None);
        assert_eq!(only_child(&["00", "1"]), Some((bits("0"), false)));
        assert_eq!(only_child(&["0", "11"]), Some((bits("1"), true)));
        assert_eq!(only_child(&["01"]), Some((bits(""), false)));
    }

    #[test]
    fn the_order_is_lexicographic() {
        let all = ["", "0", "00", "011", "1", "10", "1001", "11"].map(bits);
        let mut strings = Strings::new();
        for (a, b) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
            let (x, y) = (strings.intern(a), strings.intern(b));
            assert_eq!(strings.compare(x, y), a.cmp(b));
        }
    }
}
