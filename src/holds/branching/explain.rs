//! Why a formula fails: a play in which the verifier never has a real choice, or else a strategy.

use super::Branching;
use super::rules::Move;
use crate::certificate::model::StateId;
use crate::formula::Priority;
use crate::game::Vertex;
use crate::holds::explanation::Explanation;
use crate::holds::runs::{self, Edge, Fairness, Graph, Ways};
use crate::holds::structure::Structure;
use crate::holds::system::TransitionId;
use crate::id::{Id, IdVec};
use crate::limits::{Budget, Limit, deeper};

/// The refuter needs a play on which each odd priority is outdone by a smaller one.
struct Parity;

impl Fairness for Parity {
    type Mark = Option<Priority>;
    type Debt = Priority;

    fn debts(&self, mark: Self::Mark) -> impl Iterator<Item = Priority> {
        mark.filter(|priority| priority % 2 == 1).into_iter()
    }

    fn pays(&self, mark: Self::Mark, debt: Priority) -> bool {
        mark.is_some_and(|priority| priority < debt && priority % 2 == 0)
    }
}

impl Branching {
    /// The formula must fail.
    pub fn explain(&self, structure: &Structure, budget: &Budget) -> Result<Explanation, Limit> {
        let goal = Vertex::new(self.positions());
        let is_evident = IdVec::filled(self.positions(), None);
        let mut explainer = Explainer { game: self, structure, is_evident };
        let (mut graph, mut is_fork) = (Graph::default(), IdVec::filled(goal.index() + 1, false));
        while let Some((_, node)) = self.positions.after(graph.len(), budget)? {
            let vertex = Vertex::new(graph.len());
            let steps = explainer.steps(vertex);
            is_fork[vertex] = steps.is_none();
            let mark = self.rules.priority(node);
            let edge = |Step { via, to }| Edge { to: to.unwrap_or(goal), via, mark };
            graph.push(steps.into_iter().flatten().map(edge));
        }
        graph.push([]);

        let ways = Ways::of(&graph);
        if ways.order.contains(&goal) {
            return Ok(Explanation::Run(ways.to(goal)));
        }
        let fair = runs::fair_edges(&graph, &Parity, budget)?;
        if let Some(lasso) = runs::short_lasso(&ways, &fair, &Parity, budget)? {
            return Ok(Explanation::Run(lasso));
        }
        let fork = ways.order.iter().copied().find(|&vertex| is_fork[vertex]);
        let fork = fork.ok_or(Limit::InternalError)?;
        Ok(Explanation::Part { way: ways.to(fork), beyond: explainer.strategy_from(fork) })
    }
}

/// A move that the refuter wins. It leads to no vertex if it ends the play.
#[derive(Clone, Copy)]
struct Step {
    via: Option<TransitionId>,
    to: Option<Vertex>,
}

struct Explainer<'a> {
    game: &'a Branching,
    structure: &'a Structure<'a>,
    /// Whether the formula is false whatever lies beyond the state, once that has been asked.
    is_evident: IdVec<Vertex, Option<bool>>,
}

impl Explainer<'_> {
    fn is_refuted(&self, vertex: Vertex) -> bool {
        self.game.solution.winners[vertex] == Some(false)
    }

    fn is_verifiers(&self, vertex: Vertex) -> bool {
        self.game.rules.owner(self.game.positions.pairs[vertex].1)
    }

    /// At a refuted vertex of the verifier, those are all his moves.
    fn refuting_moves(&self, vertex: Vertex) -> Vec<Step> {
        let (mut moves, (state, node)) = (Vec::new(), self.game.positions.pairs[vertex]);
        self.game.rules.moves(self.structure, state, node, &mut moves);
        let step = |Move { via, state, node, truth }| match truth {
            Some(truth) => (!truth).then_some(Step { via, to: None }),
            None => {
                let to = self.game.positions.find(state, node).filter(|&to| self.is_refuted(to))?;
                Some(Step { via, to: Some(to) })
            }
        };
        moves.into_iter().filter_map(step).collect()
    }

    /// How a single play goes on from a vertex. It cannot where the verifier has a real choice.
    fn steps(&mut self, vertex: Vertex) -> Option<Vec<Step>> {
        if !self.is_refuted(vertex) {
            return Some(Vec::new());
        }
        let mut steps = self.refuting_moves(vertex);
        if !self.is_verifiers(vertex) {
            return Some(steps);
        }
        steps.retain(|step| step.via.is_some() || !self.ends(step));
        let via = steps.first().and_then(|step| step.via);
        if steps.iter().any(|step| step.via != via) {
            return None;
        }
        steps.retain(|step| !self.ends(step));
        steps.extend(steps.is_empty().then_some(Step { via, to: None }));
        (steps.len() == 1).then_some(steps)
    }

    /// Whether no further transition is needed after a step.
    fn ends(&mut self, step: &Step) -> bool {
        let Some(vertex) = step.to else { return true };
        if let Some(known) = self.is_evident[vertex] {
            return known;
        }
        self.is_evident[vertex] = Some(false);
        let (steps, needs_all) = (self.refuting_moves(vertex), self.is_verifiers(vertex));
        let evident = |step: &Step| step.via.is_none() && deeper(|| self.ends(step));
        let is_evident =
            if needs_all { steps.iter().all(evident) } else { steps.iter().any(evident) };
        self.is_evident[vertex] = Some(is_evident);
        is_evident
    }

    /// The transitions of all plays from a vertex in which the refuter follows his strategy.
    fn strategy_from(&mut self, first: Vertex) -> Vec<(StateId, TransitionId)> {
        let mut seen = IdVec::filled(self.game.positions(), false);
        let (mut vertices, mut transitions) = (vec![first], Vec::new());
        seen[first] = true;
        let mut done = 0;
        while let Some(&vertex) = vertices.get(done) {
            done += 1;
            let mut steps = self.refuting_moves(vertex);
            if !self.is_verifiers(vertex) {
                let chosen = Some(self.game.solution.strategy[vertex]);
                let ending = steps.iter().filter(|step| step.to.is_none());
                let best = ending.min_by_key(|step| step.via.is_some());
                steps =
                    Vec::from_iter(best.or(steps.iter().find(|step| step.to == chosen)).copied());
            }
            let state = self.game.positions.pairs[vertex].0;
            for step in steps {
                transitions.extend(step.via.map(|via| (state, via)));
                vertices.extend(step.to.filter(|&to| !std::mem::replace(&mut seen[to], true)));
            }
        }
        transitions
    }
}
