//! The depth-first search through the game, which settles each strongly connected part as it closes.

use super::Search;
use super::arena::{Edge, Macrostate, MoveId, PositionId, Status, Win};
use super::focus::Service;
use super::goal::ZoneId;
use super::journal::{CoreId, Route, Step};
use super::moves::{Move, Query, Reply};
use super::successors::Successors;
use crate::formula::AtomId;
use crate::id::Id;
use crate::limits::Limit;

/// A position on the current path.
struct Frame {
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
    atoms: Vec<AtomId>,
    serves: ZoneId,
    successors: Successors,
    /// The steps still to take, the next one last.
    steps: Vec<Step>,
    /// The last one is being explored.
    edges: Vec<Edge>,
}

impl Search<'_> {
    /// Explores until `root` is won or refuted.
    pub(super) fn explore(&mut self, root: PositionId) -> Result<(), Limit> {
        let mut path = Vec::new();
        path.extend(self.enter(root, ZoneId::new(0)));
        while let Some(frame) = path.last_mut() {
            let Some((edge, serves)) = self.current_edge(frame) else {
                self.mover.budget.check()?;
                if self.learn_clashes()? {
                    // The moves so far were chosen without them, and may lead far astray.
                    self.close(0);
                    self.arena.forget_undecided_moves();
                    path = Vec::from_iter(self.enter(root, ZoneId::new(0)));
                } else if self.leave_move(frame)? {
                    let low = frame.low;
                    let is_open = matches!(self.arena.status[frame.position], Status::Open(_));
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
                Status::Won(_) => self.next_edge(frame),
                Status::Open(place) => {
                    frame.low = frame.low.min(place);
                    frame.move_is_open = true;
                    self.next_edge(frame);
                }
                Status::Refuted(core) => {
                    let height = self.goal.height_of(&self.arena.states.formulas(frame.position));
                    self.mover.answer(height, Route::Step(edge.step), core);
                    self.ranking.note_refutation(edge.step);
                    if let Cursor::Played(id, _) = frame.cursor {
                        self.arena.remove_move(frame.position, id);
                    }
                    self.next_move(frame);
                }
            }
        }
        Ok(())
    }

    /// Gives the game on pairs its share of the work. Says whether that has brought new clauses.
    fn learn_clashes(&mut self) -> Result<bool, Limit> {
        let finished = self.clashes.take_if(|game| game.grow(self.mover.effort.queries));
        let clashes = finished.map(|game| game.solve(self.mover.budget)).transpose()?;
        let Some(clashes) = clashes.filter(|clashes| !clashes.is_empty()) else { return Ok(false) };
        self.mover.forbid_clashes(clashes);
        Ok(true)
    }

    /// Opens a position, unless it is plainly satisfiable.
    fn enter(&mut self, position: PositionId, turn: ZoneId) -> Option<Frame> {
        if let Some(larger) = self.satisfiable.superset(&self.arena.states.formulas(position)) {
            self.arena.status[position] = Status::Won(Win::Within(larger));
            return None;
        }
        Some(self.open(position, turn))
    }

    fn open(&mut self, position: PositionId, turn: ZoneId) -> Frame {
        let low = self.stack.len() as u32;
        self.stack.push(position);
        self.arena.status[position] = Status::Open(low);
        let cursor =
            self.arena.moves_of(position).next().map_or(Cursor::End, |id| Cursor::Played(id, 0));
        Frame { position, low, turn, cursor, move_is_open: false, has_open_move: false }
    }

    fn current_edge(&self, frame: &Frame) -> Option<(Edge, ZoneId)> {
        match &frame.cursor {
            &Cursor::Played(id, at) => {
                Some((*self.arena.edges_of(id).get(at as usize)?, self.arena.moves[id].serves))
            }
            Cursor::Draft(draft) => Some((*draft.edges.last()?, draft.serves)),
            Cursor::End => None,
        }
    }

    fn next_edge(&mut self, frame: &mut Frame) {
        match &mut frame.cursor {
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
                        frame.position,
                        &draft.atoms,
                        &draft.edges,
                        draft.serves,
                    );
                    frame.cursor = Cursor::Played(id, at);
                }
            }
            Cursor::End => {}
        }
    }

    fn next_move(&self, frame: &mut Frame) {
        frame.move_is_open = false;
        frame.cursor = match frame.cursor {
            Cursor::Played(id, _) => {
                self.arena.moves[id].older.map_or(Cursor::End, |id| Cursor::Played(id, 0))
            }
            _ => Cursor::End,
        };
    }

    /// Goes on when the current move has no edge left. Says whether the frame is finished.
    fn leave_move(&mut self, frame: &mut Frame) -> Result<bool, Limit> {
        let position = frame.position;
        let Status::Open(place) = self.arena.status[position] else { return Ok(true) };
        match frame.cursor {
            Cursor::Played(id, _) if !frame.move_is_open => {
                self.close(place);
                self.win(position, Win::Move(id));
                Ok(true)
            }
            Cursor::Played(..) => {
                frame.has_open_move = true;
                self.next_move(frame);
                Ok(false)
            }
            _ if !frame.has_open_move => self.draft_move(frame, place),
            _ if frame.low < place => Ok(true),
            _ => {
                let members = self.close(place);
                self.settle(&members)?;
                let undecided = self.arena.status[position] == Status::Dormant;
                if undecided {
                    *frame = self.open(position, frame.turn);
                }
                Ok(!undecided)
            }
        }
    }

    /// Takes the open positions from this place on off the stack. They keep their moves.
    fn close(&mut self, place: u32) -> Vec<PositionId> {
        let members = self.stack.split_off(place as usize);
        members.iter().for_each(|&member| self.arena.status[member] = Status::Dormant);
        members
    }

    pub(super) fn win(&mut self, position: PositionId, win: Win) {
        self.arena.status[position] = Status::Won(win);
        self.satisfiable.insert(position, &self.arena.states.formulas(position));
    }

    /// Gives a position a new move, or refutes it. Says whether it is refuted.
    fn draft_move(&mut self, frame: &mut Frame, place: u32) -> Result<bool, Limit> {
        let state = self.arena.states.unpack(self.goal, frame.position);
        self.mover.budget.count_position();
        let (reply, serves) = self.first_move(&state, frame.turn)?;
        let chosen = match reply {
            Ok(chosen) => chosen,
            Err(core) => {
                self.close(place);
                self.arena.status[frame.position] = Status::Refuted(core);
                return Ok(true);
            }
        };
        let mut steps = Successors::steps(self.goal, &chosen);
        self.ranking.sort(&mut steps);
        let successors = Successors::new(self.goal, &state.annotated, &chosen);
        let draft =
            Draft { state, atoms: chosen.atoms, serves, successors, steps, edges: Vec::new() };
        frame.cursor = Cursor::Draft(Box::new(draft));
        self.next_edge(frame);
        Ok(false)
    }

    /// A move that serves the weak zone whose turn it is, if there is one, and else any move.
    fn first_move(
        &mut self,
        state: &Macrostate,
        turn: ZoneId,
    ) -> Result<(Result<Move, CoreId>, ZoneId), Limit> {
        let (earlier, later) =
            state.annotated.split_at(state.annotated.partition_point(|member| member.zone < turn));
        let waiting = later
            .iter()
            .chain(earlier)
            .map(|member| member.zone)
            .find(|&zone| self.goal.zones[zone].is_weak());
        let serves = waiting.unwrap_or(turn);
        if let Some(zone) = waiting {
            match self.focus.serve(&mut self.mover, state, zone)? {
                Service::Move(chosen) => return Ok((Ok(chosen), serves)),
                Service::Refuted(core) => return Ok((Err(core), serves)),
                Service::GaveUp => {}
            }
        }
        Ok(match self.mover.ask(Query { formulas: &state.formulas, ..Query::default() })? {
            Reply::Move(chosen) => (Ok(chosen), serves),
            Reply::Refuted(core) => (Err(core), serves),
            Reply::Blocked(_) => unreachable!("a query without conditions is not blocked by them"),
        })
    }
}
