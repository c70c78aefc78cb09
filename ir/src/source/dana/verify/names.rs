//! Before `scope`, names are the source's own. After it, each has one definition, in sight of its
//! uses.

use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::framework::verify::{Findings, Locate, Scopes, Verdict, source_name};
use crate::source::dana::library::Builtin;
use crate::source::dana::stages::{Parsed, Stage};
use crate::source::dana::tree::*;

pub fn source_names(unit: &Unit<Parsed>) -> Verdict {
    source_name(unit.header.name).at(unit.header.loc)?;
    for parameter in &unit.header.parameters {
        source_name(parameter.name).at(parameter.loc)?;
    }
    for local in &unit.locals {
        match local {
            Local::Var(variable) => source_name(variable.name).at(variable.loc)?,
            Local::Decl(_, header) => source_name(header.name).at(header.loc)?,
            Local::Def(inner) => source_names(inner)?,
        }
    }
    Ok(())
}

pub fn names<S: Stage>(program: &Program<S>) -> Verdict {
    let mut names = Names::default();
    names.define(program.main.header.name, Kind::Unit, program.main.header.loc);
    names.unit(&program.main);
    names.findings.verdict()
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Unit,
    Variable,
}

#[derive(Default)]
struct Names {
    scopes: Scopes<Kind>,
    findings: Findings,
}

impl Names {
    fn define(&mut self, name: Name, kind: Kind, loc: Loc) {
        let is_new = self.scopes.declare(name, kind) && Builtin::named(name).is_none();
        let message =
            format_args!("`{name}` is defined twice, but after `scope` every name is unique");
        self.findings.require(is_new, loc, message);
    }

    fn mention(&mut self, name: Name, wanted: Kind, loc: Loc) {
        let found = self.scopes.meaning(name).or_else(|| Builtin::named(name).map(|_| Kind::Unit));
        let what = if wanted == Kind::Unit { "unit" } else { "variable" };
        let message = format_args!("no {what} called `{name}` is visible here");
        self.findings.require(found == Some(wanted), loc, message);
    }
}

impl<'a, S: Stage> Visit<'a, S> for Names {
    fn unit(&mut self, unit: &'a Unit<S>) {
        self.scopes.open();
        for parameter in &unit.header.parameters {
            self.define(parameter.name, Kind::Variable, parameter.loc);
        }
        // With `decl` gone, a unit may be called before its definition.
        for local in &unit.locals {
            if let Local::Def(inner) = local {
                self.define(inner.header.name, Kind::Unit, inner.header.loc);
            }
        }
        unit.visit_children(self);
        self.scopes.close();
    }

    fn local(&mut self, local: &'a Local<S>) {
        match local {
            Local::Var(variable) => self.define(variable.name, Kind::Variable, variable.loc),
            _ => local.visit_children(self),
        }
    }

    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        if let StmtKind::Call(call) = &stmt.kind {
            self.mention(call.callee, Kind::Unit, stmt.loc);
        }
        stmt.visit_children(self);
    }

    fn expr(&mut self, expr: &'a Expr<S>) {
        match &expr.kind {
            ExprKind::Var(name) => self.mention(*name, Kind::Variable, expr.loc),
            ExprKind::Call(call) => self.mention(call.callee, Kind::Unit, expr.loc),
            _ => {}
        }
        expr.visit_children(self);
    }
}
