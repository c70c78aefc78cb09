//! What a Hana program is expected to do.

use dana_driver::ir::Options;
use dana_driver::{Behaviour, Compiler, Input, with_large_stack};

use crate::support::optimised;

pub const TREES: [&str; 5] = ["parse", "scope", "loop-labels", "typecheck", "hoist-variables"];

fn compiler(source: &str, options: Options) -> Compiler {
    Compiler::with_options(&Input::from_text("t.hana", source), options).unwrap()
}

/// What the program does as Core, after checking that its trees verify and that its optimised code agrees.
#[track_caller]
pub fn behaviour(source: &str, input: &str) -> Behaviour {
    let (core, optimised) = with_large_stack(|| {
        let plain = compiler(source, Options::default());
        for pass in TREES.into_iter().chain(["desugar"]) {
            let saved = plain.snapshot_after(pass)?.to_string();
            assert_eq!(
                Compiler::new(&Input::from_text("t.ir", &saved))?.snapshot_after(pass)?.to_string(),
                saved
            );
        }
        let core = plain.run_after("desugar", input.as_bytes())?;
        Ok::<_, dana_driver::Error>((core, compiler(source, optimised()).run(input.as_bytes())?))
    })
    .unwrap_or_else(|error| panic!("{error}"));
    assert_eq!((optimised.difference_from(&core), &optimised.errors), (None, &core.errors));
    core
}

/// Checks its output, what it writes to standard error, and its status.
#[track_caller]
pub fn does(source: &str, input: &str, expected: (&str, &str, u8)) {
    let ran = behaviour(source, input);
    let (output, errors) =
        (String::from_utf8(ran.output).unwrap(), String::from_utf8(ran.errors).unwrap());
    assert_eq!((output.as_str(), errors.as_str(), ran.status.unwrap()), expected, "{source}");
}

#[track_caller]
pub fn prints(source: &str, output: &str) {
    does(source, "", (output, "", 0));
}

/// After the declarations, each expression has that text.
#[track_caller]
pub fn values(declarations: &str, table: &[(&str, &str)]) {
    let statements: String =
        table.iter().map(|(expression, _)| format!("print({expression}, '\\n');\n")).collect();
    let ran = behaviour(&format!("{declarations}\n{statements}"), "");
    let output = String::from_utf8(ran.output).unwrap();
    let found: Vec<_> =
        table.iter().map(|(expression, _)| *expression).zip(output.lines()).collect();
    assert_eq!((found.as_slice(), ran.status), (table, Ok(0)));
}

/// Each of these programs stops on its first line with that run-time error.
#[track_caller]
pub fn stop(sources: &[&str], message: &str) {
    for source in sources {
        does(source, "", ("", &format!("t.hana:1: {message}\n"), 1));
    }
}

/// Each of these programs gets just one error, with that code.
#[track_caller]
pub fn rejected(code: &str, sources: &[&str]) {
    for source in sources {
        let checked = with_large_stack(|| {
            compiler(source, Options::default()).snapshot_after("hoist-variables").map(drop)
        });
        let said = checked.expect_err(source).to_string();
        assert!(
            said.starts_with(&format!("error[{code}]")) && said.matches("error[").count() == 1,
            "{source}\n{said}"
        );
    }
}
