//! How fast compiled programs run, beside their twins in C and Lua.
//!
//! ```text
//! cargo bench --bench run_time                 every program in examples/bench that has a twin
//! cargo bench --bench run_time -- sort .hana   those whose file name contains one of these words
//! ```
//!
//! A twin is `NAME.c` or `NAME.lua`, and all read `NAME.input` if there is one. They run in turns,
//! must print the same, and each keeps its best user CPU time. `DANA_DRIVER` names another driver
//! than the one that cargo built, and `DANA_RUNS` the number of turns.

use std::collections::BTreeMap;
use std::error::Error;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::{env, iter};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const UNCHECKED: &str = "unchecked";
const CHECKED: &str = "-O";

/// The ratios to report, wherever both times were taken.
const RATIOS: [Ratio; 5] = [
    Ratio { ours: UNCHECKED, theirs: "gcc" },
    Ratio { ours: UNCHECKED, theirs: "clang" },
    Ratio { ours: CHECKED, theirs: UNCHECKED },
    Ratio { ours: CHECKED, theirs: "gcc" },
    Ratio { ours: CHECKED, theirs: "lua" },
];

/// One contestant's time divided by another's.
struct Ratio {
    ours: &'static str,
    theirs: &'static str,
}

struct Contestant {
    name: &'static str,
    command: Vec<PathBuf>,
}

/// The best time of one contestant.
struct Best {
    name: &'static str,
    seconds: f64,
}

/// What a command printed, and its user CPU time.
struct Run {
    output: Vec<u8>,
    seconds: f64,
}

fn main() -> ExitCode {
    let Err(error) = measure_all() else { return ExitCode::SUCCESS };
    eprintln!("error: {error}");
    ExitCode::FAILURE
}

fn measure_all() -> Result<()> {
    let filters: Vec<String> = env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let runs = env::var("DANA_RUNS").map_or(Ok(5), |runs| runs.parse())?;
    let mut languages: BTreeMap<String, Vec<PathBuf>> = BTreeMap::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/bench"))? {
        let entry = entry?;
        let path = entry.path();
        let name = entry.file_name().to_string_lossy().into_owned();
        let extension = path.extension().unwrap_or_default().to_string_lossy().into_owned();
        let has_twin = ["c", "lua"].iter().any(|twin| path.with_extension(twin).is_file());
        let is_wanted = filters.is_empty() || filters.iter().any(|word| name.contains(word));
        if has_twin && is_wanted && !["c", "lua", "input", "result"].contains(&extension.as_str()) {
            languages.entry(extension).or_default().push(path);
        }
    }
    if languages.is_empty() {
        return Err("no program in examples/bench has such a name".into());
    }
    for (extension, mut programs) in languages {
        programs.sort();
        report(&extension, &programs, runs)?;
    }
    Ok(())
}

/// Prints one language's table, in Markdown.
fn report(extension: &str, programs: &[PathBuf], runs: u32) -> Result<()> {
    let mut columns = Vec::new();
    let mut ratios = BTreeMap::<String, Vec<f64>>::new();
    for program in programs {
        let times = race(program, runs)?;
        let time_of = |name| times.iter().find(|best| best.name == name).map(|best| best.seconds);
        let mut heads: Vec<_> = times.iter().map(|best| best.name.to_string()).collect();
        let mut cells: Vec<_> = times.iter().map(|best| format!("{:.3} s", best.seconds)).collect();
        for Ratio { ours, theirs } in RATIOS {
            if let Some(our_time) = time_of(ours)
                && let Some(their_time) = time_of(theirs)
            {
                let ratio = our_time / their_time;
                heads.push(format!("{ours}/{theirs}"));
                cells.push(format!("{ratio:.2}"));
                ratios.entry(format!("{ours}/{theirs}")).or_default().push(ratio);
            }
        }

        if heads != columns {
            columns = heads;
            println!();
            print_row(&format!(".{extension}"), &columns, columns.iter().cloned());
            print_row("---", &columns, iter::repeat("---:".into()));
        }
        print_row(
            &program.file_stem().unwrap_or_default().to_string_lossy(),
            &columns,
            cells.into_iter(),
        );
    }
    let summarise = |title, summary: fn(&[f64]) -> f64| {
        let cell =
            |column| ratios.get(column).map_or(String::new(), |all| format!("{:.2}", summary(all)));
        print_row(title, &columns, columns.iter().map(cell));
    };
    summarise("geometric mean", |all| all.iter().product::<f64>().powf(1.0 / all.len() as f64));
    summarise("worst", |all| all.iter().copied().fold(0.0, f64::max));
    Ok(())
}

fn print_row(title: &str, columns: &[String], cells: impl Iterator<Item = String>) {
    let cells =
        columns.iter().zip(cells).map(|(head, cell)| format!(" {cell:>0$} |", head.len().max(7)));
    println!("| {title:16} |{}", cells.collect::<String>());
}

fn race(program: &Path, runs: u32) -> Result<Vec<Best>> {
    let folder = tempfile::tempdir()?;
    let contestants = contestants(program, folder.path())?;
    let mut times: Vec<_> = contestants
        .iter()
        .map(|contestant| Best { name: contestant.name, seconds: f64::INFINITY })
        .collect();
    let mut expected = None;
    for _ in 0..runs {
        for (Contestant { name, command }, best) in contestants.iter().zip(&mut times) {
            let Run { output, seconds } = time(command, &program.with_extension("input"))?;
            if *expected.get_or_insert_with(|| output.clone()) != output {
                return Err(format!(
                    "{}: {name} and {} disagree",
                    program.display(),
                    contestants[0].name
                )
                .into());
            }
            best.seconds = best.seconds.min(seconds);
        }
    }
    Ok(times)
}

/// Builds the program and its twins, and gives the command line of each.
fn contestants(program: &Path, folder: &Path) -> Result<Vec<Contestant>> {
    let driver = env::var("DANA_DRIVER").unwrap_or(env!("CARGO_BIN_EXE_dana-driver").into());
    let c = program.with_extension("c");
    let lua = program.with_extension("lua");
    let mut contestants = Vec::new();
    let mut build = |name, compiler: &str, source: &Path, flags: &[&str]| -> Result<()> {
        let executable = folder.join(name);
        let built =
            Command::new(compiler).arg(source).args(flags).arg("-o").arg(&executable).status();
        if !built.map_err(|error| format!("cannot run {compiler}: {error}"))?.success() {
            return Err(format!("{compiler} cannot build {}", source.display()).into());
        }
        contestants.push(Contestant { name, command: vec![executable] });
        Ok(())
    };
    // Only Dana's twins leave out the checks.
    if program.extension().is_some_and(|extension| extension == "dana") {
        build(UNCHECKED, &driver, program, &["-O", "--unchecked"])?;
    }
    build(CHECKED, &driver, program, &["-O"])?;
    if c.is_file() {
        build("gcc", "gcc", &c, &["-O2", "-lm"])?;
        if is_installed("clang", "--version") {
            build("clang", "clang", &c, &["-O2", "-lm"])?;
        }
    }
    if lua.is_file() {
        let interpreter = ["lua5.4", "lua"].into_iter().find(|name| is_installed(name, "-v"));
        let interpreter = interpreter.ok_or("Lua 5.4 is not installed")?;
        contestants.push(Contestant { name: "lua", command: vec![interpreter.into(), lua] });
    }
    Ok(contestants)
}

fn is_installed(tool: &str, version_flag: &str) -> bool {
    Command::new(tool).arg(version_flag).output().is_ok()
}

/// What the command prints, and its user CPU time, which bash reports to the millisecond.
fn time(command: &[PathBuf], input: &Path) -> Result<Run> {
    let input = File::open(input).map_or_else(|_| Stdio::null(), Stdio::from);
    let script = ["-c", "TIMEFORMAT=%3U; time \"$@\"", "bash"];
    let run =
        Command::new("bash").args(script).args(command).env("LC_ALL", "C").stdin(input).output()?;
    let errors = String::from_utf8_lossy(&run.stderr);
    let seconds =
        errors.lines().last().and_then(|line| line.parse().ok()).filter(|_| run.status.success());
    let seconds = seconds.ok_or_else(|| format!("{} failed:\n{errors}", command[0].display()))?;
    Ok(Run { output: run.stdout, seconds })
}
