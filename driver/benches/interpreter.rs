//! How fast the x86 interpreter runs, beside the processor itself: `cargo bench --bench
//! interpreter`.

use std::error::Error;
use std::process::Command;
use std::time::{Duration, Instant};

use dana_driver::{Compiler, Input};

/// In millions of instructions a second.
const TARGET: f64 = 30.0;

const ROUNDS: usize = 3;

/// With virtual registers, with real ones, and as emitted.
const PASSES: [&str; 3] = ["select", "regalloc", "emit"];

struct Program {
    name: &'static str,
    source: &'static str,
}

const PROGRAMS: [Program; 3] = [
    Program { name: "sieve", source: SIEVE },
    Program { name: "digits", source: DIGITS },
    Program { name: "calls", source: CALLS },
];

const SIEVE: &str = "
def main
  var crossed is byte[3000000]
  var i j count is int
  i := 2
  loop:
    if i = 3000000: break
    if not crossed[i]:
      count := count + 1
      j := i + i
      loop:
        if j >= 3000000: break
        crossed[j] := true
        j := j + i
    i := i + 1
  writeInteger: count
";

const DIGITS: &str = "
def main
  var counts is int[10]
  var i n is int
  loop:
    if i = 500000: break
    n := i * 37
    loop:
      counts[n % 10] := counts[n % 10] + 1
      n := n / 10
      if n = 0: break
    i := i + 1
  writeInteger: counts[7]
";

const CALLS: &str = "
def main
  def fibonacci is int: n as int
    if n < 2: return: n
    return: fibonacci(n - 1) + fibonacci(n - 2)
  writeInteger: fibonacci(31)
";

/// What some work gave, and how long it took.
struct Timed<T> {
    result: T,
    time: Duration,
}

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    println!("program  after     instructions  millions/s  times native");
    let mut slowest = f64::INFINITY;
    for Program { name, source } in PROGRAMS {
        let compiler = Compiler::new(&Input::from_text("bench.dana", source))?;
        let native =
            if dana_runtime::OBJECT.is_empty() { None } else { Some(run_natively(source)?) };
        for pass in PASSES {
            let Timed { result: behaviour, time } = fastest(|| Ok(compiler.run_after(pass, b"")?))?;
            if behaviour.status != Ok(0)
                || native.as_ref().is_some_and(|native| native.result != behaviour.output)
            {
                return Err(format!("`{name}` goes wrong after `{pass}`: {behaviour:?}").into());
            }
            let count = behaviour.stats.instructions;
            let speed = count as f64 / time.as_secs_f64() / 1e6;
            let ratio =
                native.as_ref().map_or(f64::NAN, |native| time.div_duration_f64(native.time));
            println!("{name:8} {pass:9} {count:12} {speed:11.0} {ratio:13.0}");
            slowest = slowest.min(speed);
        }
    }
    println!("slowest: {slowest:.0} million instructions a second; the target is {TARGET}");
    Ok(())
}

fn run_natively(source: &str) -> Result<Timed<Vec<u8>>> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("bench.dana");
    let executable = folder.path().join("bench");
    std::fs::write(&file, source)?;
    Command::new(env!("CARGO_BIN_EXE_dana-driver"))
        .arg(&file)
        .arg("-o")
        .arg(&executable)
        .status()?;
    fastest(|| Ok(Command::new(&executable).output()?.stdout))
}

fn fastest<T>(work: impl Fn() -> Result<T>) -> Result<Timed<T>> {
    let timed = |_| {
        let start = Instant::now();
        work().map(|result| Timed { result, time: start.elapsed() })
    };
    let rounds: Vec<_> = (0..ROUNDS).map(timed).collect::<Result<_>>()?;
    Ok(rounds.into_iter().min_by_key(|round| round.time).ok_or("no rounds")?)
}
