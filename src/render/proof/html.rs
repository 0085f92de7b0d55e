//! A proof as nested, foldable branches, the conclusion first.
//!
//! The page reads without its script, `page.js`, which follows back edges and traces. All that the
//! script reads are numbers in `data-` attributes.

use std::collections::VecDeque;

use super::View;
use super::outline::Link;
use crate::certificate::proof::{Rule, StepId};
use crate::formula::{Node, NodeId};
use crate::id::Id;
use crate::render::document::Document;
use crate::render::join;

/// A branch that is nested deeper gets a section of its own: a page has only so much width, and
/// browsers flatten what is nested some hundred levels deep.
const DEEPEST: usize = 16;
/// The most steps in a block. The browser lays out only the blocks that are in view.
const BLOCK: usize = 32;

pub(super) fn write(view: &View, document: &mut Document) {
    document.line("<main>");
    let mut page = Page { view, document, sections: VecDeque::new() };
    page.branch(view.outline.order[0], 0);
    while let Some(step) = page.sections.pop_front() {
        let parent = view.outline.entries[step].parent.unwrap_or(step);
        page.document.line(&format!(
            "<details open class=\"section\"><summary>From step {}, a premise of step {}</summary>",
            step.index(),
            view.number(parent)
        ));
        page.branch(step, 0);
        page.document.line("</details>");
    }
    document.line(concat!("</main>\n<script>\n", include_str!("page.js"), "</script>"));
}

struct Page<'a> {
    view: &'a View<'a>,
    document: &'a mut Document,
    sections: VecDeque<StepId>,
}

impl Page<'_> {
    fn branch(&mut self, first: StepId, depth: usize) {
        let entries = &self.view.outline.entries;
        let only_premise = |&step: &StepId| match entries[step].premises[..] {
            [(Link::Child, premise)] => Some(premise),
            _ => None,
        };
        let steps = Vec::from_iter(std::iter::successors(Some(first), only_premise));
        for block in steps.chunks(BLOCK) {
            self.document.line(&format!(r#"<div class="block" style="--steps:{}">"#, block.len()));
            block.iter().for_each(|&step| self.step(step));
            self.document.line("</div>");
        }
        let step = steps[steps.len() - 1];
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
        let number = self.view.number(premise);
        let note = match link {
            Link::Child if depth <= DEEPEST => return self.branch(premise, depth),
            Link::Child => {
                self.sections.push_back(premise);
                format!("goes on at step {number}")
            }
            Link::Shared => format!("as at step {number}"),
            Link::Back => return self.back_edge(step, premise),
        };
        self.document.line(&format!(r#"<div class="note">{note}</div>"#));
    }

    fn back_edge(&mut self, step: StepId, companion: StepId) {
        let view = self.view;
        let mut data = format!(r#"data-from="{}" data-to="{}""#, step.index(), companion.index());
        let mut words = format!("↩ back to step {}", view.number(companion));
        if let Some((component, progress)) = view.justification(companion, step) {
            words += &format!("; pair of this cycle: {}", view.pair(component));
            if let (Some((k, s)), Some(progress)) = (&component.pair, progress) {
                let (s, at) = (view.string(s), progress.index());
                data += &format!(r#" data-k="{k}" data-s="{s}" data-progress="{at}""#);
                words += &format!(", which progresses at step {}", view.number(progress));
            }
        }
        let assumption = view.assumption(companion, &self.sequent(companion));
        self.document.line(&format!(
            r#"<div class="note back" {data}>{assumption} <span class="why">{words}</span></div>"#
        ));
    }

    fn step(&mut self, step: StepId) {
        let view = self.view;
        let is_modal = matches!(view.proof.steps[step].rule, Rule::Box { .. });
        let classes = [(true, "step"), (view.progresses_at(step), "progress"), (is_modal, "modal")];
        let classes = join(classes.iter().filter(|it| it.0).map(|it| it.1.to_owned()), " ");
        let premises = view.outline.entries[step].premises.iter().enumerate();
        let premises = premises.map(|(index, &(_, premise))| {
            let trails = self.trails(step, index).into_iter();
            let trails = trails.map(|(from, to)| format!(",[{},{}]", from.index(), to.index()));
            format!("[{}{}]", premise.index(), String::from_iter(trails))
        });
        self.document.line(&format!(
            r#"<div class="{classes}" id="s{0}" data-to="[{1}]"><span>{0}</span><span>{2}</span><span>{3}</span></div>"#,
            step.index(),
            join(premises, ","),
            view.rules(step),
            self.sequent(step)
        ));
    }

    fn sequent(&self, step: StepId) -> String {
        let member = |(formula, sigma): (NodeId, _)| {
            let text = self.view.member(formula, sigma).0;
            format!(r#"<span data-f="{}">{text}</span>"#, formula.index())
        };
        let members = join(self.view.entries(step).into_iter().map(member), ", ");
        self.view.control(step).map_or(String::new(), |control| control.0 + " ") + &members
    }

    /// The paper's active trail relation from a step to one of its premises.
    fn trails(&self, step: StepId, index: usize) -> Vec<(NodeId, NodeId)> {
        let proof = self.view.proof;
        let (step, nodes) = (&proof.steps[step], &proof.closure.nodes);
        let all = |from: NodeId| nodes[from].operands().map(move |to| (from, to));
        match step.rule {
            Rule::Or(principal) | Rule::Mu(principal) | Rule::Nu(principal) => {
                all(principal).collect()
            }
            Rule::And(principal) => all(principal).nth(index).into_iter().collect(),
            Rule::Box { principal, ref actions } => {
                let premise = &proof.steps[step.premises[index]].sequent;
                let passes = |&(formula, sigma): &(NodeId, _)| {
                    let Node::Diamond(set, body) = nodes[formula] else { return None };
                    let set = &proof.closure.action_sets[set];
                    let fits = actions[index].iter().all(|&action| set.contains(action));
                    (fits && premise.binary_search(&(body, sigma)).is_ok())
                        .then_some((formula, body))
                };
                all(principal).chain(step.sequent.iter().filter_map(passes)).collect()
            }
            Rule::Ax1(_) | Rule::Ax2 | Rule::Resolve(_) | Rule::Compress { .. } => Vec::new(),
        }
    }
}
