//! The declarations, arranged for looking up sorts and their constructors.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::id::IdVec;
use crate::syntax::mcrl2::{Constructor, Data, Sort, SortId, SymbolId};

pub(super) struct Signature<'a> {
    data: &'a Data,
    /// For each sort, the last name in its chain of aliases, or itself; and what that stands for.
    resolved: IdVec<SortId, (SortId, SortId)>,
    of_sort: FxHashMap<SortId, Vec<&'a Constructor>>,
    /// For a name, its constructors, each with its sort and its place in that sort's order.
    by_name: FxHashMap<SymbolId, Vec<(&'a Constructor, SortId, usize)>>,
}

impl<'a> Signature<'a> {
    pub fn of(data: &'a Data) -> Self {
        let mut signature = Self {
            data,
            resolved: resolve(data),
            of_sort: FxHashMap::default(),
            by_name: FxHashMap::default(),
        };
        let structs = data.sorts.iter().flat_map(|(id, sort)| match sort {
            Sort::Struct(constructors) => constructors.iter().map(move |c| (c, id)).collect(),
            _ => Vec::new(),
        });
        for (constructor, sort) in structs.chain(data.constructors.iter().map(|(c, s)| (c, *s))) {
            let sort = signature.meaning(sort);
            let all = signature.of_sort.entry(sort).or_default();
            let named = signature.by_name.entry(constructor.name).or_default();
            named.push((constructor, sort, all.len()));
            all.push(constructor);
        }
        signature
    }

    /// The sort without its aliases. It is a name only if that has no definition.
    pub fn meaning(&self, sort: SortId) -> SortId {
        self.resolved[sort].1
    }

    /// One name for all aliases of a sort.
    pub fn name(&self, sort: SortId) -> &'a str {
        match (&self.data.sorts[self.resolved[sort].0], &self.data.sorts[self.meaning(sort)]) {
            (_, Sort::List(_)) => "List",
            (&Sort::Named(name), _) => &self.data.symbols[name],
            _ => "struct",
        }
    }

    pub fn constructors(&self, sort: SortId) -> &[&'a Constructor] {
        self.of_sort.get(&self.meaning(sort)).map_or(&[], Vec::as_slice)
    }

    /// The constructors with this name and so many arguments, with their sorts and places.
    pub fn named(
        &self,
        name: SymbolId,
        arity: usize,
    ) -> impl Iterator<Item = (&'a Constructor, SortId, usize)> {
        let all = self.by_name.get(&name).into_iter().flatten().copied();
        all.filter(move |(constructor, ..)| constructor.fields.len() == arity)
    }

    /// The sorts of the results of the mappings with this name and so many arguments.
    pub fn results(&self, name: SymbolId, arity: usize) -> impl Iterator<Item = SortId> {
        let declared = self.data.maps.get(&name).into_iter().flatten();
        declared.filter_map(move |&sort| match &self.data.sorts[self.meaning(sort)] {
            Sort::Function(domain, result) => (domain.len() == arity).then_some(*result),
            _ => (arity == 0).then_some(sort),
        })
    }

    /// Is it a name that says nothing of its values?
    pub fn is_abstract(&self, sort: SortId) -> bool {
        matches!(self.data.sorts[self.meaning(sort)], Sort::Named(_))
            && self.constructors(sort).is_empty()
    }

    /// Is a value of the sort among the arguments of its constructors, at any depth?
    pub fn is_recursive(&self, sort: SortId) -> bool {
        let (mut pending, mut seen) = (vec![sort], FxHashSet::default());
        while let Some(outer) = pending.pop() {
            let fields = self.constructors(outer).iter().flat_map(|c| &c.fields);
            let inner = fields.map(|&(_, field)| self.meaning(field));
            pending.extend(inner.filter(|&field| seen.insert(field)));
        }
        seen.contains(&self.meaning(sort))
    }
}

/// A cycle of aliases ends at one of its names, which then has no constructors.
fn resolve(data: &Data) -> IdVec<SortId, (SortId, SortId)> {
    let definition = |sort| match data.sorts[sort] {
        Sort::Named(name) => data.definitions.get(&name).copied().flatten(),
        _ => None,
    };
    let mut resolved: IdVec<SortId, _> = IdVec::filled(data.sorts.len(), None);
    for (start, _) in data.sorts.iter() {
        let (mut chain, mut sort) = (Vec::new(), start);
        let end = loop {
            if let Some(known) = resolved[sort] {
                break known;
            }
            resolved[sort] = Some((sort, sort));
            chain.push(sort);
            match definition(sort) {
                Some(next) if matches!(data.sorts[next], Sort::Named(_)) => sort = next,
                meaning => break (sort, meaning.unwrap_or(sort)),
            }
        };
        chain.into_iter().for_each(|sort| resolved[sort] = Some(end));
    }
    resolved.iter().map(|(sort, end)| end.unwrap_or((sort, sort))).collect()
}
