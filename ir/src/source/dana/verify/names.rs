//! Before `scope`, names are the source's own. After it, each has one definition, in sight of its uses.

use rustc_hash::FxHashMap;

use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::framework::verify::{Locate, Verdict, ensure, invalid};
use crate::source::dana::library::Builtin;
use crate::source::dana::stages::{Parsed, Stage};
use crate::source::dana::tree::*;

/// Only the compiler defines names with dots, which is what keeps its own apart from the programmer's.
pub fn source_names(unit: &Unit<Parsed>) -> Verdict {
    let plain = |name: Name, loc| match name.to_string().contains('.') {
        true => Err(invalid!("`{name}` has a dot, which no name in the source has")).at(loc),
        false => Ok(()),
    };
    plain(unit.header.name, unit.header.loc)?;
    unit.header.parameters.iter().try_for_each(|parameter| plain(parameter.name, parameter.loc))?;
    unit.locals.iter().try_for_each(|local| match local {
        Local::Var(variable) => plain(variable.name, variable.loc),
        Local::Decl(_, header) => plain(header.name, header.loc),
        Local::Def(inner) => source_names(inner),
    })
}

pub fn names<S: Stage>(program: &Program<S>) -> Verdict {
    let mut names =
        Names { definitions: FxHashMap::default(), in_sight: Vec::new(), verdict: Ok(()) };
    names.define(program.main.header.name, Kind::Unit, program.main.header.loc);
    names.unit(&program.main);
    names.verdict
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Unit,
    Variable,
    OutOfSight,
}

struct Names {
    definitions: FxHashMap<Name, Kind>,
    in_sight: Vec<Name>,
    verdict: Verdict,
}

impl Names {
    fn judge(&mut self, verdict: Verdict, loc: Loc) {
        if self.verdict.is_ok() {
            self.verdict = verdict.at(loc);
        }
    }

    fn define(&mut self, name: Name, kind: Kind, loc: Loc) {
        self.in_sight.push(name);
        if self.definitions.insert(name, kind).is_some() || Builtin::named(name).is_some() {
            self.judge(
                Err(invalid!("`{name}` is defined twice, but after `scope` every name is unique")),
                loc,
            );
        }
    }

    fn find(&self, name: Name, wanted: Kind) -> Verdict {
        let found = self
            .definitions
            .get(&name)
            .copied()
            .or_else(|| Builtin::named(name).map(|_| Kind::Unit));
        let what = if wanted == Kind::Unit { "unit" } else { "variable" };
        ensure!(found == Some(wanted), "no {what} called `{name}` is visible here");
        Ok(())
    }
}

impl<'a, S: Stage> Visit<'a, S> for Names {
    fn unit(&mut self, unit: &'a Unit<S>) {
        let outside = self.in_sight.len();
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
        self.definitions
            .extend(self.in_sight.drain(outside..).map(|name| (name, Kind::OutOfSight)));
    }

    fn local(&mut self, local: &'a Local<S>) {
        match local {
            Local::Var(variable) => self.define(variable.name, Kind::Variable, variable.loc),
            _ => local.visit_children(self),
        }
    }

    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        if let StmtKind::Call(call) = &stmt.kind {
            self.judge(self.find(call.callee, Kind::Unit), stmt.loc);
        }
        stmt.visit_children(self);
    }

    fn expr(&mut self, expr: &'a Expr<S>) {
        match &expr.kind {
            ExprKind::Var(name) => self.judge(self.find(*name, Kind::Variable), expr.loc),
            ExprKind::Call(call) => self.judge(self.find(call.callee, Kind::Unit), expr.loc),
            _ => {}
        }
        expr.visit_children(self);
    }
}
