//! Compact refutations: Prover's strategy, with clausal proofs that it answers every move.
//!
//! Fix any model, and a positional winning strategy for the verifier in its evaluation game: at
//! each true disjunction it picks an operand, and at each true diamond a transition, so that no
//! trace along its picks has an even least recurring priority. A refutation derives clauses over
//! [`Fact`]s that are then true in every state, and ends when the root is false by unit propagation.
//!
//! The *parts* of a formula are what is left after splitting conjunctions, and after unfolding each
//! fixpoint whose body is a fixpoint with a smaller id. Every part is true where the formula is.
//!
//! For an even priority k, a path of formulas is *k-safe* if it unfolds no fixpoint of a priority
//! below k, and *k-accepting* if it is k-safe and unfolds one of priority k. A path does not unfold
//! its last formula. A formula is *k-idle* if it lies on a cycle of the closure that has only
//! priorities above k.

use serde::{Deserialize, Serialize};

use crate::formula::{Action, ActionSetId, AtomId, Closure, NodeId, Priority};
use crate::id::{IdVec, id};

id! {
    /// An entry of [`Refutation::colours`]. A [`Case`] paints some of its formulas with a colour,
    /// and the colour flows along the traces that start there.
    ColourId
}
id! {
    /// Names a thread within one [`Induction`].
    ThreadId
}

/// A literal as in DIMACS. Variable n + 1 says that node n of the closure is true; the variables
/// after those are the entries of [`Refutation::facts`].
pub(crate) type Literal = i32;

/// A refutation of a goal.
///
/// It starts from the clauses that give the variables their meaning, which the checker makes itself:
/// - `true`; not `false`; literals p and ¬p have opposite values;
/// - a conjunction implies both operands, and a fixpoint its body;
/// - a disjunction implies one of its operands, with [`Fact::Picks`] standing in for an operand
///   wherever that fact is declared;
/// - those named at each [`Fact`], for as far as their variables are declared.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Refutation {
    /// The closure of the goal, so here μ has the even priorities.
    pub closure: Closure,
    /// For each action set of a diamond, the actions that need be considered: for each member `a` of
    /// the set, the list has an action `b` such that every box of the closure that has `b` has `a`.
    pub witnesses: Vec<(ActionSetId, Vec<Action>)>,
    /// The even priority k that each colour follows.
    pub colours: IdVec<ColourId, Priority>,
    /// No fact is declared twice.
    pub facts: Vec<Fact>,
    /// Refutations of other tables, for [`Inference::Instance`] and [`Inference::Simulation`]. They
    /// have the actions of this one, any priorities, and no schemas of their own.
    pub schemas: Vec<Refutation>,
    pub steps: Vec<Inference>,
}

/// A statement about one state of a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
pub(crate) enum Fact {
    /// The disjunction is true, and the strategy picks this operand. It implies the operand.
    Picks { or: NodeId, operand: NodeId },
    /// The diamond is true, and its transition leads to a state that has the bodies of all true boxes
    /// with this action. A diamond implies this for one of the witnesses of its set (a clause that
    /// exists if all of those facts are declared; for an empty set it makes the diamond false).
    Takes { diamond: NodeId, action: Action },
    /// Some diamond takes this action. Each such [`Fact::Takes`] implies it.
    Steps { action: Action },
    /// `part` is true after every transition with this action. Each box that has the action, and
    /// `part` as a part of its body, implies it.
    Next { action: Action, part: NodeId },
    /// A k-safe path (k-accepting, if `accepting`) leads from a formula of this colour to `node`,
    /// within this state and along the picks. It flows from a conjunction to its operands, from a
    /// disjunction together with a declared [`Fact::Picks`] to that operand, and from a fixpoint
    /// of priority k or more to its body. The plain fact implies the plain one there, the accepting
    /// fact the accepting one, and at priority k the plain fact implies the accepting one too.
    Reaches { colour: ColourId, node: NodeId, accepting: bool },
    /// Such a path leads to a box with this action, and on through the box to `part`. It follows from
    /// [`Fact::Reaches`] at each such box from whose body a k-safe path leads to the part: plain
    /// from plain, accepting from accepting, and accepting from plain if that path can be k-accepting.
    Carries { colour: ColourId, action: Action, part: NodeId, accepting: bool },
    /// The play stands at the lemma with this guard. It is false outside that lemma's argument.
    /// The number only tells guards apart.
    Guard(u32),
    /// The formula is true if the proposition `to` takes the place of `from`. Only instances of
    /// schemas say more of it.
    Renamed { formula: NodeId, from: AtomId, to: AtomId },
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
pub(crate) enum Inference {
    /// A clause that follows by reverse unit propagation.
    Derive(Vec<Literal>),
    /// Drops the clause of the n-th `Derive` of the file, counted from zero, to speed up checking.
    Forget(usize),
    /// A cycle of the closure that passes no modality and whose least priority is even. It adds the
    /// clause: the first node is false, or one of the [`Fact::Picks`] along the cycle is.
    Cycle(Vec<NodeId>),
    /// Two [`Fact::Next`]s of one action, where a path that passes only disjunctions and fixpoints
    /// leads from the part of `to` to that of `from`. It adds the clause that `from` implies `to`.
    Weaken {
        from: Literal,
        to: Literal,
    },
    /// Pairs of formulas that exclude each other. It adds a clause for each. On every cycle of
    /// premises, the least priority that is unfolded on one of the two sides must be even.
    Clashes(Vec<Clash>),
    /// Prover's answer, as the variables of its facts: one [`Fact::Takes`] or [`Fact::Steps`], and
    /// [`Fact::Next`]s of the same action. They *provide* the parts of the diamond's body and the
    /// parts named. If unit propagation refutes what they provide, one of the facts is false.
    Answer(Vec<Literal>),
    Induction(Induction),
    /// The literals assert or deny formulas, renamed or not. Their conjunction is the root of a
    /// schema, with propositions substituted for its own. It adds the clause that one is false.
    Instance {
        schema: usize,
        literals: Vec<Literal>,
    },
    /// Pairs of formulas that exclude each other. It adds a clause for each. Its condition on cycles
    /// is that of [`Inference::Clashes`].
    Simulation {
        /// A formula σX. ⟨A⟩φ ∧ □X. The schemas may then conjoin ⟨A⟩⊤ to a box, and the clauses
        /// speak only of states where it is true.
        serial: Option<NodeId>,
        pairs: Vec<Exclusion>,
    },
}

/// Two formulas that are never both true, unless those of another pair are true somewhere.
///
/// The root of the schema is a conjunction of two finite unfoldings, one of each formula. At a
/// fixpoint they may conjoin *marks*: literals of propositions of their own. Wherever the two sides
/// have one mark with opposite signs, their fixpoints must be another pair.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Exclusion {
    pub formulas: [NodeId; 2],
    pub schema: usize,
}

/// Two formulas that are never both true.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Clash {
    pub formulas: [NodeId; 2],
    pub by: ClashReason,
}

/// Why two formulas clash. The numbers are places in the same [`Inference::Clashes`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
pub(crate) enum ClashReason {
    /// One is `false`, or they are p and ¬p.
    Axiom,
    /// They are a diamond and a box that has all its actions, and their bodies clash.
    Step(usize),
    /// The second formula clashes with both operands of the first, if that is a disjunction, and
    /// with one operand if it is a conjunction or a fixpoint.
    Left(Vec<usize>),
    /// The same with the roles exchanged.
    Right(Vec<usize>),
}

impl ClashReason {
    pub fn premises(&self) -> &[usize] {
        match self {
            Self::Axiom => &[],
            Self::Step(premise) => std::slice::from_ref(premise),
            Self::Left(premises) | Self::Right(premises) => premises,
        }
    }
}

/// A cyclic argument that refutes all cases of its lemmas at once.
///
/// Its answers are added as clauses, each with the negated guard of its lemma. Then come the steps.
/// Then unit propagation must refute each case: its guard, its formulas, and the plain
/// [`Fact::Reaches`] of its painted formulas (those that are declared). So a model of a case gives
/// an infinite play along the answers. If each strongly connected set of answers has a thread that
/// all of them preserve and one of them advances, that play carries a trace for Prover, which is
/// absurd. The clause "some formula of the case is false" is then added for each case.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Induction {
    pub lemmas: Vec<Lemma>,
    /// Only `Derive` and `Forget`.
    pub steps: Vec<Inference>,
}

/// Sets of formulas to which Prover has the same answers.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Lemma {
    /// A [`Fact::Guard`] that no other lemma of the file has.
    pub guard: Literal,
    /// A thread is a node of a binary tree, given by its leaves from left to right: a non-empty list of
    /// distinct colours of one priority. In every case, each of these colours paints a formula.
    pub threads: Vec<(ThreadId, Vec<ColourId>)>,
    pub cases: Vec<Case>,
    pub answers: Vec<Answer>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Case {
    pub formulas: Vec<NodeId>,
    /// Each painted formula is among `formulas`.
    pub painted: Vec<(ColourId, NodeId)>,
}

/// An answer that leads to a case of the same induction.
///
/// A thread is *preserved* if both lemmas have it, each of its colours in the target descends from
/// one of its colours in the source, and these pairs (place of the source colour, accepting) increase
/// strictly from left to right. It *advances* if moreover the first pair is not (first place, false):
/// this is the green mark of the binary-tree construction.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Answer {
    /// As in [`Inference::Answer`], and also [`Fact::Carries`] of the same action and [`Fact::Reaches`]
    /// of the diamond that is taken. They provide every formula of the case; a `Carries` provides its part.
    pub facts: Vec<Literal>,
    pub lemma: usize,
    pub case: usize,
    /// At most one for each colour of the target.
    pub descents: Vec<Descent>,
}

/// The facts of an answer give a k-safe path from the colour `from` to every formula that the target
/// paints `to`. If `accepting`, that path is k-accepting or the formula is not k-idle. Both colours
/// have priority k.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Descent {
    pub to: ColourId,
    pub from: ColourId,
    pub accepting: bool,
}
