//! `dana-driver fuzz`

use std::path::PathBuf;

use clap::Args;
use dana_ir::limits::COMPILER_STACK;
use rayon::prelude::*;

use super::common::Common;
use super::console;
use crate::error::Error;
use crate::fuzz::{self, Finding, Hunt};
use crate::native;

#[derive(Args)]
#[command(after_help = "With --replace PASS=COMMAND, this hunts for bugs in your own pass.")]
pub struct Fuzz {
    /// The first program's seed; each program after it has the next
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// How many programs to try [default: 100, or 1 with --print]
    #[arg(long, value_name = "N")]
    count: Option<u32>,
    /// Only print the programs
    #[arg(long)]
    print: bool,
    /// Also save the shrunk program of a disagreement in this file
    #[arg(long, value_name = "FILE", conflicts_with = "print")]
    save: Option<PathBuf>,
}

impl Fuzz {
    pub fn execute(self, common: &Common) -> Result<u8, Error> {
        let pipeline = common.pipeline()?;
        if pipeline.language.name != "dana" {
            return Err(Error::usage(
                "the fuzzer writes only Dana, which tests every pass after `desugar` for all languages",
            ));
        }
        let count = self.count.unwrap_or(if self.print { 1 } else { 100 });
        let seed_of = |index: u32| self.seed.wrapping_add(index.into());
        let program = |index| fuzz::program(seed_of(index), !pipeline.options.unchecked);
        if self.print {
            return (0..count)
                .try_for_each(|index| {
                    console::print(format!("# seed {}\n{}", seed_of(index), program(index)))
                })
                .map(|()| 0);
        }

        let hunt = Hunt {
            compiler_for: &|input| common.quiet_compiler(input),
            native: common.runs_natively().then(|| common.limits()),
        };
        let wrong_pass = |index| {
            hunt.examine(&program(index))
                .map(|blame| Some((index, blame.wrong_pass()?.to_owned())))
                .transpose()
        };
        let pool = rayon::ThreadPoolBuilder::new().stack_size(COMPILER_STACK / 16).build();
        let pool = pool.map_err(|error| Error::usage(format!("cannot start threads: {error}")))?;
        // In batches, so that every thread works near the front and the first failure is met early.
        let mut batches =
            (0..count).step_by(BATCH as usize).map(|start| start..count.min(start.saturating_add(BATCH)));
        let first =
            pool.install(|| batches.find_map(|batch| batch.into_par_iter().find_map_first(wrong_pass)));
        let Some((index, pass)) = first.transpose()? else {
            return console::print(format!("{count} programs from seed {}: all passes agree\n", self.seed))
                .map(|()| 0);
        };

        console::say(&format!("seed {}: `{pass}` is wrong; shrinking the program\n", seed_of(index)));
        let Finding { source, blame } = hunt.shrink(&program(index), &pass)?;
        let (pass, reason) =
            (blame.wrong_pass().unwrap_or(&pass), blame.reason().unwrap_or("it is not wrong every time"));
        console::print(format!(
            "# seed {}, shrunk to {} lines\n{source}\n{reason}\n\nfirst wrong pass: {pass}\n",
            seed_of(index),
            source.lines().count()
        ))?;
        self.save.iter().try_for_each(|path| native::save(path, source.as_bytes(), false))?;
        Ok(1)
    }
}

const BATCH: u32 = 32;
