use dana_ir::core::{Boxed, Captured, Desugared, Flat, Loopless, Program, Slotted, Stage};

use crate::check::check;

#[track_caller]
fn body<S: Stage>(body: &str, expected: &str) {
    check::<Program<S>>(
        &format!("entry main; global g[4]; function main() {{ {body} }}"),
        expected,
    );
}

#[test]
fn programs() {
    let core = check::<Program<Desugared>>;
    core("entry f; function main() {}", "there is no function `f`");
    core("entry main; function main(n: i32) {}", "no parameters and no result");
    core("entry main; function main() { function main() {} }", "two functions are called `main`");
    core("entry main; global g[1]; global g[1]; function main() {}", "two globals");
    core("entry main; global g[1] = \"ab\"; function main() {}", "has room for 1 bytes");
    core("entry main; global g[4000000000]; function main() {}", "the globals take");
}

#[test]
fn scopes() {
    let core = body::<Desugared>;
    core("(call f); var x: i32 = 1; function f() { set x = 2 }", "valid");
    core("var x: i32 = y", "in function `main`: `var x: i32 = y`: there is no variable `y`");
    core("var x: i32 = x", "before its declaration");
    core("{ var x: i32 = 1 }; set x = 2", "after the end of its block");
    core("var x: i32 = 1; { var x: i32 = 2 }", "two variables of `main`");
    core(
        "var x: i32 = 1; function f() { set x = 2; var x: i32 = 3 }",
        "in function `f`: `set x = 2`",
    );
    core("function f() { function h() {} }; (call h)", "not visible here");
    core("array a[4]; set a = 1", "only as `(address a)`");
    core("array a[600000000]", "that an array may");
    core("array a[500000000]; array b[500000000]", "the frame takes");
    core("var p: i64 = (global h)", "there is no global `h`");
    core("var p: i64 = (code main)", "all i64");
    core(
        "function f() -> i64 { return 0 }; var p: i64 = (code f)",
        "must be an outermost function",
    );
    body::<Slotted>("var p: i64 = (slot s)", "has no slot `s`");
}

#[test]
fn types() {
    let core = body::<Desugared>;
    core("var x: i32 = (+ i8 1 2)", "expected i32, but found i8");
    core("var x: f64 = 1", "found an integer constant");
    core("var x: i32 = 1.5", "found a float constant");
    core("var x: i8 = (<< i8 1 2)", "there is no `<<` for i8");
    core("var x: i32 = (sqrt i32 1)", "there is no `sqrt` for i32");
    core("var x: i8 = (sign-extend i32 i8 1)", "there is no `sign-extend` from i32 to i8");
    core("check (<u f32 1.0 2.0) else overflow", "there is no `<u` for f32");
    core("var x: i32 = (safe + i32 1 2)", "`safe` is for");
    core("var x: i8 = (exact + i8 1 2)", "`exact` is for");
    core("var x: i32 = 0; store i8 x = 1", "expected i64, but found i32");
    core("var p: i64 = (element 0 (global g) 1)", "an element takes");
    core("(call library:write_int)", "passes 0 argument(s)");
    core("var x: i32 = (call main)", "has no result");
    core("return 1", "takes no value");
    core("function f() -> i32 { return }", "needs a value");
}

#[test]
fn control() {
    let (loops, jumps) = (body::<Desugared>, body::<Loopless>);
    loops("function f() -> i32 { loop a { if when (< i32 1 2) { return 1 } } }", "valid");
    loops("function f() -> i32 { loop a { break a } }", "may reach its end");
    loops("function f() -> i32 { if when (< i32 1 2) { return 1 } }", "may reach its end");
    loops("loop a { break a }; continue a", "not inside a loop");
    loops("loop a { function f() { break a } }", "not inside a loop");
    loops("loop a { var x: i32 = (do { break a } 1) }", "would leave a `do`");
    jumps("jump a; var x: i32 = 1; set x = x; label a:", "valid");
    jumps("label a:; { label a: }", "two labels");
    jumps("jump a; { label a: }", "no label `a` in this block or one around it");
    jumps("jump a; var x: i32 = 1; label a:; set x = x", "a jump skips its declaration");
}

#[test]
fn captures() {
    let captured = |[main, f, g, h]: [&str; 4], expected| {
        let inner = format!(
            "function f() {f} {{ set x = 1 }}; function g() {g} {{ function h() {h} {{ (call f) }} }}"
        );
        check::<Program<Captured>>(
            &format!("entry main; function main() {main} {{ var x: i32 = 0; {inner} }}"),
            expected,
        );
    };
    let (shares, uses, reaches) = ("shares(x)", "uses(x) reaches main", "reaches main");
    captured([shares, uses, reaches, reaches], "valid");
    captured(["", uses, reaches, reaches], "`x`, which is missing from `shares`");
    captured(["shares(x, y)", uses, reaches, reaches], "does not belong in `shares`");
    captured([shares, reaches, reaches, reaches], "missing from `uses`");
    captured([shares, uses, uses, reaches], "does not belong in `uses`");
    captured([shares, uses, "", reaches], "in function `g`: the note should say `reaches main`");
    captured(
        [shares, uses, reaches, "reaches g"],
        "in function `h`: the note should say `reaches main`",
    );
    captured(["shares(x) reaches main", uses, reaches, reaches], "should have no `reaches`");
}

#[test]
fn closures() {
    let main = |body: &str, expected| {
        check::<Program<Desugared>>(&format!("entry main; function main() {{ {body} }}"), expected);
    };
    let (x, f) = ("var x: i64 = 1", "function f() -> i64 { return x }");
    main(&format!("{x}; {f}; (call library:write_int (call closure:(closure f)))"), "prints <1>");
    main(&format!("{x}; {f}; (call closure:(closure f) 5)"), "stopped: the call passes");
    main(
        &format!("var x: i64 = (closure f); {f}"),
        "`f` escapes with the variable `x`, which is not visible",
    );
    let hiding = "function g() { var x: i64 = 2; set x = (closure f) }";
    main(&format!("{x}; {f}; {hiding}"), "`f` escapes with the variable `x`, which is not visible");
    main("function f(n: i32) -> i64 { return 0 }; var c: i64 = (closure f)", "are all i64");
    main("var c: i64 = (closure nowhere)", "there is no function `nowhere`");
}

#[test]
fn escapes() {
    fn program([main, f, g]: [&str; 3]) -> String {
        format!(
            "entry main; function main() {main} {{ var x: i32 = 0; function f() {f} uses(x) {{ set x = 1 }}; \
             function g() -> i64 {g} uses(x) {{ (call f); return 0 }}; var c: i64 = (closure g) }}"
        )
    }
    let captured = |notes, expected| check::<Program<Captured>>(&program(notes), expected);
    let (boxes, f, g) =
        ("boxes(x)", "escapes with g keeps(x: i64)", "escapes as a heap closure keeps(x: i64)");
    captured([boxes, f, g], "valid");
    captured(["", f, g], "`x`, which is missing from `boxes`");
    captured(["boxes(x, c)", f, g], "no box is needed for `c`");
    captured([boxes, "", g], "needs the note `escapes`");
    captured([boxes, g, g], "no closure is made of this function");
    captured([boxes, f, f], "should say `escapes as a heap closure`");
    captured(
        [boxes, "escapes with main keeps(x: i64)", g],
        "`main` does not make this function escape",
    );
    captured([boxes, "escapes with g", g], "`x`, which is missing from `keeps`");
    captured([boxes, "escapes with g keeps(x: i32)", g], "`x` should be kept as i64");
    check::<Program<Boxed>>(&program(["", f, g]), "keeps the changing `x`");
}

#[test]
fn frames() {
    let flat = |fields: &str, place: &str, expected| {
        let text =
            format!("entry main; function main() frame {{ {fields} }} {{ var p: i64 = {place} }}");
        check::<Program<Flat>>(&text, expected);
    };
    flat("0: link[8]; 8: x[4]", "(field main x (up main (frame)))", "valid");
    flat("0: x[4]", "(field main y (frame))", "has no field `y`");
    flat("0: x[4]", "(up main (frame))", "has no static link");
    flat("0: x[8]; 4: y[4]", "0", "`x` and `y` overlap");
    flat("0: x[4]; 4: x[4]", "0", "two fields");
    flat("4000000000: x[4000000000]", "0", "the frame takes");
}
