//! Programs on which the fuzzer once found a pass wrong, as it shrank them.

use crate::support::behaviour;

/// `f10` is inlined into the loop that `f9`'s tail call becomes, and its array is first written there.
#[test]
fn a_slot_is_not_read_before_the_loop_that_first_writes_it() {
    let source = "
def main
    var h is byte
    var m1 is int[4]
    var m3 is int[5][4]
    decl f10 is int
    def f9 is int: depth as int, p1 as int[]
        if h <= h:
            if depth > 0: writeInteger: f10()
            h := '\\x01'
        if depth > 0: return: f9(0, m1)
    def f10 is int
        var v3 is int[13]
        if h >= h:
            skip
        else: writeInteger: f9(1, v3)
        return: 0
    m1[0] := f9(0, m3[0])
";
    let errors = behaviour("t.dana", source, "").errors;
    assert!(errors.starts_with(b"t.dana:7: function reached its end"));
}

/// The array holds its predecessor twice, so that one `print` would write 2^60 elements.
#[test]
fn the_step_limit_stops_a_single_call_of_the_library() {
    let sandbox = crate::support::Sandbox::new();
    sandbox.write("shared.d", "var a := [1]\nfor i in 1..60 loop\n  a := [a, a]\nend\nprint a\n");
    let ran = sandbox.driver(&["run", "--step-limit=100000", "shared.d"]);
    ran.fails(1, "still running after 100000 steps");
}
