//! Settles a strongly connected part of the game.
//!
//! What Builder wins with the moves found so far, he wins for good. A loss is provisional: he looks
//! for a move that escapes Prover's answers, and only where there is none is the loss final.

use super::Search;
use crate::engine::goal::ZoneId;
use crate::engine::halt::Halt;
use crate::engine::search::builder::{Move, Service, Successors};
use crate::engine::search::positions::{Edge, MoveId, PositionId, Region, RegionId, Win};
use crate::engine::search::prover::DraftInduction;
use crate::engine::stats::{Counter, Phase};
use crate::game::{Argument, Player};
use crate::id::Id;

impl Search<'_> {
    /// Decides some of the members, or gives one a new move. The first member is the way in.
    pub(super) fn settle(&mut self, members: &[PositionId]) -> Result<(), Halt> {
        debug_assert!(self.is_closed(members));
        let arena = &self.arena;
        let edges = || {
            members
                .iter()
                .flat_map(|&member| arena.moves_of(member))
                .flat_map(|id| arena.edges_of(id))
        };
        if edges().all(|edge| arena.labels[edge.label].marks.iter().all(|mark| !mark.green)) {
            self.win_by_newest_moves(members);
            return Ok(());
        }
        let tally = &self.goal.tally;
        tally.count(Counter::Games);
        let solve = || Region::solve(arena, members, self.mover.budget);
        let (region, game) = tally.timed(Phase::Games, solve)?;
        tally.spend(region.solution.work());
        let wins =
            |&member: &PositionId| region.solution.winner(region.vertex(member)) == Player::Builder;
        let won: Vec<_> = members.iter().copied().filter(wins).collect();
        let argument = match wins(&members[0]) {
            true => None,
            false => Some(
                region
                    .solution
                    .argument(&game, region.vertex(members[0]))
                    .ok_or(Halt::fault("Prover's strategy allows a cycle that he loses"))?,
            ),
        };
        log::debug!("Builder wins {} of {} positions", won.len(), members.len());

        if let Some(argument) = argument {
            self.contest(members, &region, &argument)?;
        }
        if won.iter().all(|&member| self.arena.moves_of(member).nth(1).is_none()) {
            self.win_by_newest_moves(&won);
        } else {
            tally.count(Counter::Regions);
            let id = RegionId::new(self.regions.len());
            self.regions.push(region);
            won.into_iter().for_each(|member| self.win(member, Win::Region(id)));
        }
        Ok(())
    }

    fn win_by_newest_moves(&mut self, members: &[PositionId]) {
        for &member in members {
            let newest = self.arena.moves_of(member).next();
            newest.into_iter().for_each(|id| self.win(member, Win::Move(id)));
        }
    }

    /// Contests each bottom component of Prover's argument. The others rest on these.
    fn contest(
        &mut self,
        members: &[PositionId],
        region: &Region,
        argument: &Argument,
    ) -> Result<(), Halt> {
        for component in argument.components().iter().filter(|component| component.len() > 1) {
            let mut positions: Vec<_> = component
                .iter()
                .filter_map(|vertex| members.get(vertex.index()))
                .copied()
                .collect();
            positions.sort_unstable();
            let Some(draft) =
                DraftInduction::new(self.goal, &self.arena, region, argument, &positions)
            else {
                continue;
            };
            if let Some(zone) = draft.starved_zone()
                && self.relieve(region, &positions, zone)?
            {
                continue;
            }
            match draft.complete(&mut self.mover)? {
                Ok(cores) => {
                    for (position, core) in positions.into_iter().zip(cores) {
                        self.refute(position, core);
                    }
                }
                Err(escapes) => {
                    for (index, chosen) in escapes {
                        let edges = self.edges_of(positions[index], &chosen);
                        self.arena.add_move(
                            positions[index],
                            &chosen.atoms,
                            &edges,
                            ZoneId::new(0),
                        );
                    }
                }
            }
        }
        Ok(())
    }

    /// Where Prover keeps the focus of a weak zone for ever, follows a plan that empties it until
    /// the plan leaves the moves at hand. Says whether that gave a new move or a refutation.
    fn relieve(
        &mut self,
        region: &Region,
        positions: &[PositionId],
        zone: ZoneId,
    ) -> Result<bool, Halt> {
        let mut position = positions[0];
        for _ in positions {
            let state = self.arena.states.unpack(self.goal, position);
            let chosen = match self.planners.serve(&mut self.mover, &state.focused(zone), zone)? {
                Service::Move(chosen) => chosen,
                Service::Refuted(core) => {
                    self.refute(position, core);
                    return Ok(true);
                }
                Service::GaveUp => break,
            };
            let edges = self.edges_of(position, &chosen);
            let is_same = |&id: &MoveId| {
                let known = self.arena.edges_of(id);
                known.len() == edges.len() && edges.iter().all(|edge| known.contains(edge))
            };
            let known = self.arena.moves_of(position).find(is_same);
            match known.and_then(|id| region.answer(&self.arena, id)) {
                Some((answer, _)) => position = answer.target,
                None => {
                    self.arena.add_move(position, &chosen.atoms, &edges, zone);
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn edges_of(&mut self, position: PositionId, chosen: &Move) -> Vec<Edge> {
        let state = self.arena.states.unpack(self.goal, position);
        let mut successors = Successors::new(self.goal, &state.annotated, chosen);
        let steps = Successors::steps(self.goal, chosen).into_iter();
        steps.map(|step| self.arena.edge(self.goal, &state, &mut successors, step)).collect()
    }
}
