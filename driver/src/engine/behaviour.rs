//! What a program does when it runs, and how two such runs differ.

use dana_ir::Fault;
use dana_ir::run::Stats;

use crate::engine::render::printable;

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
    /// Whether an interpreter saw the processor raise its run-time error, as for an unchecked
    /// division by zero.
    pub(crate) is_signalled: bool,
    /// Whether it ended with a run-time error because input was missing. Only an interpreter can
    /// tell.
    pub(crate) lacked_input: bool,
}

impl Behaviour {
    /// Of a native run, in which nothing is counted.
    pub(crate) fn uncounted(
        output: Vec<u8>,
        errors: Vec<u8>,
        status: Result<u8, String>,
    ) -> Behaviour {
        Behaviour {
            output,
            errors,
            status,
            stats: Stats::default(),
            writes_files: false,
            is_out_of_steps: false,
            is_signalled: false,
            lacked_input: false,
        }
    }

    /// A step limit for another version of the program that this came from: generous, yet finite.
    pub(crate) fn step_allowance(&self) -> u64 {
        self.stats.instructions.saturating_mul(200).saturating_add(1_000_000)
    }

    /// How this differs from what was expected, if it does.
    pub fn difference_from(&self, expected: &Behaviour) -> Option<String> {
        // How far a program gets before its stack or its heap runs out depends on how it was
        // compiled.
        if self.has_run_out_of_room() && expected.has_run_out_of_room() {
            return None;
        }
        let ending = match (&expected.status, &self.status) {
            (_, Err(why)) => Some(format!("it stopped: {why}")),
            (Err(why), Ok(_)) => Some(format!("it ended, where the other stopped: {why}")),
            (Ok(wanted), Ok(status)) if wanted != status || expected.fault() != self.fault() => {
                Some(format!(
                    "it ended differently\n  expected: status {wanted}{}\n  found:    status \
                     {status}{}",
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
        let (_, line) = place.rsplit_once(':')?;
        line.parse().ok().filter(|_| !self.has_run_out_of_room())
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
