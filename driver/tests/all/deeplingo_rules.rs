//! A test for each rule of DeepLingo that course-notes/reference/languages/deeplingo.md states.

use crate::rules::{Rules, verifier_refuses};
use crate::support::Sandbox;

const PROGRAM: Rules = Rules { file: "t.deep", program: str::to_owned };

/// The body of `main`, with three variables, and `p` to print a number and give it back.
const BODY: Rules = Rules {
    file: "t.deep",
    program: |body| {
        format!("main() {{ var a, b, c; {body}\n}}\np(n) {{ printi(n); printc(' '); return n; }}")
    },
};

#[track_caller]
fn values(cases: &[(&str, i32)]) {
    let body: String = cases.iter().map(|(expression, _)| format!("p({expression});")).collect();
    BODY.prints(&body, &cases.iter().map(|(_, value)| format!("{value} ")).collect::<String>());
}

#[test]
fn comments_do_not_nest_and_do_not_start_in_strings() {
    BODY.prints(
        "/* /* \n */ p(1); // p(2); /* \n prints(\"/* // */\"); /**/ /***/ p(3);",
        "1 /* // */3 ",
    );
    PROGRAM.prints("main() { } // the end", "");
    PROGRAM.rejects("E0103", &["main() { } /* open", "main() { } /*/"]);
    BODY.rejects("E0201", &["/* /* */ */"]);
}

#[test]
fn names_start_with_a_letter_and_seven_are_reserved() {
    let long = "x".repeat(5000);
    PROGRAM.prints(
        &format!("var n, N, n_2, If, while, true, {long}; main() {{ n = 1; N = 2; {long} = 3; printi(n + N + {long} + n_2 + If + while + true); }}"),
        "6",
    );
    PROGRAM
        .prints("while(n) { printi(n); } elif() { } main() { while(1); if (0) { } elif(); }", "1");
    PROGRAM.rejects("E0101", &["var _a; main() { }", "var ñ; main() { }"]);
    for keyword in ["break", "else", "elseif", "if", "loop", "return", "var"] {
        PROGRAM.rejects("E0201", &[&format!("var {keyword};\nmain() {{ }}")]);
    }
}

#[test]
fn a_minus_is_an_operator_but_counts_toward_the_range_of_a_literal() {
    values(&[
        ("a-1", -1),
        ("5 - -1", 6),
        ("-2147483648", i32::MIN),
        ("2147483647", i32::MAX),
        ("0010", 10),
    ]);
    BODY.rejects(
        "E0106",
        &["a = 2147483648;", "a = -(2147483648);", "a = a-2147483648;", "a = -2147483649;"],
    );
    BODY.rejects("E0205", &["a = a--1;", "a = --a;", "--a;", "a = b++;"]);
}

#[test]
fn a_character_is_its_code_point() {
    values(&[
        (r"'\n'", 10),
        (r"'\r'", 13),
        (r"'\t'", 9),
        (r"'\\'", 92),
        (r"'\''", 39),
        (r#"'\"'"#, 34),
    ]);
    values(&[
        ("'\"'", 34),
        ("'λ'", 955),
        ("'😀'", 0x1f600),
        (r"'\u10fFFf'", 0x10ffff),
        (r"'\u00D800'", 0xd800),
    ]);
    BODY.rejects("E0105", &["a = '';", "a = 'ab';"]);
    BODY.rejects(
        "E0104",
        &[r"a = '\0';", r"a = '\u0041';", r"a = '\u110000';", r#"a = "\u+00041";"#],
    );
    BODY.rejects("E0103", &["a = 'x;", "a = \"one;"]);
}

#[test]
fn a_string_is_a_list_of_code_points() {
    values(&[
        (r#"size("")"#, 0),
        (r#"size("é'😀\u0000411")"#, 5),
        (r#"get("é\u00DFFF\u00D7FF", 1)"#, 0xdfff),
    ]);
    BODY.prints(
        r#"prints("\u0003BB\t\"😀\""); prints([104, 'i']); printc(8364); println();"#,
        "λ\t\"😀\"hi€\n",
    );
}

#[test]
fn variables_come_before_statements_and_have_no_initialiser() {
    PROGRAM.prints(
        "var a; var b, c; main() { var d; var e, f; ; ; printi(a + b + c + d + e + f); }",
        "0",
    );
    BODY.rejects("E0209", &["a = 1; var d;", "; var d;", "loop { var d; }"]);
    BODY.rejects(
        "E0201",
        &["var d = 1;", "var;", "return;", "a;", "1;", "{ }", "if (a) p(1);", "p(1,);"],
    );
    BODY.rejects("E0208", &["if (a) { } else if (b) { }"]);
    PROGRAM.rejects("E0201", &["main() { };", "main(a,) { }"]);
}

#[test]
fn operators_bind_as_in_c_and_group_to_the_left() {
    values(&[
        ("2 + 3 * 4", 14),
        ("20 - 3 - 2", 15),
        ("100 / 5 / 2", 10),
        ("2 * 7 % 4", 2),
        ("-2 * -+3", 6),
    ]);
    values(&[
        ("3 > 2 > 1", 42),
        ("1 < 2 < 3", 0),
        ("42 == 1 < 2", 42),
        ("1 == 1 == 42", 42),
        ("!0 + 1", 43),
    ]);
    values(&[
        ("42 || 0 && 0", 42),
        ("(42 || 0) && 0", 0),
        ("1 + 1 == 2 && 7", 7),
        ("- -5", 5),
        ("!!42", 42),
    ]);
}

#[test]
fn only_42_is_true() {
    let choose = "f(n) { if (n) { printi(1); } elseif (n + 1) { printi(2); } elseif (n + 1) { } else { printi(3); } }";
    PROGRAM.prints(&format!("{choose} main() {{ f(42); f(41); f(1); f(0); f(-42); }}"), "12333");
    values(&[
        ("1 == 1", 42),
        ("1 != 1", 0),
        ("-1 < 0", 42),
        ("0 <= 0", 42),
        ("0 > 0", 0),
        ("0 >= -1", 42),
    ]);
}

#[test]
fn and_and_or_short_circuit_and_give_their_right_side_unchanged() {
    values(&[
        ("42 && 7", 7),
        ("7 && 42", 0),
        ("7 || 5", 5),
        ("42 || 5", 42),
        ("!7", 42),
        ("!42", 0),
    ]);
    BODY.prints(
        "a = p(1) && p(2); a = p(42) || p(3); if (p(42) && p(4) || !p(5)) { p(6); }",
        "1 42 42 4 5 6 ",
    );
}

#[test]
fn a_program_has_one_main_without_parameters() {
    PROGRAM.prints("var n; main() { n++; if (n < 4) { main(); } printi(n); }", "4444");
    PROGRAM.rejects("E0320", &["var main;", "f() { }", "// nothing"]);
    PROGRAM.rejects("E0407", &["main(a) { }"]);
}

#[test]
fn globals_and_functions_are_visible_everywhere() {
    PROGRAM.prints(
        "main() { late = 7; printi(even(late)); }
         even(n) { if (n == 0) { return 42; } return odd(n - 1); }
         odd(n) { if (n == 0) { return late; } return even(n - 1); }
         var late;",
        "7",
    );
    PROGRAM.rejects(
        "E0301",
        &["main() { a = 1; }", "main() { f(); }", "f(a) { } main() { return a; }"],
    );
}

#[test]
fn variables_and_functions_have_separate_names_and_locals_hide_globals() {
    PROGRAM.prints(
        "var f, size, global, x;
         f(f) { var size; size = f + 1; return size; }
         global(x) { return x; }
         main() { var main; f = 10; size = [0, 0]; x = 5; printi(f(1) + f + size(size) + main + global(global) + x); }",
        "19",
    );
    PROGRAM.rejects("E0304", &["var f; main() { f(); }", "main() { return main; }"]);
}

#[test]
fn nothing_is_defined_twice() {
    let twice = [
        "var a, a;",
        "var a; var a;",
        "f() { } f(a) { }",
        "f(a, a) { }",
        "f(a) { var a; }",
        "get(a, b) { }",
    ];
    twice.iter().for_each(|it| PROGRAM.rejects("E0303", &[&format!("{it} main() {{ }}")]));
}

#[test]
fn a_call_has_an_argument_for_each_parameter() {
    BODY.rejects(
        "E0404",
        &["p();", "p(1, 2);", "println(1);", "readi(1);", "reads(1);", "set(0, 0);", "add(0);"],
    );
    BODY.rejects("E0404", &["printi();", "printc();", "prints();", "new();", "size();", "get(0);"]);
    PROGRAM.prints(
        "f(a, b, c, d, e, f, g, h) { a++; return a + h * g; } main() { printi(f(1, 2, 3, 4, 5, 6, 7, 8)); }",
        "58",
    );
}

#[test]
fn break_leaves_the_innermost_loop() {
    BODY.prints(
        "loop { loop { b++; if (b % 2 == 0) { break; } } a++; if (a == 3) { break; } } p(b);",
        "6 ",
    );
    BODY.rejects("E0306", &["break;", "loop { } break;", "if (a) { break; }"]);
}

#[test]
fn locals_start_at_zero_and_so_does_a_result() {
    PROGRAM.prints("f() { var n; n++; printi(n); } main() { printi(f()); printi(f()); }", "1010");
    BODY.prints(
        "a = [0]; p(printi(1) + printc(50) + prints(\"3\") + println() + add(a, 1) + set(a, 0, 1));",
        "123\n0 ",
    );
}

#[test]
fn evaluation_goes_from_left_to_right() {
    BODY.prints("a = p(1) - p(2) / p(3); a = [p(4), p(5)]; set(a, p(0), p(6));", "1 2 3 4 5 0 6 ");
    let bump = "var n; bump() { n++; return n; } f(a, b) { printi(a); printi(b); }";
    PROGRAM.prints(
        &format!("{bump} main() {{ f(n, bump()); f(n + bump(), n / bump()); f(get([n, bump()], 0), n); }}"),
        "013034",
    );
}

#[test]
fn division_truncates_and_a_remainder_has_the_sign_of_the_dividend() {
    values(&[
        ("-7 / 2", -3),
        ("7 / -2", -3),
        ("-7 % 2", -1),
        ("7 % -2", 1),
        ("7 / -1", -7),
        ("-2147483648 % -1", 0),
    ]);
    BODY.reads(
        "a = readi(); b = readi(); p(a % b); p((a + 1) / b);",
        "-2147483648\n-1",
        "0 2147483647 ",
    );
    BODY.stops("p(1);\na = 1 / a;", "1 ", "2: division by zero");
    BODY.stops("a = 1 % 0;", "", "1: division by zero");
}

#[test]
fn overflow_is_an_error_at_run_time() {
    for overflow in [
        "b = 2147483647 + 1",
        "b = a - 1",
        "b = 65536 * 32768",
        "b = -a",
        "b = a / -1",
        "b = a / c",
        "a--",
        "b++",
    ] {
        BODY.stops(
            &format!("a = -2147483648; b = p(2147483647); c = -1;\n{overflow};"),
            "2147483647 ",
            "2: integer overflow",
        );
    }
    values(&[("-65536 * 32768", i32::MIN), ("-2147483647 - 1", i32::MIN)]);
}

#[test]
fn handles_count_from_zero_and_each_literal_is_a_new_list() {
    BODY.prints(
        r#"p(new(1)); p(""); p([[], "x"]); p(get(4, 0)); p(get(3, 0)); p(reads());"#,
        "0 1 4 2 120 5 ",
    );
    BODY.prints(r#"loop { a = "x"; c = [1]; add(a, 'y'); prints(a); p(get(c, 0)); set(c, 0, 5); b++; if (b == 2) { break; } }"#, "xy1 xy1 ");
}

#[test]
fn lists_start_as_zeros_and_grow() {
    BODY.prints("a = new(2); loop { add(a, b); c = [b]; b++; if (b == 100) { break; } } p(size(a)); p(get(a, 1)); p(get(a, 101)); p(get(50, 0));", "102 0 99 49 ");
    let grow = "grow(list) { var n; loop { add(list, new(0)); n++; if (n == 20) { return n; } } }";
    PROGRAM.prints(
        &format!("{grow} main() {{ set([], 5, grow(0)); printi(get(0, grow(0) - 15)); }}"),
        "20",
    );
}

#[test]
fn a_bad_handle_index_or_size_is_an_error() {
    for call in ["size(1)", "get(-1, 0)", "set(1, 0, 0)", "add(1, 0)", "prints(-1)"] {
        BODY.stops(&format!("a = [7];\n{call};"), "", "2: no list has this handle");
    }
    BODY.stops("size(0);", "", "1: no list has this handle");
    for call in ["get(a, 1)", "get(a, -1)", "set(a, 1, 0)", "get([], 0)"] {
        BODY.stops(&format!("a = [7];\n{call};"), "", "2: array index out of bounds");
    }
    BODY.stops("new(-1);", "", "1: the length is negative");
}

#[test]
fn only_characters_can_be_printed_as_characters() {
    for call in [
        "printc(-1)",
        r"printc('\u00D800')",
        "printc(1114112)",
        "prints(['a', -1])",
        r#"prints("a\u00DC00")"#,
    ] {
        BODY.stops(&format!("p(1); {call};"), "1 ", "1: no character has this code");
    }
}

#[test]
fn readi_skips_lines_that_are_not_one_number() {
    let input = "\n1 2\nx\n3x\n2147483648\n-\n- 4\n99999999999999999999999\n \t+05 \r\n-2147483648\nrest\n7";
    BODY.reads(
        "p(readi()); p(readi()); prints(reads()); p(readi());",
        input,
        "5 -2147483648 rest7 ",
    );
    BODY.stops("readi();", "", "1: expected a number");
}

#[test]
fn reads_gives_a_line_without_its_ending() {
    BODY.reads(
        "loop { p(size(reads())); a++; if (a == 6) { break; } }",
        "é😀\r\n\n a\rb \nlast",
        "2 0 5 4 0 0 ",
    );
}

#[test]
fn the_result_of_main_is_the_exit_status() {
    for (result, status) in [("7", 7), ("-1", 255), ("256", 0)] {
        assert_eq!(
            BODY.run(&format!("p(1); return {result};"), ""),
            ("1 ".into(), String::new(), Ok(status))
        );
    }
}

#[test]
fn long_programs_are_ordinary_and_deep_ones_are_refused() {
    let sandbox = Sandbox::new();
    let run =
        |body: String| sandbox.write("t.deep", (BODY.program)(&body)).driver(&["run", "t.deep"]);
    let arms: String = (1..3000).map(|n| format!(" elseif (a == {n}) {{ b = {n}; }}")).collect();
    assert_eq!(
        run(format!("a = 2999; if (a == 0) {{ }}{arms} p(b{});", " + 1".repeat(3000))).success(),
        "5999 "
    );
    assert_eq!(run(format!("p({}7{});", "(".repeat(1000), ")".repeat(1000))).success(), "7 ");
    for opening in ["a = (", "a = !", "a = [", "p(", "loop {", "if (a) {", "a = 1 +"] {
        let repeated = opening.trim_start_matches("a = ").repeat(30_000);
        run(format!("{opening}{repeated}")).fails(1, "E0501");
    }
}

#[test]
fn the_verifiers_refuse_what_later_passes_could_not_take() {
    let source =
        "var g; f(a) { loop { break; } return a + g; } main() { if (f(1)) { println(); } }";
    verifier_refuses(
        "t.deep",
        source,
        "parse",
        &[("f(a)", "f(a.b)", "has a dot"), ("when (call f 1)", "else", "at least one arm")],
    );
    verifier_refuses(
        "t.deep",
        source,
        "loop-labels",
        &[
            ("(call f 1)", "(call f f.a)", "no variable called `f.a`"),
            ("(call f 1)", "(call f)", "takes 0 argument"),
            ("(call println)", "(call get 1)", "takes 1 argument"),
            ("function f(", "function get(", "two functions"),
            ("f.a", "global.g", "two variables"),
            ("global.g", "_.lists", "kept for `desugar`"),
            ("function main", "function other", "no `main`"),
            ("break loop", "break other", "not inside a loop"),
        ],
    );
}
