//! `mudecide info`: what a formula became.

use std::path::Path;

use super::input::{Input, Operands};
use super::options::Limits;
use super::watch::produce;
use super::{Failure, Status, output};

/// The arguments of `info`.
#[derive(clap::Args, Debug)]
pub struct Info {
    #[command(flatten)]
    operands: Operands,
    #[command(flatten)]
    limits: Limits,
    /// Print the result as one JSON object
    #[arg(long, help_heading = "Output")]
    json: bool,
}

#[derive(serde::Serialize)]
struct Facts {
    logic: String,
    closure_size: usize,
    alternation_depth: usize,
    guarded: bool,
    formula: String,
}

impl Info {
    pub fn run(self) -> Result<Status, Failure> {
        self.operands.number(1, "info")?;
        produce(self.limits, "description", Path::new("-"), |watch| {
            let inputs = self.operands.read(|warning| watch.tell(warning))?;
            watch.phase("measuring");
            let form =
                if self.json { |facts: &Facts| output::json_line(facts) } else { Facts::text };
            Ok(Ok(inputs.iter().map(|input| form(&Facts::of(input))).collect()))
        })
    }
}

impl Facts {
    fn of(input: &Input) -> Self {
        let formula = input.entry.formula();
        Self {
            logic: input.logic.to_string(),
            closure_size: formula.closure_size(),
            alternation_depth: formula.alternation_depth(),
            guarded: formula.is_guarded(),
            formula: formula.to_string(),
        }
    }

    fn text(&self) -> String {
        let Self { logic, closure_size, alternation_depth, guarded, formula } = self;
        let guarded = if *guarded { "yes" } else { "no" };
        output::terminated(format!(
            "logic: {logic}\nclosure size: {closure_size}\nalternation depth: {alternation_depth}\n\
             guarded: {guarded}\nformula:\n{formula}"
        ))
    }
}
