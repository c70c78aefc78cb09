//! After `loop-labels`, each `exit` names a loop around it in its own function, and each `return`
//! is in one.

use std::mem;

use crate::common::name::Name;
use crate::framework::verify::{Findings, Scopes, Verdict};
use crate::source::d::stages::Stage;
use crate::source::d::tree::*;

pub fn labels<S: Stage<Label = Name>>(program: &Program<S>) -> Verdict {
    let mut jumps = Jumps::default();
    jumps.block(&program.body);
    jumps.findings.verdict()
}

#[derive(Default)]
struct Jumps {
    /// The function's labels. Each is in scope inside its loop.
    loops: Scopes,
    is_in_function: bool,
    findings: Findings,
}

impl<'a, S: Stage<Label = Name>> Visit<'a, S> for Jumps {
    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        match stmt.kind {
            StmtKind::Loop { label, .. } => {
                self.loops.open();
                let is_new = self.loops.declare(label, ());
                self.findings.require(
                    is_new,
                    stmt.loc,
                    format_args!("two loops have the label `{label}`"),
                );
                stmt.visit_children(self);
                self.loops.close();
            }
            StmtKind::Exit(label) => {
                let is_inside = self.loops.contains(label);
                self.findings.require(
                    is_inside,
                    stmt.loc,
                    format_args!("this is not inside the loop `{label}`"),
                );
            }
            StmtKind::Return(_) if !self.is_in_function => {
                self.findings.require(false, stmt.loc, "this `return` is not inside a function");
            }
            _ => stmt.visit_children(self),
        }
    }

    fn function(&mut self, function: &'a Function<S>) {
        let outer_loops = mem::take(&mut self.loops);
        let was_in_function = mem::replace(&mut self.is_in_function, true);
        function.visit_children(self);
        self.loops = outer_loops;
        self.is_in_function = was_in_function;
    }
}
