//! The formulas of a closure as text of bounded length, with a legend for the short names.
//!
//! A variable outside its binder stands for the whole fixpoint formula, so unfolding changes no text.

use rustc_hash::{FxHashMap, FxHashSet};

use super::document::Document;

use super::{Format, join};
use crate::formula::{ActionSetId, Closure, Fixpoint, Node, NodeId};
use crate::id::IdVec;

/// A formula of more characters than this gets a name.
const LONG: usize = 32;

/// The letter of the names that are not variables.
const LETTER: &str = "φ";

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Shape {
    #[default]
    Tight,
    And,
    Or,
    Fix,
}

#[derive(Clone, Default)]
struct Written {
    text: String,
    /// About how many characters a reader sees.
    width: usize,
    shape: Shape,
}

impl Written {
    fn tight(text: String, width: usize) -> Self {
        Self { text, width, shape: Shape::Tight }
    }

    /// As an operand where only tight formulas and those of the given shape need no brackets.
    fn within(self, bare: Shape) -> Self {
        if self.shape == Shape::Tight || self.shape == bare {
            return self;
        }
        Self::tight(format!("({})", self.text), self.width + 2)
    }
}

pub(super) struct Formulas<'a> {
    closure: &'a Closure,
    format: Format,
    variables: FxHashMap<NodeId, Written>,
    written: IdVec<NodeId, Written>,
    /// A name, its formula and its priority, inner formulas first.
    legend: Vec<[String; 3]>,
}

impl<'a> Formulas<'a> {
    pub fn new(closure: &'a Closure, format: Format) -> Self {
        let mut names = Names::new(closure, format);
        let variables = closure.nodes.iter().rev().filter_map(|(id, node)| match *node {
            Node::Fix { variable, .. } => Some((id, names.variable(&closure.variables[variable]))),
            _ => None,
        });
        let (variables, written, legend) = (variables.collect(), IdVec::default(), Vec::new());
        let mut formulas = Self { closure, format, variables, written, legend };
        for (id, &node) in closure.nodes.iter() {
            let whole = formulas.write(id, node);
            let is_long = whole.width > LONG && node.operands().next().is_some();
            let name = formulas.variables.get(&id).cloned();
            let name = name.or_else(|| is_long.then(|| names.abbreviation()));
            if let Some(name) = &name {
                let priority = node.priority().map_or(String::new(), |k| k.to_string());
                formulas.legend.push([format.math(&name.text), format.math(&whole.text), priority]);
            }
            formulas.written.push(name.filter(|_| is_long).unwrap_or(whole));
        }
        formulas
    }

    /// The formula whose closure this is, in full as far as its operands.
    pub fn root(&self) -> String {
        let root = self.closure.root;
        self.write(root, self.closure.nodes[root]).text
    }

    /// The formula, or its name.
    pub fn text(&self, id: NodeId) -> String {
        self.written[id].text.clone()
    }

    /// The same, in brackets unless it is tight.
    pub fn bracketed(&self, id: NodeId) -> String {
        self.written[id].clone().within(Shape::Tight).text
    }

    pub fn width(&self, id: NodeId) -> usize {
        self.written[id].width
    }

    pub fn add_legend(&self, document: &mut Document) {
        let mut rows = self.legend.iter().rev().cloned().peekable();
        if rows.peek().is_some() {
            document.heading("Legend");
            let has_fixpoint = self.legend.iter().any(|[.., priority]| !priority.is_empty());
            let last = if has_fixpoint { "priority" } else { "" };
            document.table(["name", "formula", last], &[1], rows);
        }
    }

    /// The legend, one name a line.
    pub fn legend_lines(&self) -> impl Iterator<Item = String> {
        self.legend.iter().rev().map(|[name, formula, _]| format!("{name} = {formula}"))
    }

    /// An operand that does not come before its formula is a variable.
    fn operand(&self, formula: NodeId, operand: NodeId) -> Written {
        if operand < formula { &self.written[operand] } else { &self.variables[&operand] }.clone()
    }

    fn write(&self, id: NodeId, node: Node) -> Written {
        let format = self.format;
        match node {
            Node::True => Written::tight(format.symbols("⊤"), 1),
            Node::False => Written::tight(format.symbols("⊥"), 1),
            Node::Literal { atom, positive } => {
                let name = &self.closure.atoms[atom];
                let (name, width) =
                    (format.name(name), name.chars().count() + usize::from(!positive));
                Written::tight(if positive { name } else { format.negated(&name) }, width)
            }
            Node::And(a, b) => {
                self.junction(self.operand(id, a), " ∧ ", self.operand(id, b), Shape::And)
            }
            Node::Or(a, b) => {
                self.junction(self.operand(id, a), " ∨ ", self.operand(id, b), Shape::Or)
            }
            Node::Diamond(actions, body) => {
                self.modal(["◇", "⟨", "⟩"], actions, self.operand(id, body))
            }
            Node::Box(actions, body) => {
                self.modal(["□", "[", "]"], actions, self.operand(id, body))
            }
            Node::Fix { kind, body, .. } => {
                let binder = format.symbols(if kind == Fixpoint::Mu { "μ" } else { "ν" });
                let (variable, body) = (&self.variables[&id], self.operand(id, body));
                let space = if format == Format::Latex { r"\," } else { " " };
                let text = format!("{binder}{}.{space}{}", variable.text, body.text);
                Written { text, width: variable.width + body.width + 3, shape: Shape::Fix }
            }
        }
    }

    /// Only the left operand may go without brackets, so that the principal connective is the last.
    fn junction(&self, left: Written, symbol: &str, right: Written, shape: Shape) -> Written {
        let (left, right) = (left.within(shape), right.within(Shape::Tight));
        let text = [left.text, self.format.symbols(symbol), right.text].concat();
        Written { text, width: left.width + right.width + 3, shape }
    }

    fn modal(&self, symbols: [&str; 3], actions: ActionSetId, body: Written) -> Written {
        let (format, names) = (self.format, &self.closure.actions);
        let [any, open, close] = symbols.map(|symbol| format.symbols(symbol));
        let body = body.within(Shape::Tight);
        let (label, width) = match &self.closure.action_sets[actions] {
            set if set.listed.is_empty() && set.complement => {
                return Written::tight(any + &body.text, body.width + 1);
            }
            set if set.listed.is_empty() => (format.symbols("∅"), 1),
            set => {
                let listed = join(set.listed.iter().map(|&id| format.name(&names[id])), ",");
                let label = match (set.complement, set.listed.len()) {
                    (false, _) => listed,
                    (true, 1) => format.symbols("¬") + &listed,
                    (true, _) => format!("{}({listed})", format.symbols("¬")),
                };
                (label, set.listed.iter().map(|&id| names[id].chars().count() + 1).sum())
            }
        };
        Written::tight([open, label, close, body.text].concat(), width + body.width + 1)
    }
}

/// Hands out names that differ from each other and from all propositions.
struct Names<'a> {
    format: Format,
    taken: FxHashSet<&'a str>,
    last_index: FxHashMap<&'a str, usize>,
}

impl<'a> Names<'a> {
    fn new(closure: &'a Closure, format: Format) -> Self {
        let taken = closure.atoms.values().map(String::as_str).collect();
        Self { format, taken, last_index: FxHashMap::default() }
    }

    fn variable(&mut self, name: &'a str) -> Written {
        let plain = Written::tight(self.format.name(name), name.chars().count());
        if self.taken.insert(name) { plain } else { self.indexed(name, plain) }
    }

    fn abbreviation(&mut self) -> Written {
        self.indexed(LETTER, Written::tight(self.format.symbols(LETTER), 1))
    }

    fn indexed(&mut self, name: &'a str, plain: Written) -> Written {
        let index = self.last_index.entry(name).or_default();
        *index += 1;
        let width = plain.width + index.to_string().len();
        Written::tight(self.format.subscript(&plain.text, *index), width)
    }
}
