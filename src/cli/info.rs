//! `mudecide info`: what a formula became.

use super::input::Operands;
use super::{Failure, Status, output};

/// The arguments of `info`.
#[derive(clap::Args, Debug)]
pub struct Info {
    #[command(flatten)]
    operands: Operands,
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
        for input in self.operands.read(|warning| output::tell(warning))? {
            let formula = input.entry.formula();
            let facts = Facts {
                logic: input.logic.to_string(),
                closure_size: formula.closure_size(),
                alternation_depth: formula.alternation_depth(),
                guarded: formula.is_guarded(),
                formula: formula.to_string(),
            };
            output::print(if self.json { output::json_line(&facts) } else { facts.text() })?;
        }
        Ok(Status::Yes)
    }
}

impl Facts {
    fn text(&self) -> String {
        let Self { logic, closure_size, alternation_depth, guarded, formula } = self;
        let guarded = if *guarded { "yes" } else { "no" };
        output::terminated(format!(
            "logic: {logic}\nclosure size: {closure_size}\nalternation depth: {alternation_depth}\n\
             guarded: {guarded}\nformula:\n{formula}"
        ))
    }
}
