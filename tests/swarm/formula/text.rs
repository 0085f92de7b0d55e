//! A formula as a file of its language.

use mudecide::Logic;

use super::{LABELS, Language, Notation, Op, Program, Quantifier, Tense, Tree};

/// In the temporal languages, the three atoms from this one on are comparisons of finite variables.
/// Each combination of their truth values can occur, so they are as good as other atoms.
pub const COMPARISONS: usize = 8;
const COMPARED: [&str; 3] = ["(v = 1 | v > 2)", "(2 <= v)", "(w < v)"];

/// The truth of the comparisons, for values of the variables.
pub fn compared(v: i64, w: i64) -> [bool; 3] {
    [v == 1 || v > 2, 2 <= v, w < v]
}

/// The text of a formula, and the logic in which it is to be read.
pub fn file(tree: &Tree, language: Language) -> (String, Logic) {
    match &tree.op {
        Op::Phrase(phrase) if phrase.notation == Notation::Automaton => {
            (phrase.text.clone(), Logic::Hoa)
        }
        _ => (text(tree, language), language.logic()),
    }
}

pub fn text(tree: &Tree, language: Language) -> String {
    let mut writer = Writer::new(language, true);
    writer.formula(tree);
    let Writer { head, out, .. } = writer;
    if language.is_lwb() {
        return format!("benchmark formulas {}_swarm.txt\nbegin\n1: {out}\nend", language.name());
    }
    let has = |atom: usize| {
        language.is_temporal() && (head.contains(COMPARED[atom]) || out.contains(COMPARED[atom]))
    };
    let v = if (0..3).any(has) { "var v: 0..3; " } else { "" };
    let w = if has(2) { "var w: -1..3; " } else { "" };
    [v, w, &head, &out].concat()
}

/// The text of a part of a phrase, which needs nothing to stand before it but declarations.
pub fn inline(tree: &Tree, language: Language) -> String {
    let mut writer = Writer::new(language, false);
    writer.formula(tree);
    writer.out
}

struct Writer {
    language: Language,
    /// Whether anything may be put into the head.
    abbreviates: bool,
    named: Vec<Tree>,
    /// What stands before the formula.
    head: String,
    out: String,
}

impl Writer {
    fn new(language: Language, abbreviates: bool) -> Self {
        Self { language, abbreviates, named: Vec::new(), head: String::new(), out: String::new() }
    }

    fn put(&mut self, pieces: &[&str]) {
        self.out.extend(pieces.iter().copied());
    }

    fn formula(&mut self, tree: &Tree) {
        let (lwb, mcf) = (self.language.is_lwb(), self.language == Language::Mcf);
        match &tree.op {
            Op::Constant(value) => self.put(&[if *value { "true" } else { "false" }]),
            Op::Atom(index) => match COMPARED.get(index.wrapping_sub(COMPARISONS)) {
                Some(comparison) if self.language.is_temporal() => self.put(&[comparison]),
                _ => self.put(&["p", &index.to_string()]),
            },
            Op::Phrase(phrase)
                if phrase.head.is_empty() && phrase.notation != Notation::Automaton =>
            {
                self.put(&[&phrase.text]);
            }
            Op::Phrase(phrase) if self.abbreviates && phrase.notation == Notation::Equations => {
                let index = self.index_of(tree, |_| phrase.head.clone()).to_string();
                self.put(&[&phrase.text.replace('§', &index)]);
            }
            Op::Phrase(phrase) => self.formula(&phrase.meaning),
            Op::Path(quantifier) => {
                self.prefix(&[path_quantifier(*quantifier), " ("], tree);
                self.put(&[")"]);
            }
            Op::Variable(name) => self.put(&["V", &name.to_string()]),
            Op::Not => self.prefix(&[if lwb { "~" } else { "!" }], tree),
            Op::And => self.infix(if mcf { "&&" } else { "&" }, tree),
            Op::Or if lwb => self.infix("v", tree),
            Op::Or => self.infix(if mcf { "||" } else { "|" }, tree),
            Op::Implies => self.infix(if mcf { "=>" } else { "->" }, tree),
            Op::Iff => self.infix("<->", tree),
            Op::Named => self.named(&tree.operands[0]),
            Op::Modal(Quantifier::Exists, _) if lwb => self.prefix(&["dia "], tree),
            Op::Modal(Quantifier::Forall, _) if lwb => self.prefix(&["box "], tree),
            Op::Modal(quantifier, program) => {
                let exists = *quantifier == Quantifier::Exists;
                self.put(&[if exists { "<" } else { "[" }]);
                if mcf || *program != Program::ANY {
                    self.program(program);
                }
                self.prefix(&[if exists { ">" } else { "]" }], tree);
            }
            Op::Fix(fixpoint, name) => {
                self.prefix(&["(", fixpoint.word(), " V", &name.to_string(), ". "], tree);
                self.put(&[")"]);
            }
            Op::Temporal(..) if self.language == Language::Ltmu => self.prefix(&["()"], tree),
            Op::Temporal(quantifier, tense) => {
                self.put(&[quantifier.map_or("", path_quantifier)]);
                let tense = if *tense == Tense::WeakNext && self.language.is_serial() {
                    Tense::Next
                } else {
                    *tense
                };
                match tree.operands.len() {
                    1 => self.prefix(&[tense.letter(), " "], tree),
                    _ => self.infix(tense.letter(), tree),
                }
            }
        }
    }

    fn prefix(&mut self, operator: &[&str], tree: &Tree) {
        self.put(operator);
        self.formula(&tree.operands[0]);
    }

    fn infix(&mut self, operator: &str, tree: &Tree) {
        self.prefix(&["("], tree);
        self.put(&[" ", operator, " "]);
        self.formula(&tree.operands[1]);
        self.put(&[")"]);
    }

    /// The text that `write` would have added to the formula.
    fn aside(&mut self, write: impl FnOnce(&mut Self)) -> String {
        let outer = std::mem::take(&mut self.out);
        write(self);
        std::mem::replace(&mut self.out, outer)
    }

    fn named(&mut self, body: &Tree) {
        if body.free != 0 || !self.abbreviates {
            return self.formula(body);
        }
        let index = self.index_of(&Op::Named.of([body.clone()]), |writer| {
            let text = writer.aside(|writer| writer.formula(body));
            format!("let d§ = {text}; ")
        });
        self.put(&["d", &index.to_string()]);
    }

    /// The number of something that is in the head. It is put there when it is first met.
    fn index_of(&mut self, tree: &Tree, definition: impl FnOnce(&mut Self) -> String) -> usize {
        self.named.iter().position(|known| known == tree).unwrap_or_else(|| {
            let definition = definition(self);
            self.head += &definition.replace('§', &self.named.len().to_string());
            self.named.push(tree.clone());
            self.named.len() - 1
        })
    }

    fn program(&mut self, program: &Program) {
        let (between, after) = match program {
            Program::Label(label) => return self.put(&[LABELS[*label].0]),
            Program::Test(test) => {
                self.put(&["("]);
                self.formula(test);
                return self.put(&[")?"]);
            }
            Program::Star(_) => ("", "*"),
            Program::Plus(_) => ("", "+"),
            Program::Sequence(..) => (" . ", ""),
            Program::Choice(..) => (" + ", ""),
        };
        for (index, part) in program.parts().into_iter().enumerate() {
            self.put(&[if index > 0 { between } else { "" }, "("]);
            self.program(part);
            self.put(&[")", after]);
        }
    }
}

fn path_quantifier(quantifier: Quantifier) -> &'static str {
    if quantifier == Quantifier::Exists { "E" } else { "A" }
}
