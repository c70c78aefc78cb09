//! After `scope`, each name has one definition, in sight of its uses.

use super::shape::shape;
use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::framework::verify::{Findings, Scopes, Verdict, unreserved_name};
use crate::source::donsus::stages::Stage;
use crate::source::donsus::tree::*;

pub fn names<S: Stage>(program: &Program<S>) -> Verdict {
    shape(program, unreserved_name)?;
    let mut names = Names::default();
    program.visit_children(&mut names);
    names.findings.verdict()
}

/// A variable and a function may have the same name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    kind: &'static str,
    name: Name,
}

#[derive(Default)]
struct Names {
    scopes: Scopes<(), Key>,
    findings: Findings,
}

impl Names {
    fn define(&mut self, kind: &'static str, name: Name, loc: Loc) {
        let is_new = self.scopes.declare(Key { kind, name }, ());
        let message = format_args!("two {kind}s are called `{name}`, which `scope` rules out");
        self.findings.require(is_new, loc, message);
    }

    fn mention(&mut self, kind: &'static str, name: Name, loc: Loc) {
        let is_visible = self.scopes.contains(Key { kind, name });
        let message = format_args!("no {kind} called `{name}` is visible here");
        self.findings.require(is_visible, loc, message);
    }
}

impl<'a, S: Stage> Visit<'a, S> for Names {
    fn function(&mut self, function: &'a Function<S>) {
        self.scopes.open();
        for parameter in &function.header.parameters {
            self.define("variable", parameter.name, parameter.loc);
        }
        self.block(&function.body);
        self.scopes.close();
    }

    fn block(&mut self, block: &'a Block<S>) {
        self.scopes.open();
        for header in block.headers() {
            self.define("function", header.name, header.loc);
        }
        block.visit_children(self);
        self.scopes.close();
    }

    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        match stmt {
            Stmt::Var { variable, .. } => {
                stmt.visit_children(self);
                self.define("variable", variable.name, variable.loc);
            }
            Stmt::For { name, over, last, body, loc } => {
                self.expr(over);
                if let Some(last) = last {
                    self.expr(last);
                }
                self.scopes.open();
                self.define("variable", *name, *loc);
                self.block(body);
                self.scopes.close();
            }
            _ => stmt.visit_children(self),
        }
    }

    fn call(&mut self, call: &'a Call<S>) {
        self.mention("function", call.callee, call.loc);
        call.visit_children(self);
    }

    fn expr(&mut self, expr: &'a Expr<S>) {
        if let ExprKind::Var(name) = expr.kind {
            self.mention("variable", name, expr.loc);
        }
        expr.visit_children(self);
    }
}
