//! Realistic bugs for each shared pass, kept in tests/seeded/bugs.txt. `blame` must name the right pass.

use std::fs;

use crate::support::{Sandbox, in_repository};

pub struct Bug {
    pub pass: String,
    /// The path of a program on which it shows.
    pub program: String,
    pub mistake: String,
    /// A shell command that is the pass with this bug.
    pub command: String,
}

pub fn bugs() -> Vec<Bug> {
    let table = fs::read_to_string(in_repository("driver/tests/seeded/bugs.txt")).unwrap();
    let bug = |row: &str| {
        let [pass, program, mistake, edit] = row.splitn(4, " | ").map(str::trim).collect::<Vec<_>>()[..]
        else {
            panic!("a row has four columns: {row}")
        };
        let file = if program.contains('.') { program.into() } else { format!("{program}.dana") };
        let program = in_repository("driver/tests/seeded").join(file).display().to_string();
        Bug {
            pass: pass.into(),
            program,
            mistake: mistake.into(),
            command: format!("dana-driver apply {pass} | sed -E '{edit}'"),
        }
    };
    table.lines().filter(|row| !row.is_empty() && !row.starts_with('#')).map(bug).collect()
}

#[test]
fn blame_names_the_pass_of_every_bug() {
    let sandbox = Sandbox::new();
    let mut missed = Vec::new();
    for Bug { pass, program, mistake, command } in bugs() {
        let ran = sandbox.driver(&["blame", &program, "--replace", &format!("{pass}={command}")]);
        // An edit that `sed` itself refuses would be blamed too, and would show nothing.
        if ran.status != 1
            || !ran.stdout.ends_with(&format!("first wrong pass: {pass}\n"))
            || ran.stdout.contains("the command for")
        {
            missed.push(format!(
                "{pass}, {mistake}: {}{}",
                ran.stdout.lines().last().unwrap_or_default(),
                ran.stderr
            ));
        }
    }
    assert!(missed.is_empty(), "{missed:#?}");
}

#[test]
fn every_shared_pass_has_three_bugs() {
    let (listing, bugs) = (Sandbox::new().driver(&["passes"]).success(), bugs());
    let passes = listing.lines().filter_map(|line| line.split(' ').next());
    for pass in passes.skip_while(|&pass| pass != "desugar").skip(1) {
        assert!(bugs.iter().filter(|bug| bug.pass == pass).count() >= 3, "{pass}");
    }
}

#[test]
fn the_fuzzer_finds_and_shrinks_a_bug() {
    let bug = bugs().into_iter().find(|bug| bug.mistake == "an arm runs on into the next").unwrap();
    let sandbox = Sandbox::new();
    let replace = format!("{}={}", bug.pass, bug.command);
    let ran = sandbox.driver(&["fuzz", "--interpret", "--save", "small.dana", "--replace", &replace]);
    assert!(ran.status == 1 && ran.stdout.ends_with("first wrong pass: conditions\n"), "{ran:#?}");
    assert!(sandbox.read("small.dana").lines().count() <= 12, "{}", ran.stdout);
    assert_eq!(sandbox.driver(&["blame", "small.dana", "--replace", &replace]).status, 1);
    sandbox.driver(&["blame", "small.dana"]).success();
}
