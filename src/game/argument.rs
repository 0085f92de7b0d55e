//! Why Prover wins: the graph of his strategy, and the pairs on which its cycles rely.

use rustc_hash::FxHashMap;

use super::graph::{ComponentFinder, is_cyclic};
use super::{Game, Pair, Solution, Vertex};

/// The part of a game that can be reached from one vertex under Prover's strategy.
#[derive(Clone, Debug)]
pub(crate) struct Argument {
    components: Vec<Vec<Vertex>>,
    /// Lists of pairs, and for each vertex on a cycle the index of its list.
    chains: Vec<Vec<Pair>>,
    chain_of: FxHashMap<Vertex, usize>,
}

impl Argument {
    /// The strongly connected components, trivial ones too, each after all that it leads to.
    pub fn components(&self) -> &[Vec<Vertex>] {
        &self.components
    }

    /// The pairs whose marks at this vertex the win relies on, outermost first. The first is preserved
    /// on the whole component and green somewhere in it; the rest account for the cycles that avoid
    /// its green vertices.
    pub fn needed(&self, vertex: Vertex) -> &[Pair] {
        self.chain_of.get(&vertex).map_or(&[], |&chain| &self.chains[chain])
    }
}

impl Solution {
    /// Prover must win `from`, and `game` must be the game that was solved. There is no argument
    /// if his strategy allows a cycle that he loses, which would be a fault of the solver.
    pub fn argument(&self, game: &Game, from: Vertex) -> Option<Argument> {
        let moves = |vertex| match &self.plans[vertex].choice {
            Some(choice) => std::slice::from_ref(choice),
            None => self.successors.of(vertex),
        };
        let mut finder = ComponentFinder::new(self.plans.len());
        let components: Vec<_> =
            finder.find([from], moves, |_| true).iter().map(<[_]>::to_vec).collect();
        let cyclic = components.iter().filter(|part| is_cyclic(part, moves));
        let mut pending: Vec<_> = cyclic.map(|part| (part.clone(), Vec::new())).collect();
        let (mut chains, mut chain_of) = (Vec::new(), FxHashMap::default());
        while let Some((mut part, mut chain)) = pending.pop() {
            let greens = game.greens(&part);
            let mut by_pair: Vec<_> = greens.chunk_by(|a, b| a.0 == b.0).collect();
            by_pair.sort_by_key(|greens| std::cmp::Reverse(greens.len()));
            let greens = by_pair.iter().find(|greens| game.preserved_on(&part, greens[0].0))?;
            chain.push(greens[0].0);
            chain_of.extend(part.iter().map(|&vertex| (vertex, chains.len())));
            part.retain(|&vertex| greens.binary_search(&(greens[0].0, vertex)).is_err());
            part.sort_unstable();
            let inside = |vertex| part.binary_search(&vertex).is_ok();
            let inner = finder.find(part.iter().copied(), moves, inside);
            let cyclic = inner.iter().filter(|part| is_cyclic(part, moves));
            pending.extend(cyclic.map(|part| (part.to_vec(), chain.clone())));
            chains.push(chain);
        }
        Some(Argument { components, chains, chain_of })
    }
}
