//! Before `scope`, names are the source's own. After it, each has one declaration, in sight of its
//! uses.

use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::framework::syntax::Word;
use crate::framework::verify::{Findings, Scopes, Verdict, distinct};
use crate::source::hana::library::{Builtin, PROGRAM};
use crate::source::hana::stages::{Callee, Parsed, Stage};
use crate::source::hana::tree::*;
use crate::source::hana::types::{Base, Type};

/// Only the compiler declares names with dots, which is what keeps its own apart from the
/// programmer's.
pub fn source_names(program: &Program<Parsed>) -> Verdict {
    check(program, true)
}

pub fn names<S: Stage>(program: &Program<S>) -> Verdict {
    check(program, false)
}

fn check<S: Stage>(program: &Program<S>, is_source: bool) -> Verdict {
    let mut names = Names { is_source, ..Names::default() };
    for builtin in Builtin::ALL {
        names.scopes.declare(builtin.name(), "function");
    }
    program.visit_children(&mut names);
    names.findings.verdict()
}

#[derive(Default)]
struct Names {
    is_source: bool,
    /// Whether each name is a variable, a function or a type.
    scopes: Scopes<&'static str>,
    findings: Findings,
}

impl Names {
    fn declare(&mut self, name: Name, kind: &'static str, loc: Loc) {
        let is_reserved = match kind {
            _ if self.is_source => name.to_string().contains('.'),
            "function" => name.stem().contains('.') || name == Name::new(PROGRAM),
            _ => false,
        };
        let is_free = !is_reserved && !name.stem().starts_with('_');
        self.findings.require(
            is_free,
            loc,
            format_args!("a name like `{name}` is kept for a later pass to make up"),
        );
        if self.is_source {
            return;
        }
        let is_new = self.scopes.declare(name, kind);
        self.findings.require(
            is_new,
            loc,
            format_args!("`{name}` is declared twice, but `scope` makes names unique"),
        );
    }

    fn mention(&mut self, name: Name, kind: &'static str, loc: Loc) {
        let is_visible = self.is_source || self.scopes.meaning(name) == Some(kind);
        self.findings.require(
            is_visible,
            loc,
            format_args!("no {kind} called `{name}` is visible here"),
        );
    }

    fn mention_type(&mut self, ty: Type, loc: Loc) {
        if let Base::Named(name) = ty.base {
            self.mention(name, "type", loc);
        }
    }

    fn members(&mut self, plural: &str, names: impl Iterator<Item = Name>, loc: Loc) {
        if !self.is_source {
            self.findings.add(distinct(plural, names).map(drop), loc);
        }
    }
}

impl<'a, S: Stage> Visit<'a, S> for Names {
    fn block(&mut self, block: &'a Block<S>) {
        self.scopes.open();
        for stmt in &block.statements {
            match &stmt.kind {
                StmtKind::Struct(Struct { name, .. }) | StmtKind::Enum(Enum { name, .. }) => {
                    self.declare(*name, "type", stmt.loc);
                }
                StmtKind::Function(function) => {
                    self.declare(function.header.name, "function", stmt.loc)
                }
                _ => {}
            }
        }
        block.visit_children(self);
        self.scopes.close();
    }

    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        match &stmt.kind {
            StmtKind::Struct(Struct { fields, .. }) => {
                self.members("fields", fields.iter().map(|field| field.name), stmt.loc);
                for field in fields {
                    self.mention_type(field.ty, field.loc);
                }
            }
            StmtKind::Enum(Enum { literals, .. }) => {
                self.members("literals", literals.iter().map(|literal| literal.name), stmt.loc);
            }
            StmtKind::Loop { header, body, .. } => {
                self.scopes.open();
                header.visit_children(self);
                if let LoopHeader::Each { element, .. } = **header {
                    self.declare(element.name, "variable", element.loc);
                }
                self.block(body);
                self.scopes.close();
            }
            _ => stmt.visit_children(self),
        }
    }

    fn variable(&mut self, variable: &'a Variable<S>) {
        self.mention_type(variable.ty, variable.loc);
        self.declare(variable.name, "variable", variable.loc);
        variable.visit_children(self);
    }

    fn function(&mut self, Function { header, body }: &'a Function<S>) {
        if let Some(result) = header.result {
            self.mention_type(result, header.loc);
        }
        self.scopes.open();
        for parameter in &header.parameters {
            self.mention_type(parameter.ty, parameter.loc);
            self.declare(parameter.name, "variable", parameter.loc);
        }
        self.block(body);
        self.scopes.close();
    }

    fn expr(&mut self, expr: &'a Expr<S>) {
        match expr.kind {
            ExprKind::Var(name) => self.mention(name, "variable", expr.loc),
            ExprKind::Enum { enumeration: ty, .. } => self.mention(ty, "type", expr.loc),
            ExprKind::New { whole: ty, .. } | ExprKind::NewSized { element: ty, .. } => {
                self.mention_type(ty, expr.loc)
            }
            _ => {}
        }
        expr.visit_children(self);
    }

    fn call(&mut self, call: &'a Call<S>) {
        for &name in call.callee.candidates() {
            self.mention(name, "function", call.loc);
        }
        call.visit_children(self);
    }
}
