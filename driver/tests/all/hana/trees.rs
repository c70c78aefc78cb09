//! The verifiers of the Hana tree: a snapshot is either refused, or safe for every later pass.

use dana_driver::{Compiler, Input, with_large_stack};

use super::check::TREES;

const SOURCE: &str = "enum E {A, B} struct S { E e; real r; S[] more; } volatile int n = 1; const S s = new S{E::B, n, null};
    real f(real x, ...) { for t (varargs()) { continue if t < \"b\"; print(t[0...#t]); } return n++ > 0 ? -x : s.r; }
    for (int i = 0; i < 2; ++i) { s.more = new S[i + 1]; break unless s.e == E::A || !(f(i, 'c', s) != 1); }
    join(start f(n % 2)); die $s.more[0];";

fn snapshot(pass: &str) -> String {
    Compiler::new(&Input::from_text("t.hana", SOURCE))
        .unwrap()
        .snapshot_after(pass)
        .unwrap()
        .to_string()
}

#[track_caller]
fn refused(pass: &str, right: &str, wrong: &str, reason: &str) {
    let text = snapshot(pass);
    assert!(text.contains(right), "{text}");
    let error = Compiler::new(&Input::from_text("t.ir", &text.replacen(right, wrong, 1)))
        .map(drop)
        .unwrap_err()
        .to_string();
    assert!(error.contains(reason), "{error}");
}

#[test]
fn each_stage_has_its_own_rules() {
    refused("parse", "int n", "int n.2", "kept for a later pass");
    refused("parse", "(char 99)", "(char 55296)", "not the code of a character");
    refused("parse", "(pre-increment i)", "break", "the step of a `for`");
    refused(
        "scope",
        "(field program.s r)",
        "(field program.i r)",
        "no variable called `program.i`",
    );
    refused("scope", "real f.x", "real program.n", "declared twice");
    refused("scope", "[library.join]", "[]", "at least one function");
    refused("loop-labels", "break loop", "break loop.2", "no loop around this");
    refused(
        "typecheck",
        "(to-real program.n:int):real",
        "program.n:int",
        "needs `real`, and has `int`",
    );
    refused("typecheck", "volatile int", "const int", "must be a writable variable");
    refused("typecheck", " variadic", "", "not variadic");
    refused(
        "hoist-variables",
        "volatile int program.n",
        "volatile int program.n = 0:int",
        "before its declaration has run",
    );
}

/// Puts in place of each word, in turn, one from elsewhere in the same snapshot.
#[test]
fn a_damaged_snapshot_that_verifies_gives_core_that_verifies() {
    with_large_stack(|| {
        for pass in TREES {
            let text = snapshot(pass);
            let (header, body) = text.split_once('\n').unwrap();
            let is_letter = |letter: char| letter.is_alphanumeric() || ".-".contains(letter);
            let words: Vec<_> =
                body.split(|letter| !is_letter(letter)).filter(|word| !word.is_empty()).collect();
            let mut accepted = 0;
            for (index, word) in words.iter().enumerate() {
                let at = word.as_ptr().addr() - body.as_ptr().addr();
                let other = words[(index * 31 + 7) % words.len()];
                let damaged =
                    format!("{header}\n{}{other}{}", &body[..at], &body[at + word.len()..]);
                let Ok(compiler) = Compiler::new(&Input::from_text("t.ir", &damaged)) else {
                    continue;
                };
                accepted += 1;
                match compiler.snapshot_after("desugar") {
                    Ok(core) => drop(
                        Compiler::new(&Input::from_text("core.ir", &core.to_string()))
                            .expect(&damaged),
                    ),
                    Err(error) => assert!(error.is_rejection(), "{damaged}\n{error}"),
                }
            }
            assert!(accepted > 0, "no damage after {pass} was harmless");
        }
    });
}
