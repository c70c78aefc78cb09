//! `dana-driver check`

use std::path::PathBuf;

use clap::Args;

use super::common::Common;
use crate::engine::error::Error;
use crate::engine::pipeline::SOURCE;

#[derive(Args)]
pub struct Check {
    /// A source file or a snapshot; none, or -, reads standard input
    file: Option<PathBuf>,
}

impl Check {
    pub fn execute(self, common: &Common) -> Result<u8, Error> {
        // A snapshot is verified as it is read, and that is all that is asked of it.
        let compiler = common.compiler(self.file.as_deref())?;
        let is_source = compiler.start.pass() == SOURCE;
        let last = compiler
            .pipeline
            .passes
            .iter()
            .rposition(|pass| (is_source && pass.reports) || !pass.is_reference());
        if let Some(last) = last {
            compiler.advance(compiler.start.clone(), last + 1)?;
        }
        Ok(0)
    }
}
