//! Zielonka's recursion for Rabin games, in the form that Horn gave it, one component at a time.
//!
//! If Prover wins anywhere, then for some pair there is a region in which he can stay, preserve the
//! pair, and win every play that stops seeing its green vertices. For each pair, that region is a
//! greatest fixpoint. Where all are empty, the way in which they shrank is Builder's strategy.

use rustc_hash::FxHashMap;

use super::graph::{Adjacency, ComponentFinder, is_cyclic};
use super::solution::{Duty, Plan, RotaId};
use super::{Game, Player, Solution, Vertex};
use crate::id::IdVec;
use crate::limits::{Budget, Limit, deeper};

impl Game {
    /// Both winning regions, with their strategies.
    pub fn solve(&self, budget: &Budget) -> Result<Solution, Limit> {
        let size = self.vertices.len();
        let successors = Adjacency::new(size, self.edges.iter().copied());
        let predecessors = Adjacency::new(size, self.edges.iter().map(|&(from, to)| (to, from)));
        let mut solver = Solver {
            game: self,
            successors: &successors,
            predecessors: &predecessors,
            budget,
            finder: ComponentFinder::new(size),
            subgames: IdVec::filled(size, Subgame::NONE),
            last_subgame: Subgame::NONE,
            options: IdVec::filled(size, 0),
            plans: IdVec::filled(size, Plan { winner: Player::Builder, choice: None, rota: None }),
            rotas: IdVec::default(),
            solved: FxHashMap::default(),
            work: 0,
        };
        solver.whole_game()?;
        let Solver { plans, rotas, work, .. } = solver;
        Ok(Solution { successors, plans, rotas, work })
    }
}

/// Labels the vertices of a subgame, so that membership is one comparison.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Subgame(u64);

impl Subgame {
    const NONE: Self = Self(0);
}

/// One way in which Prover may try to win a component: by some pairs that have the same scope.
struct Attempt {
    /// Where a play that wins by these pairs must end up. Sorted.
    scope: Vec<Vertex>,
    greens: Vec<Vertex>,
    /// The green vertices of pairs with smaller scopes, which are left to the recursion.
    inner_greens: Vec<Vertex>,
}

struct Solver<'a> {
    game: &'a Game,
    successors: &'a Adjacency,
    predecessors: &'a Adjacency,
    budget: &'a Budget,
    finder: ComponentFinder,
    subgames: IdVec<Vertex, Subgame>,
    last_subgame: Subgame,
    /// For each vertex, how many of its moves stay in its subgame.
    options: IdVec<Vertex, u32>,
    /// For each vertex, the result of the last subgame that held it.
    plans: IdVec<Vertex, Plan>,
    rotas: IdVec<RotaId, Vec<Duty>>,
    /// Components with several attempts. Trying pairs in different orders leads to the same ones.
    solved: FxHashMap<Vec<Vertex>, Vec<Plan>>,
    work: usize,
}

impl Solver<'_> {
    fn whole_game(&mut self) -> Result<(), Limit> {
        let mut vertices: Vec<_> = self.game.vertices.ids().collect();
        let within = self.enclose(&vertices);
        let stuck: Vec<_> = vertices.iter().copied().filter(|&v| self.options[v] == 0).collect();
        for &vertex in stuck.iter().filter(|&&v| self.game.owner(v) == Player::Builder) {
            self.plans[vertex].winner = Player::Prover;
        }
        self.propagate(&stuck, within);
        vertices.retain(|&vertex| self.subgames[vertex] == within);
        self.subgame(&vertices)
    }

    /// Solves a subgame in which every vertex has a move.
    fn subgame(&mut self, vertices: &[Vertex]) -> Result<(), Limit> {
        let within = self.enclose(vertices);
        let components = self.finder.find(
            vertices.iter().copied(),
            |vertex| self.successors.of(vertex),
            |vertex| self.subgames[vertex] == within,
        );
        for component in components.iter() {
            let mut open = self.still_in(component, within);
            if open.is_empty() {
                continue;
            }
            self.budget.check()?;
            if open.len() == component.len() {
                open.sort_unstable();
                deeper(|| self.component(&open))?;
            } else {
                deeper(|| self.subgame(&open))?;
            }
            self.propagate(&open, within);
        }
        Ok(())
    }

    /// Solves a strongly connected subgame, given in increasing order.
    fn component(&mut self, vertices: &[Vertex]) -> Result<(), Limit> {
        if let Some(plans) = self.solved.get(vertices) {
            vertices.iter().zip(plans).for_each(|(&vertex, &plan)| self.plans[vertex] = plan);
            return Ok(());
        }
        let within = self.enclose(vertices);
        let attempts = self.attempts(vertices, within)?;
        let mut duties = Vec::new();
        let mut won = Vec::new();
        for attempt in &attempts {
            let (region, duty) = self.try_attempt(attempt, within)?;
            won.extend(region.into_iter().map(|vertex| (vertex, self.plans[vertex])));
            duties.push(duty);
            attempt.scope.iter().for_each(|&vertex| self.subgames[vertex] = within);
        }
        let within = self.enclose(vertices);
        if won.is_empty() {
            self.award_to_builder(vertices, within, duties);
        } else {
            drop(duties);
            // Where regions overlap the first one counts, so a play changes region only finitely often.
            won.iter().rev().for_each(|&(vertex, plan)| self.plans[vertex] = plan);
            self.attract(Player::Prover, won.into_iter().map(|(vertex, _)| vertex), within);
            self.subgame(&self.still_in(vertices, within))?;
        }
        if attempts.len() > 1 {
            let plans = vertices.iter().map(|&vertex| self.plans[vertex]).collect();
            self.solved.insert(vertices.to_vec(), plans);
        }
        Ok(())
    }

    /// The pairs that are worth trying in a component: those whose scopes are maximal. The scope of a
    /// pair consists of the strongly connected parts that preserve it and hold a green vertex.
    fn attempts(&mut self, vertices: &[Vertex], within: Subgame) -> Result<Vec<Attempt>, Limit> {
        let (game, successors) = (self.game, |vertex| self.successors.of(vertex));
        let greens = game.greens(vertices);
        let by_pair = || greens.chunk_by(|a, b| a.0 == b.0);
        let places = |greens: &[(_, Vertex)]| greens.iter().map(|green| green.1).collect();
        let (outer, inner): (Vec<_>, Vec<_>) =
            by_pair().partition(|greens| game.preserved_on(vertices, greens[0].0));
        if !outer.is_empty() {
            let (greens, inner_greens) = (places(&outer.concat()), places(&inner.concat()));
            return Ok(vec![Attempt { scope: vertices.to_vec(), greens, inner_greens }]);
        }
        let mut candidates = Vec::new();
        for greens in by_pair() {
            self.budget.check()?;
            let pair = greens[0].0;
            let inside = |vertex| self.subgames[vertex] == within && game.preserves(vertex, pair);
            let is_green = |&vertex: &Vertex| game.green_pairs(vertex).any(|green| green == pair);
            let greens: Vec<_> = places(greens);
            let parts = self.finder.find(greens.iter().copied(), successors, inside);
            let parts = parts.iter().filter(|part| is_cyclic(part, successors));
            let mut scope: Vec<_> =
                parts.filter(|part| part.iter().any(is_green)).flatten().copied().collect();
            scope.sort_unstable();
            if !scope.is_empty() {
                candidates.push(Attempt { scope, greens, inner_greens: Vec::new() });
            }
        }
        candidates.sort_by_key(|attempt| std::cmp::Reverse(attempt.scope.len()));
        let mut maximal: Vec<Attempt> = Vec::new();
        for attempt in candidates {
            self.budget.check()?;
            let covers = |wider: &&mut Attempt| {
                attempt.scope.iter().all(|vertex| wider.scope.binary_search(vertex).is_ok())
            };
            match maximal.iter_mut().find(covers) {
                Some(same) if same.scope == attempt.scope => same.greens.extend(attempt.greens),
                Some(wider) => wider.inner_greens.extend(attempt.greens),
                None => maximal.push(attempt),
            }
        }
        Ok(maximal)
    }

    /// A region that Prover wins within the scope, and how Builder foils the attempt elsewhere.
    fn try_attempt(
        &mut self,
        attempt: &Attempt,
        component: Subgame,
    ) -> Result<(Vec<Vertex>, Duty), Limit> {
        let mut region = attempt.scope.clone();
        let mut duty = Duty::new();
        let mut within = self.enclose(&region);
        let mut lost = region.clone();
        lost.retain(|&vertex| self.win(Player::Builder, vertex, component).is_some());
        loop {
            self.budget.check()?;
            let foiled = self.attract(Player::Builder, lost, within);
            duty.extend(foiled.into_iter().map(|vertex| (vertex, Some(self.plans[vertex]))));
            region.retain(|&vertex| self.subgames[vertex] == within);
            let greens = self.still_in(&attempt.greens, within);
            if greens.is_empty() && self.still_in(&attempt.inner_greens, within).is_empty() {
                // What Prover wins here, he wins by the pairs of another attempt.
                duty.extend(region.drain(..).map(|vertex| (vertex, None)));
                break;
            }
            for &vertex in &greens {
                self.win(Player::Prover, vertex, within);
            }
            self.attract(Player::Prover, greens, within);
            lost = self.still_in(&region, within);
            self.subgame(&lost)?;
            lost.retain(|&vertex| self.plans[vertex].winner == Player::Builder);
            if lost.is_empty() {
                break;
            }
            within = self.enclose(&region);
        }
        duty.sort_unstable_by_key(|entry| entry.0);
        Ok((region, duty))
    }

    fn award_to_builder(&mut self, vertices: &[Vertex], within: Subgame, duties: Vec<Duty>) {
        let chooses = |&v: &Vertex| self.game.owner(v) == Player::Builder && self.options[v] > 1;
        let has_choice = vertices.iter().any(chooses);
        for &vertex in vertices {
            self.win(Player::Builder, vertex, within);
        }
        match &duties[..] {
            _ if !has_choice => {}
            [] => {}
            [duty] => {
                for &(vertex, plan) in duty {
                    self.plans[vertex] = plan.unwrap_or(self.plans[vertex]);
                }
            }
            _ => {
                let rota = self.rotas.push(duties);
                vertices.iter().for_each(|&vertex| self.plans[vertex].rota = Some(rota));
            }
        }
    }

    /// Gives a vertex to `winner`. If it is his, he moves into the subgame `within`; that move is returned.
    fn win(&mut self, winner: Player, vertex: Vertex, within: Subgame) -> Option<Vertex> {
        let moves =
            if self.game.owner(vertex) == winner { self.successors.of(vertex) } else { &[] };
        let choice = moves.iter().copied().find(|&next| self.subgames[next] == within);
        self.plans[vertex] = Plan { winner, choice, rota: None };
        choice
    }

    /// Takes from the subgame `within` the attractors of vertices whose winners are known.
    fn propagate(&mut self, decided: &[Vertex], within: Subgame) {
        decided.iter().for_each(|&vertex| self.subgames[vertex] = Subgame::NONE);
        let (proved, built): (Vec<_>, Vec<_>) =
            decided.iter().partition(|&&vertex| self.plans[vertex].winner == Player::Prover);
        self.attract(Player::Prover, proved, within);
        self.attract(Player::Builder, built, within);
    }

    /// Takes from the subgame `within`, and returns, the targets and all vertices from which `winner` can force the
    /// play to them. The search is breadth first, so he takes a shortest way.
    fn attract(
        &mut self,
        winner: Player,
        targets: impl IntoIterator<Item = Vertex>,
        within: Subgame,
    ) -> Vec<Vertex> {
        let mut attracted: Vec<_> = targets.into_iter().collect();
        attracted.sort_unstable();
        attracted.dedup();
        attracted.iter().for_each(|&vertex| self.subgames[vertex] = Subgame::NONE);
        let mut done = 0;
        while let Some(&target) = attracted.get(done) {
            done += 1;
            for &vertex in self.predecessors.of(target) {
                if self.subgames[vertex] != within {
                    continue;
                }
                self.options[vertex] -= 1;
                let choice = (self.game.owner(vertex) == winner).then_some(target);
                if choice.is_some() || self.options[vertex] == 0 {
                    self.plans[vertex] = Plan { winner, choice, rota: None };
                    self.subgames[vertex] = Subgame::NONE;
                    attracted.push(vertex);
                }
            }
        }
        attracted
    }

    /// Makes a new subgame of these vertices.
    fn enclose(&mut self, vertices: &[Vertex]) -> Subgame {
        self.work = self.work.saturating_add(vertices.len());
        self.last_subgame.0 += 1;
        let within = self.last_subgame;
        vertices.iter().for_each(|&vertex| self.subgames[vertex] = within);
        for &vertex in vertices {
            let moves = self.successors.of(vertex).iter();
            self.options[vertex] =
                moves.filter(|&&next| self.subgames[next] == within).count() as u32;
        }
        within
    }

    fn still_in(&self, vertices: &[Vertex], within: Subgame) -> Vec<Vertex> {
        vertices.iter().copied().filter(|&vertex| self.subgames[vertex] == within).collect()
    }
}
