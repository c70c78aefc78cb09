//! Names, functions, loops, and the order in which things happen.

use super::check::{means, prints, refused, stops};
use crate::support::behaviour;

#[test]
fn a_name_is_declared_once_and_before_use() {
    refused("print x", "E0301");
    refused("if false => x := 1", "E0301");
    refused("print x; var x", "E0302");
    refused("var x; var x", "E0303");
    refused("var f := func(a, a) => a", "E0303");
    refused("print {a := 1, b := 2, a := 3}", "E0303");
    means(
        "var a := 1; print {a := a, b := {a := 2}} + {}, a",
        "{\n    a := 1\n    b := {\n        a := 2\n    }\n}1",
    );
}

#[test]
fn jumps_stay_in_their_function() {
    refused("exit", "E0306");
    refused("loop var f := func is exit end; f() end", "E0306");
    refused("return", "E0370");
    refused("loop return 1 end", "E0370");
}

#[test]
fn a_variable_starts_as_none_and_may_change_its_type() {
    means(
        "var x; print x; x := 1; print x; x := 'a'; print x; x := [x]; print x",
        "<none>1a[ [1] a ]",
    );
    means("for 1..2 loop var x; print x; x := 1 end", "<none><none>");
}

#[test]
fn every_body_is_a_scope() {
    means("var x := 1; if true then var x := 2; print x end; if true => var x := 3\nprint x", "21");
    means(
        "var f := func(x) is var x := x + 1; return x end; for i in 1..2 loop var i := f(i); print i end",
        "23",
    );
    means("var i := 2; for i in i..3 loop print i end; print i", "232");
    refused("if true then var x else print x end", "E0301");
    refused("if true => var x\nprint x", "E0301");
    refused("for i in 1..2 loop print i end; print i", "E0301");
    refused("for i in 1..i loop print i end", "E0301");
}

#[test]
fn only_a_function_literal_sees_its_own_variable() {
    means("var a := 1, b := a + 1; if true then var a := a + b, b := a; print a, b end", "33");
    prints("var f := func(n) is if n = 0 => return 1; return n * f(n - 1) end; print f(5)", "120");
    refused("var x := x", "E0302");
    refused("var t := {f := func => t}", "E0302");
    refused("var even := func => odd(); var odd := func => even()", "E0302");
    means(
        "var odd; var even := func(n) => n = 0 or odd(n - 1); odd := func(n) => n /= 0 and even(n - 1); print even(7)",
        "false",
    );
}

#[test]
fn closures_capture_variables_by_reference() {
    prints(
        "var make := func(n) => {get := func => n, add := func(by) is n := n + by end}
         var a := make(1), b := make(10), x := 1, read := func => x
         a.add(2); b.add(5); x := 2
         print a.get(), ' ', b.get(), ' ', read()
         var f := func => f, g := f
         f := 7; print ' ', g()",
        "3 15 2 7",
    );
}

#[test]
fn variables_are_new_on_each_entry() {
    prints(
        "var all := [], n := 0
         for i in 1..2 loop all := all + [func => i] end
         for x in {3, 4} loop all := all + [func => x] end
         while n < 2 loop n := n + 1; var own := n + 4; all := all + [func => own] end
         for f in all loop print f() end",
        "123456",
    );
}

#[test]
fn a_function_gives_none_unless_it_returns_a_value() {
    means(
        "var f := func is var x := 1; x := 2 end, g := func is return end; print f(), g()",
        "<none><none>",
    );
    prints(
        "var f := func is for i in 1..9 loop loop if i = 3 => return i; exit end end end; print f()",
        "3",
    );
}

#[test]
fn calls_are_checked_when_they_run() {
    means("var f := func(a) => a; if false => print f(), 1 + 'a', f(1, 2)", "");
    stops("var f := func(a) => a\nf()", "the function takes 1 argument, but is given 0");
    stops("var f := func => 1\nf(1, 2)", "the function takes 0 arguments, but is given 2");
    for (value, found) in
        [("1", "an integer"), ("none", "none"), ("{}", "a tuple"), ("[]", "an array")]
    {
        stops(
            &format!("var f := {value}\nf()"),
            &format!("only a function can be called, but found {found}"),
        );
    }
    prints(
        "var f := func(a, b, c, d, e, f, g, h, i) => a - i + g; print f(1, 2, 3, 4, 5, 6, 7, 8, 9)",
        "-1",
    );
}

#[test]
fn evaluation_goes_from_left_to_right() {
    let say = "var say := func(x) is print x; return x end, all := [func(a, b) => 0]\n";
    means(
        &format!(
            "{say}var x := [say(1) + say(2) * say(3), {{say(4), all[say(1)](say(5), say(6))}}]"
        ),
        "1234156",
    );
    means(&format!("{say}print 'a', say(1), 'b'; for say(2)..say(3) loop exit end"), "a11b23");
    prints(
        "var x := 1, f, bump := func is x := x + 1; f := none; return 0 end
         f := func(a, b, c) => a * 10 + c
         print f(x, bump(), x), ' ', x + bump() + x, ' ', x < 4 + bump(), ' ', [x, bump(), x]",
        "12 5 true [ [1] 4, [2] 0, [3] 5 ]",
    );
}

#[test]
fn an_assignment_evaluates_its_value_first() {
    prints(
        "var i := 1, a := [], t := {x := 0}, old := t
         var next := func is i := i + 1; t := {x := 0}; return i end
         a[i] := next(); a[next()] := i; t.x := next()
         print a, old.x, t.x",
        "[ [2] 2, [3] 2 ]04",
    );
}

#[test]
fn conditions_must_be_booleans() {
    means("if 1 < 2 then print 1 else print 2 end; if false then print 3 else print 4 end", "14");
    stops("if 1 => print 1", "a condition must be a boolean, but found an integer");
    stops("var x\nwhile x loop exit end", "a condition must be a boolean, but found none");
}

#[test]
fn exit_leaves_the_innermost_loop() {
    prints(
        "var i := 0; loop i := i + 1; for j in 1..9 loop if j > i => exit; print j end; if i = 3 => exit end",
        "112123",
    );
    means(
        "var i := 0; while i < 3 loop i := i + 1; print i end; while false loop print 0 end",
        "123",
    );
}

#[test]
fn a_range_includes_both_ends_and_may_count_down() {
    means(
        "for i in 1..0 loop print i end; for i in 5..5 loop print i end; for -1..1 loop print '.' end",
        "105...",
    );
    prints("var n := 3; for i in n - 2..n loop n := 9; print i; i := 7 end", "123");
    prints(
        "var top := 9223372036854775807
         for i in top - 1..top loop print top - i end
         for i in -top..-top - 1 loop print top + i end
         for i in 4611686018427387903..4611686018427387904 loop print ' ', i end",
        "100-1 4611686018427387903 4611686018427387904",
    );
    stops("for 1..2.0 loop exit end", "the ends of a range must be integers, but found a real");
    stops(
        "var s := 'a'\nfor s..2 loop exit end",
        "the ends of a range must be integers, but found a string",
    );
}

#[test]
fn a_loop_over_elements_sees_them_as_they_were() {
    prints(
        "var a := [1, 2]; a[1000] := 4; a[7] := 3
         for x in a loop print x; a[2] := 0; a[8] := 9; x := 0 end
         var t := {b := 5, 6, a := 7}
         for x in t loop print x; t.a := 0 end
         for [] loop print 0 end; for {} loop print 0 end; for a loop print '.' end",
        "1234567.....",
    );
    stops(
        "for 'abc' loop exit end",
        "a loop over elements takes an array or a tuple, but found a string",
    );
    stops(
        "for 3 loop exit end",
        "a loop over elements takes an array or a tuple, but found an integer",
    );
}

#[test]
fn an_error_keeps_the_output_and_names_its_line() {
    let ran = behaviour(
        "t.d",
        "var f := func(x) is\n  print 'in'\n  return [1,\n    x / 0]\nend\nf(1)\nprint 'out'",
        "",
    );
    assert_eq!(
        (&ran.output[..], &ran.errors[..], ran.status),
        (&b"in"[..], &b"t.d:4: division by zero\n"[..], Ok(1))
    );
}

#[test]
fn the_programmers_names_never_meet_the_compilers() {
    prints(
        "var main := func(sum) => sum + 1, _ := func(sum) => sum + 2, library := func(closure) => closure
         var anonymous := func(set) => func(tag) => set + tag, dana_main := func(inf) => inf
         print main(1), _(1), library(4), anonymous(2)(3), dana_main(6)",
        "23456",
    );
}
