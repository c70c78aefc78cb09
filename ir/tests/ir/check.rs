//! The one way in which these tests check a snapshot.

use dana_ir::run::{Ending, Outcome, Run};
use dana_ir::{Ir, syntax};

/// Verifies the snapshot, runs it if its language can, and expects the account of that to contain
/// `expected`. A `;` in the snapshot stands for the end of a line.
#[track_caller]
pub fn check<T: Ir>(snapshot: &str, expected: &str) {
    let program = read::<T>(snapshot);
    let account = match program.verify() {
        Err(invalid) => format!("invalid: {invalid}"),
        Ok(()) if !T::RUNS => "valid".into(),
        Ok(()) => match run(&program, "12 hello\n") {
            (Outcome { ending: Ending::Exited(status), .. }, printed) => {
                format!("valid, prints <{printed}>, status {status}")
            }
            (
                Outcome { ending: Ending::Crashed(crash) | Ending::OutOfSteps(crash), .. },
                printed,
            ) => {
                format!("valid, prints <{printed}>, stopped: {crash}")
            }
            (outcome, _) => panic!("{outcome:?}"),
        },
    };
    let is_expected =
        if expected == "valid" { account.starts_with("valid") } else { account.contains(expected) };
    assert!(is_expected, "\n{snapshot}\nexpected: {expected}\n     got: {account}");
}

#[track_caller]
pub fn read<T: Ir>(snapshot: &str) -> T {
    let text = snapshot.replace(';', "\n");
    match syntax::from_text(&text) {
        Ok(program) => program,
        Err(error) => panic!("{error}, at: {}", &text[error.loc.start as usize..]),
    }
}

/// How the run ended, and its output followed by its errors.
pub fn run<T: Ir>(program: &T, input: &str) -> (Outcome, String) {
    let (mut input, mut output, mut errors) = (input.as_bytes(), Vec::new(), Vec::new());
    let mut run = Run::new(&mut input, &mut output, &mut errors);
    run.step_limit = 20_000_000;
    let outcome = program.run(run).expect("the language runs");
    (outcome, String::from_utf8_lossy(&[output, errors].concat()).into())
}

/// The assembly of a program whose entry function has this code.
pub fn assembly(code: &str) -> String {
    format!(
        ".intel_syntax noprefix;.data;.globl dana_source;dana_source:;.ascii \"t\\000\";word:;.zero 4;\
         .text;.globl dana_main;dana_main:;{code}"
    )
}
