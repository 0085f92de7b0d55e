//! A proof as `ebproof` trees, cut into pieces that fit on a page.

use super::View;
use super::outline::Link;
use crate::certificate::proof::StepId;
use crate::id::{Id, IdVec};
use crate::render::document::Document;
use crate::render::join;

/// A sequent is broken into lines of at most this many characters.
const LINE: usize = 80;
/// The same, for a premise that has others beside it.
const SHARED_LINE: usize = 48;
/// The most characters and lines of a piece. One that is wider than the page is scaled down.
const WIDEST: usize = 130;
const TALLEST: usize = 32;
/// About how many characters the name of a rule and the number of a step take.
const LABELS: usize = 14;

pub(super) fn write(view: &View, document: &mut Document) {
    let starts = piece_starts(view);
    let mut trees = Trees { view, document, starts: &starts };
    for &step in view.outline.order.iter().filter(|&&step| starts[step]) {
        // The name is in the box of its piece, so that no page ends between the two.
        let name = match view.outline.entries[step].parent {
            Some(_) => format!(r"${}$:\quad", piece_name(step)),
            None => String::new(),
        };
        trees.document.line(&format!(r"\fit{{{name}\begin{{prooftree}}"));
        trees.step(step);
        trees.document.line(r"\end{prooftree}}");
    }
}

/// Cuts from the leaves down. A step with premises that several steps share is a piece too.
fn piece_starts(view: &View) -> IdVec<StepId, bool> {
    let entries = &view.outline.entries;
    let mut starts: IdVec<StepId, bool> = entries
        .values()
        .map(|entry| entry.parent.is_none() || (entry.is_shared && !entry.premises.is_empty()))
        .collect();
    let mut own = IdVec::filled(entries.len(), (0, 0));
    for &step in &view.outline.order {
        let lines = lines(view, step, entries[step].parent);
        own[step] =
            (lines.iter().map(|line| line.1).max().unwrap_or(0) + LABELS, lines.len().max(1));
    }
    let mut sizes = own.clone();
    for &step in view.outline.order.iter().rev() {
        let mut premises = entries[step].premises.clone();
        premises.sort_by_key(|premise| sizes[premise.1].0 - own[premise.1].0);
        let (mut width, mut height) = (premises.iter().map(|it| own[it.1].0).sum::<usize>(), 0);
        for (link, premise) in premises {
            let wider = width + sizes[premise].0 - own[premise].0;
            if link != Link::Child || starts[premise] || entries[premise].premises.is_empty() {
                height = height.max(own[premise].1);
            } else if (wider > WIDEST && wider > width) || sizes[premise].1 >= TALLEST {
                (starts[premise], height) = (true, height.max(own[premise].1));
            } else {
                (width, height) = (wider, height.max(sizes[premise].1));
            }
        }
        let repeats = 1 + usize::from(entries[step].token.is_some());
        sizes[step] = (width.max(own[step].0), height + repeats * own[step].1);
    }
    starts
}

/// The lines of a sequent that stands above a conclusion, with their widths.
fn lines(view: &View, step: StepId, conclusion: Option<StepId>) -> Vec<(String, usize)> {
    let has_siblings = conclusion.is_some_and(|it| view.outline.entries[it].premises.len() > 1);
    let longest = if has_siblings { SHARED_LINE } else { LINE };
    let mut lines: Vec<(String, usize)> = Vec::new();
    for (member, width) in view.members(step) {
        match lines.last_mut() {
            Some(line) if line.1 + width < longest => {
                *line = (format!(r"{},\ {member}", line.0), line.1 + width + 1);
            }
            _ => lines.push((member, width)),
        }
    }
    lines
}

fn piece_name(step: StepId) -> String {
    format!(r"\pi_{{{}}}", step.index())
}

struct Trees<'a> {
    view: &'a View<'a>,
    document: &'a mut Document,
    starts: &'a IdVec<StepId, bool>,
}

impl Trees<'_> {
    /// Recurses no deeper than a piece is tall.
    fn step(&mut self, step: StepId) {
        let view = self.view;
        let premises = &view.outline.entries[step].premises;
        for &(link, premise) in premises {
            if link == Link::Back {
                let assumption = view.assumption(premise, &self.sequent(premise, Some(step)));
                self.document.line(&format!(r"\hypo{{{assumption}}}"));
            } else if self.starts[premise] {
                let (name, sequent) = (piece_name(premise), self.sequent(premise, Some(step)));
                self.document.line(&format!(r"\hypo{{{name}}}\infer[no rule]1{{{sequent}}}"));
            } else {
                self.step(premise);
            }
        }
        let conclusion = view.outline.entries[step].parent.filter(|_| !self.starts[step]);
        let (sequent, rule, count) =
            (self.sequent(step, conclusion), view.rule(step), premises.len());
        let actions = join((0..count).filter_map(|index| view.actions(step, index)), r"\mid ");
        let note = if actions.is_empty() { actions } else { format!(r"\ ${actions}$") };
        self.document.line(&format!(
            r"\infer[left label={{${rule}$}}]{{{count}}}[{{\scriptsize {}{note}}}]{{{sequent}}}",
            step.index()
        ));
        if let Some(discharge) = view.discharge(step) {
            self.document.line(&format!(r"\infer[left label={{${discharge}$}}]1{{{sequent}}}"));
        }
    }

    fn sequent(&self, step: StepId, conclusion: Option<StepId>) -> String {
        let lines = lines(self.view, step, conclusion);
        let is_broken = lines.len() > 1;
        let text = join(lines.into_iter().map(|line| line.0), r",\\{}");
        if is_broken { format!(r"\begin{{gathered}}[b]{{}}{text}\end{{gathered}}") } else { text }
    }
}
