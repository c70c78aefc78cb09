//! Properties of all programs, tried on random ones. The seed is fixed; PROPTEST_CASES asks for more.

use std::sync::LazyLock;

use dana_driver::ir::snapshot::Format;
use dana_driver::{Compiler, Input, with_large_stack};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::support::{Sandbox, examples, optimised};

#[test]
fn generated_programs_agree_after_every_pass() {
    let sandbox = Sandbox::new();
    for flags in [
        &["--seed=100"][..],
        &["--seed=200", "--registers=3"],
        &["--seed=300", "-O"],
        &["--seed=400", "-O", "--unchecked", "--registers=3"],
    ] {
        assert!(
            sandbox
                .driver(&[&["fuzz", "--count=6"], flags].concat())
                .success()
                .ends_with("all passes agree\n")
        );
    }
}

/// Each example, and what each pass makes of it in both formats, by file name and text.
static INTACT: LazyLock<Vec<Vec<(String, String)>>> = LazyLock::new(|| {
    let texts = |path: std::path::PathBuf| {
        let input = Input::from_file(&path).unwrap();
        let compiler = Compiler::with_options(&input, optimised()).unwrap();
        let mut texts = vec![(input.name().to_owned(), input.text().to_owned())];
        for snapshot in compiler.snapshots().map(Result::unwrap) {
            texts.extend(
                [Format::Text, Format::Json]
                    .map(|format| ("damaged.ir".to_owned(), snapshot.write(format))),
            );
        }
        texts
    };
    // The smallest few of each language.
    let mut paths = examples();
    paths.sort_by_key(|path| {
        (path.extension().map(ToOwned::to_owned), path.metadata().unwrap().len())
    });
    let count = if cfg!(debug_assertions) { 1 } else { 6 };
    let chosen = paths
        .chunk_by(|a, b| a.extension() == b.extension())
        .flat_map(|group| group.iter().take(count).cloned());
    chosen.map(texts).collect()
});

const ODD_WORDS: [&str; 14] = [
    "0",
    "-1",
    "1",
    "255",
    "2147483647",
    "4294967295",
    "-9223372036854775808",
    "99999999999999999999",
    "1.5",
    "\"",
    "λ",
    "\t",
    "(*",
    "\\",
];

/// One edit: of a word, or of a line. Words from the text itself often leave it readable, and so reach further.
fn damage(text: &str, (kind, place, other): &(u8, Index, Index)) -> String {
    let is_word = |it: char| it.is_alphanumeric() || "_.%~".contains(it);
    let mut pieces: Vec<&str> = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let length = match kind {
            0..4 => rest.find('\n').map_or(rest.len(), |end| end + 1),
            _ if is_word(first) => rest.find(|it| !is_word(it)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        pieces.push(&rest[..length]);
        rest = &rest[length..];
    }
    let solid: Vec<usize> = (0..pieces.len()).filter(|&it| !pieces[it].trim().is_empty()).collect();
    let Some(&at) = solid.get(place.index(solid.len().max(1))) else { return text.into() };
    let sort = |piece: &str| {
        piece.chars().next().map(|it| (it.is_ascii_digit(), it.is_alphabetic(), it == '%'))
    };
    let alike: Vec<usize> =
        solid.iter().copied().filter(|&it| sort(pieces[it]) == sort(pieces[at])).collect();
    let from = *other.get(&alike);
    match kind {
        0 | 1 | 4 => drop(pieces.drain(at..=at)),
        2 | 5 => pieces.insert(at, pieces[from]),
        3 | 6 => pieces.swap(at, from),
        7 => pieces.truncate(at),
        8..12 => pieces[at] = other.get::<&str>(&ODD_WORDS),
        _ => pieces[at] = pieces[from],
    }
    pieces.concat()
}

/// Whatever is accepted must go through the rest of the pipeline, and every interpreter, without a panic.
#[test]
fn damaged_input_never_panics() {
    let cases =
        if std::env::var_os("PROPTEST_CASES").is_some() { Config::default().cases } else { 200 };
    let config = Config {
        cases,
        failure_persistence: None,
        rng_seed: RngSeed::Fixed(1),
        max_shrink_iters: 0,
        ..Config::default()
    };
    let edits = prop::collection::vec((0..20u8, any::<Index>(), any::<Index>()), 1..3);
    let strategy = (any::<Index>(), prop::option::weighted(0.7, any::<Index>()), edits);
    with_large_stack(|| {
        let outcome = TestRunner::new(config).run(&strategy, |(example, pass, edits)| {
            let texts = example.get(&INTACT);
            let (name, text) = pass.map_or(&texts[0], |pass| pass.get(texts));
            let text = edits.iter().fold(text.clone(), |text, edit| damage(&text, edit));
            let attempt = || {
                let mut compiler = Compiler::new(&Input::from_text(name, &text))?;
                compiler.limit_steps(20_000);
                compiler.run(b"3 4\n").and(compiler.blame(b"3 4\n"))
            };
            let said = std::panic::catch_unwind(|| {
                attempt().map_or_else(|error| error.to_string(), |blame| blame.to_string())
            });
            prop_assert!(
                said.as_ref().is_ok_and(|said| !said.contains("panicked")),
                "{}\n{text}",
                said.unwrap_or_default()
            );
            Ok(())
        });
        outcome.unwrap_or_else(|failure| panic!("{failure}"));
    });
}
