//! The description of a random parity game, which entails the formula of its winning region.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::text::{all, alternate, any, everywhere, implies, literal, only};

/// Player 0 wins a play if the greatest priority that recurs is even.
struct Node {
    player: usize,
    priority: usize,
    successors: [usize; 2],
}

type Nodes = BTreeSet<usize>;

pub fn parity_game(n: usize, rng: &mut Rng) -> String {
    let bits = n.next_power_of_two().ilog2() as usize;
    let priorities = 2 * bits - 1;
    let node = |_| Node {
        player: rng.usize(..2),
        priority: rng.usize(1..=priorities),
        successors: [0; 2].map(|_| rng.usize(..n)),
    };
    let game: Vec<_> = (0..n).map(node).collect();
    let at = |node: usize| all((0..bits).map(|bit| literal("b", bit, node >> bit & 1 == 1)));
    let described = game.iter().enumerate().map(|(number, node)| {
        let ([a, b], owner) = (node.successors.map(at), ["mine", "!mine"][node.player]);
        let priority = only("q", node.priority, priorities);
        implies(at(number), format!("({owner} & {priority} & <>{a} & <>{b} & []({a} | {b}))"))
    });
    // The claim is about the larger region. The other player's is the negation's.
    let regions = regions(&game, &(0..n).collect());
    let winner = usize::from(regions[1].len() > regions[0].len());
    let step = |i| format!("(q{i} & ((mine & <>X{i}) | (!mine & []X{i})))");
    let wins = alternate(1..=priorities, any((1..=priorities).map(step)));
    let premise = all([everywhere(all(described)), any(regions[winner].iter().copied().map(at))]);
    implies(premise, ["", "!"][winner].to_owned() + &wins)
}

/// Where each player wins, by Zielonka's algorithm.
fn regions(game: &[Node], within: &Nodes) -> [Nodes; 2] {
    let Some(top) = within.iter().map(|&node| game[node].priority).max() else {
        return Default::default();
    };
    let (player, other) = (top % 2, 1 - top % 2);
    let tops = within.iter().copied().filter(|&node| game[node].priority == top).collect();
    let mut won = regions(game, &(within - &attractor(game, within, player, tops)));
    if won[other].is_empty() {
        won[player].clone_from(within);
        return won;
    }
    let lost = attractor(game, within, other, std::mem::take(&mut won[other]));
    let mut won = regions(game, &(within - &lost));
    won[other].extend(lost);
    won
}

fn attractor(game: &[Node], within: &Nodes, player: usize, mut goal: Nodes) -> Nodes {
    loop {
        let before = goal.len();
        for &node in within {
            let mut moves = game[node].successors.iter().filter(|to| within.contains(to));
            let reaches = |to| goal.contains(to);
            if if game[node].player == player { moves.any(reaches) } else { moves.all(reaches) } {
                goal.insert(node);
            }
        }
        if goal.len() == before {
            return goal;
        }
    }
}
