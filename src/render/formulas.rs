//! The formulas of a closure as text of bounded length, with a legend for the short names.
//!
//! A variable outside its binder stands for the whole fixpoint formula, so unfolding changes no text.

use rustc_hash::{FxHashMap, FxHashSet};

use super::document::Document;
use super::source::{Part, QuoteId, Quotes};
use super::{Format, join};
use crate::formula::{ActionSetId, Closure, Fixpoint, Node, NodeId};
use crate::id::IdVec;

/// A formula of more characters than this gets a name.
const LONG: usize = 32;

/// The letter of the names that are not variables.
const LETTER: &str = "φ";
/// The letter of the names of long quotes from the input.
const QUOTE_LETTER: &str = "ψ";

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
    /// A name, and the input that it stands for.
    quoted: Vec<[String; 2]>,
    root: String,
    has_long_part: bool,
}

impl<'a> Formulas<'a> {
    /// In a text of the μ-calculus, programs are spelled out as fixpoints if that makes no part long.
    pub fn new(closure: &'a Closure, quotes: &Quotes, format: Format) -> Self {
        let plain = quotes.are_programs.then(|| Self::with(closure, &Quotes::default(), format));
        plain.filter(|it| !it.has_long_part).unwrap_or_else(|| Self::with(closure, quotes, format))
    }

    fn with(closure: &'a Closure, quotes: &Quotes, format: Format) -> Self {
        let mut names = Names::new(closure, format);
        let (texts, quoted) = write_quotes(quotes, &mut names);
        let quote = |id: NodeId| {
            let &(quote, is_positive) = quotes.of.get(&id)?;
            let written = texts[quote].clone()?;
            if is_positive {
                return Some(written);
            }
            let Written { text, width, .. } = written.within(Shape::Tight);
            Some(Written::tight(format.symbols("¬") + &text, width + 1))
        };
        let variables = closure.nodes.iter().rev().filter_map(|(id, node)| match *node {
            Node::Fix { variable, .. } => Some((
                id,
                quote(id).unwrap_or_else(|| names.variable(&closure.variables[variable])),
            )),
            _ => None,
        });
        let (variables, written, legend) = (variables.collect(), IdVec::default(), Vec::new());
        let (root, has_long_part) = (String::new(), false);
        let mut formulas =
            Self { closure, format, variables, written, legend, quoted, root, has_long_part };
        for (id, &node) in closure.nodes.iter() {
            let quote = quote(id);
            let whole = match node {
                Node::Fix { kind, body, .. } if quote.is_some() => {
                    formulas.unfolding(id, kind, body)
                }
                _ => formulas.write(id, node),
            };
            let is_long = whole.width > LONG && node.operands().next().is_some();
            formulas.has_long_part |= is_long && id != closure.root;
            let is_named = is_long || quote.is_some();
            let name = quote.or_else(|| formulas.variables.get(&id).cloned());
            let name = name.or_else(|| is_long.then(|| names.abbreviation(LETTER)));
            if let Some(name) = &name {
                let priority = node.priority().map_or(String::new(), |k| k.to_string());
                formulas.legend.push([format.math(&name.text), format.math(&whole.text), priority]);
            }
            formulas.written.push(name.filter(|_| is_named).unwrap_or(whole));
        }
        let root = closure.root;
        formulas.root =
            quote(root).unwrap_or_else(|| formulas.write(root, closure.nodes[root])).text;
        formulas
    }

    /// The formula whose closure this is: as in the input, or in full as far as its operands.
    pub fn root(&self) -> &str {
        &self.root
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
        if !self.quoted.is_empty() {
            document.heading("Names for the input");
            document.table(["name", "text"], &[1], self.quoted.iter().rev().cloned());
        }
    }

    /// The legend, one name a line.
    pub fn legend_lines(&self) -> impl Iterator<Item = String> {
        let formulas = self.legend.iter().rev().map(|[name, formula, _]| [name, formula]);
        let quoted = self.quoted.iter().rev().map(|[name, text]| [name, text]);
        formulas.chain(quoted).map(|[name, meaning]| format!("{name} = {meaning}"))
    }

    /// What the legend says of a fixpoint that is shown as in the input, and so has no variable.
    fn unfolding(&self, id: NodeId, kind: Fixpoint, body: NodeId) -> Written {
        let binder = self.format.symbols(if kind == Fixpoint::Mu { "μ" } else { "ν" });
        let space = if self.format == Format::Latex { r"\ " } else { " " };
        let body = self.operand(id, body);
        Written { text: format!("({binder}){space}{}", body.text), ..body }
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

/// How each quote that is needed is shown, and the table of those that are shown by a name.
fn write_quotes<'a>(
    Quotes { quotes, of, .. }: &'a Quotes,
    names: &mut Names<'a>,
) -> (IdVec<QuoteId, Option<Written>>, Vec<[String; 2]>) {
    let mut is_needed = IdVec::filled(quotes.len(), false);
    of.values().for_each(|&(quote, _)| is_needed[quote] = true);
    for (id, quote) in quotes.iter().rev() {
        for part in &quote.parts {
            if let &Part::Quote(inner) = part {
                is_needed[inner] |= is_needed[id];
            }
        }
    }
    let (mut texts, mut table) = (IdVec::<QuoteId, Option<Written>>::default(), Vec::new());
    let format = names.format;
    for (id, quote) in quotes.iter() {
        let shown = is_needed[id].then(|| {
            let shape = if quote.is_prefix { Shape::Tight } else { Shape::Fix };
            let mut whole = Written { shape, ..Written::default() };
            for part in &quote.parts {
                let Written { text, width, .. } = match part {
                    Part::Text(text) => Written::tight(format.verbatim(text), text.chars().count()),
                    &Part::Quote(inner) => texts[inner].clone().unwrap_or_default(),
                };
                whole.text += &text;
                whole.width += width;
            }
            let name = match &quote.name {
                Some(name) => names.variable(name),
                None if quote.is_long => names.abbreviation(QUOTE_LETTER),
                None => return whole,
            };
            table.push([format.math(&name.text), format.math(&whole.text)]);
            name
        });
        texts.push(shown);
    }
    (texts, table)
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

    fn abbreviation(&mut self, letter: &'static str) -> Written {
        self.indexed(letter, Written::tight(self.format.symbols(letter), 1))
    }

    fn indexed(&mut self, name: &'a str, plain: Written) -> Written {
        let index = self.last_index.entry(name).or_default();
        *index += 1;
        let width = plain.width + index.to_string().len();
        Written::tight(self.format.subscript(&plain.text, *index), width)
    }
}
