//! Scope, types, functions and variables.

use super::check::{does, prints, rejected, stop, values};

#[test]
fn types_and_functions_are_visible_in_their_whole_block() {
    let source = "print(make(), odd(3)); P make() { return new P{E::B}; } struct P { E e; } enum E {A, B}
        boolean odd(int n) { return n != 0 && even(n - 1); } boolean even(int n) { return n == 0 || odd(n - 1); }";
    prints(source, "P{B}true");
    prints("int f() { return g(); int g() { return 7; } } print(f());", "7");
    rejected(
        "E0301",
        &[
            "if (true) { void f() {} } f();",
            "void f() { struct S {} } S s;",
            "S f() { struct S {} }",
        ],
    );
}

#[test]
fn a_variable_is_visible_from_its_declaration_to_the_end_of_its_block() {
    prints("int x = 5; if (true) { print(x); int x = x + 1; print(x); } print(x);", "515");
    prints("for (int i = i + 2; i < 4; i++) { string s = s + $i; print(s); }", "23");
    rejected("E0302", &["print(x); int x;", "void f() { print(x); } int x;"]);
    rejected("E0301", &["if (true) { int x; } print(x);", "for (int i = 0; ;) {} print(i);"]);
}

#[test]
fn names_in_one_scope_differ() {
    let twice = [
        "int a; real a;",
        "int a; void a() {}",
        "struct a {} int a;",
        "enum a {X} void a() {}",
        "struct a {} enum a {X}",
        "void f(int a, int a) {}",
        "void f(int a) { string a; }",
        "void f(int a) { void a() {} }",
        "for (int i = 0; ;) { int i; }",
        "for i (new int[1]) { int i; }",
        "struct S { int a; real a; } S s = new S{1, 2};",
        "enum E {A, B, B}",
    ];
    rejected("E0303", &twice);
    prints("void f(int x) { if (true) { string x = \"in\"; print(x); } print(x); } f(1);", "in1");
}

#[test]
fn fields_and_literals_are_in_no_scope() {
    prints(
        "enum A {X, Y} enum B {Y, X} struct S { int X; S S; } int X = 1; print(A::Y, B::X, new S{X, null});",
        "YXS{1, null}",
    );
    rejected("E0301", &["enum E {A} E e = A;", "struct S { int x; } print(x);"]);
    rejected(
        "E0445",
        &["enum E {A} print(E::B);", "struct S {} S s; print(s.x);", "int[] a; print(a.length);"],
    );
}

#[test]
fn there_is_one_name_space() {
    let wrong_kind = [
        "int s; s x;",
        "void f() {} if (true) { int f; f(); }",
        "struct S {} void f(int S) { print(new S{}); }",
        "void f() {} print(f);",
        "struct S {} print(S::x);",
        "struct S {} S s = S();",
    ];
    rejected("E0304", &wrong_kind);
}

#[test]
fn compatibility() {
    prints(
        "real r = 1; real f(real x) { return 2; } string s = null; print(r, f(1), s, new real[]{1});",
        "1.02.0null[1.0]",
    );
    prints(
        "int[][] a = new int[1][2]; int[] b = a[0]; stream s = null; thread t = null; print(b);",
        "[0, 0]",
    );
    let mismatches = [
        "int x = 1.0;",
        "int x = 'a';",
        "char c = 1;",
        "string s = 'a';",
        "boolean b = null;",
        "int x = null;",
        "enum E {A} E e = null;",
        "enum E {A} int x = E::A;",
        "real[] a = new int[1];",
        "int[] a = new int[1][1];",
        "struct A {} struct B {} A a = new B{};",
        "struct A {} A a; if (true) { struct A {} a = new A{}; }",
    ];
    rejected("E0401", &mismatches);
}

#[test]
fn exactly_one_overload_matches() {
    let declarations = "int f() { return 0; } int f(real x) { return 1; } int f(char x) { return 2; }
        int f(int[] x) { return 3; } int f(int a, int b, ...) { return 4; } int f(boolean b) { return 5; }
        real f(boolean b) { return 6; }";
    let table = [
        ("f()", "0"),
        ("f(1)", "1"),
        ("f('a')", "2"),
        ("f(null)", "3"),
        ("f(1, 2)", "4"),
        ("f(1, 2, null, 'c')", "4"),
    ];
    values(declarations, &table);
    let ambiguous = [
        "void f(int x) {} void f(real x) {} f(2);",
        "void f(string x) {} void f(int[] x) {} f(null);",
        "void f(int x) {} void f(int x, ...) {} f(1);",
        "void f() {} int f() { return 1; } f();",
    ];
    rejected("E0447", &ambiguous);
    rejected("E0446", &["void f(int x) {} void f(char x) {} f(true);"]);
    rejected(
        "E0404",
        &["void f(int x) {} f();", "void f(int x) {} f(1, 2);", "void f(int x, ...) {} f();"],
    );
}

#[test]
fn an_inner_function_hides_every_outer_overload() {
    rejected(
        "E0401",
        &[
            "void f(char c) {} void g() { void f(int x) {} f('a'); }",
            "void print(int x) {} print('a');",
        ],
    );
    prints("int sqrt(int x) { return x; } int pi = 3; print(sqrt(4), pi);", "43");
}

#[test]
fn arguments_go_by_value_and_outer_variables_are_shared() {
    let source = "void f(int n, int[] a, int[] b) { n++; a[0] = 1; b = null; void g() { void h() { n++; } h(); } g(); print(n); }
        int n; int[] a = new int[1]; int[] b = new int[1]; f(n, a, b); print(n, a, b);";
    prints(source, "20[1][0]");
}

#[test]
fn varargs_gives_the_texts_of_the_extra_arguments() {
    let source = "int n; int next() { return ++n; } void quiet(...) {} void f(int first, ...) { print(#varargs(), varargs()); }
        quiet(next()); f(0); f(0, next(), 2.0, null, \"s\", new char[]{'c'});";
    prints(source, "0[]5[2, 2.0, null, s, [c]]");
    rejected("E0449", &["print(varargs());", "void f(...) { void g() { print(varargs()); } }"]);
    rejected("E0406", &["void f(...) {} f(f());"]);
}

#[test]
fn a_missing_return_is_an_error_only_if_it_is_reached() {
    let message = "t.hana:1: function reached its end without returning a value\n";
    does("int f(int x) { return 1 if x > 0; }\nprint(f(1)); print(f(0));", "", ("1", message, 1));
}

#[test]
fn what_can_be_written() {
    let source =
        "struct S { int x; } const S s = new S{0}; S f() { return s; } const int[] a = new int[f().x + 2];
        int[] g() { return a; } f().x = 1; s.x++; g()[0] = 3; a[0...0][0] = 9; print(s, a);";
    prints(source, "S{2}[3, 0]");
    let fixed = [
        "const int c = 1; c = 2;",
        "const int c = 1; void f() { c++; }",
        "string s; s[0] = 'a';",
        "int f() { return 1; } f() = 2;",
        "int f() { return 1; } ++f();",
        "int[] a; a[0...1] = a;",
        "for i (new int[1]) { i = 1; }",
    ];
    rejected("E0405", &fixed);
}

#[test]
fn defaults() {
    let declarations = "enum E {A, B} struct S {} boolean b; char c; int i; real r; string s; E e; S p; int[] a; stream f; thread t;";
    let table = [
        ("b, codepoint(c), i, r, #s, e", "false000.00A"),
        ("p, a, f, t", "nullnullnullnull"),
        ("new boolean[1], new real[1], new E[1], new S[1]", "[false][0.0][A][null]"),
        ("new string[2], new string[1][2], new string[][1]", "[, ][[, ]][null]"),
    ];
    values(declarations, &table);
    stop(&["struct S { int x; } S s; s.x = 1;"], "use of null");
}

#[test]
fn a_variable_holds_its_default_from_block_entry() {
    let source = "for (int i = 0; i < 2; i++) { show(); const int x = 5; string s = \"s\"; show();
        void show() { print(x, #s, ' '); } }";
    prints(source, "00 51 00 51 ");
    prints(
        "set(); int x; void set() { x = 3; } print(x); for i (new int[2]) { int y; print(y++); }",
        "300",
    );
}
