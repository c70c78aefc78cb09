//! Runs a program that may hang, flood or crash, at no risk to ours. This is not a security sandbox.

use std::io::{self, Read, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};
use std::{fmt, thread};

use super::group::Group;

/// How often memory is measured, and how long the pipes may take to drain at the end.
const TICK: Duration = Duration::from_millis(50);
const DRAIN: Duration = Duration::from_secs(2);

/// Of its standard error we keep this much of the start, and as much of the end.
const ERRORS_KEPT: usize = 32 << 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits {
    pub time: Duration,
    /// Bytes of resident memory, over all its processes. Measured only on Linux.
    pub memory: u64,
    /// Bytes of standard output and standard error together.
    pub output: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { time: Duration::from_secs(10), memory: 2 << 30, output: 256 << 20 }
    }
}

pub struct Finished {
    pub ending: Ending,
    pub output: Vec<u8>,
    pub errors: Vec<u8>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    Exited(i32),
    /// By a signal, which the text names.
    Killed(String),
    OutOfTime(Duration),
    OutOfMemory(u64),
    TooMuchOutput(usize),
}

enum Event {
    Output(Vec<u8>),
    Errors(Vec<u8>),
    Ended(io::Result<ExitStatus>),
}

/// Runs the command to its end or to a limit, and then ends every process that it started.
pub fn run(mut command: Command, input: Vec<u8>, limits: Limits) -> io::Result<Finished> {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let (mut child, group) = Group::spawn(&mut command)?;
    let (sender, events) = mpsc::channel();
    let stdin = child.stdin.take();
    // A program need not read its input, so a broken pipe here is no error.
    thread::spawn(move || stdin.map(|mut stdin| stdin.write_all(&input)));
    forward(child.stdout.take(), Event::Output, limits.output, sender.clone());
    forward(child.stderr.take(), Event::Errors, limits.output, sender.clone());
    thread::spawn(move || sender.send(Event::Ended(child.wait())));

    let (mut output, mut errors, mut written) = (Vec::new(), Vec::new(), 0);
    let (started, mut measured) = (Instant::now(), Instant::now());
    let mut ending: Option<(Ending, Instant)> = None;
    while ending.as_ref().is_none_or(|(_, since)| since.elapsed() < DRAIN) {
        let mut exit = None;
        match events.recv_timeout(TICK) {
            Ok(Event::Output(bytes)) => {
                written += bytes.len();
                output.extend(bytes);
            }
            Ok(Event::Errors(bytes)) => {
                written += bytes.len();
                errors.extend(bytes);
                errors.drain(
                    ERRORS_KEPT.min(errors.len())
                        ..errors.len().saturating_sub(ERRORS_KEPT).max(ERRORS_KEPT.min(errors.len())),
                );
            }
            Ok(Event::Ended(status)) => exit = Some(status?),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        if ending.is_some() {
            continue;
        }
        let is_time_to_measure = measured.elapsed() >= TICK;
        if is_time_to_measure {
            measured = Instant::now();
        }
        let verdict = match exit {
            _ if written > limits.output => Ending::TooMuchOutput(limits.output),
            Some(status) => status.code().map_or_else(|| Ending::Killed(status.to_string()), Ending::Exited),
            None if started.elapsed() > limits.time => Ending::OutOfTime(limits.time),
            None if is_time_to_measure && group.memory() > limits.memory => {
                Ending::OutOfMemory(limits.memory)
            }
            None => continue,
        };
        group.kill();
        ending = Some((verdict, Instant::now()));
    }
    let ending = ending
        .filter(|_| written <= limits.output)
        .map_or(Ending::TooMuchOutput(limits.output), |(ending, _)| ending);
    Ok(Finished { ending, output, errors })
}

/// Sends on what comes from a pipe, up to one byte past the limit.
fn forward(
    pipe: Option<impl Read + Send + 'static>,
    event: fn(Vec<u8>) -> Event,
    limit: usize,
    sender: Sender<Event>,
) {
    let Some(pipe) = pipe else { return };
    thread::spawn(move || {
        let (mut pipe, mut buffer) = (pipe.take(limit as u64 + 1), vec![0; 64 << 10]);
        while let Ok(count @ 1..) = pipe.read(&mut buffer)
            && sender.send(event(buffer[..count].to_vec())).is_ok()
        {}
    });
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Ending::Exited(status) => write!(f, "exited with status {status}"),
            Ending::Killed(signal) => write!(f, "crashed ({signal})"),
            Ending::OutOfTime(time) => write!(f, "was still running after {} s", time.as_secs_f64()),
            Ending::OutOfMemory(bytes) => write!(f, "used more than {} MiB of memory", bytes >> 20),
            Ending::TooMuchOutput(bytes) => {
                write!(f, "wrote more than {} MiB", *bytes as f64 / f64::from(1 << 20))
            }
        }
    }
}
