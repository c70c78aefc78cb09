//! After `loop-labels`, each `exit` names a loop around it in its own function, and each `return` is in one.

use std::mem;

use rustc_hash::FxHashMap;

use crate::common::name::Name;
use crate::framework::verify::{Findings, Verdict};
use crate::source::d::stages::Stage;
use crate::source::d::tree::*;

pub fn labels<S: Stage<Label = Name>>(program: &Program<S>) -> Verdict {
    let mut jumps = Jumps::default();
    jumps.block(&program.body);
    jumps.findings.verdict()
}

#[derive(Default)]
struct Jumps {
    /// The function's labels so far, and whether we are still inside each one's loop.
    loops: FxHashMap<Name, bool>,
    is_in_function: bool,
    findings: Findings,
}

impl<'a, S: Stage<Label = Name>> Visit<'a, S> for Jumps {
    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        match stmt.kind {
            StmtKind::Loop { label, .. } => {
                let is_new = self.loops.insert(label, true).is_none();
                self.findings.require(
                    is_new,
                    stmt.loc,
                    format_args!("two loops have the label `{label}`"),
                );
                stmt.visit_children(self);
                self.loops.insert(label, false);
            }
            StmtKind::Exit(label) => {
                let is_inside = self.loops.get(&label) == Some(&true);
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
        let outer = (mem::take(&mut self.loops), mem::replace(&mut self.is_in_function, true));
        function.visit_children(self);
        (self.loops, self.is_in_function) = outer;
    }
}
