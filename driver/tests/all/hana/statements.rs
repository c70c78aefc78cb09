//! Statements.

use super::check::{does, prints, rejected, stop};

#[test]
fn statements_run_from_the_top_and_main_is_nothing_special() {
    prints("print(1); void main() { print(0); } print(2);", "12");
}

#[test]
fn conditions_are_boolean() {
    let sources = [
        "if (1) {}",
        "while (null) {}",
        "for (; \"\";) {}",
        "print(1) until 0;",
        "print(1 ? 2 : 3);",
    ];
    rejected("E0403", &sources);
    prints(
        "for n (new int[]{1, 2, 3}) { if (n == 1) { print('a'); } else if (n < 3) { print('b'); } else { print('c'); } }",
        "abc",
    );
}

#[test]
fn steps_need_an_int() {
    rejected("E0402", &["real r; r++;", "char c; --c;", "enum E {A} E e; e++;"]);
}

#[test]
fn only_void_calls_are_statements() {
    rejected(
        "E0406",
        &[
            "int f() { return 1; } f();",
            "getString();",
            "void f() {} int x = f();",
            "print($print());",
        ],
    );
}

#[test]
fn jumps_need_a_loop_of_their_own_function() {
    rejected(
        "E0306",
        &[
            "break;",
            "continue if true;",
            "break while true;",
            "while (true) { void f() { break; } }",
        ],
    );
}

#[test]
fn a_modifier_is_not_the_loop_that_a_jump_means() {
    prints(
        "for (int i = 0; i < 3; i++) { print(i); continue while i < 1; break until false; } print('.');",
        "01.",
    );
}

#[test]
fn continue_runs_the_step() {
    let source = "for (int i = 0; i < 4; i++) { continue if i == 1; for j (new int[]{5, 6, 7, 8}) { continue if j == 6;
        break if j == 8; print(j); } print(i); } int n; while (n < 3) { continue if ++n == 2; print(n); }";
    prints(source, "57057257313");
}

#[test]
fn return_matches_its_function() {
    rejected("E0449", &["return;", "if (true) { return 1; }"]);
    rejected("E0406", &["void f() { return 1; }", "int f() { return; }"]);
    rejected("E0401", &["int f() { return 1.0; }"]);
    prints("void f(int n) { return unless n > 0; print(n); } f(0); f(1);", "1");
}

#[test]
fn modifiers() {
    prints(
        "print('a') if true; print('b') if false; print('c') unless true; print('d') unless false;",
        "ad",
    );
    prints(
        "int n; print('w') while false; print('u') until true; print(n++) while n < 2; print(n--) until n < 0;",
        "u01210",
    );
}

#[test]
fn the_parts_of_a_for_may_be_missing() {
    prints(
        "int n; for (;;) { break if ++n == 3; } for (; n > 1;) { print(n--); } for (real r = 1; r < 3; r = r * 2) { print(r); }",
        "321.02.0",
    );
}

#[test]
fn for_each_takes_the_elements_of_an_array_evaluated_once() {
    prints(
        "int[] a = new int[]{4, 5, 6}; int[] b = a; for x (a) { a = null; b[2] = 9; print(x); } for b (b) { print(b); }",
        "459459",
    );
    rejected("E0401", &["for c (\"abc\") {}", "for i (3) {}", "for i (null) {}"]);
    stop(&["int[] a; for x (a) {}"], "use of null");
}

#[test]
fn die_writes_a_line_to_standard_error() {
    does(
        "int f() { die \"αβ\" + $1; } print('a'); die \"no\" if false; print(f());",
        "",
        ("a", "αβ1\n", 1),
    );
    does("close(stderr()); die null;", "", ("", "null\n", 1));
    rejected("E0401", &["die 1;"]);
}
