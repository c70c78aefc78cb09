//! Before `scope`, names are the source's own. After it, each has one declaration, in sight of its uses.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::framework::verify::{Findings, Verdict, source_name, unreserved_name};
use crate::source::d::stages::{Parsed, Stage};
use crate::source::d::tree::*;

pub fn source_names(program: &Program<Parsed>) -> Verdict {
    let mut names = SourceNames(Findings::default());
    names.block(&program.body);
    names.0.verdict()
}

struct SourceNames(Findings);

impl SourceNames {
    fn plain(&mut self, Variable { name, loc }: Variable) {
        self.0.add(source_name(name), loc);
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
        header.variable().into_iter().for_each(|variable| self.plain(variable));
        header.visit_children(self);
    }

    fn function(&mut self, function: &'a Function<Parsed>) {
        function.parameters.iter().for_each(|&parameter| self.plain(parameter));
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
    /// Every variable so far, and whether it is still in sight.
    variables: FxHashMap<Name, bool>,
    in_sight: Vec<Name>,
    titles: FxHashSet<Name>,
    findings: Findings,
}

impl Names {
    fn declare(&mut self, Variable { name, loc }: Variable) {
        self.in_sight.push(name);
        self.once(self.variables.contains_key(&name), "variables", name, loc);
        self.variables.insert(name, true);
        self.findings.add(unreserved_name(name), loc);
    }

    fn once(&mut self, is_taken: bool, plural: &str, name: Name, loc: Loc) {
        self.findings.require(!is_taken, loc, format_args!("two {plural} are called `{name}`"));
    }

    fn scope(
        &mut self,
        declared: impl IntoIterator<Item = Variable>,
        inside: impl FnOnce(&mut Self),
    ) {
        let outside = self.in_sight.len();
        declared.into_iter().for_each(|variable| self.declare(variable));
        inside(self);
        self.variables.extend(self.in_sight.drain(outside..).map(|name| (name, false)));
    }
}

impl<'a, S: Stage<Title = Name>> Visit<'a, S> for Names {
    fn block(&mut self, block: &'a Block<S>) {
        self.scope(None, |names| block.visit_children(names));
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
                self.scope(header.variable(), |names| names.block(body));
            }
            _ => stmt.visit_children(self),
        }
    }

    fn expr(&mut self, expr: &'a Expr<S>) {
        match &expr.kind {
            ExprKind::Var(name) => {
                let is_visible = self.variables.get(name) == Some(&true);
                self.findings.require(
                    is_visible,
                    expr.loc,
                    format_args!("no variable `{name}` is visible here"),
                );
            }
            ExprKind::Function(function) => {
                let is_taken = !self.titles.insert(function.title);
                self.once(is_taken, "functions", function.title, expr.loc);
            }
            ExprKind::Tuple(elements) => {
                let mut seen = FxHashSet::default();
                for (name, loc) in
                    elements.iter().filter_map(|element| Some((element.name?, element.loc)))
                {
                    self.once(!seen.insert(name), "elements of this tuple", name, loc);
                }
            }
            _ => {}
        }
        expr.visit_children(self);
    }

    fn function(&mut self, function: &'a Function<S>) {
        self.scope(function.parameters.iter().copied(), |names| names.block(&function.body));
    }
}
