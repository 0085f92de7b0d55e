//! The game on pairs, as far as it is known, and Prover's strategy in it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::unfolding::Meeting;
use crate::engine::halt::Halt;
use crate::engine::search::Schema;
use crate::engine::stats::Tally;
use crate::formula::{NodeId, Priority};
use crate::game::{Game, Mark, Pair, Player, Vertex};
use crate::id::{Id, IdVec, Interner, id};
use crate::limits::Budget;

id! {
    /// A pair of formulas, which is also Builder's vertex with that number.
    PairId
}

/// What is known of a pair.
#[derive(Default)]
pub struct Position {
    /// Builder's moves, each with the meetings among which Prover then chooses.
    pub moves: Vec<Vec<Meeting>>,
    /// Sorted meetings that no move avoids, and the proof of that.
    pub cover: Option<(Vec<Meeting>, Schema)>,
    /// Builder wins. The formulas may exclude each other all the same.
    pub lost: bool,
}

/// A pair, with the sorted meetings that Prover chooses in the moves from it.
pub type Choice = (PairId, Vec<Meeting>);

#[derive(Default)]
pub struct Pairs {
    pub formulas: Interner<PairId, [NodeId; 2]>,
    pub positions: IdVec<PairId, Position>,
}

pub fn fixpoints(meeting: Meeting) -> [NodeId; 2] {
    meeting.map(|stop| stop.fixpoint)
}

impl Pairs {
    /// The number of a pair, and whether it is new.
    pub fn add(&mut self, formulas: [NodeId; 2]) -> (PairId, bool) {
        let id = self.formulas.intern(formulas);
        let is_new = id.index() == self.positions.len();
        if is_new {
            self.positions.push(Position::default());
        }
        (id, is_new)
    }

    pub fn target(&self, meeting: Meeting) -> Option<PairId> {
        self.formulas.find(&fixpoints(meeting))
    }

    /// Prover's choices wherever he gets from `start`, if he wins against the moves that are known.
    pub fn strategy(
        &mut self,
        start: PairId,
        tally: &Tally,
        budget: &Budget,
    ) -> Result<Option<Vec<Choice>>, Halt> {
        let Board { game, moves, meetings } = self.board();
        let solution = game.solve(budget)?;
        tally.spend(solution.work() + self.positions.values().map(Position::size).sum::<usize>());
        for id in self.positions.ids() {
            if solution.winner(Vertex::new(id.index())) == Player::Builder {
                self.positions[id] = Position { lost: true, ..Position::default() };
            }
        }
        if self.positions[start].lost {
            return Ok(None);
        }
        let (mut choices, mut seen) = (Vec::new(), FxHashSet::from_iter([start]));
        let mut pending = vec![start];
        while let Some(id) = pending.pop() {
            let answer = |&vertex: &Vertex| meetings.get(&solution.prover_move(vertex)?).copied();
            let chosen: Option<Vec<_>> = moves[id].iter().map(answer).collect();
            let mut chosen = chosen.ok_or(Halt::fault("Prover wins a pair without an answer"))?;
            chosen.sort_unstable();
            chosen.dedup();
            let targets = chosen.iter().filter_map(|&meeting| self.target(meeting));
            pending.extend(targets.filter(|&target| seen.insert(target)));
            choices.push((id, chosen));
        }
        Ok(Some(choices))
    }

    /// From a pair Builder picks a move, from there Prover picks a meeting, and that leads to a pair.
    fn board(&self) -> Board {
        let mut board = Board::default();
        let game = &mut board.game;
        for position in self.positions.values() {
            // Who cannot move loses.
            game.add_vertex(if position.lost { Player::Prover } else { Player::Builder }, None);
        }
        let all = self.positions.values().flat_map(|position| &position.moves).flatten().flatten();
        let evens: FxHashSet<_> =
            all.filter_map(|stop| stop.least).filter(|k| k % 2 == 0).collect();
        let (mut vertices, mut known) = (FxHashMap::default(), FxHashMap::default());
        for (id, position) in self.positions.iter() {
            let mut moves = Vec::new();
            for meetings in &position.moves {
                let choice = game.add_vertex(Player::Prover, None);
                game.add_edge(Vertex::new(id.index()), choice);
                moves.push(choice);
                for &meeting in meetings {
                    let target = self.target(meeting).filter(|&to| !self.positions[to].lost);
                    let Some(target) = target else { continue };
                    let vertex = *vertices.entry(meeting).or_insert_with(|| {
                        let least = meeting.map(|stop| stop.least);
                        let add = || game.add_marks(marks(least, &evens));
                        let marks = *known.entry(least).or_insert_with(add);
                        let vertex = game.add_vertex(Player::Builder, Some(marks));
                        game.add_edge(vertex, Vertex::new(target.index()));
                        vertex
                    });
                    game.add_edge(choice, vertex);
                }
            }
            board.moves.push(moves);
        }
        board.meetings = vertices.into_iter().map(|(meeting, vertex)| (vertex, meeting)).collect();
        board
    }
}

impl Position {
    fn size(&self) -> usize {
        1 + self.moves.iter().map(Vec::len).sum::<usize>()
    }
}

/// The game, and what its vertices stand for.
#[derive(Default)]
struct Board {
    game: Game,
    moves: IdVec<PairId, Vec<Vertex>>,
    meetings: FxHashMap<Vertex, Meeting>,
}

/// There is a Rabin pair for each side and each even priority.
fn marks(least: [Option<Priority>; 2], evens: &FxHashSet<Priority>) -> Vec<Mark> {
    let pairs = evens.iter().flat_map(|&k| [(0, k), (1, k)]);
    let preserved = pairs.filter(|&(side, k)| least[side].is_none_or(|least| k <= least));
    let mark = |(side, k): (usize, Priority)| Mark {
        pair: Pair::new(k as usize + side),
        green: least[side] == Some(k),
    };
    preserved.map(mark).collect()
}
