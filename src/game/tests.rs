//! The solver against brute force, and both strategies against the winning condition.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::*;
use crate::id::{Id, Interner};
use crate::limits::Budget;

/// Plays as a graph. Each node stands at a vertex of the game.
type Plays = DiGraph<Vertex, ()>;

fn moves(game: &Game, vertex: Vertex) -> Vec<Vertex> {
    game.edges.iter().filter(|edge| edge.0 == vertex).map(|edge| edge.1).collect()
}

fn cycles(plays: &Plays, keep: impl Fn(NodeIndex) -> bool) -> Vec<Vec<NodeIndex>> {
    let mut plays = plays.clone();
    plays.retain_edges(|plays, edge| {
        plays.edge_endpoints(edge).is_some_and(|(from, to)| keep(from) && keep(to))
    });
    let mut parts = kosaraju_scc(&plays);
    parts.retain(|part| part.len() > 1 || plays.contains_edge(part[0], part[0]));
    parts
}

fn is_green(game: &Game, vertex: Vertex, pair: Pair) -> bool {
    game.green_pairs(vertex).any(|green| green == pair)
}

/// The nodes of `within` that lie on a cycle which Prover loses.
fn on_lost_cycles(game: &Game, plays: &Plays, within: &[NodeIndex]) -> Vec<NodeIndex> {
    let lost = |mut part: Vec<NodeIndex>| {
        let vertices: Vec<_> = part.iter().map(|&node| plays[node]).collect();
        let mut greens = game.greens(&vertices).into_iter();
        let Some((pair, _)) = greens.find(|green| game.preserved_on(&vertices, green.0)) else {
            return part;
        };
        part.retain(|&node| !is_green(game, plays[node], pair));
        on_lost_cycles(game, plays, &part)
    };
    cycles(plays, |node| within.contains(&node)).into_iter().flat_map(lost).collect()
}

/// For each vertex, whether Prover wins it with this positional strategy.
fn wins_with(game: &Game, strategy: impl Fn(Vertex) -> Option<Vertex>) -> Vec<bool> {
    let mut plays = Plays::new();
    let nodes: Vec<_> = game.vertices.ids().map(|vertex| plays.add_node(vertex)).collect();
    for &(from, to) in &game.edges {
        if game.owner(from) == Player::Builder || strategy(from) == Some(to) {
            plays.add_edge(nodes[from.index()], nodes[to.index()], ());
        }
    }
    let mut lost = on_lost_cycles(game, &plays, &nodes);
    let stuck = plays.externals(petgraph::Outgoing);
    lost.extend(stuck.filter(|&node| game.owner(plays[node]) == Player::Prover));
    let mut wins = vec![true; nodes.len()];
    while let Some(node) = lost.pop() {
        if std::mem::take(&mut wins[node.index()]) {
            lost.extend(plays.neighbors_directed(node, petgraph::Incoming));
        }
    }
    wins
}

/// Tries every positional strategy of Prover.
fn brute_force(game: &Game) -> Vec<bool> {
    let mut strategies = vec![Vec::new()];
    for vertex in game.vertices.ids() {
        let mut choices: Vec<_> = moves(game, vertex).into_iter().map(Some).collect();
        if choices.is_empty() || game.owner(vertex) == Player::Builder {
            choices = vec![None];
        }
        let extended = |old: Vec<_>| choices.iter().map(move |&new| [&old[..], &[new]].concat());
        strategies = strategies.into_iter().flat_map(extended).collect();
    }
    let wins: Vec<_> = strategies.iter().map(|s| wins_with(game, |v| s[v.index()])).collect();
    (0..game.vertices.len()).map(|index| wins.iter().any(|wins| wins[index])).collect()
}

/// Checks Builder's strategy from all his vertices, with every memory that comes up in `warm_up`
/// steps anywhere. Returns the number of memories.
fn verify_builder(game: &Game, solution: &Solution, warm_up: usize) -> usize {
    let his: Vec<_> =
        game.vertices.ids().filter(|&vertex| solution.winner(vertex) == Player::Builder).collect();
    let mut states = Interner::<Vertex, (Vertex, Memory)>::default();
    let mut memory = Memory::default();
    for &vertex in &his {
        states.intern((vertex, memory.clone()));
        for &other in his.iter().rev().take(warm_up) {
            solution.builder_step(other, &mut memory);
        }
    }
    let (mut plays, mut edges) = (Plays::new(), Vec::new());
    while plays.node_count() < states.len() {
        let (vertex, mut memory) = states[Vertex::new(plays.node_count())].clone();
        let from = plays.add_node(vertex);
        let choice = solution.builder_step(vertex, &mut memory);
        let mut next = moves(game, vertex);
        if game.owner(vertex) == Player::Builder {
            next.retain(|&next| Some(next) == choice);
            assert!(!next.is_empty(), "Builder has no move at {vertex:?} in {game:?}");
        }
        let to = |next| NodeIndex::new(states.intern((next, memory.clone())).index());
        edges.extend(next.into_iter().map(to).map(|to| (from, to)));
    }
    edges.into_iter().for_each(|(from, to)| _ = plays.add_edge(from, to, ()));
    for greens in game.greens(&his).chunk_by(|a, b| a.0 == b.0) {
        let pair = greens[0].0;
        let cyclic = cycles(&plays, |node| game.preserves(plays[node], pair)).concat();
        assert!(!cyclic.iter().any(|&node| is_green(game, plays[node], pair)), "{game:?}");
    }
    states.iter().map(|(_, state)| &state.1).collect::<rustc_hash::FxHashSet<_>>().len()
}

/// Checks that Prover still wins from `from` if only the marks that his argument needs are kept.
fn verify_argument(game: &Game, solution: &Solution, from: Vertex) {
    let argument = solution.argument(game, from).unwrap();
    let mut pruned = Game { edges: game.edges.clone(), ..Game::default() };
    for vertex in game.vertices.ids() {
        assert!(argument.needed(vertex).iter().all(|&pair| game.preserves(vertex, pair)));
        let mark = |&pair: &Pair| Mark { pair, green: is_green(game, vertex, pair) };
        let marks = pruned.add_marks(argument.needed(vertex).iter().map(mark).collect());
        pruned.add_vertex(game.owner(vertex), Some(marks));
    }
    assert!(wins_with(&pruned, |vertex| solution.prover_move(vertex))[from.index()]);
    let mut seen = Vec::new();
    for component in argument.components() {
        seen.extend(component);
        for &vertex in component {
            let next = solution.prover_move(vertex).map_or(moves(game, vertex), |next| vec![next]);
            assert!(next.iter().all(|next| seen.contains(next)));
        }
    }
    assert!(seen.contains(&from));
}

/// Solves a game, checks both strategies, and says for each vertex whether Prover wins it.
fn verified(game: &Game) -> Vec<bool> {
    let solution = game.solve(&Budget::unlimited()).unwrap();
    let wins: Vec<_> = game.vertices.ids().map(|v| solution.winner(v) == Player::Prover).collect();
    assert_eq!(wins, wins_with(game, |vertex| solution.prover_move(vertex)), "{game:?}");
    verify_builder(game, &solution, 2);
    if let Some(from) = wins.iter().position(|&wins| wins) {
        verify_argument(game, &solution, Vertex::new(from));
    }
    wins
}

/// A vertex that is red and green for the given ones of `pairs` pairs.
fn marked(
    game: &mut Game,
    owner: Player,
    pairs: usize,
    mut red: impl FnMut(usize) -> bool,
    mut green: impl FnMut(usize) -> bool,
) -> Vertex {
    let mark = |index| Mark { pair: Pair::new(1000 * index), green: green(index) };
    let marks = game.add_marks((0..pairs).filter(|&index| !red(index)).map(mark).collect());
    game.add_vertex(owner, Some(marks))
}

fn random_game(seed: u64, most: usize) -> Game {
    let mut rng = fastrand::Rng::with_seed(seed);
    let (size, pairs, rarity) = (rng.usize(1..=most), rng.usize(..7), rng.u8(2..8));
    let (mut red, mut green) = (rng.fork(), rng.fork());
    let (greenness, dead_ends) = (rng.u8(1..8), rng.u8(..4) == 0);
    let mut game = Game::default();
    for _ in 0..size {
        let owner = if rng.bool() { Player::Builder } else { Player::Prover };
        let vertex = if rng.u8(..5) == 0 {
            game.add_vertex(owner, None)
        } else {
            let (red, green) = (|_| red.u8(..rarity) == 0, |_| green.u8(..greenness) == 0);
            marked(&mut game, owner, pairs, red, green)
        };
        for _ in 0..rng.usize(usize::from(!dead_ends)..4) {
            game.add_edge(vertex, Vertex::new(rng.usize(..size)));
        }
    }
    game
}

fn cases(default: u64) -> u64 {
    std::env::var("MUDECIDE_CASES").ok().and_then(|cases| cases.parse().ok()).unwrap_or(default)
}

#[test]
fn agrees_with_brute_force() {
    for seed in 0..cases(2000) {
        let game = random_game(seed, 7);
        assert_eq!(verified(&game), brute_force(&game), "{game:?}");
    }
}

#[test]
fn both_strategies_win_on_larger_games() {
    for seed in 0..cases(2000) {
        verified(&random_game(seed, 40));
    }
}

#[test]
fn independent_eventualities_are_served_in_turn() {
    let mut game = Game::default();
    let hub = game.add_vertex(Player::Builder, None);
    for index in 0..64 {
        let serve = marked(&mut game, Player::Prover, 64, |pair| pair == index, |_| true);
        game.add_edge(hub, serve);
        game.add_edge(serve, hub);
    }
    let solution = game.solve(&Budget::unlimited()).unwrap();
    assert_eq!(solution.winner(hub), Player::Builder);
    assert_eq!(verify_builder(&game, &solution, 0), 64);
}

/// Prover makes any request, and Builder may grant it only at once.
fn requests(pairs: usize) -> Game {
    let mut game = Game::default();
    let hub = game.add_vertex(Player::Prover, None);
    for index in 0..pairs {
        let request = marked(&mut game, Player::Builder, pairs, |_| false, |pair| pair == index);
        let grant = marked(&mut game, Player::Prover, pairs, |pair| pair == index, |_| false);
        for (from, to) in [(hub, request), (request, hub), (request, grant), (grant, hub)] {
            game.add_edge(from, to);
        }
    }
    game
}

#[test]
fn independent_streett_pairs_cost_no_factorial() {
    assert!(!verified(&requests(4)).contains(&true));
    let solution = requests(64).solve(&Budget::unlimited()).unwrap();
    assert_eq!(solution.winner(Vertex::new(0)), Player::Builder);
}

/// Prover picks a level in each of two chains of pairs. Builder may answer with the red marks of
/// these levels and all deeper ones.
fn two_chains(length: usize) -> Game {
    let mut game = Game::default();
    let hub = game.add_vertex(Player::Prover, None);
    for (left, right) in (0..length).flat_map(|left| (length..2 * length).map(move |r| (left, r))) {
        let green = |pair| pair == left || pair == right;
        let deeper = |pair| pair > right || (left < pair && pair < length);
        let ask = marked(&mut game, Player::Builder, 2 * length, deeper, green);
        let red = |pair| green(pair) || deeper(pair);
        let answer = marked(&mut game, Player::Prover, 2 * length, red, |_| false);
        for (from, to) in [(hub, ask), (ask, hub), (ask, answer), (answer, hub)] {
            game.add_edge(from, to);
        }
    }
    game
}

#[test]
fn two_parity_chains_cost_no_factorial() {
    assert!(!verified(&two_chains(3)).contains(&true));
    let solution = two_chains(24).solve(&Budget::unlimited()).unwrap();
    assert_eq!(solution.winner(Vertex::new(0)), Player::Builder);
}

#[test]
fn a_long_cycle_needs_neither_stack_nor_memory() {
    let (size, pairs) = (300_000, 3);
    let mut game = Game::default();
    for index in 0..size {
        let vertex = marked(&mut game, Player::Builder, pairs, |pair| pair == index, |_| true);
        game.add_edge(vertex, Vertex::new((index + 1) % size));
    }
    let solution = game.solve(&Budget::unlimited()).unwrap();
    let mut memory = Memory::default();
    assert_eq!(solution.builder_step(Vertex::new(0), &mut memory), Some(Vertex::new(1)));
    assert_eq!(memory, Memory::default());
}
