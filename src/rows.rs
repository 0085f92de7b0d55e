//! A list for each id, all in one array: the form in which large graphs are kept.

use std::marker::PhantomData;
use std::ops::Range;

use crate::id::Id;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rows<I, T> {
    /// Where each row starts, and where the last ends.
    starts: Vec<usize>,
    items: Vec<T>,
    id: PhantomData<fn(I)>,
}

impl<I: Id, T: Copy> Rows<I, T> {
    /// `count` rows. Each keeps the order in which its items are given.
    pub fn new(count: usize, items: impl DoubleEndedIterator<Item = (I, T)> + Clone) -> Self {
        let mut starts = vec![0; count + 1];
        items.clone().for_each(|(row, _)| starts[row.index()] += 1);
        for row in 0..count {
            starts[row + 1] += starts[row];
        }
        let mut placed =
            items.clone().next().map_or(Vec::new(), |(_, any)| vec![any; starts[count]]);
        items.rev().for_each(|(row, item)| {
            starts[row.index()] -= 1;
            placed[starts[row.index()]] = item;
        });
        Self { starts, items: placed, id: PhantomData }
    }

    /// Adds a row.
    pub fn push(&mut self, row: impl IntoIterator<Item = T>) {
        self.items.extend(row);
        self.starts.push(self.items.len());
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + Clone + use<I, T> {
        (0..self.len()).map(I::new)
    }

    pub fn of(&self, row: I) -> &[T] {
        &self.items[self.places(row)]
    }

    /// The items of all rows in turn.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// Where a row lies in [`Rows::items`].
    pub fn places(&self, row: I) -> Range<usize> {
        self.starts[row.index()]..self.starts[row.index() + 1]
    }

    /// Each item with its row.
    pub fn pairs(&self) -> impl DoubleEndedIterator<Item = (I, T)> + Clone {
        self.ids().flat_map(|row| self.of(row).iter().map(move |&item| (row, item)))
    }
}

impl<I, T> Default for Rows<I, T> {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new(), id: PhantomData }
    }
}
