use super::writer::Writer;
use super::{Piece, is_unfit, shrink};
use crate::engine::fuzz::{Generator, grammars};
use crate::engine::pipeline::Language;
use crate::{Compiler, with_large_stack};

/// If many were unfit, some form would be at fault, and would hardly ever reach the passes.
#[test]
fn all_drafts_are_valid_and_most_are_fit() {
    for name in ["hana", "donsus", "d"] {
        let generator = Generator::new(Language::named(name).unwrap(), false).unwrap();
        let is_fit = |&seed: &u64| {
            let mut random = fastrand::Rng::with_seed(seed);
            let draft =
                Writer::new(grammars::of(name).unwrap(), &mut random, false).program().to_string();
            let verdict = Compiler::new(&generator.input(&draft))
                .and_then(|compiler| is_unfit(&compiler, false));
            !verdict.unwrap_or_else(|error| panic!("{error}\n{draft}"))
        };
        let fit = with_large_stack(|| (0..30).filter(is_fit).count());
        assert!(fit >= 22, "{name}: {fit} of 30");
    }
}

#[test]
fn shrinking_drops_statements_unwraps_blocks_and_simplifies_expressions() {
    let number = |text| Piece::expression("1", Piece::text(text));
    let sum =
        |left, right| Piece::expression("1", Piece::phrase(vec![left, Piece::text(" + "), right]));
    let call = Piece::phrase(vec![
        sum(number("2"), number("bug")),
        Piece::text(", "),
        sum(number("3"), number("4")),
    ]);
    let body = Piece::block(vec![Piece::text("b"), call.inside("f(`arguments`)")]);
    let program =
        Piece::block(vec![Piece::text("a"), body.inside("if c {`block`}"), Piece::text("needed")]);
    assert_eq!(program.to_string(), "a\nif c {\n    b\n    f(2 + bug, 3 + 4)\n}\nneeded\n");

    let shrunk = shrink(program, |source| source.contains("bug") && source.contains("needed"));
    assert_eq!(shrunk.to_string(), "f(bug, 1)\nneeded\n");
}
