//! Runs a program that may hang, flood or crash, at no risk to ours. This is not a security
//! sandbox.

use std::io::{self, Read, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};
use std::{fmt, thread};

use super::family::Family;

/// How often memory and disk are measured, and how long the pipes may take to drain at the end.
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
    /// Bytes of files that it may write.
    pub disk: Option<u64>,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { time: Duration::from_secs(10), memory: 2 << 30, output: 256 << 20, disk: None }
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
    OutOfDisk(u64),
    TooMuchOutput(usize),
}

enum Event {
    Output(Vec<u8>),
    Errors(Vec<u8>),
    Ended(io::Result<ExitStatus>),
}

/// Runs the command to its end or to a limit, and then ends every process that it started.
pub fn run(command: Command, input: Vec<u8>, limits: Limits) -> io::Result<Finished> {
    run_on_disk(command, input, limits, &|| 0)
}

/// The same for a command that has a place for its files. `disk_used` tells how many bytes it has
/// put there.
pub fn run_on_disk(
    mut command: Command,
    input: Vec<u8>,
    limits: Limits,
    disk_used: &dyn Fn() -> u64,
) -> io::Result<Finished> {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let (mut child, family) = Family::spawn(&mut command, limits.disk.map(|bytes| bytes + 1))?;
    let (sender, events) = mpsc::channel();
    let stdin = child.stdin.take();
    // A program need not read its input, so a broken pipe here is no error.
    in_background(move || _ = stdin.map(|mut stdin| stdin.write_all(&input)))?;
    forward(child.stdout.take(), Event::Output, limits.output, sender.clone())?;
    forward(child.stderr.take(), Event::Errors, limits.output, sender.clone())?;
    in_background(move || _ = sender.send(Event::Ended(child.wait())))?;

    let over_disk = || limits.disk.filter(|&limit| disk_used() > limit).map(Ending::OutOfDisk);
    let over_memory =
        || (family.memory() > limits.memory).then_some(Ending::OutOfMemory(limits.memory));
    let mut clock = Clock::start();
    let mut streams = Streams::default();
    let mut ending = None;
    let mut deadline = limits.time;
    let mut next_measurement = TICK;
    while ending.is_none() || clock.read() < deadline {
        match events.recv_timeout(TICK) {
            Ok(Event::Output(bytes)) => streams.add_output(bytes),
            Ok(Event::Errors(bytes)) => streams.add_errors(bytes),
            Ok(Event::Ended(status)) => {
                family.kill();
                if ending.is_none() {
                    ending = Some(over_disk().unwrap_or(Ending::of(status?)));
                    deadline = clock.read() + DRAIN;
                }
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        if ending.is_none() && clock.read() >= next_measurement {
            let over_output =
                (streams.written > limits.output).then_some(Ending::TooMuchOutput(limits.output));
            let over_time = (clock.read() > deadline).then_some(Ending::OutOfTime(limits.time));
            ending = over_output.or(over_time).or_else(over_memory).or_else(over_disk);
            next_measurement = clock.read() + TICK;
            if ending.is_some() {
                family.kill();
                deadline = clock.read() + DRAIN;
            }
        }
    }
    let ending = ending.filter(|_| streams.written <= limits.output);
    let ending = ending.unwrap_or(Ending::TooMuchOutput(limits.output));
    Ok(Finished { ending, output: streams.output, errors: streams.errors })
}

/// The time that has passed while we were running. It is read at least once a tick, so a much
/// longer gap means that we were suspended, and the program must not pay for that.
struct Clock {
    last_read: Instant,
    passed: Duration,
}

impl Clock {
    fn start() -> Clock {
        Clock { last_read: Instant::now(), passed: Duration::ZERO }
    }

    fn read(&mut self) -> Duration {
        let now = Instant::now();
        self.passed += (now - self.last_read).min(2 * TICK);
        self.last_read = now;
        self.passed
    }
}

#[derive(Default)]
struct Streams {
    output: Vec<u8>,
    errors: Vec<u8>,
    written: usize,
}

impl Streams {
    fn add_output(&mut self, bytes: Vec<u8>) {
        self.written += bytes.len();
        self.output.extend(bytes);
    }

    fn add_errors(&mut self, bytes: Vec<u8>) {
        self.written += bytes.len();
        self.errors.extend(bytes);
        if self.errors.len() > 2 * ERRORS_KEPT {
            self.errors.drain(ERRORS_KEPT..self.errors.len() - ERRORS_KEPT);
        }
    }
}

/// These threads only move bytes, and a small stack matters where address space is limited.
fn in_background(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    thread::Builder::new().stack_size(128 << 10).spawn(work).map(drop)
}

/// Sends on what comes from a pipe, up to one byte past the limit.
fn forward(
    pipe: Option<impl Read + Send + 'static>,
    event: fn(Vec<u8>) -> Event,
    limit: usize,
    sender: Sender<Event>,
) -> io::Result<()> {
    let Some(pipe) = pipe else { return Ok(()) };
    in_background(move || {
        let mut pipe = pipe.take(limit as u64 + 1);
        let mut buffer = vec![0; 64 << 10];
        while let Ok(count @ 1..) = pipe.read(&mut buffer)
            && sender.send(event(buffer[..count].to_vec())).is_ok()
        {}
    })
}

impl Ending {
    fn of(status: ExitStatus) -> Ending {
        status.code().map_or_else(|| Ending::Killed(status.to_string()), Ending::Exited)
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mib = |bytes: u64| bytes as f64 / f64::from(1 << 20);
        match self {
            Ending::Exited(status) => write!(f, "exited with status {status}"),
            Ending::Killed(signal) => write!(f, "crashed ({signal})"),
            Ending::OutOfTime(time) => {
                write!(f, "was still running after {} s", time.as_secs_f64())
            }
            Ending::OutOfMemory(bytes) => write!(f, "used more than {} MiB of memory", bytes >> 20),
            Ending::OutOfDisk(bytes) => write!(f, "wrote more than {} MiB of files", mib(*bytes)),
            Ending::TooMuchOutput(bytes) => write!(f, "wrote more than {} MiB", mib(*bytes as u64)),
        }
    }
}
