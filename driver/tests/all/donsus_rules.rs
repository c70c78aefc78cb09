//! A test for each rule of Donsus that course-notes/reference/languages/donsus.md states.

use crate::rules::Rules;
use crate::support::Sandbox;

const DONSUS: Rules = Rules { file: "t.du", program: str::to_owned };

/// Prints a number, and gives it back.
const P: &str = "def p(n: int) -> int { printf(n, \" \"); return n; }";

#[test]
fn comments_do_not_nest_and_lines_do_not_matter() {
    DONSUS.prints("# printf(1);\n/* /* \n */ printf(\n\"# /*\"\n)\n; printf(2); # end", "# /*2");
    DONSUS.prints("", "");
    DONSUS.prints(";; if (true) { ; printf(1); }; def f() -> void { }; f();", "1");
    DONSUS.rejects("E0103", &["/* open", "printf(\"one);"]);
    DONSUS.rejects("E0220", &["printf(1)", "if (true) { printf(1) }"]);
}

#[test]
fn keywords_and_type_names_are_reserved() {
    DONSUS.prints(
        "it: int = 1; _: int = 2; _a9: int = 3; unary: int = 4; If: int = 5; main: int; break: int; inf: int; nan: int;
         def _(index: int) -> int { a: int[1] = [index]; return a[0]; } def inf(nan: f32) -> f32 { return nan; }
         printf(it, _(_), _a9, unary, If, main, break, inf, nan, inf(0.5));",
        "1234500000.500000",
    );
    let reserved = "if elif else return printf true false while for def int int8 int16 int32 int64 u32 u64 f32 f64 float bool void string";
    reserved.split(' ').for_each(|word| DONSUS.rejects("E0201", &[&format!("{word}: int;")]));
    DONSUS.rejects("E0201", &["a: unary;", "a: void;", "def f(a: void) -> int;", "a: void[];"]);
}

#[test]
fn strings_have_the_escapes_of_c() {
    DONSUS.prints(
        r#"printf("\n\t\r\a\b\e\f\v\"\\\'' %d λ");"#,
        "\n\t\r\x07\x08\x1b\x0c\x0b\"\\'' %d λ",
    );
    DONSUS.rejects("E0104", &[r#"printf("\0");"#, r#"printf("\x41");"#]);
}

#[test]
fn what_other_languages_have_is_refused() {
    DONSUS.rejects(
        "E0101",
        &["printf(1 % 2);", "printf(!true);", "printf(true && true);", "printf(true || true);"],
    );
    DONSUS.rejects("E0101", &["printf('a');", "printf(1e5);", "printf(1.0e5);"]);
    DONSUS.rejects(
        "E0205",
        &["printf(1.);", "printf(.5);", "printf(int(1.0));", "a: int; printf(a++);"],
    );
    DONSUS.rejects(
        "E0208",
        &["while (true) { break; }", "while (true) { continue; }", "a, b: int = 1;"],
    );
    DONSUS.rejects(
        "E0201",
        &["while true { }", "def f() -> int, int;", "printf();", "printf(+1);", "a: int; a;", "1;"],
    );
    DONSUS.rejects("E0403", &["if (1) { }", "while (\"\") { }", "if (false) { } elif (1.0) { }"]);
}

#[test]
fn a_variable_without_a_value_is_zero() {
    DONSUS.prints(
        r#"a: int8; b: u64; c: f64; d: bool; e: string; f: int[]; g: f32[2]; h: string[2]; i: bool[1];
           printf(a, b, c, d, "<", e, f, h, ">", g, h[1] == "", i);
           for 1..2 { n: int; m: int[1]; n++; m[0]++; printf(n, m); }"#,
        "000.000000false<>0.0000000.000000truefalse1111",
    );
    DONSUS.rejects("E0431", &["a: int[2].;"]);
}

#[test]
fn each_pair_of_braces_is_a_scope() {
    DONSUS.prints(
        "a: int = 1; if (true) { printf(a); a: int = a + 1; { a: bool; printf(a); } printf(a); } printf(a);
         def a(a: int) -> int { return a * 7; } printf(a(a));",
        "1false217",
    );
    DONSUS.rejects(
        "E0303",
        &["a: int; a: bool;", "def f(a: int) -> void { a: int; }", "def f(a: int, a: int) -> int;"],
    );
    DONSUS.rejects(
        "E0303",
        &["def f() -> void { } def f(a: int) -> void { }", "for i: 1..2 { i: int; }"],
    );
    DONSUS.rejects(
        "E0301",
        &["a = 1;", "f();", "if (true) { a: int; } a = 1;", "{ def f() -> void { } } f();"],
    );
    DONSUS.rejects("E0302", &["a: int = a;", "def f() -> int { return a; } a: int;"]);
}

#[test]
fn a_function_is_visible_in_its_whole_block() {
    DONSUS.prints(
        "printf(even(7));
         def even(n: int) -> bool { if (n == 0) { return true; } return odd(n - 1); }
         def odd(n: int) -> bool { return other(); def other() -> bool { if (n == 0) { return false; } return even(n - 1); } }
         if (true) { printf(even(1)); def even(n: int) -> int { return 5; } }",
        "false5",
    );
}

#[test]
fn a_nested_function_shares_the_variables_above_it() {
    DONSUS.prints(
        "total: f64;
         def outer(n: int8) -> void {
             for i: 1..2 { def inner() -> void { def deep() -> void { n++; total += 0.5; printf(i); } deep(); } inner(); }
             if (n < 4) { outer(n); }
             printf(n);
         }
         outer(0); printf(total);",
        "1212422.000000",
    );
}

#[test]
fn an_early_call_sees_zeros() {
    DONSUS.prints(
        r#"for 1..2 {
               show(); n: int = 7; s: string = "s"; a: int[2]. = [1, 2]; d: string[] = ["d"]; z: int; show();
               def show() -> void { printf(n, s, a, d, z, " "); z = 9; }
           }"#,
        "0000 7s12d0 0000 7s12d0 ",
    );
}

#[test]
fn a_prototype_may_be_followed_by_one_matching_definition() {
    DONSUS.prints(
        "def f(a: int) -> int; g() -> void; h(a: float, b: int[]) -> bool; printf(f(1)); g();
         def f(b: int32) -> int { return b + 1; } def g() -> void { printf(3); }",
        "23",
    );
    DONSUS.rejects(
        "E0305",
        &[
            "f() -> int; f();",
            "f() -> int; def f() -> void { }",
            "f(a: u32) -> void; def f(a: int) -> void { }",
        ],
    );
    DONSUS.rejects("E0305", &["f() -> void; { def f() -> void { } } f();"]);
    DONSUS.rejects("E0303", &["f() -> int; f() -> int;", "def f() -> void { } f() -> void;"]);
    DONSUS.rejects("E0303", &["f() -> void; def f() -> void { } def f() -> void { }"]);
}

#[test]
fn every_path_returns_what_the_function_promises() {
    DONSUS.prints(
        "def sign(n: int) -> int8 { if (n < 0) { return -1; } elif (n == 0) { return 0; } else { return 1; } }
         def stop() -> void { for 1..9 { printf(it); if (it == 2) { return; } } }
         sign(1); printf(sign(-5), sign(0), sign(5)); stop();",
        "-10112",
    );
    let bodies = [
        "",
        "if (true) { return 1; }",
        "while (true) { return 1; }",
        "def g() -> int { return 1; }",
    ];
    bodies
        .iter()
        .for_each(|body| DONSUS.rejects("E0430", &[&format!("def f() -> int {{ {body} }}")]));
    DONSUS.rejects(
        "E0406",
        &["def f() -> void { return 1; }", "def f() -> int { return; }", "return;"],
    );
    DONSUS.rejects("E0406", &["def f() -> void { } printf(f());"]);
    DONSUS.rejects("E0401", &["def f() -> int { return true; }", &format!("{P} p(1.0);")]);
    DONSUS.rejects("E0404", &[&format!("{P} p();"), &format!("{P} p(1, 2);")]);
}

#[test]
fn a_literal_takes_the_type_that_its_place_wants() {
    DONSUS.prints(
        r#"a: int64 = 2147483647 + 1; b: int8 = (100 + 100) / 2; c: u64 = 18446744073709551615; d: f64 = 1.0 / 3.0 * 100.0;
           def f(n: int64) -> int64 { return n + 65536 * 65536; }
           printf(a, " ", b, " ", 1 + c, " ", d, " ", 1.0 / 3.0 * 100.0, " ", f(65536 * 65536), " ", 2147483647 + 1, " ");
           a = 3000000000; b = 127; a = a + (b + 1); e: int64[] = [4000000000]; printf(a, " ", e, " ", [b, 1 + 127], 5000000000 > a);"#,
        "2147483648 -28 0 33.333333 33.333336 8589934592 -2147483648 2999999872 4000000000 127-128true",
    );
    DONSUS.prints(
        "a: int8 = -128; b: int64 = -9223372036854775808; printf(a, b, -2147483648, 007);",
        "-128-9223372036854775808-21474836487",
    );
    DONSUS.rejects(
        "E0432",
        &[
            "a: int8 = 128;",
            "a: int8 = -129;",
            "a: int16 = 32768;",
            "a: u32 = -1;",
            "a: u32 = 4294967296;",
        ],
    );
    DONSUS.rejects(
        "E0432",
        &[
            "printf(2147483648);",
            "a: int8; printf(a + 128);",
            &format!("printf(1{}.0);", "0".repeat(39)),
        ],
    );
    DONSUS.rejects("E0106", &["a: u64 = 18446744073709551616;"]);
    DONSUS.rejects("E0401", &["a: f32 = 1;", "a: int = 1.0;"]);
}

#[test]
fn numbers_widen_and_nothing_else_converts() {
    let types = ["int8", "int16", "int", "int64", "u32", "u64", "f32", "f64", "bool", "string"];
    let widenings =
        "int8>int16 int8>int int8>int64 int16>int int16>int64 int>int64 u32>u64 u32>int64 f32>f64";
    let widens =
        |from, to| from == to || widenings.split(' ').any(|it| it == format!("{from}>{to}"));
    for (from, to) in types.iter().flat_map(|&from| types.map(|to| (from, to))) {
        if !widens(from, to) {
            DONSUS.rejects("E0401", &[&format!("a: {from}; b: {to} = a;")]);
        }
        if !widens(from, to) && !widens(to, from) {
            DONSUS.rejects("E0402", &[&format!("a: {from}; b: {to}; printf(a == b);")]);
        }
    }
    DONSUS.prints(
        r#"a: int8 = -1; b: int16 = a; c: int32 = b; d: int = a; e: int64 = c; f: u32 = 4294967295; g: u64 = f; h: float = 0.1; i: f64 = h;
           printf(b, c, d, e, " ", f + e, " ", g + f, " ", a * e, b + a, " ", i * 1000000000.0, h == i);"#,
        "-1-1-1-1 4294967294 8589934590 1-2 100000001.490116true",
    );
}

#[test]
fn operators_bind_as_in_arithmetic_and_group_to_the_left() {
    DONSUS.prints(
        r#"a: int[] = [3]; printf(2 + 3 * 4, " ", 20 - 3 - 2, " ", 100 / 5 / 2, " ", -a[0] + 1, " ", - -a[0], " ");
           printf(1 + 1 == 2, 1 < 2 == true, 1 == 2 != true, (1 + 2) * -3);"#,
        "14 15 10 -2 3 truetruetrue-9",
    );
    DONSUS.rejects(
        "E0402",
        &[
            "printf(1 < 2 < 3);",
            "printf(true == 1 < 2);",
            "a: u32; printf(-a);",
            "a: u64 = -(1 + 1);",
        ],
    );
}

#[test]
fn evaluation_goes_from_left_to_right() {
    DONSUS.prints(
        &format!("{P} a: int[] = [p(1), p(2) - p(3)]; a[p(0)] += p(4); printf(p(5), p(6), a);"),
        "1 2 3 0 4 5 6 565-1",
    );
    DONSUS.prints(
        "n: int = 1; def bump() -> int { n *= 2; return n; } printf(n, n + bump(), n); n += bump(); printf(n / bump(), n);
         a: int[] = [1]; def swap() -> int { a = [7, 8]; return 1; } a[0] += swap(); printf(a); a = []; a[1] = swap(); printf(a);",
        "1320122871",
    );
}

#[test]
fn strings_join_and_compare_by_content() {
    DONSUS.prints(
        r#"a: string = "ab"; b: string = "a"; c: string = b; b += "b"; printf(a == b, a != b, c, a + "" + b, a == c, a == "ac", "" + "" == "");"#,
        "truefalseaababfalsefalsetrue",
    );
    let bad = [
        r#""a" < "b""#,
        r#""a" - "b""#,
        r#""a" + 1"#,
        "true + true",
        "true < false",
        "-true",
        "[1] == [1]",
        "[1] + [1]",
        r#""a"[0]"#,
    ];
    bad.iter().for_each(|bad| DONSUS.rejects("E0402", &[&format!("printf({bad});")]));
}

#[test]
fn assignments_take_a_variable_or_an_element() {
    DONSUS.prints(
        r#"a: int = 1; a += 9; a -= 2; a *= 3; a /= 5; a++; a++; a--; b: f32[1] = [1.0]; b[0] /= 4.0; c: int8[1]; c[0]--;
           s: string[1]; s[0] += "x"; printf(a, b, c, s);"#,
        "50.250000-1x",
    );
    DONSUS.rejects(
        "E0402",
        &[
            "a: f32; a++;",
            "a: string; a--;",
            "a: string; a -= a;",
            "a: bool; a += a;",
            "a: int[]; a += a;",
        ],
    );
    DONSUS.rejects("E0401", &["a: int; b: int64; a += b;"]);
    DONSUS.rejects("E0405", &["f() = 1;", "f()[0] = 1;"]);
}

#[test]
fn any_integer_is_an_index_and_a_bad_one_is_an_error() {
    DONSUS.prints(
        "a: int16[] = [5, -6]; b: int8 = 1; c: u32 = 1; d: int64 = 1; e: u64; def f() -> int16[2] { return [7, 8]; }
         printf(a[b], a[c], a[d], a[e], f()[1], [1, 2][0]);",
        "-6-6-6581",
    );
    for index in [
        "int = 2",
        "int8 = -1",
        "u32 = 4294967295",
        "int64 = 4294967296",
        "u64 = 9223372036854775808",
    ] {
        DONSUS.stops(
            &format!("a: int[] = [1, 2]; i: {index}; printf(1);\nprintf(a[i]);"),
            "1",
            "2: array index out of bounds",
        );
    }
    DONSUS.stops("a: int[2];\na[2] = 1;", "", "2: array index out of bounds");
    DONSUS.stops("a: int[];\na[0]++;", "", "2: array index out of bounds");
    DONSUS.rejects("E0401", &["a: int[1]; printf(a[0.0]);", "a: int[1]; a[true] = 1;"]);
}

#[test]
fn a_sized_array_has_exactly_its_length() {
    DONSUS.prints("a: int[2]. = [1, 2]; b: int[2] = a; c: int[] = b; d: int[0] = []; c = [3, 4, 5]; printf(c, d); c = d; b = [6, 7]; printf(c, b);", "34567");
    DONSUS.rejects(
        "E0401",
        &[
            "a: int[2] = [1];",
            "a: int[2]. = [1, 2, 3];",
            "a: int[] = [1]; b: int[1] = a;",
            "a: int = [1];",
        ],
    );
    DONSUS.rejects(
        "E0401",
        &[
            "a: int8[1]; b: int[] = a;",
            "a: int[] = 1;",
            "a: int[] = [true];",
            "printf([[1]]);",
            "printf([]);",
        ],
    );
    DONSUS.rejects("E0201", &["n: int; a: int[n];", "a: int[1][1];", "a: int[].;"]);
    DONSUS.rejects("E0502", &["a: int[200000000];", "a: int8[99999999999];"]);
}

#[test]
fn a_static_array_never_changes() {
    for change in [
        "a[0] = 2;",
        "a = [2];",
        "a[0]++;",
        "a[0] += 1;",
        "def f(b: int[1].) -> void { b[0] = 1; }",
    ] {
        DONSUS.rejects("E0431", &[&format!("a: int[1]. = [1]; {change}")]);
    }
}

#[test]
fn arrays_are_values() {
    DONSUS.prints(
        r#"a: int[] = [1]; b: int[] = a; c: int[1]; c = [2]; b = c; c[0] = 3; a[0] = 4; printf(a, b, c, " ");
           def change(x: int[]) -> int[] { x[0]++; return x; } printf(change(a), a, " ");
           def same(x: int[]) -> int[] { return x; } b = same(a); a[0] = 6; printf(b, " ");
           def outer() -> int[1] { return c; } b = outer(); c[0] = 7; printf(b, " ");
           def keep(x: int[]) -> void { b = x; } keep(a); a[0] = 8; printf(b, " ");
           g: string[] = ["g"]; def behind(x: string[]) -> string { g[0] += "!"; return x[0]; } printf(g, behind(g), g);"#,
        "423 54 4 3 6 ggg!",
    );
}

#[test]
fn an_array_that_nobody_changes_is_passed_without_a_copy() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "t.du",
        "def f(x: int[]) -> int[] { y: int[1]; y[0] = x[0]; return y; } a: int[9]; a[0] = 1; printf(f(a));",
    );
    assert!(!sandbox.driver(&["--dump-after=copies", "t.du"]).success().contains("(copy"));
}

#[test]
fn a_range_includes_its_end_and_is_evaluated_once() {
    DONSUS.prints(
        "for n: 2..10 { printf(n); } for 3..2 { printf(0); } for -1..-1 { printf(it); }",
        "2345678910-1",
    );
    DONSUS.prints(
        &format!(
            "{P} n: int = 3; for p(1)..p(n) {{ n++; printf(it); }} for n: n..n {{ printf(n); }}"
        ),
        "1 3 1236",
    );
    DONSUS.prints(
        r#"a: int8 = 126; for a..127 { printf(it + 1, " "); } b: u32 = 4294967295; for b - 1..b { printf(it, " "); }
           c: int64 = 127; for a..c { printf(it + 1); }"#,
        "127 -128 4294967294 4294967295 127128",
    );
    DONSUS.rejects("E0431", &["for 1..2 { it = 1; }", "for i: [1] { i++; }"]);
    DONSUS.rejects("E0401", &["for 1.0..2.0 { }", "for 3 { }", "for \"ab\" { }"]);
    DONSUS.rejects("E0301", &["for i: 1..2 { } printf(i);", "for i: 1..2 { printf(it); }"]);
}

#[test]
fn an_array_loop_sees_the_elements_as_they_were() {
    DONSUS.prints(
        r#"a: int[] = [1, 2]; for a { a[1] = 9; printf(it); } for x: a { a = []; for ["p", "q"] { printf(x, it); } }
           for a { printf(it); } for 1..2 { for [0.5] { printf(it); } printf(it); }"#,
        "121p1q9p9q0.50000010.5000002",
    );
    DONSUS.prints(
        "n: int = 3; while (n > 0) { printf(n); n--; } while (false) { printf(n); }",
        "321",
    );
}

#[test]
fn printf_adds_nothing() {
    DONSUS.prints(
        r#"z: f64; printf("%d", 1, true, false, 4.5, 32.3, [1, 2], [true], " ", 1.0 / z, -1.0 / z, z / z, -(z / z), -z, " ");
           big: f64 = 100000000000000000000000.0; printf(big, " ", 0.0000005 + z, " ", 0.0078125, " ", 0.9999999 + z);"#,
        "%d1truefalse4.50000032.29999912true inf-infnannan-0.000000 99999999999999991611392.000000 0.000000 0.007812 1.000000",
    );
}

#[test]
fn only_an_integer_cannot_be_divided_by_zero() {
    for ty in ["int8", "int", "u64"] {
        DONSUS.stops(&format!("a: {ty}; printf(1);\na /= a;"), "1", "2: division by zero");
    }
    DONSUS.stops("printf(1 / 0);", "", "1: division by zero");
}

#[test]
fn long_programs_are_ordinary_and_deep_ones_are_refused() {
    let sandbox = Sandbox::new();
    let run = |source: String| sandbox.write("t.du", source).driver(&["run", "t.du"]);
    let arms: String = (1..3000).map(|n| format!(" elif (a == {n}) {{ printf({n}); }}")).collect();
    assert_eq!(
        run(format!("a: int = 2999; if (a == 0) {{ }}{arms} printf({}a);", "1 + ".repeat(3000)))
            .success(),
        "29995999"
    );
    assert_eq!(
        run(format!("{}printf(7);{}", "if (true) {".repeat(1000), "}".repeat(1000))).success(),
        "7"
    );
    for opening in ["(", "- ", "[", "f(", "a[", "1 + "] {
        run(format!("printf({}", opening.repeat(30_000))).fails(1, "E0501");
    }
    for opening in ["{", "for a {", "def f() -> void {"] {
        run(opening.repeat(30_000)).fails(1, "E0501");
    }
}
