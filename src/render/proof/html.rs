//! A proof as nested, foldable branches, the conclusion first. The page needs no script.

use std::collections::VecDeque;

use super::View;
use super::outline::Link;
use crate::certificate::proof::StepId;
use crate::id::Id;
use crate::render::document::Document;

/// A branch that is nested deeper gets a section of its own: a page has only so much width, and
/// browsers flatten what is nested some hundred levels deep.
const DEEPEST: usize = 16;

pub(super) fn write(view: &View, document: &mut Document) {
    let mut page = Page { view, document, sections: VecDeque::new() };
    page.branch(view.outline.order[0], 0);
    while let Some(step) = page.sections.pop_front() {
        page.document.heading(&format!("From step {}", step.index()));
        page.branch(step, 0);
    }
}

struct Page<'a> {
    view: &'a View<'a>,
    document: &'a mut Document,
    sections: VecDeque<StepId>,
}

impl Page<'_> {
    fn branch(&mut self, mut step: StepId, depth: usize) {
        let entries = &self.view.outline.entries;
        self.step(step);
        while let [(Link::Child, premise)] = entries[step].premises[..] {
            step = premise;
            self.step(step);
        }
        let premises = &entries[step].premises;
        if let [premise] = premises[..] {
            return self.premise(step, premise, depth);
        }
        for (index, &premise) in premises.iter().enumerate() {
            let actions =
                self.view.actions(step, index).map_or(String::new(), |it| format!(", for {it}"));
            self.document.line(&format!(
                "<details open><summary>premise {} of step {}{actions}</summary>",
                index + 1,
                step.index()
            ));
            self.premise(step, premise, depth + 1);
            self.document.line("</details>");
        }
    }

    fn premise(&mut self, step: StepId, (link, premise): (Link, StepId), depth: usize) {
        let (view, number) = (self.view, self.view.number(premise));
        let note = match link {
            Link::Child if depth <= DEEPEST => return self.branch(premise, depth),
            Link::Child => {
                self.sections.push_back(premise);
                format!("goes on at step {number}")
            }
            Link::Shared => format!("as at step {number}"),
            Link::Back => {
                let assumption = view.assumption(premise, &view.sequent(premise));
                let pair = view.pair_of(premise, step);
                let reason = pair.map_or(String::new(), |it| format!("; pair of this cycle: {it}"));
                format!("{assumption} ↩ back to step {number}{reason}")
            }
        };
        self.document.line(&format!(r#"<div class="note">{note}</div>"#));
    }

    fn step(&mut self, step: StepId) {
        let view = self.view;
        let class = if view.progresses_at(step) { "step progress" } else { "step" };
        self.document.line(&format!(
            r#"<div class="{class}" id="s{0}"><span>{0}</span><span>{1}</span><span>{2}</span></div>"#,
            step.index(),
            view.rules(step),
            view.sequent(step)
        ));
    }
}
