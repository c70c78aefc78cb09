//! How long a class takes to grade, beside just running its commands: `cargo bench --bench grading`.
//!
//! Each submission is a folder with an executable of its own. Nine in ten are right allocators, with from 3
//! to 15 registers; the others leave out their reloads.

use std::error::Error;
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use rayon::prelude::*;

const DRIVER: &str = env!("CARGO_BIN_EXE_dana-driver");
const SUBMISSIONS: usize = 200;
const CASES: usize = 20;
const TARGET_SECONDS: f64 = 60.0;

fn main() -> Result<(), Box<dyn Error>> {
    let scratch = tempfile::tempdir()?;
    std::env::set_current_dir(&scratch)?;
    driver(&["assignment", "new", "regalloc", "course", "--starter", "python"])?;
    let inputs = keep_hardest_cases()?;
    fs::copy(DRIVER, "pass")?;
    let names: Vec<String> = (0..SUBMISSIONS).map(|number| format!("student-{number}")).collect();
    for (number, name) in names.iter().enumerate() {
        fs::create_dir(name)?;
        fs::hard_link("pass", Path::new(name).join("pass"))?;
        fs::write(Path::new(name).join("submission.toml"), format!("run = {:?}\n", command(number)))?;
    }

    let started = Instant::now();
    (0..SUBMISSIONS).into_par_iter().try_for_each(|number| {
        let words = command(number);
        inputs.iter().try_for_each(|input| {
            Command::new(&words[0]).args(&words[1..]).stdin(File::open(input)?).output().map(drop)
        })
    })?;
    let bare = started.elapsed().as_secs_f64();

    let started = Instant::now();
    let arguments =
        ["grade", "course", "--report", "json"].into_iter().chain(names.iter().map(String::as_str));
    let report: serde_json::Value = serde_json::from_slice(&driver(&arguments.collect::<Vec<_>>())?)?;
    let graded = started.elapsed().as_secs_f64();

    let is_expected = |number: usize| (report["submissions"][number]["passed"] == CASES) != is_wrong(number);
    assert!((0..SUBMISSIONS).all(is_expected), "the right submissions, and only they, pass every case");
    println!("{SUBMISSIONS} submissions on {CASES} cases, with {} cores", rayon::current_num_threads());
    println!("their commands alone {bare:6.1} s");
    println!(
        "graded               {graded:6.1} s, {:.2} times as long (target: {TARGET_SECONDS} s)",
        graded / bare
    );
    Ok(())
}

fn is_wrong(number: usize) -> bool {
    number.is_multiple_of(10)
}

fn command(number: usize) -> Vec<String> {
    if is_wrong(number) {
        return ["sh", "-c", "./pass apply regalloc --registers 3 | grep -v reload"].map(String::from).into();
    }
    ["./pass", "apply", "regalloc", "--registers", &(3 + number % 13).to_string()].map(String::from).into()
}

/// Removes the other cases, and gives the files of the snapshots that the pass reads.
fn keep_hardest_cases() -> Result<Vec<String>, Box<dyn Error>> {
    let mut cases: Vec<_> =
        fs::read_dir("course/cases")?.flatten().map(|it| it.path().display().to_string()).collect();
    cases.retain(|path| path.ends_with(".dana"));
    cases.sort();
    let excess = cases.len() - CASES;
    cases.drain(..excess).try_for_each(fs::remove_file)?;
    fs::write("course/assignment.toml", "pass = \"regalloc\"\n")?;
    let dump = |(index, case): (usize, &String)| {
        let input = format!("{index}.ir");
        driver(&["--dump-after=liveness", case, "-o", &input]).map(|_| input)
    };
    cases.iter().enumerate().map(dump).collect()
}

fn driver(arguments: &[&str]) -> Result<Vec<u8>, Box<dyn Error>> {
    let ran = Command::new(DRIVER).args(arguments).output()?;
    if ran.status.success() { Ok(ran.stdout) } else { Err(String::from_utf8_lossy(&ran.stderr).into()) }
}
