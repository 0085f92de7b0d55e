//! Numbers packed into bits, and a table of such bit strings.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::id::{Id, IdVec};

/// Writes numbers in the Elias gamma code, so that zero takes one bit and there is no upper limit.
#[derive(Default)]
pub struct Packer {
    bytes: Vec<u8>,
    pending: u128,
    pending_bits: u32,
}

impl Packer {
    #[inline]
    pub fn number(&mut self, number: usize) {
        let code = number as u128 + 1;
        let width = code.ilog2();
        // `width` zeros, a one, then the bits of the code below its leading one.
        let bits = (1 | (code ^ 1 << width) << 1) << width;
        self.pending |= bits << self.pending_bits;
        self.pending_bits += 2 * width + 1;
        while self.pending_bits >= u32::BITS {
            self.bytes.extend_from_slice(&(self.pending as u32).to_le_bytes());
            self.pending >>= u32::BITS;
            self.pending_bits -= u32::BITS;
        }
    }

    /// Writes increasing ids as their gaps.
    pub fn set<I: Id>(&mut self, ids: &[I]) {
        self.bytes.reserve(ids.len());
        self.number(ids.len());
        let mut least = 0;
        for id in ids {
            self.number(id.index() - least);
            least = id.index() + 1;
        }
    }

    pub fn finish(mut self) -> Vec<u8> {
        let rest = self.pending_bits.div_ceil(u8::BITS) as usize;
        self.bytes.extend_from_slice(&self.pending.to_le_bytes()[..rest]);
        self.bytes
    }
}

/// Reads what a [`Packer`] wrote.
pub struct Unpacker<'a> {
    bytes: &'a [u8],
    pending: u128,
    pending_bits: u32,
}

impl Unpacker<'_> {
    #[inline]
    pub fn number(&mut self) -> usize {
        while self.pending_bits <= 72 {
            let (word, rest) = self.bytes.split_first_chunk().map_or_else(
                || (std::array::from_fn(|at| self.bytes.get(at).copied().unwrap_or(0)), &[][..]),
                |(&word, rest)| (word, rest),
            );
            self.bytes = rest;
            self.pending |= u128::from(u32::from_le_bytes(word)) << self.pending_bits;
            self.pending_bits += u32::BITS;
        }
        let width = self.pending.trailing_zeros();
        let code = 1 << width | self.pending >> (width + 1) & ((1 << width) - 1);
        self.pending >>= 2 * width + 1;
        self.pending_bits -= 2 * width + 1;
        code as usize - 1
    }

    pub fn set<I: Id>(&mut self) -> Vec<I> {
        let mut least = 0;
        let len = self.number();
        let next = |_| {
            least += self.number() + 1;
            I::new(least - 1)
        };
        (0..len).map(next).collect()
    }
}

/// Interns bit strings in one block of memory.
#[derive(Debug)]
pub struct PackedTable<I> {
    bytes: Vec<u8>,
    ends: IdVec<I, usize>,
    index: HashTable<I>,
}

impl<I> Default for PackedTable<I> {
    fn default() -> Self {
        Self { bytes: Vec::new(), ends: IdVec::default(), index: HashTable::new() }
    }
}

impl<I: Id> PackedTable<I> {
    pub fn intern(&mut self, packer: Packer) -> I {
        let packed = packer.finish();
        let hash = FxBuildHasher.hash_one(&packed[..]);
        if let Some(&id) = self.index.find(hash, |&id| slice(&self.bytes, &self.ends, id) == packed)
        {
            return id;
        }
        self.bytes.extend_from_slice(&packed);
        let id = self.ends.push(self.bytes.len());
        self.index.insert_unique(hash, id, |&id| {
            FxBuildHasher.hash_one(slice(&self.bytes, &self.ends, id))
        });
        id
    }

    pub fn read(&self, id: I) -> Unpacker<'_> {
        Unpacker { bytes: slice(&self.bytes, &self.ends, id), pending: 0, pending_bits: 0 }
    }
}

fn slice<'a, I: Id>(bytes: &'a [u8], ends: &IdVec<I, usize>, id: I) -> &'a [u8] {
    let start = id.index().checked_sub(1).map_or(0, |before| ends[I::new(before)]);
    &bytes[start..ends[id]]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formula::NodeId;

    #[test]
    fn numbers_and_sets_read_back_and_equal_strings_share_an_id() {
        let mut table = PackedTable::<NodeId>::default();
        let numbers = [0, 1, 2, 63, 64, 255, 256, 100_000, u32::MAX as usize, 0];
        let set = [0, 1, 70, 4_000_000].map(NodeId::new);
        let pack = |last| {
            let mut packer = Packer::default();
            numbers.iter().for_each(|&number| packer.number(number));
            packer.set(&set);
            packer.number(last);
            packer
        };
        let (first, other) = (table.intern(pack(0)), table.intern(pack(1)));
        assert_ne!(first, other);
        assert_eq!(table.intern(pack(1)), other);
        let mut read = table.read(other);
        assert_eq!(numbers.map(|_| read.number()), numbers);
        assert_eq!(read.set::<NodeId>(), set);
        assert_eq!(read.number(), 1);
    }
}
