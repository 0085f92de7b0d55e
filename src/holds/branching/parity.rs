//! Zielonka's algorithm, on one strongly connected component at a time.
//!
//! A part whose priorities all have one parity needs no recursion. So without alternation the time
//! is linear.

use std::collections::VecDeque;

use crate::formula::Priority;
use crate::game::Vertex;
use crate::game::graph::{ComponentFinder, is_cyclic};
use crate::id::{Id, IdVec};
use crate::limits::{Budget, Limit, deeper};
use crate::rows::Rows;

/// What stands for no priority. Every cycle has a smaller one.
const NEUTRAL: Priority = Priority::MAX;

/// A search for components waits for memory at each step, and costs as much as several attractors.
/// So a subgame first gets this many rounds without one, if its priorities differ by no more.
const BLIND_ROUNDS: u32 = 2;

/// `true` wins an infinite play if the least priority that recurs is odd. Who cannot move loses.
#[derive(Default)]
pub(super) struct Game {
    moves: Rows<Vertex, Vertex>,
    priorities: IdVec<Vertex, Priority>,
    cells: IdVec<Vertex, Cell>,
}

/// What an attractor needs of a vertex, in one place, because it comes by vertices in any order.
#[derive(Clone, Copy)]
struct Cell {
    owner: bool,
    winner: Option<bool>,
    /// The innermost subgame that the vertex is in, counted from the whole game.
    depth: u32,
    /// How many of its moves within that subgame are not known to lose.
    exits: u32,
    strategy: Vertex,
}

#[derive(Debug)]
pub(super) struct Solution {
    pub winners: IdVec<Vertex, Option<bool>>,
    /// The winning move at each vertex that its owner wins, unless he had won it from the start.
    pub strategy: IdVec<Vertex, Vertex>,
}

impl Game {
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    pub fn add(
        &mut self,
        owner: bool,
        priority: Option<Priority>,
        has_won: bool,
        moves: impl Iterator<Item = Vertex>,
    ) {
        let vertex = Vertex::new(self.len());
        self.moves.push(moves);
        let exits = self.moves.of(vertex).len() as u32;
        let winner = if has_won { Some(owner) } else { (exits == 0).then_some(!owner) };
        self.priorities.push(priority.unwrap_or(NEUTRAL));
        self.cells.push(Cell { owner, winner, depth: 0, exits, strategy: vertex });
    }

    pub fn solve(self, budget: &Budget) -> Result<Solution, Limit> {
        let Self { moves, priorities, cells } = self;
        let sources = Rows::new(moves.len(), moves.pairs().map(|(from, to)| (to, from)));
        let finder = ComponentFinder::new(moves.len());
        let mut solver = Solver { moves, sources, priorities, cells, finder, budget };
        let (decided, open) = solver.cells.ids().partition(|&v| solver.cells[v].winner.is_some());
        solver.attract(decided, 0);
        solver.solve(open, 0)?;
        let cells = solver.cells.values();
        Ok(Solution {
            winners: cells.clone().map(|cell| cell.winner).collect(),
            strategy: cells.map(|cell| cell.strategy).collect(),
        })
    }
}

struct Solver<'a> {
    moves: Rows<Vertex, Vertex>,
    sources: Rows<Vertex, Vertex>,
    priorities: IdVec<Vertex, Priority>,
    cells: IdVec<Vertex, Cell>,
    finder: ComponentFinder,
    budget: &'a Budget,
}

impl Solver<'_> {
    /// Decides the open vertices of a subgame, in which each has a move that is not known to lose.
    fn solve(&mut self, subgame: Vec<Vertex>, depth: u32) -> Result<(), Limit> {
        // No part has a move to an open vertex of one below it. Some are known to be connected.
        let (mut parts, mut blind_rounds) = (vec![(subgame, false)], 0..BLIND_ROUNDS);
        while let Some((mut part, is_connected)) = parts.pop() {
            self.budget.check()?;
            let size = part.len();
            part.retain(|&v| self.cells[v].winner.is_none());
            let priorities = part.iter().map(|&v| self.priorities[v]).filter(|&p| p != NEUTRAL);
            let Some(least) = priorities.clone().min() else { continue };
            if priorities.clone().all(|priority| priority % 2 == least % 2) {
                self.award(&part, least % 2 == 1, depth);
                self.attract(part, depth);
            } else if (is_connected && part.len() == size)
                || (priorities.max() <= Some(least + BLIND_ROUNDS) && blind_rounds.next().is_some())
            {
                let won = self.dominion(&part, least, depth)?;
                self.attract(won, depth);
                parts.push((part, false));
            } else {
                let (moves, cells) = (|v| self.moves.of(v), &self.cells);
                let components = self.finder.find(part, moves, |v| cells[v].is_open_at(depth));
                let cyclic = components.iter().filter(|component| is_cyclic(component, moves));
                let first = parts.len();
                parts.extend(cyclic.map(|component| (component.to_vec(), true)));
                parts[first..].reverse();
            }
        }
        Ok(())
    }

    /// Decides some vertices of a part that no open move leaves: all of them for the player whom its
    /// least priority favours, or else those where the other can keep away from that priority and win.
    fn dominion(
        &mut self,
        part: &[Vertex],
        least: Priority,
        depth: u32,
    ) -> Result<Vec<Vertex>, Limit> {
        let (player, inner) = (least % 2 == 1, depth + 1);
        let before = Vec::from_iter(part.iter().map(|&v| self.cells[v].exits));
        // An open vertex has already lost the exits that leave the part, so its count serves within.
        part.iter().for_each(|&v| self.cells[v].depth = inner);
        let targets = Vec::from_iter(part.iter().copied().filter(|&v| self.priorities[v] == least));
        self.award(&targets, player, inner);
        self.attract(targets, inner);
        deeper(|| self.solve(part.to_vec(), inner))?;

        let is_lost = part.iter().any(|&v| self.cells[v].winner == Some(!player));
        for (&vertex, exits) in part.iter().zip(before) {
            let cell = &mut self.cells[vertex];
            (cell.depth, cell.exits) = (depth, exits);
            cell.winner = cell.winner.filter(|&winner| winner != player || !is_lost);
        }
        Ok(part.iter().copied().filter(|&v| self.cells[v].winner.is_some()).collect())
    }

    /// Gives vertices to a player, who is to stay among those that are open now.
    fn award(&mut self, vertices: &[Vertex], player: bool, depth: u32) {
        for &vertex in vertices {
            if self.cells[vertex].owner == player {
                let open =
                    self.moves.of(vertex).iter().find(|&&to| self.cells[to].is_open_at(depth));
                self.cells[vertex].strategy = open.copied().unwrap_or(vertex);
            }
        }
        vertices.iter().for_each(|&vertex| self.cells[vertex].winner = Some(player));
    }

    /// Decides what follows from the vertices that have just been decided, the nearest first.
    fn attract(&mut self, decided: Vec<Vertex>, depth: u32) {
        let mut queue = VecDeque::from(decided);
        while let Some(vertex) = queue.pop_front() {
            let winner = self.cells[vertex].winner;
            for &source in self.sources.of(vertex) {
                let cell = &mut self.cells[source];
                if cell.is_open_at(depth) {
                    cell.exits -= 1;
                    if cell.exits == 0 || Some(cell.owner) == winner {
                        (cell.winner, cell.strategy) = (winner, vertex);
                        queue.push_back(source);
                    }
                }
            }
        }
    }
}

impl Cell {
    fn is_open_at(self, depth: u32) -> bool {
        self.winner.is_none() && self.depth == depth
    }
}
