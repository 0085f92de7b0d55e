//! The depth-first search through the game, which settles each strongly connected part as it closes.

use super::Search;
use crate::engine::goal::ZoneId;
use crate::engine::halt::Halt;
use crate::engine::search::builder::{Move, Query, Reply, Service, Successors};
use crate::engine::search::learned::{CoreId, Route, Step};
use crate::engine::search::positions::{Edge, Macrostate, MoveId, PositionId, Status, Truths, Win};
use crate::engine::stats::{Counter, Work};
use crate::id::Id;

/// A position on the current path.
pub struct Visit {
    position: PositionId,
    /// The lowest place on the stack of open positions that is reached from here (Tarjan).
    low: u32,
    /// Weak zones are served in turn. A new move serves the first from this one on.
    turn: ZoneId,
    cursor: Cursor,
    /// The current move has an edge to an open position.
    move_is_open: bool,
    /// Some move has been explored to its end, and is neither won nor lost.
    has_open_move: bool,
}

enum Cursor {
    /// At this edge of a move in the arena.
    Played(MoveId, u32),
    Draft(Box<Draft>),
    /// Past the oldest move.
    End,
}

/// A new move. Most fail at an early edge, so the edges are made one at a time.
struct Draft {
    state: Macrostate,
    truths: Truths,
    serves: ZoneId,
    successors: Successors,
    /// The steps still to take, the next one last.
    steps: Vec<Step>,
    /// The last one is being explored.
    edges: Vec<Edge>,
}

impl Search<'_> {
    /// Starts a new path at the root. The positions of the old one keep their moves.
    pub(super) fn restart(&mut self) {
        self.close(0);
        self.path.clear();
        if self.arena.status[self.root] == Status::Dormant {
            self.path = Vec::from_iter(self.enter(self.root, ZoneId::new(0)));
        }
    }

    /// Starts a new path at the root, without the moves that are not known to win.
    pub(super) fn start_afresh(&mut self) {
        self.close(0);
        self.arena.forget_undecided_moves();
        self.restart();
    }

    /// Explores until the path is empty, so that the root is won or refuted, or the work reaches `end`.
    pub(super) fn explore(&mut self, path: &mut Vec<Visit>, end: Work) -> Result<(), Halt> {
        while let Some(visit) = path.last_mut()
            && self.goal.tally.work() < end
        {
            self.goal.tally.spend(1);
            let Some((edge, serves)) = self.current_edge(visit) else {
                self.mover.budget.check()?;
                if self.learn_clashes()? {
                    // The moves so far were chosen without them, and may lead far astray.
                    self.start_afresh();
                    *path = std::mem::take(&mut self.path);
                } else if self.leave_move(visit)? {
                    let low = visit.low;
                    let is_open = matches!(self.arena.status[visit.position], Status::Open(_));
                    path.pop();
                    if let Some(parent) = path.last_mut().filter(|_| is_open) {
                        parent.low = parent.low.min(low);
                    }
                }
                continue;
            };
            match self.arena.status[edge.target] {
                Status::Dormant => {
                    let goes_on = self.arena.labels[edge.label]
                        .trails
                        .iter()
                        .any(|trail| trail.zone == serves);
                    path.extend(
                        self.enter(
                            edge.target,
                            ZoneId::new(serves.index() + usize::from(!goes_on)),
                        ),
                    );
                }
                Status::Won(_) => self.next_edge(visit),
                Status::Open(place) => {
                    visit.low = visit.low.min(place);
                    visit.move_is_open = true;
                    self.next_edge(visit);
                }
                Status::Refuted(core) => {
                    let height = self.goal.height_of(&self.arena.states.formulas(visit.position));
                    self.mover.answer(height, Route::Step(edge.step), core);
                    self.ranking.note_refutation(edge.step);
                    if let Cursor::Played(id, _) = visit.cursor {
                        self.arena.remove_move(visit.position, id);
                    }
                    self.next_move(visit);
                }
            }
        }
        Ok(())
    }

    /// Gives the game on pairs its share of the work. Says whether that has brought new clauses.
    fn learn_clashes(&mut self) -> Result<bool, Halt> {
        let queries = self.goal.tally.get(Counter::Queries);
        let finished = self.clashes.take_if(|game| game.grow(queries));
        let clashes = finished.map(|game| game.solve(self.mover.budget)).transpose()?;
        let Some(clashes) = clashes.filter(|clashes| !clashes.is_empty()) else { return Ok(false) };
        self.mover.forbid_clashes(clashes);
        Ok(true)
    }

    /// Opens a position, unless it is plainly satisfiable.
    fn enter(&mut self, position: PositionId, turn: ZoneId) -> Option<Visit> {
        if let Some(larger) = self.satisfiable.state_for(&self.arena.states, position) {
            self.goal.tally.count(Counter::Subsumed);
            self.arena.status[position] = Status::Won(Win::Within(larger));
            return None;
        }
        Some(self.open(position, turn))
    }

    fn open(&mut self, position: PositionId, turn: ZoneId) -> Visit {
        debug_assert_eq!(self.arena.status[position], Status::Dormant);
        let low = self.stack.len() as u32;
        self.stack.push(position);
        self.arena.status[position] = Status::Open(low);
        let cursor =
            self.arena.moves_of(position).next().map_or(Cursor::End, |id| Cursor::Played(id, 0));
        Visit { position, low, turn, cursor, move_is_open: false, has_open_move: false }
    }

    fn current_edge(&self, visit: &Visit) -> Option<(Edge, ZoneId)> {
        match &visit.cursor {
            &Cursor::Played(id, at) => {
                Some((*self.arena.edges_of(id).get(at as usize)?, self.arena.moves[id].serves))
            }
            Cursor::Draft(draft) => Some((*draft.edges.last()?, draft.serves)),
            Cursor::End => None,
        }
    }

    fn next_edge(&mut self, visit: &mut Visit) {
        match &mut visit.cursor {
            Cursor::Played(_, at) => *at += 1,
            Cursor::Draft(draft) => {
                let at = draft.edges.len() as u32;
                if let Some(step) = draft.steps.pop() {
                    self.ranking.note_taken(step);
                    draft.edges.push(self.arena.edge(
                        self.goal,
                        &draft.state,
                        &mut draft.successors,
                        step,
                    ));
                }
                if draft.steps.is_empty() {
                    let id = self.arena.add_move(
                        visit.position,
                        &draft.truths.atoms,
                        &draft.edges,
                        draft.serves,
                    );
                    if self.goal.tuning.reuse {
                        self.satisfiable.expect(id, std::mem::take(&mut draft.truths));
                    }
                    visit.cursor = Cursor::Played(id, at);
                }
            }
            Cursor::End => {}
        }
    }

    fn next_move(&self, visit: &mut Visit) {
        visit.move_is_open = false;
        visit.cursor = match visit.cursor {
            Cursor::Played(id, _) => {
                self.arena.moves[id].older.map_or(Cursor::End, |id| Cursor::Played(id, 0))
            }
            _ => Cursor::End,
        };
    }

    /// Goes on when the current move has no edge left. Says whether the visit is finished.
    fn leave_move(&mut self, visit: &mut Visit) -> Result<bool, Halt> {
        let position = visit.position;
        let Status::Open(place) = self.arena.status[position] else { return Ok(true) };
        match visit.cursor {
            Cursor::Played(id, _) if !visit.move_is_open => {
                self.close(place);
                self.win(position, Win::Move(id));
                Ok(true)
            }
            Cursor::Played(..) => {
                visit.has_open_move = true;
                self.next_move(visit);
                Ok(false)
            }
            _ if !visit.has_open_move => self.draft_move(visit, place),
            _ if visit.low < place => Ok(true),
            _ => {
                let members = self.close(place);
                self.settle(&members)?;
                let undecided = self.arena.status[position] == Status::Dormant;
                if undecided {
                    *visit = self.open(position, visit.turn);
                }
                Ok(!undecided)
            }
        }
    }

    /// Takes the open positions from this place on off the stack. They keep their moves.
    fn close(&mut self, place: u32) -> Vec<PositionId> {
        let members = self.stack.split_off(place as usize);
        debug_assert!(
            (place..)
                .zip(&members)
                .all(|(at, &member)| self.arena.status[member] == Status::Open(at))
        );
        members.iter().for_each(|&member| self.arena.status[member] = Status::Dormant);
        members
    }

    pub(super) fn win(&mut self, position: PositionId, win: Win) {
        debug_assert!(!matches!(self.arena.status[position], Status::Refuted(_)));
        self.arena.status[position] = Status::Won(win);
        if self.goal.tuning.subsumption {
            let by = if let Win::Move(id) = win { Some(id) } else { None };
            self.satisfiable.insert(&self.arena.states, position, by);
        }
    }

    pub(super) fn refute(&mut self, position: PositionId, core: CoreId) {
        debug_assert!(!matches!(self.arena.status[position], Status::Won(_)));
        debug_assert!({
            let formulas = self.arena.states.formulas(position);
            self.mover.journal.cores[core].iter().all(|id| formulas.binary_search(id).is_ok())
        });
        self.arena.status[position] = Status::Refuted(core);
    }

    /// Gives a position a new move, or refutes it. Says whether it is refuted.
    fn draft_move(&mut self, visit: &mut Visit, place: u32) -> Result<bool, Halt> {
        let state = self.arena.states.unpack(self.goal, visit.position);
        self.mover.budget.count_position();
        let (reply, serves) = self.first_move(&state, visit.turn)?;
        let chosen = match reply {
            Ok(chosen) => chosen,
            Err(core) => {
                self.close(place);
                self.refute(visit.position, core);
                return Ok(true);
            }
        };
        let mut steps = Successors::steps(self.goal, &chosen);
        if self.goal.tuning.ranking {
            self.ranking.sort(&mut steps);
        }
        let successors = Successors::new(self.goal, &state.annotated, &chosen);
        let truths = Truths { atoms: chosen.atoms, formulas: chosen.formulas };
        let draft = Draft { state, truths, serves, successors, steps, edges: Vec::new() };
        visit.cursor = Cursor::Draft(Box::new(draft));
        self.next_edge(visit);
        Ok(false)
    }

    /// A move that serves the weak zone whose turn it is, if there is one, and else any move.
    fn first_move(
        &mut self,
        state: &Macrostate,
        turn: ZoneId,
    ) -> Result<(Result<Move, CoreId>, ZoneId), Halt> {
        let (earlier, later) =
            state.annotated.split_at(state.annotated.partition_point(|member| member.zone < turn));
        let waiting = later
            .iter()
            .chain(earlier)
            .map(|member| member.zone)
            .find(|&zone| self.goal.zones[zone].is_weak());
        let serves = waiting.unwrap_or(turn);
        if let Some(zone) = waiting {
            match self.planners.serve(&mut self.mover, &state.focused(zone), zone)? {
                Service::Move(chosen) => return Ok((Ok(chosen), serves)),
                Service::Refuted(core) => return Ok((Err(core), serves)),
                Service::GaveUp => {}
            }
        }
        Ok(match self.mover.ask(Query { formulas: &state.formulas, ..Query::default() })? {
            Reply::Move(chosen) => (Ok(chosen), serves),
            Reply::Refuted(core) => (Err(core), serves),
            Reply::Blocked(_) => {
                return Err(Halt::fault("a query is blocked by conditions that it lacks"));
            }
        })
    }
}
