//! What a program does when it runs, and how two such runs differ.

use std::io::{self, Write};

use dana_ir::Fault;
use dana_ir::run::{Ending, HeapOptions, Outcome, Run, Stats};

use crate::compiler::Compiler;
use crate::error::Error;
use crate::native::{self, Installed};
use crate::outside::process::{self, Limits};
use crate::pipeline::{Pass, Snapshot};

/// Output past this many bytes is not kept.
const OUTPUT_KEPT: usize = 256 << 20;

/// What a program wrote, and how it ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Behaviour {
    pub output: Vec<u8>,
    pub errors: Vec<u8>,
    /// Its exit status; or else what stopped it, such as a step limit or a stray memory access.
    pub status: Result<u8, String>,
    /// What an interpreter counted. All zero for a native run.
    pub stats: Stats,
    /// Whether an interpreter kept it from writing files, which its executable would really write.
    pub(crate) writes_files: bool,
    pub(crate) is_out_of_steps: bool,
}

impl Compiler {
    /// Compiles the program to the end, and runs it on the x86 interpreter with that standard input.
    pub fn run(&self, input: &[u8]) -> Result<Behaviour, Error> {
        Behaviour::interpreted(&self.for_interpreter()?, input, self.step_limit)
    }

    /// Interprets what that pass gives. If that is too early to run, the first language that can does.
    pub fn run_after(&self, pass: &str, input: &[u8]) -> Result<Behaviour, Error> {
        Behaviour::interpreted(&self.runnable(self.snapshot_after(pass)?)?, input, self.step_limit)
    }

    /// What the x86 interpreter is given. It would only turn machine code back into assembly, so the
    /// passes after `emit` run only if one of them is not ours, or the input is past them already.
    pub(crate) fn for_interpreter(&self) -> Result<Snapshot, Error> {
        let assembly = self.pipeline.count_through("emit")?;
        let is_ours = self.pipeline.passes[assembly..].iter().all(Pass::is_reference);
        let end =
            if is_ours { assembly.max(self.position(&self.start)?) } else { self.pipeline.passes.len() };
        self.advance(self.start.clone(), end)
    }
}

impl Snapshot {
    pub(crate) fn interpret(&self, run: Run) -> Result<Outcome, Error> {
        let mut named = Run::new(run.input, run.output, run.errors);
        (named.source, named.step_limit) = (&self.header.options.source, run.step_limit);
        // An interpreter heeds the same variables as an executable.
        named.heap = HeapOptions::from_environment(|name| Some(std::env::var_os(name)?.into_encoded_bytes()))
            .map_err(|fault| Error::usage(fault.message()))?;
        named.changes_files = run.changes_files;
        named.writes_to_terminal = run.writes_to_terminal;
        self.program
            .run(named)
            .ok_or_else(|| Error::usage(format!("the output of `{}` cannot be run", self.pass())))
    }
}

impl Behaviour {
    pub(crate) fn interpreted(
        snapshot: &Snapshot,
        mut input: &[u8],
        step_limit: u64,
    ) -> Result<Behaviour, Error> {
        let (mut output, mut errors) = (Capped::default(), Capped::default());
        let mut run = Run::new(&mut input, &mut output, &mut errors);
        run.step_limit = step_limit;
        let Outcome { ending, stats, writes_files, .. } = snapshot.interpret(run)?;
        let is_out_of_steps = matches!(ending, Ending::OutOfSteps(_));
        Ok(Behaviour {
            output: output.0,
            errors: errors.0,
            status: status_of(ending),
            stats,
            writes_files,
            is_out_of_steps,
        })
    }

    /// Builds the executable for the pipeline's last snapshot, and runs it.
    pub(crate) fn native(last: &Snapshot, input: &[u8], limits: Limits) -> Result<Behaviour, Error> {
        let installed = Installed::new(&native::executable(last)?)?;
        let finished = installed.start(|command| process::run(command, input.to_vec(), limits))?;
        let status = match finished.ending {
            process::Ending::Exited(status) => Ok(status as u8),
            other => Err(format!("the executable {other}")),
        };
        Ok(Behaviour {
            output: finished.output,
            errors: finished.errors,
            status,
            stats: Stats::default(),
            writes_files: false,
            is_out_of_steps: false,
        })
    }

    /// A step limit for another version of the program that this came from: generous, yet finite.
    pub(crate) fn step_allowance(&self) -> u64 {
        self.stats.instructions.saturating_mul(200).saturating_add(1_000_000)
    }

    /// How this differs from what was expected, if it does.
    pub fn difference_from(&self, expected: &Behaviour) -> Option<String> {
        // How far a program gets before its stack or its heap runs out depends on how it was compiled.
        if self.has_run_out_of_room() && expected.has_run_out_of_room() {
            return None;
        }
        let ending = match (&expected.status, &self.status) {
            (_, Err(why)) => Some(format!("it stopped: {why}")),
            (Err(why), Ok(_)) => Some(format!("it ended, where the other stopped: {why}")),
            (Ok(wanted), Ok(status)) if wanted != status || expected.fault() != self.fault() => {
                Some(format!(
                    "it ended differently\n  expected: status {wanted}{}\n  found:    status {status}{}",
                    expected.fault(),
                    self.fault()
                ))
            }
            _ => None,
        };
        // Output that merely stops short is explained by the ending.
        let is_cut_short = ending.is_some() && expected.output.starts_with(&self.output);
        let output = first_difference(&expected.output, &self.output).filter(|_| !is_cut_short);
        match (output, ending) {
            (Some(output), Some(ending)) => Some(format!("{output}\n{ending}")),
            (output, ending) => output.or(ending),
        }
    }

    /// The run-time error without its file and line, ready to follow a status; or nothing.
    fn fault(&self) -> String {
        let errors = String::from_utf8_lossy(&self.errors);
        let last_line = errors.lines().last().unwrap_or_default();
        last_line
            .split_once(": ")
            .map_or(String::new(), |(_, fault)| format!(", {}", fault.escape_debug()).replace("\\'", "'"))
    }

    fn has_run_out_of_room(&self) -> bool {
        [Fault::StackExhausted, Fault::OutOfMemory].iter().any(|fault| self.fault().contains(fault.message()))
    }
}

pub fn status_of(ending: Ending) -> Result<u8, String> {
    match ending {
        Ending::Exited(status) => Ok(status),
        Ending::OutOfSteps(crash) | Ending::Crashed(crash) => Err(crash.to_string()),
        other => Err(format!("{other:?}")),
    }
}

/// The first line at which two outputs differ, shown from both.
pub fn first_difference(expected: &[u8], found: &[u8]) -> Option<String> {
    let same = expected.iter().zip(found).take_while(|(a, b)| a == b).count();
    if same == expected.len() && same == found.len() {
        return None;
    }
    let line_start =
        expected[..same].iter().rposition(|&byte| byte == b'\n').map_or(0, |newline| newline + 1);
    let from = line_start.max(same.saturating_sub(60));
    let show = |output: &[u8]| match output[from..].split_inclusive(|&byte| byte == b'\n').next() {
        Some(line) => format!(
            "{}{:?}",
            if from > line_start { "…" } else { "" },
            String::from_utf8_lossy(&line[..line.len().min(120)])
        ),
        None => "the end of the output".into(),
    };
    let number = expected[..same].iter().filter(|&&byte| byte == b'\n').count() + 1;
    Some(format!(
        "the output differs at line {number}\n  expected: {}\n  found:    {}",
        show(expected),
        show(found)
    ))
}

#[derive(Default)]
struct Capped(Vec<u8>);

impl Write for Capped {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() < OUTPUT_KEPT {
            self.0.extend(bytes);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
