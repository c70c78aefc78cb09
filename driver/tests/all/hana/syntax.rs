//! Tokens and grammar.

use super::check::{prints, rejected, values};

#[test]
fn names_are_unicode_letters_digits_and_underscores() {
    prints(
        "int π_٣ = 1; int 数 = 2; int If = 3; int inf = 4; int ǅʰ = 5; print(π_٣, 数, If, inf, ǅʰ);",
        "12345",
    );
    prints("int λ(int ω) { return ω; } struct Ж { int я; } print(λ(1), new Ж{2});", "1Ж{2}");
    prints("void library(int print) {} void program() { print(1); } library(0); program();", "1");
    rejected("E0101", &["int _x;", "int x = ٣;", "int Ⅷ;", "int x;\u{c}", "int x = 1 @ 2;"]);
    rejected("E0201", &["int until;", "int thread;", "void start() {}", "int die = 1;"]);
}

#[test]
fn comments_end_with_the_line_or_the_file() {
    prints("print(1); // print(2);\rprint(3); // \"\nprint(\"//\"); // no newline", "13//");
    rejected("E0245", &["/* no */ print(1);"]);
}

#[test]
fn the_longest_token_wins() {
    prints(
        "int a = 1; int[] v = new int[]{0, 1, 2, 3, 4}; print(a+++a, v[1...3], a- -a, 007);",
        "3[1, 2, 3]47",
    );
}

#[test]
fn numbers() {
    values(
        "",
        &[
            ("2147483647", "2147483647"),
            ("1.5e3", "1500.0"),
            ("25.0E-1", "2.5"),
            ("1.0e+999", "Infinity"),
        ],
    );
    rejected("E0106", &["int x = 2147483648;", "int x = -2147483648;"]);
    rejected("E0201", &["real x = 1.;", "real x = .5;", "real x = 1e5;", "int x = 0xFF;"]);
}

#[test]
fn escapes_and_quotes() {
    prints(
        r#"print("a\n\t\"\'\\\41;\3b1;\0001F600;\a;", '\41;', '"', '\'', ''', #"\0;");"#,
        "a\n\t\"'\\Aα😀\nA\"''1",
    );
    let escapes = [r"\x41;", r"\41", r"\r", r"\000000041;", r"\D800;", r"\110000;", r"\;"];
    escapes.iter().for_each(|escape| rejected("E0104", &[&format!("print(\"{escape}\");")]));
    rejected(
        "E0145",
        &["print(\"a\tb\");", "print('\t');", "print(\"\u{85}\");", "print(\"\u{7f}\");"],
    );
    rejected("E0105", &["print('');", "print('ab');"]);
    rejected("E0103", &["print(\"a);"]);
}

#[test]
fn a_program_is_at_least_one_statement() {
    rejected("E0201", &["// nothing\n"]);
    prints("struct Nothing {}", "");
}

#[test]
fn precedence() {
    let table = [
        ("2 + 3 * 4 - 10 / 5 % 3", "12"),
        ("10 - 3 - 2", "5"),
        ("1 << 2 + 1", "8"),
        ("1 << 3 < 9", "true"),
        ("1 | 6 ^ 3 & 5", "7"),
        ("true || true && false", "true"),
        ("-x++ * 2", "-6"),
        ("#s + 1", "3"),
        ("$x + s", "4ab"),
        ("false || true ? 1 : 2", "1"),
        ("true ? false : true ? true : true", "false"),
    ];
    values("int x = 3; string s = \"ab\";", &table);
    rejected("E0402", &["int x; print(x & 1 == 0);"]);
    rejected("E0210", &["print(1 < 2 < 3);", "print(1 == 2 == false);"]);
}

#[test]
fn what_the_grammar_leaves_out() {
    let needs_grouping = [
        "!!true",
        "$#\"a\"",
        "- -1",
        "\"ab\"[0]",
        "(a)[0]",
        "(a).x",
        "new int[]{1}[0]",
        "true ? true ? 1 : 2 : 3",
    ];
    needs_grouping
        .iter()
        .for_each(|expression| rejected("E0246", &[&format!("print({expression});")]));
    let from_c = [
        "{ print(1); }",
        ";",
        "struct S {};",
        "int x; x += 1;",
        "int x = (int) 1.5;",
        "int x = int('a');",
        "int a, b;",
        "int a[3];",
        "int f();",
        "int x; for (x = 0; x < 1; x++) {}",
        "int x; int y; x = y = 1;",
    ];
    rejected("E0245", &from_c);
    rejected("E0301", &["print(length(\"a\"));"]);
    let unexpected = [
        "print \"a\";",
        "if (true) print(1);",
        "enum E {}",
        "enum E {A,}",
        "const int x;",
        "const volatile int x = 1;",
        "void x;",
        "int x; x;",
        "int x; (x) = 1;",
        "void f() {} start f();",
        "void f() {} for (;; f()) {}",
        "for (int i; ;) {}",
        "int x = +1;",
    ];
    rejected("E0201", &unexpected);
    rejected("E0204", &["void f(..., int x) {}", "int x = (3 + 1;"]);
}
