//! The generated traversals call hooks in the order that `dana_ir::stage` promises.

use dana_ir::Name;
use dana_ir::dana::*;

use crate::check::read;

const PROGRAM: &str = "def main() { loop a { set x := (call f 1); break a } }";

#[derive(Default)]
struct Trace {
    calls: Vec<&'static str>,
}

impl Rewrite<Labelled, Labelled> for Trace {
    fn label(&mut self, label: Name) -> Name {
        self.calls.push("label");
        label
    }

    fn ty(&mut self, (): ()) {
        self.calls.push("ty");
    }

    fn stmt(&mut self, stmt: Stmt<Labelled>) -> Stmt<Labelled> {
        self.calls.push("stmt");
        stmt.walk(self)
    }

    fn call(&mut self, call: Call<Labelled>) -> Call<Labelled> {
        self.calls.push("call");
        call.walk(self)
    }
}

impl<'a> Visit<'a, Labelled> for Trace {
    fn stmt(&mut self, stmt: &'a Stmt<Labelled>) {
        self.calls.push("stmt");
        stmt.visit_children(self);
    }

    fn call(&mut self, call: &'a Call<Labelled>) {
        self.calls.push("call");
        call.visit_children(self);
    }
}

#[test]
fn a_walk_takes_fields_in_order_and_each_to_the_bottom() {
    let mut trace = Trace::default();
    read::<Program<Labelled>>(PROGRAM).main.body.walk::<Labelled, _>(&mut trace);
    // An expression's `ty` is declared after its `kind`, so the call's comes after its argument's.
    assert_eq!(trace.calls, ["stmt", "label", "stmt", "ty", "call", "ty", "ty", "stmt", "label"]);
}

#[test]
fn a_visit_meets_the_same_nodes_in_the_same_order() {
    let mut trace = Trace::default();
    trace.unit(&read::<Program<Labelled>>(PROGRAM).main);
    assert_eq!(trace.calls, ["stmt", "stmt", "call", "stmt"]);
}
