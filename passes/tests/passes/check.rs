//! The one helper that every test goes through.

use dana_ir::Ir;
use dana_ir::syntax::{from_text, to_text};

/// Reads the input, runs the pass, and compares its output with the snapshot of that name. Both must verify.
#[track_caller]
pub fn check<A: Ir, B: Ir>(name: &str, pass: impl FnOnce(A) -> B, input: &str) {
    let input: A = from_text(input).unwrap();
    input.verify().unwrap();
    let output = pass(input);
    output.verify().unwrap();
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, to_text(&output));
    });
}
