//! Every example, through every pass: each language is a real one, and each snapshot a real input.

use std::fs;
use std::path::Path;

use dana_driver::ir::Options;
use dana_driver::ir::snapshot::Format;
use dana_driver::{Compiler, Input, with_large_stack};

use crate::support::{Sandbox, examples, in_repository, input_of, optimised};

fn for_each_example(options: &Options, check: impl Fn(&Path, &Compiler) + Sync) {
    for path in examples() {
        let compiler =
            Compiler::with_options(&Input::from_file(&path).unwrap(), options.clone()).unwrap();
        with_large_stack(|| check(&path, &compiler));
    }
}

/// Reading a snapshot verifies it, so this covers the verifiers too.
///
/// From what was read, the next pass must give the next snapshot. If `to_the_end`, so must all the
/// others, which takes time in the square of their number.
fn reads_back_and_resumes(path: &Path, compiler: &Compiler, to_the_end: bool) {
    let snapshots: Vec<_> = compiler.snapshots().map(Result::unwrap).collect();
    let texts: Vec<_> = snapshots.iter().map(ToString::to_string).collect();
    let body = |index: usize| texts.get(index).and_then(|text| Some(text.split_once('\n')?.1));
    let assembly = snapshots.iter().position(|it| it.pass() == "emit").unwrap();
    for (index, (snapshot, text)) in snapshots.iter().zip(&texts).enumerate() {
        // Many optimisers find nothing to do in a small program, and then there is nothing new to read.
        if !to_the_end
            && index > 0
            && body(index - 1) == body(index)
            && body(index) == body(index + 1)
        {
            continue;
        }
        let (pass, place) =
            (snapshot.pass(), format!("{} after {}", path.display(), snapshot.pass()));
        let read =
            |written: &str| Compiler::new(&Input::from_text("saved.ir", written)).expect(&place);

        let from_text = read(text);
        assert_eq!(&from_text.snapshot_after(pass).unwrap().to_string(), text, "{place}");
        let json = snapshot.write(Format::Json);
        assert_eq!(from_text.snapshot_after(pass).unwrap().write(Format::Json), json, "{place}");
        let from_json = read(&json).snapshot_after(pass).unwrap();
        assert_eq!(from_json.write(Format::Json), json, "{place}");
        assert_eq!(&from_json.to_string(), text, "{place}");

        let goal = if to_the_end { assembly.max(index + 1) } else { index + 1 };
        if let Some(later) = snapshots.get(goal) {
            assert_eq!(
                from_text.snapshot_after(later.pass()).expect(&place).to_string(),
                texts[goal],
                "{place}"
            );
        }
    }
}

fn behaves_alike_after_every_pass(path: &Path, compiler: &Compiler) {
    let blame = compiler.blame(&input_of(path)).unwrap();
    assert!(blame.wrong_pass().is_none(), "{}\n{blame}", path.display());
    let expected = fs::read_to_string(path.with_extension("result")).unwrap();
    let output = compiler.run_after("lex", &input_of(path)).unwrap().output;
    assert_eq!(String::from_utf8_lossy(&output), expected, "{}", path.display());
}

#[test]
fn snapshots_read_back_and_resume() {
    for_each_example(&Options::default(), |path, compiler| {
        reads_back_and_resumes(path, compiler, true)
    });
}

#[test]
fn optimised_snapshots_read_back_and_resume() {
    for_each_example(&optimised(), |path, compiler| reads_back_and_resumes(path, compiler, false));
}

#[test]
fn all_passes_agree() {
    for_each_example(&Options::default(), behaves_alike_after_every_pass);
}

#[test]
fn all_optimisers_agree() {
    for_each_example(&optimised(), behaves_alike_after_every_pass);
}

#[test]
fn three_registers_are_enough() {
    let mut options = Options::default();
    options.registers = Some(3);
    for_each_example(&options, behaves_alike_after_every_pass);
}

#[test]
fn executables_and_the_interpreter_print_the_results() {
    let sandbox = Sandbox::new();
    for example in examples() {
        for file in ["result", "input", "status"]
            .map(|it| example.with_extension(it))
            .into_iter()
            .chain([example])
        {
            if let Ok(contents) = fs::read(&file) {
                sandbox.write(file.strip_prefix(in_repository("")).unwrap(), contents);
            }
        }
    }
    for flags in [&[][..], &["--interpret"], &["--unchecked"]] {
        let report = sandbox.driver(&[&["test", "examples"], flags].concat()).success();
        assert!(
            report.ends_with(&format!("\n{} passed, 0 failed\n", examples().len())),
            "{report}"
        );
    }
}
