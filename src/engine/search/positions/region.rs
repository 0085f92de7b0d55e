//! A closed set of positions as a Rabin game, with the moves found so far.

use rustc_hash::FxHashMap;

use super::arena::{Arena, Edge, MoveId, RegionId};
use super::macrostate::PositionId;
use crate::game::{Game, Memory, Player, Solution, Vertex};
use crate::id::{Id, IdVec};
use crate::limits::{Budget, Limit};

/// The members are the first vertices. Then each move has a vertex of Prover's, followed by one for
/// each edge that stays in the region. Edges that leave it lead to positions that Builder has won.
#[derive(Debug)]
pub struct Region {
    vertices: FxHashMap<PositionId, Vertex>,
    move_vertices: FxHashMap<MoveId, Vertex>,
    /// For each vertex after the members, its move.
    moves: Vec<MoveId>,
    pub solution: Solution,
}

impl Region {
    pub fn solve(
        arena: &Arena,
        members: &[PositionId],
        budget: &Budget,
    ) -> Result<(Self, Game), Limit> {
        let mut game = Game::default();
        let vertices: FxHashMap<_, _> = members
            .iter()
            .map(|&member| (member, game.add_vertex(Player::Builder, None)))
            .collect();
        let (mut moves, mut move_vertices) = (Vec::new(), FxHashMap::default());
        let mut marks = FxHashMap::default();
        for (index, &member) in members.iter().enumerate() {
            for id in arena.moves_of(member) {
                let chosen = game.add_vertex(Player::Prover, None);
                game.add_edge(Vertex::new(index), chosen);
                move_vertices.insert(id, chosen);
                moves.push(id);
                for edge in arena.edges_of(id) {
                    let Some(&target) = vertices.get(&edge.target) else { continue };
                    let marks = *marks
                        .entry(edge.label)
                        .or_insert_with(|| game.add_marks(arena.labels[edge.label].marks.clone()));
                    let passage = game.add_vertex(Player::Prover, Some(marks));
                    game.add_edge(chosen, passage);
                    game.add_edge(passage, target);
                    moves.push(id);
                }
            }
        }
        let solution = game.solve(budget)?;
        Ok((Self { vertices, move_vertices, moves, solution }, game))
    }

    pub fn vertex(&self, position: PositionId) -> Vertex {
        self.vertices[&position]
    }

    /// The edges of a move, each with its vertex if it stays in the region.
    fn passages<'a>(
        &'a self,
        arena: &'a Arena,
        id: MoveId,
    ) -> impl Iterator<Item = (Edge, Option<Vertex>)> + 'a {
        let mut last = self.move_vertices[&id].index();
        arena.edges_of(id).iter().map(move |&edge| {
            let stays = self.vertices.contains_key(&edge.target);
            last += usize::from(stays);
            (edge, stays.then_some(Vertex::new(last)))
        })
    }

    /// The edge by which Prover's strategy answers a move, with its vertex.
    pub fn answer(&self, arena: &Arena, id: MoveId) -> Option<(Edge, Vertex)> {
        let chosen = self.solution.prover_move(self.move_vertices[&id])?;
        self.passages(arena, id)
            .find(|&(_, vertex)| vertex == Some(chosen))
            .map(|(edge, _)| (edge, chosen))
    }

    /// The move of Builder's strategy, and his memory after each of its edges.
    pub fn play(
        &self,
        arena: &Arena,
        position: PositionId,
        mut memory: Memory,
    ) -> Option<(MoveId, Vec<Memory>)> {
        let chosen = self.solution.builder_step(self.vertex(position), &mut memory)?;
        self.solution.builder_step(chosen, &mut memory);
        let id = self.moves[chosen.index() - self.vertices.len()];
        let after = self.passages(arena, id).map(|(_, passage)| {
            passage.map_or_else(Memory::default, |passage| {
                let mut memory = memory.clone();
                self.solution.builder_step(passage, &mut memory);
                memory
            })
        });
        Some((id, after.collect()))
    }
}

pub type Regions = IdVec<RegionId, Region>;
