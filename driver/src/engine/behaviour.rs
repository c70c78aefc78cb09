//! What a program does when it runs, and how two such runs differ.

use std::collections::BTreeMap;
use std::io::{self, Read, Write};

use dana_ir::Fault;
use dana_ir::run::{Ending, HeapOptions, Outcome, Run, Stats};

use crate::compiler::Compiler;
use crate::error::Error;
use crate::native::{self, Installed};
use crate::outside::process::{self, Limits};
use crate::pipeline::{Pass, Snapshot};
use crate::render::printable;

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
    /// Whether an interpreter saw the processor raise its run-time error, as for an unchecked division by zero.
    pub(crate) is_signalled: bool,
    /// Whether it ended with a run-time error because input was missing. Only an interpreter can tell.
    pub(crate) lacked_input: bool,
}

/// An interpreted run, with what it read and where it went.
pub struct Observation {
    pub behaviour: Behaviour,
    /// As much of its input as it took. Given just this, it would do the same again.
    pub input: Vec<u8>,
    pub asked_for_input: bool,
    /// Whether it asked for more input than there was.
    pub met_end_of_input: bool,
    /// Each source line that has code, and whether it ran.
    pub lines: BTreeMap<u32, bool>,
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
        let end = if is_ours {
            assembly.max(self.position(&self.start)?)
        } else {
            self.pipeline.passes.len()
        };
        self.advance(self.start.clone(), end)
    }
}

impl Snapshot {
    pub(crate) fn interpret(&self, run: Run) -> Result<Outcome, Error> {
        let mut named = Run::new(run.input, run.output, run.errors);
        (named.source, named.step_limit) = (&self.header.options.source, run.step_limit);
        // An interpreter heeds the same variables as an executable.
        named.heap = HeapOptions::from_environment(|name| {
            Some(std::env::var_os(name)?.into_encoded_bytes())
        })
        .map_err(|fault| Error::usage(fault.message()))?;
        named.changes_files = run.changes_files;
        named.records_lines = run.records_lines;
        named.writes_to_terminal = run.writes_to_terminal;
        self.program
            .run(named)
            .ok_or_else(|| Error::usage(format!("the output of `{}` cannot be run", self.pass())))
    }
}

impl Observation {
    /// `input` is not touched until the program asks for some.
    pub fn of(
        snapshot: &Snapshot,
        input: &mut dyn Read,
        step_limit: u64,
    ) -> Result<Observation, Error> {
        Observation::make(snapshot, input, step_limit, true)
    }

    fn make(
        snapshot: &Snapshot,
        source: &mut dyn Read,
        step_limit: u64,
        records_lines: bool,
    ) -> Result<Observation, Error> {
        let mut input = Recorded { source, bytes: Vec::new(), is_over: false };
        let (mut output, mut errors) = (Capped::default(), Capped::default());
        let mut run = Run::new(&mut input, &mut output, &mut errors);
        run.step_limit = step_limit;
        run.records_lines = records_lines;
        let Outcome { ending, stats, writes_files, is_signalled, lines, .. } =
            snapshot.interpret(run)?;
        let is_out_of_steps = matches!(ending, Ending::OutOfSteps(_));
        let mut behaviour = Behaviour {
            output: output.0,
            errors: errors.0,
            status: status_of(ending),
            stats,
            writes_files,
            is_out_of_steps,
            is_signalled,
            lacked_input: false,
        };
        // At the end of the input there is no number, and a line is null. Other errors may have other causes.
        behaviour.lacked_input = input.is_over
            && (behaviour.ended_with(&[Fault::NoNumber, Fault::NullReference])
                || input.bytes.is_empty() && behaviour.ended_with(Fault::ALL));
        // The library also meets the end when it only looks for the rest of an unfinished last line.
        let is_line_finished = input.bytes.last().is_none_or(|&last| last == b'\n');
        Ok(Observation {
            met_end_of_input: behaviour.lacked_input || input.is_over && is_line_finished,
            asked_for_input: input.is_over || !input.bytes.is_empty(),
            behaviour,
            input: input.bytes,
            lines,
        })
    }
}

impl Behaviour {
    pub(crate) fn interpreted(
        snapshot: &Snapshot,
        mut input: &[u8],
        step_limit: u64,
    ) -> Result<Behaviour, Error> {
        Ok(Observation::make(snapshot, &mut input, step_limit, false)?.behaviour)
    }

    /// Builds the executable for the pipeline's last snapshot, and runs it.
    pub(crate) fn native(
        last: &Snapshot,
        input: &[u8],
        limits: Limits,
    ) -> Result<Behaviour, Error> {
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
            is_signalled: false,
            lacked_input: false,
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
            .map_or(String::new(), |(_, fault)| format!(", {}", printable(fault)))
    }

    /// The line that its run-time error names, as in `gcd.dana:12: division by zero`.
    pub(crate) fn error_line(&self) -> Option<u32> {
        let errors = String::from_utf8_lossy(&self.errors);
        let (place, _) = errors.lines().last()?.split_once(": ")?;
        place.rsplit_once(':')?.1.parse().ok().filter(|_| !self.has_run_out_of_room())
    }

    /// Whether one of these run-time errors ended it.
    pub(crate) fn ended_with(&self, faults: &[Fault]) -> bool {
        self.status == Ok(1) && {
            let reported = self.fault();
            faults.iter().any(|fault| reported.contains(fault.message()))
        }
    }

    pub(crate) fn has_run_out_of_room(&self) -> bool {
        self.ended_with(&[Fault::StackExhausted, Fault::OutOfMemory])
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

/// An input that remembers what was taken from it.
struct Recorded<'a> {
    source: &'a mut dyn Read,
    bytes: Vec<u8>,
    is_over: bool,
}

impl Read for Recorded<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // To the program, an input that cannot be read is one that has ended.
        let count = match self.source.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Err(error),
            count => count.unwrap_or(0),
        };
        self.bytes.extend(&buffer[..count]);
        self.is_over = count == 0;
        Ok(count)
    }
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
