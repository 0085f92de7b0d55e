//! A counterexample as the steps of a run, or as a part of its system.

use std::fmt;

use super::View;
use crate::certificate::Counterexample;
use crate::render::document::Document;
use crate::render::{Format, counted, join};

impl Counterexample {
    /// The counterexample in a form to read, typeset or draw.
    #[must_use]
    pub fn render(&self, format: Format) -> String {
        let view = View { model: &self.model, format, numbers: Some(&self.numbers) };
        if format == Format::Dot {
            return view.dot([self.title()]);
        }
        let mut document = Document::new(format, &self.title());
        view.draw(&mut document);
        if self.is_run() {
            self.list_steps(view, &mut document)
        } else {
            view.list_states(&mut document)
        }
        let deadlocks = self.deadlocks.iter().filter(|&(_, &is_deadlock)| is_deadlock);
        let deadlocks = join(deadlocks.map(|(id, _)| format.math(&view.state(id))), ", ");
        if !deadlocks.is_empty() {
            document.paragraph(&format!("The system has no transition from {deadlocks}."));
        }
        document.finish()
    }

    fn title(&self) -> String {
        let steps = self.transitions().count();
        match self.loop_start() {
            _ if !self.is_run() => format!(
                "A part of the system, with {} and {}",
                counted(self.model.states.len(), "state"),
                counted(steps, "transition")
            ),
            None if steps == 0 => "The initial state".to_owned(),
            None => format!("A path of {}", counted(steps, "step")),
            Some(0) => format!("A loop of {}", counted(steps, "step")),
            Some(stem) => {
                format!(
                    "A path of {} to a loop of {}",
                    counted(stem, "step"),
                    counted(steps - stem, "step")
                )
            }
        }
    }

    /// Each row has the action by which its state is entered.
    fn list_steps(&self, view: View, document: &mut Document) {
        let (format, model) = (view.format, &self.model);
        let first = [String::new(), String::new(), format.math(&view.label(model.initial))];
        let rows = self.steps().into_iter().enumerate().map(|(place, (_, action, to))| {
            let in_loop = self.loop_start().is_some_and(|start| place >= start);
            let step = format!("{}{}", place + 1, if in_loop { " (loop)" } else { "" });
            let action = view.action(action);
            [step, format.math(&action), format.math(&view.label(to))]
        });
        let rows = std::iter::once(first).chain(rows);
        match model.actions.len() {
            0 => {
                document.table(["step", "state"], &[1], rows.map(|[step, _, state]| [step, state]))
            }
            _ => document.table(["step", "action", "state"], &[1, 2], rows),
        }
    }
}

/// The rendering as [`Format::Text`].
impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(Format::Text))
    }
}
