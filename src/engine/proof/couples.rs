//! Proofs that follow only two traces, such as that of "φ implies a variant of φ".
//!
//! Prover keeps two formulas of the sequent in view and ignores the rest, so R□ keeps at most two.
//! The game on such couples needs no annotations: he wins if one of the two traces is his. Both
//! start at the root, and part at a conjunction.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::engine::bt::allowance::{Allowance, ProofFailure};
use crate::engine::bt::calculus::is_expandable;
use crate::engine::bt::nw::{ModalPremise, NwProof, NwStep, NwStepId};
use crate::engine::halt::Halt;
use crate::engine::stats::Work;
use crate::formula::{Closure, Node, NodeId, Priority};
use crate::game::{Game, Mark, Pair, Player, Solution, Vertex};
use crate::id::{Id, IdVec, Interner, id};

id! {
    /// A couple of formulas, which is also Prover's vertex with that number.
    CoupleId
}

/// A rule that Prover can apply to a couple, as Builder's vertex.
struct Application {
    couple: CoupleId,
    /// An axiom has none.
    principal: Option<NodeId>,
    premises: [Option<CoupleId>; 2],
}

/// An NW proof of the negation of the root, if two traces suffice.
///
/// On an unguarded cycle Prover may have a choice of which trace to follow. If he goes to and fro,
/// the formulas that he leaves behind multiply the annotations. So he first tries a `leader`, which
/// he follows for as long as it stays on such a cycle.
pub fn prove(
    closure: &Closure,
    leader: Option<usize>,
    allowance: &mut Allowance,
) -> Result<Option<NwProof>, ProofFailure> {
    allowance.spend(closure.nodes.len() as Work)?;
    let unguarded = closure.unguarded_cycles().concat().into_iter().map(NodeId::index).collect();
    let mut game = Couples {
        closure,
        leader,
        unguarded,
        couples: Interner::default(),
        applications: Vec::new(),
    };
    game.couples.intern([closure.root; 2]);
    let mut done = 0;
    while done < game.couples.len() {
        allowance.step(0)?;
        game.expand(CoupleId::new(done));
        done += 1;
    }
    let solution = game.rabin_game(allowance)?.solve(allowance.budget)?;
    let wins = solution.winner(Vertex::new(0)) == Player::Prover;
    Ok(wins.then(|| game.proof(&solution)).transpose()?)
}

struct Couples<'a> {
    closure: &'a Closure,
    leader: Option<usize>,
    /// The formulas on a cycle that passes no modality.
    unguarded: FixedBitSet,
    couples: Interner<CoupleId, [NodeId; 2]>,
    applications: Vec<Application>,
}

impl Couples<'_> {
    fn expand(&mut self, couple: CoupleId) {
        let (closure, formulas) = (self.closure, self.couples[couple]);
        let nodes = formulas.map(|id| closure.nodes[id]);
        let covers = |all, some| closure.action_sets[some].is_subset(&closure.action_sets[all]);
        match nodes {
            [Node::False, _] | [_, Node::False] => return self.add(couple, None, &[]),
            [Node::Literal { atom, positive }, other]
                if other == Node::Literal { atom, positive: !positive } =>
            {
                return self.add(couple, None, &[]);
            }
            [Node::Diamond(some, a), Node::Box(all, b)] if covers(all, some) => {
                self.add(couple, Some(formulas[0]), &[[a, b]]);
            }
            [Node::Box(all, a), Node::Diamond(some, b)] if covers(all, some) => {
                self.add(couple, Some(formulas[1]), &[[a, b]]);
            }
            [Node::Diamond(_, a), _] if formulas[0] == formulas[1] => {
                self.add(couple, Some(formulas[0]), &[[a, a]]);
            }
            _ => {}
        }
        let is_unguarded = |side: &usize| self.unguarded.contains(formulas[*side].index());
        // Prover loses nothing by a rule that leaves him no choice, if it cannot go on for ever.
        let forced = (0..2).find(|side| {
            matches!(nodes[*side], Node::Or(..) | Node::Fix { .. }) && !is_unguarded(side)
        });
        let only = forced.or(self.leader.filter(is_unguarded));
        let only = only.or((formulas[0] == formulas[1]).then_some(0));
        for side in only.map_or(0..2, |side| side..side + 1).filter(|&it| is_expandable(nodes[it]))
        {
            self.decompose(couple, formulas[side]);
        }
    }

    /// The rule consumes its principal formula, so it moves both traces if both are there.
    fn decompose(&mut self, couple: CoupleId, principal: NodeId) {
        let formulas = self.couples[couple];
        let with = |operand| formulas.map(|id| if id == principal { operand } else { id });
        match self.closure.nodes[principal] {
            Node::Or(a, b) => self.add(couple, Some(principal), &[with(a), with(b)]),
            node => {
                node.operands().for_each(|it| self.add(couple, Some(principal), &[with(it)]));
                if let Node::And(a, b) = node
                    && formulas == [principal; 2]
                {
                    self.add(couple, Some(principal), &[[a, b]]);
                }
            }
        }
    }

    fn add(&mut self, couple: CoupleId, principal: Option<NodeId>, premises: &[[NodeId; 2]]) {
        let premises = [0, 1].map(|at| premises.get(at).map(|&next| self.couples.intern(next)));
        self.applications.push(Application { couple, principal, premises });
    }

    /// There is a Rabin pair for each trace and each even priority.
    fn rabin_game(&self, allowance: &mut Allowance) -> Result<Game, ProofFailure> {
        let nodes = &self.closure.nodes;
        let greatest = nodes.values().filter_map(|node| node.priority()).max().unwrap_or(0);
        let unfolding = |moves: [bool; 2], priority: Priority| {
            let pairs = (0..=greatest).step_by(2).flat_map(|k| [(0, k), (1, k)]);
            let mark = |(side, k): (usize, Priority)| Mark {
                pair: Pair::new(k as usize + side),
                green: moves[side] && k == priority,
            };
            pairs.filter(|&(side, k)| !moves[side] || k <= priority).map(mark).collect()
        };
        let (mut game, mut known) = (Game::default(), FxHashMap::default());
        self.couples.iter().for_each(|_| _ = game.add_vertex(Player::Prover, None));
        for &Application { couple, principal, premises } in &self.applications {
            let priority = principal.and_then(|id| nodes[id].priority());
            allowance.step(priority.map_or(0, |_| greatest as usize))?;
            let marks = priority.map(|priority| {
                let moves = self.couples[couple].map(|id| Some(id) == principal);
                let new = || game.add_marks(unfolding(moves, priority));
                *known.entry((moves, priority)).or_insert_with(new)
            });
            let vertex = game.add_vertex(Player::Builder, marks);
            game.add_edge(Vertex::new(couple.index()), vertex);
            for premise in premises.into_iter().flatten() {
                game.add_edge(vertex, Vertex::new(premise.index()));
            }
        }
        Ok(game)
    }

    fn proof(&self, solution: &Solution) -> Result<NwProof, Halt> {
        let mut used = Interner::<NwStepId, CoupleId>::default();
        let root = used.intern(CoupleId::new(0));
        let mut steps = IdVec::default();
        while steps.len() < used.len() {
            let couple = used[NwStepId::new(steps.len())];
            let choice = (solution.prover_move(Vertex::new(couple.index())))
                .ok_or(Halt::fault("Prover's strategy leads to a couple that he loses"))?;
            let Application { principal, premises, .. } =
                self.applications[choice.index() - self.couples.len()];
            let premises = premises.into_iter().flatten().map(|premise| used.intern(premise));
            steps.push(match principal.map(|id| (id, self.closure.nodes[id])) {
                None => NwStep::Axiom,
                Some((diamond, Node::Diamond(set, _))) => {
                    let boxes = self.couples[couple].into_iter().filter(|&id| id != diamond);
                    let premise = |step| ModalPremise {
                        actions: self.closure.members(set),
                        boxes: boxes.clone().collect(),
                        step,
                    };
                    let premises = premises.map(premise).filter(|it| !it.actions.is_empty());
                    NwStep::Modal { diamond, premises: premises.collect() }
                }
                Some((principal, _)) => NwStep::Expand { principal, premises: premises.collect() },
            });
        }
        Ok(NwProof { root, steps })
    }
}
