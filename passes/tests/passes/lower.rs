use dana_ir::Options;
use dana_passes::lower::*;

use crate::check::check;

const GUARDED: &str = "entry m function m() {
    var i: i32 = 1
    set i = (in-bounds i32 (+ i32 i 1) 10)
    set i = (safe / i32 i (in-bounds i32 3 4))
    set i = (safe rem i32 (capacity 8) 7)
    set i = (exact * i32 i i)
}";

#[test]
fn checks_evaluates_each_operand_once() {
    check("checks", |program| checks(program, &Options::default()), GUARDED);
}

#[test]
fn unchecked_keeps_only_the_overflow_check() {
    let mut options = Options::default();
    options.unchecked = true;
    check("checks-unchecked", |program| checks(program, &options), GUARDED);
}

#[test]
fn arrays_scales_each_index() {
    let input = "entry m function m() slots { slot a[60] } { var i: i32 = 1 store i8 (element 1 (element 20 (element 4 (slot a) 0) i) 3) = 7 }";
    check("arrays", arrays, input);
}

#[test]
fn loops_labels_an_end_only_for_a_break() {
    check(
        "loops",
        loops,
        "entry m function m() { loop a { loop b { if when (< i32 1 2) { break a } continue b } } }",
    );
}

#[test]
fn conditions_swaps_labels_for_not() {
    let input = "entry m function m() {
        label top:
        if when (or (not (< i32 1 2)) (and (< i32 3 4) (< i32 5 6))) { (call m) } when (== i32 7 8) { jump top } else { return }
    }";
    check("conditions", conditions, input);
}

const NESTED: &str = "entry m function m() {
    var shared: i32 = 0
    var own: i32 = 0
    function outer(n: i32) {
        function inner() { set shared = n }
        function caller() { (call inner) }
        function alone() { (call alone) }
        (call caller)
    }
    (call outer own)
}";

#[test]
fn captures_spreads_the_need_for_a_link() {
    check("captures", captures, NESTED);
}

#[test]
fn closures_hops_through_kept_links() {
    check("closures", |program| closures(boxes(captures(program))), NESTED);
}

/// `next` is a closure and is called by name too. `add` escapes with it, and `peek` links to it.
const ESCAPING: &str = "entry m function m() { (call closure:(call counter 1)) }
function counter(step: i64) -> i64 {
    var count: i64 = 0
    function add() { set count = (+ i64 count step) }
    function next() -> i64 {
        function peek() -> i64 { return count }
        (call add)
        return (call peek)
    }
    (call next)
    return (closure next)
}";

#[test]
fn captures_lets_an_inner_function_capture_what_a_closure_keeps() {
    check("captures-escaping", captures, ESCAPING);
}

#[test]
fn closures_gives_a_second_entry_to_a_closure_that_is_called_by_name() {
    check("closures-escaping", |program| closures(boxes(captures(program))), ESCAPING);
}

#[test]
fn slots_takes_only_what_needs_an_address() {
    let input = "entry m function m() { (call f 0 1) }
    function f(p: i64, n: i32) frame { 0: link[8] 8: x[4] } {
        array a[12]
        var plain: i32 = n
        store i32 (field f x (up f (frame))) = plain
        (call f (address n) (load i32 (address a)))
    }";
    check("slots", slots, input);
}

#[test]
fn cfg_copies_a_variable_that_a_later_operand_assigns() {
    let input = "entry m function m() {
        var x: i32 = 1
        label again:
        set x = (+ i32 x (do { set x = 5 } (* i32 2 3)))
        branch (< i32 x 9) then again else out
        label dead:
        (call m)
        label out:
    }";
    check("cfg", |program| cfg(program, &Options::default()), input);
}

const INDEXED: &str = "entry m function m() slots { slot a[60] } {
    var i: i32 = 1
    store i8 (+ i64 (slot a) (zero-extend i32 i64 i)) = 7
    set i = (load i32 (+ i64 (slot a) (* i64 (zero-extend i32 i64 (+ i32 i 1)) 4)))
    set i = (load i32 (+ i64 (slot a) (* i64 (zero-extend i32 i64 i) 12)))
    set i = (load i32 (+ i64 (slot a) (* i64 (sign-extend i32 i64 i) 4)))
    label start:
}";

#[test]
fn cfg_leaves_an_index_to_the_address_where_that_can_scale_it() {
    check("cfg-indices", |program| cfg(program, &Options::default()), INDEXED);
}

#[test]
fn cfg_spells_out_each_index_for_the_optimisers() {
    let mut options = Options::default();
    options.optimise = true;
    check("cfg-indices-optimised", |program| cfg(program, &options), INDEXED);
}
