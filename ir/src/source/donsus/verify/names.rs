//! After `scope`, each name has one definition, in sight of its uses.

use rustc_hash::FxHashMap;

use super::shape::shape;
use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::framework::verify::{Findings, Verdict, invalid, unreserved_name};
use crate::source::donsus::stages::Stage;
use crate::source::donsus::tree::*;

pub fn names<S: Stage>(program: &Program<S>) -> Verdict {
    shape(program, unreserved_name)?;
    let mut names = Names::default();
    program.visit_children(&mut names);
    names.findings.verdict()
}

/// A name, and which of the two name spaces it is in.
type Key = (&'static str, Name);

#[derive(Default)]
struct Names {
    /// Every definition so far, and whether it is still in sight.
    definitions: FxHashMap<Key, bool>,
    in_sight: Vec<Key>,
    findings: Findings,
}

impl Names {
    fn define(&mut self, key @ (kind, name): Key, loc: Loc) {
        self.in_sight.push(key);
        if self.definitions.insert(key, true).is_some() {
            self.findings.add(
                Err(invalid!("two {kind}s are called `{name}`, which `scope` rules out")),
                loc,
            );
        }
    }

    fn find(&mut self, key @ (kind, name): Key, loc: Loc) {
        if self.definitions.get(&key) != Some(&true) {
            self.findings.add(Err(invalid!("no {kind} called `{name}` is visible here")), loc);
        }
    }

    /// What is defined meanwhile goes out of sight at the end.
    fn scoped(&mut self, visit: impl FnOnce(&mut Self)) {
        let outside = self.in_sight.len();
        visit(self);
        self.definitions.extend(self.in_sight.drain(outside..).map(|key| (key, false)));
    }
}

impl<'a, S: Stage> Visit<'a, S> for Names {
    fn function(&mut self, function: &'a Function<S>) {
        self.scoped(|names| {
            function
                .header
                .parameters
                .iter()
                .for_each(|it| names.define(("variable", it.name), it.loc));
            names.block(&function.body);
        });
    }

    fn block(&mut self, block: &'a Block<S>) {
        self.scoped(|names| {
            block.headers().for_each(|header| names.define(("function", header.name), header.loc));
            block.visit_children(names);
        });
    }

    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        match stmt {
            Stmt::Var { variable, .. } => {
                stmt.visit_children(self);
                self.define(("variable", variable.name), variable.loc);
            }
            Stmt::For { name, over, last, body, loc } => self.scoped(|names| {
                std::iter::once(over).chain(last).for_each(|bound| names.expr(bound));
                names.define(("variable", *name), *loc);
                names.block(body);
            }),
            _ => stmt.visit_children(self),
        }
    }

    fn call(&mut self, call: &'a Call<S>) {
        self.find(("function", call.callee), call.loc);
        call.visit_children(self);
    }

    fn expr(&mut self, expr: &'a Expr<S>) {
        if let ExprKind::Var(name) = expr.kind {
            self.find(("variable", name), expr.loc);
        }
        expr.visit_children(self);
    }
}
