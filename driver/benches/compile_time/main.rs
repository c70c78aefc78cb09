//! How long it takes to get from source to executable, beside tcc and gcc on the same program in C.
//!
//! ```text
//! cargo bench --bench compile_time             both shapes of program
//! cargo bench --bench compile_time -- many     just that shape: `many` functions, or `one`
//! ```
//!
//! The compilers run in turns, and each keeps its best wall-clock time. Their executables must print
//! the same. `DANA_DRIVER` names another driver than the one that cargo built, `DANA_RUNS` the number
//! of turns, and `DANA_KEEP` a folder to leave the programs in.

mod programs;

use std::collections::BTreeMap;
use std::error::Error;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::time::Instant;
use std::{env, fmt};

use wait4::Wait4;

use self::programs::{Shape, generate};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The lines of each program, and who compiles it. gcc takes too long for all of them.
const RACES: [(usize, &[&str]); 4] = [
    (100, &["dana", "dana -O", "tcc", "gcc -O0"]),
    (5_000, &["dana", "dana -O", "tcc"]),
    (10_000, &["dana", "dana -O", "tcc", "gcc -O2"]),
    (50_000, &["dana", "dana -O", "tcc"]),
];

/// A contestant that has used this many seconds on a program takes no more turns at it.
const PATIENCE: f64 = 30.0;

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    /// On all cores together.
    cpu_seconds: f64,
    megabytes: f64,
}

fn main() -> ExitCode {
    let Err(error) = measure_all() else { return ExitCode::SUCCESS };
    eprintln!("error: {error}");
    ExitCode::FAILURE
}

fn measure_all() -> Result<()> {
    let wanted: Vec<String> = env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    let shapes = [("many", Shape::ManyFunctions), ("one", Shape::OneFunction)];
    if let Some(unknown) = wanted.iter().find(|word| shapes.iter().all(|(name, _)| name != word)) {
        return Err(format!("there is no shape `{unknown}`; there are `many` and `one`").into());
    }
    let turns: usize = env::var("DANA_RUNS").map_or(Ok(30), |turns| turns.parse())?;
    let scratch = tempfile::tempdir()?;
    let folder = env::var_os("DANA_KEEP").map_or(scratch.path().into(), PathBuf::from);
    fs::create_dir_all(&folder)?;

    for (name, shape) in
        shapes.into_iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|it| it == name))
    {
        println!(
            "\n| `{name}`: lines | Compiler | Time (ms) | CPU (ms) | Peak (MB) |\n|--:|---|--:|--:|--:|"
        );
        let mut costs = BTreeMap::new();
        for (lines, contestants) in RACES {
            let (stem, twins) = (folder.join(format!("{name}-{lines}")), generate(shape, lines));
            fs::write(stem.with_extension("dana"), twins.dana)?;
            fs::write(stem.with_extension("c"), twins.c)?;
            // A run of a few milliseconds is easily disturbed, and cheap to repeat.
            let turns = if lines < 1_000 { 20 * turns } else { turns };
            for (&contestant, cost) in contestants.iter().zip(race(&stem, contestants, turns)?) {
                println!("| {lines} | {contestant} | {cost} |");
                costs.insert((contestant, lines), cost);
            }
        }
        println!("\n| `{name}`: ratio | Time | CPU | Peak |\n|---|--:|--:|--:|");
        for (above, below) in [
            (("dana", 100), ("tcc", 100)),
            (("dana", 50_000), ("tcc", 50_000)),
            (("gcc -O2", 10_000), ("dana -O", 10_000)),
            (("dana", 50_000), ("dana", 5_000)),
            (("dana -O", 50_000), ("dana -O", 5_000)),
        ] {
            let (a, b) = (costs[&above], costs[&below]);
            let (time, cpu) = (a.seconds / b.seconds, a.cpu_seconds / b.cpu_seconds);
            let name = format!("{} at {} ÷ {} at {}", above.0, above.1, below.0, below.1);
            println!("| {name} | {time:.2} | {cpu:.2} | {:.2} |", a.megabytes / b.megabytes);
        }
    }
    Ok(())
}

/// The best cost of each contestant.
fn race(stem: &Path, contestants: &[&str], turns: usize) -> Result<Vec<Cost>> {
    let (executable, input) = (stem.with_extension("out"), stem.with_extension("input"));
    fs::write(&input, "42\n")?;
    let (mut costs, mut answer) = (vec![Vec::<Cost>::new(); contestants.len()], None);
    for turn in 0..turns.max(1) {
        for (contestant, costs) in contestants.iter().zip(&mut costs) {
            if costs.iter().map(|cost| cost.seconds).sum::<f64>() > PATIENCE {
                continue;
            }
            costs.push(measure(command(contestant, stem).arg("-o").arg(&executable))?);
            if turn == 0 {
                let ran = Command::new(&executable).stdin(File::open(&input)?).output()?;
                if !ran.status.success() || *answer.get_or_insert_with(|| ran.stdout.clone()) != ran.stdout {
                    return Err(format!("{} goes wrong when built by `{contestant}`", stem.display()).into());
                }
            }
            fs::remove_file(&executable)?;
        }
    }
    let best = |costs: Vec<Cost>| costs.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(costs.into_iter().filter_map(best).collect())
}

fn command(contestant: &str, stem: &Path) -> Command {
    let (program, flag) =
        contestant.split_once(' ').map_or((contestant, None), |(it, flag)| (it, Some(flag)));
    let (program, extension) = match program {
        "dana" => (env::var_os("DANA_DRIVER").unwrap_or(env!("CARGO_BIN_EXE_dana-driver").into()), "dana"),
        _ => (program.into(), "c"),
    };
    let mut command = Command::new(program);
    // Cargo sets this, and it would make each contestant search several folders for libc.
    command.env_remove("LD_LIBRARY_PATH").args(flag).arg(stem.with_extension(extension));
    command
}

fn measure(command: &mut Command) -> Result<Cost> {
    let started = Instant::now();
    let used = command.spawn().map_err(|error| format!("cannot run {command:?}: {error}"))?.wait4()?;
    let seconds = started.elapsed().as_secs_f64();
    if !used.status.success() {
        return Err(format!("{command:?} failed").into());
    }
    let cpu_seconds = (used.rusage.utime + used.rusage.stime).as_secs_f64();
    Ok(Cost { seconds, cpu_seconds, megabytes: used.rusage.maxrss as f64 / 1e6 })
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:.1} | {:.1} | {:.0}", self.seconds * 1e3, self.cpu_seconds * 1e3, self.megabytes)
    }
}
