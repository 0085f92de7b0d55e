//! A compact refutation as Prover's strategy: his answers and lemmas, without the clausal steps.

use super::document::Document;
use super::dot::Dot;
use super::formulas::Formulas;
use super::source::Quotes;

use super::{Format, counted, join};
use crate::certificate::Refutation;
use crate::certificate::refutation::{Answer, Case, ColourId, Fact, Induction, Inference, Literal};
use crate::formula::NodeId;
use crate::id::Id;

pub(super) fn render(refutation: &Refutation, quotes: &Quotes, format: Format) -> String {
    let view =
        View { refutation, format, formulas: Formulas::new(&refutation.closure, quotes, format) };
    if format == Format::Dot { view.dot() } else { view.document() }
}

struct View<'a> {
    refutation: &'a Refutation,
    format: Format,
    formulas: Formulas<'a>,
}

impl View<'_> {
    fn document(&self) -> String {
        let steps = &self.refutation.steps;
        let title = format!("Compact refutation in {}", counted(steps.len(), "step"));
        let mut document = Document::new(self.format, &title);
        self.add_argument(&mut document);
        for (number, refutation) in self.refutation.schemas.iter().enumerate() {
            document.heading(&format!("Schema {number}, for any propositions"));
            let formulas = Formulas::new(&refutation.closure, &Quotes::default(), self.format);
            View { refutation, format: self.format, formulas }.add_argument(&mut document);
        }
        document.finish()
    }

    fn add_argument(&self, document: &mut Document) {
        let steps = &self.refutation.steps;
        document.paragraph(&self.claim());
        if let clauses @ 1.. = derived(steps) {
            document.paragraph(&format!(
                "Not shown: {} that unit propagation checks.",
                counted(clauses, "clause")
            ));
        }
        let mut rows = self.simple_steps().peekable();
        if rows.peek().is_some() {
            document.heading("What no state can do");
            document.table(
                ["step", "excluded"],
                &[1],
                rows.map(|(index, text)| [index.to_string(), text]),
            );
        }
        for (index, induction) in self.inductions() {
            document.heading(&format!("Step {index}: induction"));
            self.add_induction(induction, document);
        }
        self.formulas.add_legend(document);
    }

    fn claim(&self) -> String {
        format!("No state satisfies {}", self.format.math(self.formulas.root()))
    }

    fn add_induction(&self, induction: &Induction, document: &mut Document) {
        let mut rows = Vec::new();
        for (number, lemma) in induction.lemmas.iter().enumerate() {
            for (index, case) in lemma.cases.iter().enumerate() {
                rows.push([format!("case {number}.{index}"), self.case(case), String::new()]);
            }
            for (thread, colours) in &lemma.threads {
                let priority = colours
                    .first()
                    .map(|&id| format!(" at priority {}", self.refutation.colours[id]));
                let colours = self.format.list(colours.iter().map(|&id| self.colour(id)));
                let name = format!("  thread {}", thread.index());
                rows.push([
                    name,
                    self.format.math(&colours) + &priority.unwrap_or_default(),
                    String::new(),
                ]);
            }
            for answer in &lemma.answers {
                let target =
                    format!("case {}.{}{}", answer.lemma, answer.case, self.descents(answer));
                rows.push(["  answer".to_owned(), self.facts(&answer.facts), target]);
            }
        }
        document.table(["", "formulas or move", "leads to"], &[1, 2], rows);
    }

    /// A node for each lemma and an arrow for each of its answers. Other steps stand alone.
    fn dot(&self) -> String {
        let mut dot =
            Dot::new("LR", [self.claim()].into_iter().chain(self.formulas.legend_lines()));
        for (index, text) in self.simple_steps() {
            dot.node(index, &format!("Step {index} excludes\n{text}\n"), "");
        }
        let mut first = self.refutation.steps.len();
        for (index, Induction { lemmas, .. }) in self.inductions() {
            for (number, lemma) in lemmas.iter().enumerate() {
                let cases = lemma.cases.iter().enumerate();
                let cases =
                    cases.map(|(it, case)| format!("case {number}.{it}: {}\n", self.case(case)));
                dot.node(first + number, &format!("Step {index}\n{}", join(cases, "")), "");
                for answer in &lemma.answers {
                    let (facts, descents) = (self.facts(&answer.facts), self.descents(answer));
                    let label =
                        format!("{facts}\nto case {}.{}{descents}\n", answer.lemma, answer.case);
                    dot.edge(first + number, first + answer.lemma, &label, "");
                }
            }
            first += lemmas.len();
        }
        dot.finish()
    }

    /// The steps that are neither clausal nor inductions, with their places among the steps.
    fn simple_steps(&self) -> impl Iterator<Item = (usize, String)> {
        self.refutation.steps.iter().enumerate().filter_map(|(index, step)| match step {
            Inference::Answer(facts) => Some((index, self.facts(facts))),
            Inference::Cycle(nodes) => {
                let way = join(nodes.iter().map(|&node| self.formula(node)), ", ");
                Some((index, format!("loop for ever through {way}")))
            }
            Inference::Clashes(clashes) => {
                Some((index, format!("satisfy both formulas of one of {} pairs", clashes.len())))
            }
            Inference::Simulation { serial, pairs } => {
                let pairs = pairs.iter().map(|pair| {
                    let [a, b] = pair.formulas.map(|formula| self.formula(formula));
                    format!("{a} and {b} (by schema {})", pair.schema)
                });
                let serial =
                    serial.map(|id| format!("{}, and then ", self.formula(id))).unwrap_or_default();
                Some((index, format!("satisfy {serial}{}", join(pairs, ", or "))))
            }
            Inference::Instance { schema, literals } => {
                let literals = join(literals.iter().map(|&literal| self.assertion(literal)), ", ");
                Some((index, format!("{literals} (by schema {schema})")))
            }
            _ => None,
        })
    }

    /// A literal of an instance.
    fn assertion(&self, literal: Literal) -> String {
        let Refutation { closure, facts, .. } = self.refutation;
        let name = |atom| self.format.math(&self.format.name(&closure.atoms[atom]));
        let index = literal.unsigned_abs() as usize - 1;
        let formula = match index.checked_sub(closure.nodes.len()).map(|place| facts[place]) {
            None => self.formula(NodeId::new(index)),
            Some(Fact::Renamed { formula, from, to }) => {
                format!("{} with {} for {}", self.formula(formula), name(to), name(from))
            }
            Some(_) => "?".to_owned(),
        };
        format!("{} {formula}", if literal < 0 { "falsify" } else { "satisfy" })
    }

    fn inductions(&self) -> impl Iterator<Item = (usize, &Induction)> {
        self.refutation.steps.iter().enumerate().filter_map(|(index, step)| match step {
            Inference::Induction(induction) => Some((index, induction)),
            _ => None,
        })
    }

    fn case(&self, case: &Case) -> String {
        let mut painted = Vec::from_iter(case.painted.iter().map(|&(colour, node)| (node, colour)));
        painted.sort_unstable();
        let member = |&formula: &NodeId| {
            let own = painted[painted.partition_point(|it| it.0 < formula)..].iter();
            let colours = own.take_while(|it| it.0 == formula).map(|it| self.colour(it.1));
            self.painted(formula, &join(colours, ""))
        };
        join(case.formulas.iter().map(member), ", ")
    }

    fn facts(&self, facts: &[Literal]) -> String {
        let first = self.refutation.closure.nodes.len() + 1;
        let fact = |&variable: &Literal| {
            self.fact(
                *self.refutation.facts.get(usize::try_from(variable).ok()?.checked_sub(first)?)?,
            )
        };
        join(facts.iter().map(|variable| fact(variable).unwrap_or("?".to_owned())), ", ")
    }

    /// Fails on a fact that no sound answer has.
    fn fact(&self, fact: Fact) -> Option<String> {
        let names = &self.refutation.closure.actions;
        let by = |action| match names.len() {
            0 => String::new(),
            _ => format!(" by {}", self.format.math(&self.format.action(names, action))),
        };
        Some(match fact {
            Fact::Takes { diamond, action } => {
                format!("take {}{}", self.formula(diamond), by(action))
            }
            Fact::Steps { action } => format!("take a step{}", by(action)),
            Fact::Next { part, .. } => format!("next {}", self.formula(part)),
            Fact::Reaches { colour, node, accepting } => {
                format!("reach {}", self.painted(node, &self.flow(colour, accepting)))
            }
            Fact::Carries { colour, part, accepting, .. } => {
                format!("next {}", self.painted(part, &self.flow(colour, accepting)))
            }
            Fact::Picks { .. } | Fact::Guard(_) | Fact::Renamed { .. } => return None,
        })
    }

    /// Which colour of the target each colour becomes.
    fn descents(&self, answer: &Answer) -> String {
        let arrow = self.format.symbols(" → ");
        let descents = answer.descents.iter().map(|descent| {
            let text =
                [self.flow(descent.from, descent.accepting), self.colour(descent.to)].join(&arrow);
            format!(", {}", self.format.math(&text))
        });
        descents.collect()
    }

    fn formula(&self, formula: NodeId) -> String {
        self.format.math(&self.formulas.text(formula))
    }

    fn painted(&self, formula: NodeId, colours: &str) -> String {
        if colours.is_empty() {
            return self.formula(formula);
        }
        self.format.math(&self.format.superscript(&self.formulas.bracketed(formula), colours))
    }

    fn colour(&self, colour: ColourId) -> String {
        self.format.subscript("c", colour.index())
    }

    /// A colour, with a mark if it has passed a fixpoint of its priority.
    fn flow(&self, colour: ColourId, accepting: bool) -> String {
        self.colour(colour) + if accepting { "!" } else { "" }
    }
}

/// The number of clauses derived by reverse unit propagation.
fn derived(steps: &[Inference]) -> usize {
    let inner = steps.iter().flat_map(|step| match step {
        Inference::Induction(induction) => &induction.steps[..],
        _ => std::slice::from_ref(step),
    });
    inner.filter(|step| matches!(step, Inference::Derive(_))).count()
}
