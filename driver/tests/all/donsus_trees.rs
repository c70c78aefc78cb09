//! Snapshots of Donsus programs that no pass of ours would make.

use crate::rules::verifier_refuses;
use crate::support::Sandbox;

#[test]
fn the_verifiers_refuse_what_later_passes_could_not_take() {
    let source = "a: int8[1] = [1]; def f(n: int) -> int { return n; } for a { a[0] += it; } printf(f(a[0]), 0.5 < 1.5);";
    verifier_refuses(
        "t.du",
        source,
        "parse",
        &[("(index a 0) +=", "1 +=", "can be set"), ("+=", "<==", "comparison")],
    );
    verifier_refuses(
        "t.du",
        source,
        "copies",
        &[
            ("return f.n:int", "return global.it:int", "no variable called"),
            ("(call f ", "(call g ", "no function called"),
            ("f.n", "global.a", "two variables"),
            ("f.n", "_.index", "kept for `desugar`"),
            ("return f.n:int", "", "without a `return`"),
            ("1:int8", "128:int8", "cannot have the type"),
            ("(array 1:int8)", "(array)", "cannot have the type"),
            ("(widen", "(negate", "cannot have the type"),
            ("1.5:f32", "1.5:f64", "cannot have the type"),
            ("int8[1]", "int8[1].", "read-only"),
            ("+= global.it:int8", "+= true:bool", "expected `int8`"),
        ],
    );
}

#[test]
fn an_interpreter_stops_at_once_on_a_text_with_a_wrong_length() {
    let sandbox = Sandbox::new();
    for source in [r#"printf("eight...");"#, r#"printf("eight..." == "eight...");"#] {
        let core =
            sandbox.write("t.du", source).driver(&["--dump-after=desugar", "t.du"]).success();
        sandbox
            .write("t.ir", core.replace("(global _.literal.1)", "(+ i64 (global _.literal.1) 8)"));
        assert!(
            sandbox.driver(&["run", "t.ir", "--after=desugar"]).stderr.contains("a stray read")
        );
    }
}
