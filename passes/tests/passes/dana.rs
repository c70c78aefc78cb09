use dana_ir::diagnostic::Report;
use dana_ir::{Options, Source};
use dana_passes::dana::*;

use crate::check::check;

/// The pass, which must find no error.
fn quiet<A, B>(pass: impl FnOnce(A, &mut Report) -> B) -> impl FnOnce(A) -> B {
    |input| {
        let mut report = Report::default();
        let output = pass(input, &mut report);
        assert!(!report.has_errors(), "{report:?}");
        output
    }
}

#[test]
fn lex_takes_the_longest_token() {
    check("lex", quiet(lex), r#" "iffy<=007 (* (* é *) *) '\\x41'"  "\tif\"a\\n\":= # no" "#);
}

#[test]
fn layout_closes_several_blocks_at_once() {
    let pass = |source: Source, report: &mut Report| layout(lex(source, report), report);
    check("layout", quiet(pass), r#" "def m"  " loop:"  "  if a: b"  " c" "#);
}

#[test]
fn parse_follows_precedence() {
    let pass =
        |source: Source, report: &mut Report| parse(layout(lex(source, report), report), report);
    check(
        "parse",
        quiet(pass),
        r#" "def m"  " if not a < 1 or b and c: x[i][j] := -a - (b) * f(c, 'c') - 1 else: g" "#,
    );
}

#[test]
fn scope_follows_the_order_of_the_text() {
    let input = "def m()
        var x is int
        decl g()
        def f() def g() { set x := 1 } var x is int { set x := 2 (call g) }
        def g() { (call f) (call writeInteger x) }
      { (call g) }";
    check("scope", quiet(scope), input);
}

#[test]
fn loop_labels_takes_the_innermost_of_a_name() {
    let input = "def m() { loop a { loop a { loop { break a \n continue \n } } \n continue a } }";
    check("loop-labels", quiet(loop_labels), input);
}

#[test]
fn typecheck_types_rows_and_conditions() {
    let input = "def m() var t is byte[2][3] { if when (and (index (index t 0) 1) (< 1 2)) { (call library.writeString (index t 1)) } }";
    check(
        "typecheck",
        quiet(|it, report: &mut Report| typecheck(it, &Options::default(), report)),
        input,
    );
}

#[test]
fn desugar_spells_out_references() {
    let input = "def m()
        def f(r as ref byte, a as int[]) is byte {
          set r:byte := (& r:byte (/ r:byte (byte 3):byte):byte):byte
          set (index a:int[] 1:int):int := (call library.strlen \"ab\":byte[3]):int
        }
      { skip }";
    check("desugar", desugar, input);
}
