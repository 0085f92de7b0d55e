//! The rules of BT, as in the paper's figure, and the pairs that a step preserves and advances.
//!
//! The closure is that of the goal, so each formula stands for its negation in the paper: a
//! conjunction here takes R∨, a diamond R□, and a μ takes Rν.

use rustc_hash::FxHashMap;

use super::strings::{StringId, Strings};
use crate::certificate::proof::{AnnotationId, Bits, Rule};
use crate::formula::{Action, Closure, Node, NodeId, Priority};
use crate::id::{IdVec, Interner};

/// A set of annotated formulas, in increasing order.
pub type Sequent = Vec<(NodeId, AnnotationId)>;

/// A pair (k, s).
pub type NamedPair = (Priority, StringId);

/// What the calculus remembers of an annotation, so that a rule looks at it once in a sequent.
#[derive(Clone, Copy)]
struct Memo {
    /// The last survey that met it.
    surveyed: u64,
    /// The last survey that met it and found nothing to compress.
    tidy: u64,
    /// What the rule at hand makes of it.
    rewritten: AnnotationId,
}

/// Applies rules to sequents over one closure.
pub struct Calculus<'a> {
    closure: &'a Closure,
    complements: IdVec<NodeId, Option<NodeId>>,
    /// The number of strings in an annotation. String i is at position k = 2i.
    width: usize,
    strings: Strings,
    annotations: Interner<AnnotationId, Box<[StringId]>>,
    memos: IdVec<AnnotationId, Memo>,
    /// The annotations of the sequent that was surveyed last, and the number of that survey.
    used: Vec<AnnotationId>,
    surveys: u64,
    /// The last survey that found nothing to compress, and how many annotations it met.
    last_tidy: (u64, usize),
    /// Room for an annotation that is being made.
    draft: Vec<StringId>,
}

impl<'a> Calculus<'a> {
    pub fn new(closure: &'a Closure) -> Self {
        let even = closure.nodes.values().filter_map(|node| node.priority()).filter(|k| k % 2 == 0);
        Self {
            closure,
            complements: complements(closure),
            width: even.max().map_or(0, |m| m as usize / 2 + 1),
            strings: Strings::new(),
            annotations: Interner::default(),
            memos: IdVec::default(),
            used: Vec::new(),
            surveys: 0,
            last_tidy: (0, 0),
            draft: Vec::new(),
        }
    }

    /// The annotations made so far.
    pub fn annotations(&self) -> IdVec<AnnotationId, Vec<Bits>> {
        let spelled = |sigma: &[StringId]| sigma.iter().map(|&s| self.strings.bits(s)).collect();
        self.annotations.iter().map(|(_, sigma)| spelled(sigma)).collect()
    }

    /// The number of strings in an annotation.
    pub fn width(&self) -> usize {
        self.width
    }

    /// How many strings the annotations made so far hold.
    pub fn strings_made(&self) -> usize {
        self.annotations.len() * self.width
    }

    /// The formulas, each with empty strings.
    pub fn start(&mut self, formulas: &[NodeId]) -> Sequent {
        self.draft = vec![Strings::empty(); self.width];
        let empty = self.intern_draft();
        set(formulas.iter().map(|&formula| (formula, empty)))
    }

    /// Ax1 or Ax2, if one applies.
    pub fn axiom(&self, sequent: &Sequent) -> Option<Rule> {
        sequent.iter().find_map(|&(formula, _)| match self.closure.nodes[formula] {
            Node::False => Some(Rule::Ax2),
            Node::Literal { positive: false, .. } => {
                annotation(sequent, self.complements[formula]?).map(|_| Rule::Ax1(formula))
            }
            _ => None,
        })
    }

    /// Resolve or else Compress, with its premise. These come before all other rules.
    pub fn tidy(&mut self, sequent: &Sequent) -> Option<(Rule, Sequent)> {
        self.resolve(sequent).or_else(|| self.compress(sequent))
    }

    fn resolve(&self, sequent: &Sequent) -> Option<(Rule, Sequent)> {
        let first = sequent.windows(2).position(|pair| pair[0].0 == pair[1].0)?;
        let formula = sequent[first].0;
        let copies = (first..sequent.len()).take_while(|&place| sequent[place].0 == formula);
        let least = copies.min_by(|&a, &b| {
            let [a, b] = [a, b].map(|place| self.annotations[sequent[place].1].iter());
            let mut orders = a.zip(b).map(|(&s, &t)| self.strings.compare(s, t));
            orders.find(|order| order.is_ne()).unwrap_or(std::cmp::Ordering::Equal)
        })?;
        Some((Rule::Resolve(formula), [&sequent[..least], &sequent[least + 1..]].concat()))
    }

    fn compress(&mut self, sequent: &Sequent) -> Option<(Rule, Sequent)> {
        if self.width == 0 {
            return None;
        }
        self.survey(sequent);
        // Most rules leave the annotations as they are.
        let (survey, count) = self.last_tidy;
        if self.used.len() == count && self.used.iter().all(|&it| self.memos[it].tidy == survey) {
            return None;
        }
        for i in 0..self.width {
            self.span(i);
            if let Some((string, bit)) = self.strings.only_child() {
                self.strings.compress(string, bit);
                let premise = self.rewrite(sequent, i, |strings, s| strings.renamed(s));
                let string = self.strings.bits(string);
                return Some((
                    Rule::Compress { priority: 2 * i as Priority, string, bit },
                    premise,
                ));
            }
        }
        self.last_tidy = (self.surveys, self.used.len());
        self.used.iter().for_each(|&sigma| self.memos[sigma].tidy = self.surveys);
        None
    }

    /// R∨, R∧, Rμ or Rν, with its premises, if the sequent has such a principal formula.
    pub fn expand(&mut self, sequent: &Sequent, principal: NodeId) -> Option<(Rule, Vec<Sequent>)> {
        let place = sequent.binary_search_by_key(&principal, |entry| entry.0).ok()?;
        let sigma = sequent[place].1;
        let with = |new: &[_]| replaced(sequent, place, new);
        Some(match self.closure.nodes[principal] {
            Node::And(a, b) => (Rule::Or(principal), vec![with(&[(a, sigma), (b, sigma)])]),
            Node::Or(a, b) => {
                (Rule::And(principal), vec![with(&[(a, sigma)]), with(&[(b, sigma)])])
            }
            Node::Fix { priority: k, body, .. } => {
                let i = k as usize / 2;
                self.survey(sequent);
                self.draft.clear();
                self.draft.extend(self.annotations[sigma].iter().take(i + 1));
                for j in i + 1..self.width {
                    self.span(j);
                    self.draft.push(self.strings.min_leaf());
                }
                if k % 2 == 1 {
                    return Some((Rule::Mu(principal), vec![with(&[(body, self.intern_draft())])]));
                }
                self.draft[i] = self.strings.append(self.draft[i], true);
                let unfolded = (body, self.intern_draft());
                let mut rest = with(&[]);
                self.survey(&rest);
                rest = self.rewrite(&rest, i, |strings, s| strings.append(s, false));
                insert(&mut rest, unfolded);
                (Rule::Nu(principal), vec![rest])
            }
            _ => return None,
        })
    }

    /// A premise of R□: the bodies of the given modal formulas, if the sequent has them all.
    pub fn modal(&self, sequent: &Sequent, diamond: NodeId, boxes: &[NodeId]) -> Option<Sequent> {
        let body = |&formula: &NodeId| {
            Some((self.closure.nodes[formula].operands().next()?, annotation(sequent, formula)?))
        };
        boxes.iter().chain([&diamond]).map(body).collect::<Option<Sequent>>().map(set)
    }

    /// The pairs that are preserved at a node with these annotations and this rule, and whether they
    /// progress there. Only strings that end in 1 are needed: (k, s) does whatever (k, s0) does.
    pub fn pairs(&mut self, used: &[AnnotationId], rule: Option<&Rule>) -> Vec<(NamedPair, bool)> {
        let mut pairs = Vec::new();
        for (i, k) in (0..self.width).zip((0..).step_by(2)) {
            self.strings.span(used.iter().map(|&sigma| self.annotations[sigma][i]));
            let mut progressing = None;
            if let Some(&Rule::Compress { priority, ref string, bit }) = rule
                && priority == k
            {
                let string = self.strings.intern(string);
                self.strings.compress(string, bit);
                progressing = bit.then(|| self.strings.trimmed(string));
            }
            pairs.extend(self.strings.preserved().map(|s| ((k, s), Some(s) == progressing)));
        }
        pairs
    }

    /// Collects the annotations of a sequent.
    fn survey(&mut self, sequent: &Sequent) {
        self.surveys += 1;
        self.used.clear();
        for &(_, sigma) in sequent {
            if std::mem::replace(&mut self.memos[sigma].surveyed, self.surveys) != self.surveys {
                self.used.push(sigma);
            }
        }
    }

    /// Turns to the tree of the i-th strings of the surveyed sequent.
    fn span(&mut self, i: usize) {
        self.strings.span(self.used.iter().map(|&sigma| self.annotations[sigma][i]));
    }

    /// Changes each i-th string of the surveyed sequent, which has no formula twice.
    fn rewrite(
        &mut self,
        sequent: &Sequent,
        i: usize,
        change: impl Fn(&mut Strings, StringId) -> StringId,
    ) -> Sequent {
        for place in 0..self.used.len() {
            let sigma = self.used[place];
            let string = change(&mut self.strings, self.annotations[sigma][i]);
            self.memos[sigma].rewritten = if string == self.annotations[sigma][i] {
                sigma
            } else {
                self.draft.clear();
                self.draft.extend_from_slice(&self.annotations[sigma]);
                self.draft[i] = string;
                self.intern_draft()
            };
        }
        let mut premise = Sequent::with_capacity(sequent.len() + 1);
        premise.extend(sequent.iter().map(|&(id, sigma)| (id, self.memos[sigma].rewritten)));
        premise
    }

    fn intern_draft(&mut self) -> AnnotationId {
        self.annotations.find(&self.draft[..]).unwrap_or_else(|| {
            let sigma = self.annotations.intern(self.draft[..].into());
            self.memos.push(Memo { surveyed: 0, tidy: 0, rewritten: sigma })
        })
    }
}

/// The sequent with new members in place of one.
fn replaced(sequent: &Sequent, place: usize, new: &[(NodeId, AnnotationId)]) -> Sequent {
    let mut premise = Sequent::with_capacity(sequent.len() - 1 + new.len());
    premise.extend_from_slice(&sequent[..place]);
    premise.extend_from_slice(&sequent[place + 1..]);
    new.iter().for_each(|&member| insert(&mut premise, member));
    premise
}

fn insert(sequent: &mut Sequent, member: (NodeId, AnnotationId)) {
    if let Err(place) = sequent.binary_search(&member) {
        sequent.insert(place, member);
    }
}

/// The actions of a diamond, grouped by the boxes of the sequent that have them: one class for each
/// premise of R□.
pub fn action_classes(
    closure: &Closure,
    sequent: &Sequent,
    diamond: NodeId,
) -> Vec<(Vec<Action>, Vec<NodeId>)> {
    let Node::Diamond(actions, _) = closure.nodes[diamond] else { return Vec::new() };
    let mut classes: Vec<(Vec<Action>, Vec<NodeId>)> = Vec::new();
    for action in closure.members(actions) {
        let formulas = sequent.iter().map(|&(formula, _)| formula);
        let boxes = formulas.filter(|&formula| is_box_with(closure, formula, action)).collect();
        match classes.iter_mut().find(|class| class.1 == boxes) {
            Some(class) => class.0.push(action),
            None => classes.push((vec![action], boxes)),
        }
    }
    classes
}

pub fn is_box_with(closure: &Closure, formula: NodeId, action: Action) -> bool {
    matches!(closure.nodes[formula], Node::Box(set, _) if closure.action_sets[set].contains(action))
}

/// Can R∨, R∧, Rμ or Rν take this as its principal formula?
pub fn is_expandable(node: Node) -> bool {
    matches!(node, Node::And(..) | Node::Or(..) | Node::Fix { .. })
}

/// The negation of each literal whose negation is in the closure.
pub fn complements(closure: &Closure) -> IdVec<NodeId, Option<NodeId>> {
    let literals = closure.nodes.iter().filter(|(_, node)| matches!(node, Node::Literal { .. }));
    let ids: FxHashMap<_, _> = literals.map(|(id, &node)| (node, id)).collect();
    let complement = |node: &Node| match *node {
        Node::Literal { atom, positive } => ids.get(&Node::Literal { atom, positive: !positive }),
        _ => None,
    };
    closure.nodes.values().map(|node| complement(node).copied()).collect()
}

/// The annotations that occur in a sequent.
pub fn annotations_of(sequent: &Sequent) -> Vec<AnnotationId> {
    set(sequent.iter().map(|&(_, sigma)| sigma))
}

fn annotation(sequent: &Sequent, formula: NodeId) -> Option<AnnotationId> {
    sequent.binary_search_by_key(&formula, |entry| entry.0).ok().map(|place| sequent[place].1)
}

/// In increasing order, without repetition.
pub fn set<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.into_iter().collect();
    items.sort();
    items.dedup();
    items
}
