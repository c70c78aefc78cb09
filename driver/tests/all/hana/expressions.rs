//! Operators, objects, and the run-time errors that they can end in.

use super::check::{does, prints, rejected, stop, values};
use crate::support::Sandbox;

#[test]
fn evaluation_is_from_left_to_right() {
    let source = "int say(int n) { print(n); return n; } int[] a = new int[3]; int[] row() { print('r'); return a; }
        row()[say(1)] = say(2) + say(3) * say(4); int[][] m = new int[say(2)][say(3)]; print(a[say(0)...say(1)]);";
    prints(source, "r12342301[0, 14]");
    let declarations = "int x = 1; int bump() { return ++x; } int[] a = new int[]{7}; int swap() { a = new int[]{8}; return 0; }
        string s = \"s\"; string change() { s = \"t\"; return s; }";
    values(
        declarations,
        &[
            ("x + bump() + x", "5"),
            ("x, x++, x", "223"),
            ("a[swap()]", "7"),
            ("s + change()", "st"),
        ],
    );
    prints("int[] a = new int[2]; int i; a[i] = ++i; a[i++]++; print(a, i);", "[1, 1]2");
}

#[test]
fn operands_are_all_evaluated_before_one_is_found_to_be_null() {
    let declarations = "int one() { print(1); return 1; } string s = null; ";
    for expression in ["s[one()]", "s + $one()", "substring(s, one(), 1)", "s[0...one()]"] {
        does(
            &format!("{declarations}print({expression});"),
            "",
            ("1", "t.hana:1: use of null\n", 1),
        );
    }
}

#[test]
fn integers_wrap_at_32_bits() {
    let table = [
        ("max + 1, max * 2, -min", "-2147483648-2-2147483648"),
        ("min / -1, min % -1", "-21474836480"),
        ("-7 / 2, -7 % 2, 7 % -2", "-3-11"),
        ("-8 >> 1, 1 << 33, 1 << -1, -1 >> 32", "-42-2147483648-1"),
        ("~5, 6 & 3, 6 | 3, 6 ^ 3", "-6275"),
    ];
    values("int max = 2147483647; int min = -max - 1;", &table);
    stop(&["int z; print(1 / z);", "print(1 % 0);"], "division by zero");
}

#[test]
fn reals_follow_ieee() {
    let table = [
        ("1 / 2, 1 / 2.0, 1.0 * 2", "00.52.0"),
        ("1 / zero, -1 / zero, nan, -zero", "Infinity-InfinityNaN-0.0"),
        ("nan == nan, nan != nan, nan < 1, nan >= 1, !(nan < 1)", "falsetruefalsefalsetrue"),
        ("0.1 + 0.2", "0.30000000000000004"),
        ("1.0e21, 1.5e-7", "1000000000000000000000.00.00000015"),
        ("2147483647 + 1.0, 1 == 1.0, 2 > 1.5", "2147483648.0truetrue"),
    ];
    values("real zero; real nan = zero / zero;", &table);
}

#[test]
fn operators_take_only_their_own_types() {
    let wrong = [
        "1.0 % 2",
        "1 << 1.0",
        "true & true",
        "~1.0",
        "-'a'",
        "!1",
        "1 && true",
        "'a' + 1",
        "'a' - 'b'",
        "\"a\" + 1",
        "\"a\" + 'b'",
        "\"a\" + null",
        "true < false",
        "'a' < 1",
        "a < a",
        "\"a\" < null",
        "E::A < F::A",
        "E::A == F::A",
        "1 == \"1\"",
        "'a' == 97",
        "1 == null",
        "E::A == null",
        "a == new real[0]",
        "#1",
        "#null",
        "true ? 1 : 'a'",
        "true ? null : 1",
        "n[0]",
        "n[0...1]",
    ];
    for expression in wrong {
        rejected(
            "E0402",
            &[&format!("enum E {{A}} enum F {{A}} int[] a; int n; print({expression});")],
        );
    }
    rejected(
        "E0401",
        &["int[] a; print(a[1.0]);", "int[] a; print(a[0...'a']);", "print(new int[1.0]);"],
    );
}

#[test]
fn logic_and_choice_evaluate_only_what_they_need() {
    let table = [
        ("false && say(), true || say(), true && say()", "!falsetruetrue"),
        ("true ? 1 : 1 / 0, false ? 1 : 2.5, true ? 1 : 2.5", "12.51.0"),
        ("true ? null : \"s\", false ? null : \"s\", say() ? null : null", "!nullsnull"),
    ];
    values("boolean say() { print('!'); return true; }", &table);
}

#[test]
fn ordering_and_equality() {
    let table = [
        (
            r#""ab" < "b", "a" < "ab", "b" <= "B", "" >= "", "\FFFF;" < "\10000;""#,
            "truetruefalsetruetrue",
        ),
        ("'a' < 'b', E::Z < E::A, E::A == E::A, true != false", "truetruetruetrue"),
        (
            r#""a" + "b" == "ab", "a" != "b", "" == none, none == none, none == null, null == null"#,
            "truetruefalsetruetruetrue",
        ),
        (
            "a == a, a == a[0...0], new S{} == new S{}, new int[0] == new int[0], null != a",
            "truefalsefalsefalsetrue",
        ),
    ];
    values("enum E {Z, A} struct S {} string none = null; int[] a = new int[1];", &table);
}

#[test]
fn steps_give_the_old_or_the_new_value() {
    values(
        "int x; struct S { int n; } S s = new S{0};",
        &[("x++, ++x, x--, --x", "0220"), ("s.n--, --s.n, s.n", "0-2-2")],
    );
}

#[test]
fn lengths_and_indices_count_code_points() {
    values(
        "string s = \"aλ😀\"; boolean[] b = new boolean[]{true, false};",
        &[("#s, s[1], s[2]", "3λ😀"), ("#b, b[1]", "2false")],
    );
    let out = [
        "int[] a = new int[2]; a[2] = 1;",
        "int[] a = new int[2]; print(a[-1]);",
        "string s; print(s[0]);",
    ];
    stop(&out, "array index out of bounds");
}

#[test]
fn slices_include_their_end_and_never_fail() {
    let table = [
        ("s[1...2], s[-5...0], s[3...2147483647]", "bcad"),
        (
            "#s[4...9], #s[2...1], #s[0...-1], #s[-3...-2], #s[2147483647...-2147483647 - 1]",
            "00000",
        ),
        ("r[1...1], m[0...0][0] == m[0], m[0...0] == m", "[2.5]truefalse"),
    ];
    values(
        "string s = \"abcd\"; real[] r = new real[]{1.5, 2.5}; int[][] m = new int[1][1];",
        &table,
    );
}

#[test]
fn every_value_has_a_text() {
    let declarations =
        "enum E {A, B} struct P { boolean b; real r; char c; string s; E e; int[] a; }
        thread t = currentThread(); string none = null;";
    let table = [
        ("$(-12) + $true + $'c' + $\"s\" + $E::B + $null + $none", "-12truecsBnullnull"),
        ("new P{true, 1, 'c', \"s\", E::B, new int[]{1, 2}}", "P{true, 1.0, c, s, B, [1, 2]}"),
        ("new P[]{null}, new int[]{}, new string[]{null}", "[null][][null]"),
        ("stdin(), t, new thread[]{t, null}", "<stream><thread>[<thread>, null]"),
    ];
    values(declarations, &table);
}

#[test]
fn a_cycle_shows_as_dots_but_sharing_does_not() {
    let declarations =
        "struct N { int n; N next; N[] more; } N a = new N{1, null, null}; a.next = new N{2, a, null};
        N leaf = new N{3, null, null}; N[] list = new N[]{null}; list[0] = new N{4, null, list};";
    let table = [
        ("a", "N{1, N{2, ..., null}, null}"),
        ("a.next, a.next.next.n", "N{2, N{1, ..., null}, null}1"),
        ("new N[]{leaf, leaf}", "[N{3, null, null}, N{3, null, null}]"),
        ("list, list[0]", "[N{4, null, ...}]N{4, null, [...]}"),
    ];
    values(declarations, &table);
}

#[test]
fn new_lists_the_parts_or_gives_the_lengths() {
    values(
        "",
        &[
            ("new int[2][3]", "[[0, 0, 0], [0, 0, 0]]"),
            ("new int[][2]", "[null, null]"),
            ("new int[][]{new int[1]}", "[[0]]"),
        ],
    );
    prints("int[][] m = new int[2][1]; m[0][0] = 1; print(m);", "[[1], [0]]");
    rejected(
        "E0448",
        &[
            "print(new int{3});",
            "print(new string{});",
            "enum E {A} print(new E{});",
            "struct S { int x; } print(new S{});",
        ],
    );
    rejected("E0401", &["print(new char[]{'4', 9});", "struct S { int x; } print(new S{\"4\"});"]);
    stop(&["print(new int[-1]);", "print(new int[0][-1]);"], "the length is negative");
}

#[test]
fn using_null_stops_the_program() {
    let uses = [
        "a[0]",
        "a[0...0]",
        "#a",
        "p.x",
        "#s",
        "s + \"\"",
        "\"\" + s",
        "s < \"\"",
        "format(s)",
        "open(s, \"r\")",
        "readLine(null)",
    ];
    for expression in uses {
        stop(
            &[&format!(
                "struct P {{ int x; }} P p; int[] a; string s = null; print({expression});"
            )],
            "use of null",
        );
    }
    stop(&["join(null);", "close(null);", "write(null);"], "use of null");
}

#[test]
fn unchecked_still_checks_for_null() {
    let sandbox = Sandbox::new();
    sandbox.write("t.hana", "int[] a;\nprint(a[1] / a[2]);");
    sandbox.driver(&["run", "t.hana", "--unchecked"]).fails(1, "t.hana:2: use of null");
    let core = sandbox.driver(&["--dump-after=checks", "t.hana", "--unchecked"]).success();
    assert!(!core.contains("out-of-bounds") && !core.contains("zero-divisor"), "{core}");
}
