//! `dana-driver blame`

use std::path::PathBuf;

use clap::Args;

use super::common::{Common, evidence};
use super::console;
use crate::engine::compiler::STEP_LIMIT;
use crate::engine::error::Error;

#[derive(Args)]
pub struct Blame {
    /// A source file or a snapshot
    file: PathBuf,
    /// What the program reads [default: NAME.input beside it, or else what is piped in]
    #[arg(long, value_name = "F")]
    input: Option<PathBuf>,
    /// How many steps the program may take, before any pass has changed it
    #[arg(long, value_name = "N", default_value_t = STEP_LIMIT)]
    step_limit: u64,
}

impl Blame {
    pub fn execute(self, common: &Common) -> Result<u8, Error> {
        let compiler = common.compiler(Some(&self.file))?;
        let evidence = evidence(self.input.as_slice(), &self.file, self.step_limit)?;
        let native = common.native_runner();
        let blame = compiler.blame_on(&evidence, native.as_deref())?;
        console::print(format!("{blame}\n"))?;
        Ok(blame.wrong_pass().is_some().into())
    }
}
