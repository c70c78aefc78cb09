//! A snapshot of a D tree that breaks a rule is refused, before any pass can trip over it.

use crate::support::Sandbox;

const SOURCE: &str = "var f := func(n) is
    for i in 1..n loop if i > 2 => exit end
    return {a := n, b := 2}
end
var g := func => f(3)
g().a := g
";

/// Makes one change to the snapshot after that pass.
#[track_caller]
fn breaking(pass: &str, old: &str, new: &str, complaint: &str) {
    let sandbox = Sandbox::new();
    let snapshot = sandbox.write("t.d", SOURCE).driver(&["--dump-after", pass, "t.d"]).success();
    assert!(snapshot.contains(old), "{snapshot}");
    sandbox
        .write("t.ir", snapshot.replacen(old, new, 1))
        .driver(&["run", "t.ir"])
        .fails(1, complaint);
}

#[test]
fn after_parse() {
    breaking("parse", "var g", "var g.2", "has a dot");
    breaking("parse", "(func(n)", "(func(f.n)", "has a dot");
    breaking("parse", "as i", "as f.i", "has a dot");
    breaking("parse", "(field (call g) a)", "(call g)", "can be assigned to");
    breaking("parse", "(call f 3)", "(call 3 3)", "a callee is");
    breaking("parse", "(call f 3)", "(tag int 3)", "tag");
}

#[test]
fn after_scope() {
    breaking("scope", "var main.g", "var main.f", "two variables are called `main.f`");
    breaking("scope", "(func g(", "(func f(", "two functions are called `f`");
    breaking("scope", "(func g(", "(func main(", "two functions are called `main`");
    breaking("scope", "b := 2", "a := 2", "two elements");
    breaking("scope", "b := 2", "b := f.i", "no variable `f.i`");
    breaking("scope", "b := 2", "b := main.g", "no variable `main.g`");
    breaking("scope", "to f.n", "to f.i", "no variable `f.i`");
    breaking("scope", "as f.i", "as _.counter", "kept for `desugar`");
}

#[test]
fn after_loop_labels() {
    breaking("loop-labels", "exit loop", "exit other", "not inside the loop");
    breaking("loop-labels", "exit loop", "print (func h() { exit loop })", "not inside the loop");
    breaking("loop-labels", "exit loop", "loop loop { exit loop }", "two loops");
    breaking("loop-labels", "var main.g", "return 1 var main.g", "not inside a function");
}

#[test]
fn after_tags() {
    breaking("tags", "(tag int 3)", "3", "expected a tagged value, found a bare `int`");
    breaking("tags", "(tag int 3)", "(tag real 3)", "expected a bare `real`");
    breaking("tags", "(tag int 3)", "(tag array (untag array main.f))", "not tagged again");
    breaking("tags", "(untag int f.n)", "f.n", "expected a bare `int`, found a tagged value");
    breaking("tags", "(untag func main.f)", "main.f", "expected a bare `func`");
    breaking("tags", "(> f.i", "(+ f.i", "expected a bare `bool`");
}
