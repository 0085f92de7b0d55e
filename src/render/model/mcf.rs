//! The formula that is true of a model's Aldebaran file, for tools that know no propositions.

use std::collections::BTreeSet;

use crate::certificate::Model;
use crate::formula::{ActionSetId, AtomId, Closure, Fixpoint, Node, NodeId, Problem};
use crate::id::Id;
use crate::limits::deeper;
use crate::syntax::{Logic, is_keyword};

/// mCRL2 has neither definitions nor equations, so the text may be exponentially long.
const MOST_BYTES: usize = 16 << 20;

impl Model {
    /// What this model shows about a problem, as a formula of mCRL2 that is true of the file that
    /// [`Model::to_aldebaran`] writes: it tests a proposition by its loop, and passes over such
    /// loops otherwise.
    ///
    /// There is none for past operators or finite words, or if it would take more than 16 MB.
    #[must_use]
    pub fn to_aldebaran_formula(&self, problem: &Problem) -> Option<String> {
        let (terms, closure) = (&problem.goal.terms, &Closure::of(&problem.goal));
        if terms.atoms.iter().any(|(atom, _)| terms.is_hidden(atom)) {
            return None;
        }
        let (holds, text) = (self.unused_word("holds"), String::new());
        let mut writer = Writer { closure, holds, marks: Vec::new(), bound: BTreeSet::new(), text };
        let marked = BTreeSet::from_iter(self.states.values().flat_map(|state| &state.atoms));
        writer.marks = marked.iter().map(|&&atom| writer.mark(&self.atoms[atom])).collect();
        writer.formula(closure.root)?;
        Some(writer.text + "\n")
    }
}

struct Writer<'a> {
    closure: &'a Closure,
    holds: String,
    /// The labels of the loops in the file.
    marks: Vec<String>,
    /// The fixpoints whose variables may be used here.
    bound: BTreeSet<NodeId>,
    text: String,
}

impl Writer<'_> {
    fn formula(&mut self, id: NodeId) -> Option<()> {
        match self.closure.nodes[id] {
            Node::True => self.write("true"),
            Node::False => self.write("false"),
            Node::Literal { atom, positive } => self.literal(atom, positive),
            Node::And(a, b) => self.junction(a, " && ", b),
            Node::Or(a, b) => self.junction(a, " || ", b),
            Node::Diamond(set, a) => self.before(&format!("<{}>", self.actions(set)), a),
            Node::Box(set, a) => self.before(&format!("[{}]", self.actions(set)), a),
            Node::Fix { .. } if self.bound.contains(&id) => self.write(&format!("X{}", id.index())),
            Node::Fix { kind, body, .. } => {
                // Fixpoints with smaller ids lie further in, so from here on they are bound anew.
                let outer = self.bound.split_off(&id);
                let inner = std::mem::replace(&mut self.bound, outer);
                self.bound.insert(id);
                let binder = if kind == Fixpoint::Mu { "mu" } else { "nu" };
                self.before(&format!("({binder} X{}. ", id.index()), body)?;
                self.bound.remove(&id);
                self.bound.extend(inner);
                self.write(")")
            }
        }
    }

    fn literal(&mut self, atom: AtomId, positive: bool) -> Option<()> {
        let mark = self.mark(&self.closure.atoms[atom]);
        self.write(&if positive { format!("<{mark}>true") } else { format!("[{mark}]false") })
    }

    fn junction(&mut self, a: NodeId, sign: &str, b: NodeId) -> Option<()> {
        self.before("(", a)?;
        self.before(sign, b)?;
        self.write(")")
    }

    fn before(&mut self, text: &str, operand: NodeId) -> Option<()> {
        self.write(text)?;
        deeper(|| self.formula(operand))
    }

    fn write(&mut self, text: &str) -> Option<()> {
        self.text += text;
        (self.text.len() <= MOST_BYTES).then_some(())
    }

    fn actions(&self, set: ActionSetId) -> String {
        let set = &self.closure.action_sets[set];
        let mut names =
            Vec::from_iter(set.listed.iter().map(|&id| label(&self.closure.actions[id])));
        if set.complement {
            names.extend_from_slice(&self.marks);
        }
        match (set.complement, names.is_empty()) {
            (complement, true) => complement.to_string(),
            (true, false) => format!("!({})", names.join(" || ")),
            (false, false) => names.join(" || "),
        }
    }

    fn mark(&self, proposition: &str) -> String {
        label(&format!("{}({proposition})", self.holds))
    }
}

/// A label that is no action of mCRL2 is put in quotes, which only mudecide reads.
fn label(name: &str) -> String {
    let is_action = |action: &str| {
        let head = action.split('(').next().unwrap_or_default();
        head.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && !is_keyword(head, Logic::Mcf)
            && (action == head || action.ends_with(')'))
            && action.chars().all(|c| c.is_ascii_alphanumeric() || "_(),".contains(c))
    };
    if name.split('|').all(is_action) && name.split('|').is_sorted() {
        return name.to_owned();
    }
    format!("\"{}\"", name.replace('\\', r"\\").replace('"', "\\\"").replace('\n', r"\n"))
}
