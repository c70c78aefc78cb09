use dana_ir::dana::{Labelled, Named, Parsed, Program, Typed};

use crate::check::check;

#[test]
fn shape() {
    let parsed = check::<Program<Parsed>>;
    parsed("def main() { set x := (call f y); break }", "valid");
    parsed("def main() { set 1 := 2 }", "the target of an assignment must be");
    parsed("def main() { set x := (index 1 2) }", "what is indexed must be");
    parsed("def main() { set x := (value-of 1) }", "the operand of `value-of`");
    parsed("def main() var a is int[] { skip }", "only the first dimension of a parameter");
    parsed("def main() decl f(a as int[2][]) { skip }", "only the first dimension of a parameter");
    parsed("def main() var c is condition { skip }", "no variable or parameter is a `condition`");
    parsed("def main() def f() is condition { skip } { skip }", "a function's result is");
    parsed("def main() var main.x is int { skip }", "`main.x` has a dot");
}

#[test]
fn names() {
    let named = check::<Program<Named>>;
    named("def main() def f() { (call g) } def g() { (call library.strlen 1) } { break }", "valid");
    named("def main() var x is int def f(x as int) { skip } { skip }", "`x` is defined twice");
    named("def main() def library.strlen() { skip } { skip }", "is defined twice");
    named("def main() def f() { set x := 1 } var x is int { skip }", "no variable called `x`");
    named("def main() def f(n as int) { skip } { set n := 1 }", "no variable called `n`");
    named("def main() def f() def g() { skip } { skip } { (call g) }", "no unit called `g`");
    named("def main() var x is int { (call x) }", "no unit called `x`");
    named("def main() var x is int { set x := main }", "no variable called `main`");
}

#[test]
fn labels() {
    let labelled = check::<Program<Labelled>>;
    labelled(
        "def main() def f() { loop a { break a } } { loop a { loop b { continue a } } }",
        "valid",
    );
    labelled("def main() { loop a { skip }; loop a { skip } }", "two loops of this unit");
    labelled("def main() { loop a { skip }; break a }", "not inside a loop with the label `a`");
}

#[test]
fn types() {
    let typed = |body: &str, expected| {
        let locals = "var n is int; var b is byte; var m is int[2][3]; def p(r as ref int, a as int[][3]) { exit }; \
                      def f() is int { return 1:int }";
        check::<Program<Typed>>(&format!("def main() {locals} {{ {body} }}"), expected);
    };
    typed(
        "(call p n:int m:int[2][3]); if when (and b:byte (< n:int 1:int):condition):condition { skip }",
        "valid",
    );
    typed("set n:int := 1:byte", "marked as byte, but its type is int");
    typed("set n:int := b:byte", "expected int, but found byte");
    typed("set m:int[2][3] := m:int[2][3]", "expected int or byte, but found int[2][3]");
    typed("set n:int := (+ n:int b:byte):int", "expected int, but found byte");
    typed("set b:byte := (minus b:byte):byte", "expected int, but found byte");
    typed("set b:byte := (& n:int b:byte):byte", "expected byte, but found int");
    typed("set n:int := (index n:int 0:int):int", "expected an array");
    typed("set b:byte := (index \"ab\":byte[3] b:byte):byte", "expected int, but found byte");
    typed("if when n:int { skip }", "expected a condition or a byte");
    typed("(call f)", "the function `f` is called as a statement");
    typed("set n:int := (call main):int", "the procedure `main` is called in an expression");
    typed("(call p n:int)", "takes 2 argument(s), but is given 1");
    typed("(call p (value-of n:int):int m:int[2][3])", "needs an l-value");
    typed("(call p n:int (index m:int[2][3] 0:int):int[3])", "expected int[][3], but found int[3]");
    typed("return 1:int", "a procedure has no value");
}

#[test]
fn typed_declarations() {
    let typed = check::<Program<Typed>>;
    typed("def main() def f() is int { exit } { skip }", "not with `exit`");
    typed("def main(n as int) { skip }", "the main unit may have no parameters");
    typed("def main() def f(a as ref int[2]) { skip } { skip }", "without `ref`");
    typed("def main() var a is int[0] { skip }", "at least one element");
    typed("def main() var a is int[2000000000][2000000000] { skip }", "that an array may");
    typed(
        "def main() var a is int[110000000] var b is int[110000000] { skip }",
        "the unit's variables take",
    );
}
