//! Before `scope`, names are the source's own. After it, each has one declaration, in sight of its
//! uses.

use rustc_hash::FxHashSet;

use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::framework::verify::{Findings, Scopes, Verdict, source_name, unreserved_name};
use crate::source::d::stages::{Parsed, Stage};
use crate::source::d::tree::*;

pub fn source_names(program: &Program<Parsed>) -> Verdict {
    let mut names = SourceNames::default();
    names.block(&program.body);
    names.findings.verdict()
}

#[derive(Default)]
struct SourceNames {
    findings: Findings,
}

impl SourceNames {
    fn plain(&mut self, Variable { name, loc }: Variable) {
        self.findings.add(source_name(name), loc);
    }
}

impl<'a> Visit<'a, Parsed> for SourceNames {
    fn stmt(&mut self, stmt: &'a Stmt<Parsed>) {
        if let StmtKind::Var { variable, .. } = stmt.kind {
            self.plain(variable);
        }
        stmt.visit_children(self);
    }

    fn header(&mut self, header: &'a Header<Parsed>) {
        if let Some(variable) = header.variable() {
            self.plain(variable);
        }
        header.visit_children(self);
    }

    fn function(&mut self, function: &'a Function<Parsed>) {
        for &parameter in &function.parameters {
            self.plain(parameter);
        }
        function.visit_children(self);
    }
}

pub fn names<S: Stage<Title = Name>>(program: &Program<S>) -> Verdict {
    let mut names = Names { titles: FxHashSet::from_iter([Name::new(MAIN)]), ..Names::default() };
    names.block(&program.body);
    names.findings.verdict()
}

#[derive(Default)]
struct Names {
    variables: Scopes,
    titles: FxHashSet<Name>,
    findings: Findings,
}

impl Names {
    fn declare(&mut self, Variable { name, loc }: Variable) {
        let is_new = self.variables.declare(name, ());
        self.once(is_new, "variables", name, loc);
        self.findings.add(unreserved_name(name), loc);
    }

    fn once(&mut self, is_new: bool, plural: &str, name: Name, loc: Loc) {
        self.findings.require(is_new, loc, format_args!("two {plural} are called `{name}`"));
    }

    /// A block in a scope that starts with these variables.
    fn block_with<S: Stage<Title = Name>>(&mut self, variables: &[Variable], block: &Block<S>) {
        self.variables.open();
        for &variable in variables {
            self.declare(variable);
        }
        block.visit_children(self);
        self.variables.close();
    }
}

impl<'a, S: Stage<Title = Name>> Visit<'a, S> for Names {
    fn block(&mut self, block: &'a Block<S>) {
        self.block_with(&[], block);
    }

    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        match &stmt.kind {
            StmtKind::Var { variable, value } if value.is_function_literal() => {
                self.declare(*variable);
                self.expr(value);
            }
            StmtKind::Var { variable, value } => {
                self.expr(value);
                self.declare(*variable);
            }
            StmtKind::Loop { header: Some(header), body, .. } => {
                self.header(header);
                self.block_with(header.variable().as_slice(), body);
            }
            _ => stmt.visit_children(self),
        }
    }

    fn expr(&mut self, expr: &'a Expr<S>) {
        match &expr.kind {
            ExprKind::Var(name) => {
                let is_visible = self.variables.contains(*name);
                self.findings.require(
                    is_visible,
                    expr.loc,
                    format_args!("no variable `{name}` is visible here"),
                );
            }
            ExprKind::Function(function) => {
                let is_new = self.titles.insert(function.title);
                self.once(is_new, "functions", function.title, expr.loc);
            }
            ExprKind::Tuple(elements) => {
                let mut seen = FxHashSet::default();
                for element in elements {
                    if let Some(name) = element.name {
                        self.once(seen.insert(name), "elements of this tuple", name, element.loc);
                    }
                }
            }
            _ => {}
        }
        expr.visit_children(self);
    }

    fn function(&mut self, function: &'a Function<S>) {
        self.block_with(&function.parameters, &function.body);
    }
}
