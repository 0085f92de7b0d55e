//! Zielonka's algorithm for parity games. A player is named by the truth value that he argues for.

use crate::formula::Priority;
use crate::limits::deeper;

/// A position. `true` wins an infinite play if the least priority that recurs is odd.
pub struct Vertex {
    pub owner: bool,
    pub priority: Priority,
    /// Not empty, unless the winner is known.
    pub moves: Vec<usize>,
    pub winner: Option<bool>,
}

/// Fills in all winners. The vertices are numbered from `first`, and no move leaves them.
pub fn solve(mut vertices: Vec<&mut Vertex>, first: usize) {
    let size = vertices.len();
    let mut predecessors = vec![Vec::new(); size];
    for (v, vertex) in vertices.iter_mut().enumerate() {
        // A position with a known winner becomes a loop that he wins.
        if let Some(winner) = vertex.winner {
            (vertex.priority, vertex.moves) = (winner.into(), vec![first + v]);
        }
        for to in &mut vertex.moves {
            *to -= first;
            predecessors[*to].push(v);
        }
    }
    let mut game = Game { vertices, predecessors, exits: vec![0; size], inside: vec![false; size] };
    let mut rest: Vec<_> = (0..size).collect();
    for player in [false, true] {
        rest = game.concede(&rest, player, |vertex| vertex.winner == Some(player));
    }
    game.solve(rest);
}

struct Game<'a> {
    vertices: Vec<&'a mut Vertex>,
    predecessors: Vec<Vec<usize>>,
    /// During [`Game::concede`]: how many more moves of a vertex must be attracted before it is.
    exits: Vec<usize>,
    /// During [`Game::concede`]: the vertex is in the subgame, and not attracted so far.
    inside: Vec<bool>,
}

impl Game<'_> {
    /// Finds the winners in a subgame in which every vertex has a move.
    fn solve(&mut self, mut subgame: Vec<usize>) {
        while let Some(least) = subgame.iter().map(|&v| self.vertices[v].priority).min() {
            let player = least % 2 == 1;
            let rest = self.concede(&subgame, player, |vertex| vertex.priority == least);
            deeper(|| self.solve(rest));
            let lost = |vertex: &Vertex| vertex.winner == Some(!player);
            if !subgame.iter().any(|&v| lost(self.vertices[v])) {
                return;
            }
            subgame = self.concede(&subgame, !player, lost);
        }
    }

    /// Gives `player` the vertices of a subgame from which he can force a visit to a target, and
    /// returns the others.
    fn concede(
        &mut self,
        subgame: &[usize],
        player: bool,
        target: impl Fn(&Vertex) -> bool,
    ) -> Vec<usize> {
        subgame.iter().for_each(|&v| self.inside[v] = true);
        for &v in subgame {
            let Vertex { owner, moves, .. } = &*self.vertices[v];
            let all = || moves.iter().filter(|&&to| self.inside[to]).count();
            self.exits[v] = if *owner == player { 1 } else { all() };
        }
        let mut pending: Vec<_> =
            subgame.iter().copied().filter(|&v| target(self.vertices[v])).collect();
        pending.iter().for_each(|&v| self.inside[v] = false);
        while let Some(v) = pending.pop() {
            self.vertices[v].winner = Some(player);
            for &from in &self.predecessors[v] {
                if self.inside[from] {
                    self.exits[from] -= 1;
                    if self.exits[from] == 0 {
                        self.inside[from] = false;
                        pending.push(from);
                    }
                }
            }
        }
        subgame.iter().copied().filter(|&v| std::mem::take(&mut self.inside[v])).collect()
    }
}
