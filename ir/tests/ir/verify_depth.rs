//! The limit on a syntax tree's depth, which all the source languages check in one way.

use dana_ir::limits::{EXPRESSION_DEPTH, NESTING};
use dana_ir::{Ir, d, dana, deeplingo, donsus, hana, syntax};

/// The `@` in the snapshot is the operand of a statement, and `unary` a prefix operator.
fn stops_after<T: Ir>(limit: usize, snapshot: &'static str, unary: &'static str) {
    let verify = move |levels: usize| {
        // The statement and the constant are a level each.
        let count = levels - 2;
        let operand = format!("{}1{}", format!("({unary} ").repeat(count), ")".repeat(count));
        let program: T = syntax::from_text(&snapshot.replace('@', &operand)).expect("it reads");
        program.verify().map_err(|invalid| invalid.message)
    };
    let both_sides = move || {
        assert_eq!(verify(limit), Ok(()));
        assert_eq!(verify(limit + 1), Err(format!("the tree is more than {limit} levels deep")));
    };
    let thread = std::thread::Builder::new().stack_size(1 << 30).spawn(both_sides);
    thread.expect("a thread starts").join().expect("the limit is exact");
}

#[test]
fn a_tree_may_be_as_deep_as_the_limit_and_no_deeper() {
    let limit = EXPRESSION_DEPTH + 4 * NESTING;
    stops_after::<d::Program<d::Parsed>>(limit, "{ print @ }", "not");
    stops_after::<donsus::Program<donsus::Parsed>>(limit, "program { return @ }", "negate");
    stops_after::<hana::Program<hana::Parsed>>(limit, "program { return @ }", "not");
    let function = "globals()\nfunction main() { return @ }";
    stops_after::<deeplingo::Program<deeplingo::Parsed>>(limit, function, "not");

    let limit = EXPRESSION_DEPTH + 2 * NESTING;
    stops_after::<dana::Program<dana::Parsed>>(limit, "def main() { return @ }", "not");
}
