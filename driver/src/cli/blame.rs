//! `dana-driver blame`

use std::path::PathBuf;

use clap::Args;

use super::common::{Common, program_input};
use super::console;
use crate::blame::Trial;
use crate::compiler::STEP_LIMIT;
use crate::error::Error;

#[derive(Args)]
pub struct Blame {
    /// A source file or a snapshot
    file: PathBuf,
    /// What the program reads [default: NAME.input beside it, if there is one]
    #[arg(long, value_name = "F")]
    input: Option<PathBuf>,
    /// How many steps the program may take, before any pass has changed it
    #[arg(long, value_name = "N", default_value_t = STEP_LIMIT)]
    step_limit: u64,
}

impl Blame {
    pub fn execute(self, common: &Common) -> Result<u8, Error> {
        let compiler = common.compiler(Some(&self.file))?;
        let input = program_input(self.input.as_deref(), &self.file)?;
        let native = common.runs_natively().then(|| common.limits());
        let blame = compiler.blame_by(Trial { input: &input, step_limit: self.step_limit, native })?;
        console::print(format!("{blame}\n"))?;
        Ok(blame.wrong_pass().is_some().into())
    }
}
