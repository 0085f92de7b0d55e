//! A cyclic proof: its sequents, rules and cycles in words, and as a list or a graph.

mod cycles;
mod html;
mod latex;
mod outline;

use super::document::Document;
use super::dot::Dot;
use super::formulas::Formulas;
use super::source::Quotes;
use super::{Format, System, counted, join};
use crate::certificate::Proof;
use crate::certificate::proof::{AnnotationId, Pair, Rule, StepId};
use crate::formula::{NodeId, Question};
use crate::id::Id;
use cycles::{Component, Cycles};
use outline::{Link, Outline};

pub(super) fn render(
    proof: &Proof,
    quotes: &Quotes,
    question: Question,
    format: Format,
    system: System,
) -> String {
    let outline = Outline::new(proof, system);
    let cycles = (system == System::Bt).then(|| Cycles::new(proof, &outline));
    let formulas = Formulas::new(&proof.closure, quotes, format);
    let view = View { proof, format, system, formulas, outline, cycles };
    let name = if system == System::Bt { "BT" } else { "NW" };
    let steps = counted(view.outline.order.len(), "step");
    let form = if view.has_control() { ", with a control" } else { "" };
    let title = format!("{name} proof in {steps}{form}");
    let mut document = Document::new(format, &title);
    document.paragraph(&view.claim(question));
    match format {
        Format::Text => view.list(&mut document),
        Format::Latex => latex::write(&view, &mut document),
        Format::Html => html::write(&view, &mut document),
        Format::Dot => return view.dot(),
    }
    if view.has_control() {
        view.add_leaves(&mut document);
    } else {
        view.add_cycles(&mut document);
    }
    view.formulas.add_legend(&mut document);
    document.finish()
}

struct View<'a> {
    proof: &'a Proof,
    format: Format,
    system: System,
    formulas: Formulas<'a>,
    outline: Outline,
    /// NW has no annotations, and so no pairs.
    cycles: Option<Cycles>,
}

impl View<'_> {
    fn claim(&self, question: Question) -> String {
        let role = match question {
            Question::Sat => "negation of the formula",
            Question::Valid => "formula",
            Question::Entails => "implication",
            Question::Equiv => "equivalence",
        };
        let root = self.format.math(self.formulas.root());
        format!("The {role} is valid: {root}")
    }

    fn has_control(&self) -> bool {
        self.proof.controls.is_some() && self.system == System::Bt
    }

    /// The control of a step up to the turnstile, with its width.
    fn control(&self, step: StepId) -> Option<(String, usize)> {
        let control = &self.proof.controls.as_ref().filter(|_| self.has_control())?[step];
        let pairs = control.iter().map(|Pair(k, s)| format!("({k},{}) ", self.string(s)));
        let pairs = String::from_iter(pairs);
        let width = pairs.len() + 1;
        Some((pairs + &self.format.symbols("⊢"), width))
    }

    /// The members of a sequent as text, each with its width. The first has the control before it.
    fn members(&self, step: StepId) -> Vec<(String, usize)> {
        let entries = self.entries(step).into_iter();
        let mut members = Vec::from_iter(entries.map(|(id, sigma)| self.member(id, sigma)));
        if let Some(((control, width), first)) = self.control(step).zip(members.first_mut()) {
            *first = (format!("{control} {}", first.0), width + first.1);
        }
        members
    }

    /// The members of a sequent, the principal formula first.
    fn entries(&self, step: StepId) -> Vec<(NodeId, AnnotationId)> {
        let step = &self.proof.steps[step];
        let mut members = step.sequent.clone();
        if self.system == System::Nw {
            members.dedup_by_key(|member| member.0);
        }
        members.sort_by_key(|member| Some(member.0) != step.rule.principal());
        members
    }

    fn member(&self, formula: NodeId, sigma: AnnotationId) -> (String, usize) {
        let width = self.formulas.width(formula);
        let strings = &self.proof.annotations[sigma][..];
        if self.system == System::Nw || strings.is_empty() {
            return (self.formulas.text(formula), width);
        }
        let script = match strings {
            [string] => self.string(string),
            _ => format!("({})", join(strings.iter().map(|s| self.string(s)), ",")),
        };
        let bits: usize = strings.iter().map(|string| string.len() + 1).sum();
        (self.format.superscript(&self.formulas.bracketed(formula), &script), width + bits + 2)
    }

    fn sequent(&self, step: StepId) -> String {
        join(self.members(step).into_iter().map(|member| member.0), ", ")
    }

    fn string(&self, bits: &[bool]) -> String {
        if bits.is_empty() {
            return self.format.symbols("ε");
        }
        bits.iter().map(|&bit| if bit { '1' } else { '0' }).collect()
    }

    fn rule(&self, step: StepId) -> String {
        let format = self.format;
        let indexed = |word, index: &str| match format {
            Format::Latex => format!("{}_{{{}}}", format.word(word), format.symbols(index)),
            Format::Html => format!("{word}<sub>{index}</sub>"),
            Format::Text | Format::Dot => format!("{word}{index}"),
        };
        match &self.proof.steps[step].rule {
            Rule::Ax1(_) => format.word("Ax1"),
            Rule::Ax2 => format.word("Ax2"),
            Rule::Or(_) => indexed("R", "∨"),
            Rule::And(_) => indexed("R", "∧"),
            Rule::Mu(_) => indexed("R", "μ"),
            Rule::Nu(_) => indexed("R", "ν"),
            Rule::Box { .. } => indexed("R", "□"),
            Rule::Resolve(_) => format.word("Resolve"),
            Rule::Compress { priority, string, bit } => {
                let name = format.subscript(&format.word("Compress"), *priority as usize);
                let string = self.string(&[string, &[*bit][..]].concat());
                match format {
                    Format::Latex => format!("{name}^{{{string}}}"),
                    _ => format.superscript(&name, &string),
                }
            }
        }
    }

    /// The actions for which a premise of R□ is meant, if there are several premises.
    fn actions(&self, step: StepId, premise: usize) -> Option<String> {
        let Rule::Box { actions, .. } = &self.proof.steps[step].rule else { return None };
        let own = actions.get(premise).filter(|_| actions.len() > 1)?;
        let name = |&action| self.format.action(&self.proof.closure.actions, action);
        Some(self.format.list(own.iter().map(name)))
    }

    /// The discharge token of a companion.
    fn token(&self, step: StepId) -> Option<String> {
        Some(self.format.subscript(&self.format.word("x"), self.outline.entries[step].token?))
    }

    /// The name of the discharge rule at a companion.
    fn discharge(&self, step: StepId) -> Option<String> {
        Some(self.format.superscript(&self.format.word("D"), &self.token(step)?))
    }

    /// The rule of a step, after the discharge if there is one.
    fn rules(&self, step: StepId) -> String {
        join(self.discharge(step).into_iter().chain([self.rule(step)]), " ")
    }

    /// The sequent of a companion as an assumption that is discharged there.
    fn assumption(&self, companion: StepId, sequent: &str) -> String {
        self.format.superscript(&format!("[{sequent}]"), &self.token(companion).unwrap_or_default())
    }

    fn pair(&self, component: &Component) -> String {
        match &component.pair {
            Some((k, s)) => self.format.math(&format!("({k}, {})", self.string(s))),
            None => "none".to_owned(),
        }
    }

    /// The component whose pair justifies a back link, and the step on the way where it progresses.
    fn justification(
        &self,
        companion: StepId,
        step: StepId,
    ) -> Option<(&Component, Option<StepId>)> {
        self.cycles.as_ref()?.of(&self.outline, companion, step)
    }

    /// The pair of the cycle that a back link closes.
    fn pair_of(&self, companion: StepId, step: StepId) -> Option<String> {
        Some(self.pair(self.justification(companion, step)?.0))
    }

    fn progresses_at(&self, step: StepId) -> bool {
        self.cycles.as_ref().is_some_and(|cycles| cycles.progresses_at(step))
    }

    /// The number of a step in the file, by which the checker names it too.
    fn number(&self, step: StepId) -> String {
        match self.format {
            Format::Html => format!(r##"<a href="#s{0}">{0}</a>"##, step.index()),
            _ => step.index().to_string(),
        }
    }

    /// Steps in increasing order, with runs written as ranges.
    fn numbers(&self, steps: &[StepId]) -> String {
        let range = |run: &[StepId]| match *run {
            [first, .., last] => format!("{}–{}", self.number(first), self.number(last)),
            _ => self.number(run[0]),
        };
        join(steps.chunk_by(|a, b| a.index() + 1 == b.index()).map(range), ", ")
    }

    fn add_cycles(&self, document: &mut Document) {
        let Some(cycles) = self.cycles.as_ref().filter(|it| it.components.len() > 0) else {
            return;
        };
        document.heading("Cycles");
        let rows = cycles.components.values().map(|component| {
            [
                self.pair(component),
                self.numbers(&component.steps),
                self.numbers(&component.progress),
            ]
        });
        document.table(["pair", "preserved on steps", "progresses at"], &[1, 2], rows);
    }

    /// With a control, each leaf is justified by its own path.
    fn add_leaves(&self, document: &mut Document) {
        let mut rows = Vec::new();
        for &step in &self.outline.order {
            for &(link, companion) in &self.outline.entries[step].premises {
                if link == Link::Back
                    && let Some((component, progress)) = self.justification(companion, step)
                {
                    let progress = progress.map_or(String::new(), |at| self.number(at));
                    rows.push([
                        self.number(step),
                        self.number(companion),
                        self.pair(component),
                        progress,
                    ]);
                }
            }
        }
        if !rows.is_empty() {
            document.heading("Back edges");
            document.table(["from step", "to companion", "pair", "progresses at"], &[], rows);
        }
    }

    /// One row a step, the conclusion first.
    fn list(&self, document: &mut Document) {
        let rows = self.outline.order.iter().map(|&step| {
            let premise = |(index, &(link, premise)): (usize, &(Link, StepId))| {
                let actions = self.actions(step, index).map_or(String::new(), |it| it + ": ");
                match link {
                    Link::Back => actions + &self.assumption(premise, &self.number(premise)),
                    Link::Child | Link::Shared => actions + &self.number(premise),
                }
            };
            let premises = self.outline.entries[step].premises.iter().enumerate().map(premise);
            [self.number(step), self.rules(step), join(premises, "; "), self.sequent(step)]
        });
        document.line("");
        document.table(["step", "rule", "premises", "sequent"], &[3], rows);
    }

    /// Premises stand above their conclusion, as in a proof tree.
    fn dot(&self) -> String {
        let mut dot = Dot::new("BT", self.formulas.legend_lines());
        for &step in &self.outline.order {
            let label = format!("{}: {}\n{}\n", step.index(), self.rules(step), self.sequent(step));
            let style = if self.progresses_at(step) { ", color=darkgreen, penwidth=2" } else { "" };
            dot.node(step.index(), &label, style);
            for (index, &(link, premise)) in self.outline.entries[step].premises.iter().enumerate()
            {
                let mut label = Vec::from_iter(self.actions(step, index));
                let mut style = "";
                if link == Link::Back {
                    label
                        .extend(self.token(premise).into_iter().chain(self.pair_of(premise, step)));
                    style = ", style=dashed, constraint=false";
                }
                dot.edge(step.index(), premise.index(), &label.join(" "), style);
            }
        }
        dot.finish()
    }
}
