//! `dana-driver run`

use std::io;
use std::path::PathBuf;

use clap::Args;
use dana_ir::run;

use super::common::Common;
use super::console;
use crate::behaviour::status_of;
use crate::error::{Cause, Error};
use crate::native::{self, Installed};
use crate::pipeline::Snapshot;

#[derive(Args)]
pub struct Run {
    /// A source file or a snapshot
    file: PathBuf,
    /// Interpret what this pass gives, or the first language after it that can run
    #[arg(long, value_name = "PASS")]
    after: Option<String>,
    /// Interpret, and then print how many instructions, loads and stores were executed
    #[arg(long)]
    stats: bool,
    /// Interpret, and stop after N steps
    #[arg(long, value_name = "N")]
    step_limit: Option<u64>,
}

impl Run {
    pub fn execute(self, common: &Common) -> Result<u8, Error> {
        let compiler = common.compiler(Some(&self.file))?;
        if let Some(pass) = &self.after {
            return self.interpret(&compiler.runnable(compiler.snapshot_after(pass)?)?);
        }
        if !common.runs_natively() || self.stats || self.step_limit.is_some() {
            return self.interpret(&compiler.for_interpreter()?);
        }
        let installed =
            Installed::new(&native::executable(&compiler.finish_unseen(compiler.start.clone())?)?)?;
        let mut child = installed.start(|mut command| command.spawn())?;
        drop(installed); // It runs on without its file, and an interrupt leaves nothing behind.
        let status = child.wait()?;
        // As a shell reports a program that a signal ended.
        #[cfg(unix)]
        if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
            return Ok(128 + signal as u8);
        }
        Ok(status.code().unwrap_or(1) as u8)
    }

    fn interpret(&self, snapshot: &Snapshot) -> Result<u8, Error> {
        let (mut input, mut output, mut errors) = (io::stdin().lock(), Unbuffered, io::stderr());
        let mut run = run::Run::new(&mut input, &mut output, &mut errors);
        run.step_limit = self.step_limit.unwrap_or(u64::MAX);
        run.changes_files = true;
        let outcome = snapshot.interpret(run)?;
        if self.stats {
            let run::Stats { instructions, loads, stores, .. } = outcome.stats;
            console::say(&format!("instructions: {instructions}\nloads: {loads}\nstores: {stores}\n"));
        }
        let stopped =
            |why| Error::new(Cause::Rejected, format!("the output of `{}` stopped: {why}", snapshot.pass()));
        status_of(outcome.ending).map_err(stopped)
    }
}

/// Standard output, for a program that does its own buffering. A closed pipe ends us, as it would end the executable.
struct Unbuffered;

impl io::Write for Unbuffered {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if console::print(bytes).is_err_and(|error| *error.cause() == Cause::ClosedPipe) {
            std::process::exit(0);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
