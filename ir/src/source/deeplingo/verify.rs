//! The rules of the DeepLingo tree. Each stage keeps those of the one before, and adds a group.

use rustc_hash::{FxHashMap, FxHashSet};

use super::library::Builtin;
use super::stages::{Labelled, Stage};
use super::tree::*;
use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::framework::syntax::Word;
use crate::framework::verify::{
    Findings, Locate, Verdict, distinct, ensure, invalid, unreserved_name,
};

/// An `if` has an arm, the tree is not too deep, and every definition's name passes the test.
pub fn shape<S: Stage>(program: &Program<S>, test: fn(Name) -> Verdict) -> Verdict {
    variables(program).try_for_each(|variable| test(variable.name).at(variable.loc))?;
    program.functions.iter().try_for_each(|function| test(function.name).at(function.loc))?;
    let mut shape = Shape(Findings::default());
    program.visit_children(&mut shape);
    shape.0.verdict()
}

struct Shape(Findings);

impl<'a, S: Stage> Visit<'a, S> for Shape {
    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        if matches!(stmt, Stmt::If { arms, .. } if arms.is_empty()) {
            self.0.add(Err(invalid!("an `if` needs at least one arm")), stmt.loc());
        }
        self.0.descend();
        stmt.visit_children(self);
        self.0.ascend();
    }

    fn expr(&mut self, expr: &'a Expr<S>) {
        self.0.descend();
        expr.visit_children(self);
        self.0.ascend();
    }
}

/// Each name has one definition, in sight of its uses; calls fit their functions; and there is a `main`.
pub fn names<S: Stage>(program: &Program<S>) -> Verdict {
    shape(program, unreserved_name)?;
    distinct("variables", variables(program).map(|variable| variable.name))?;
    let library = Builtin::ALL.iter().map(|builtin| (Name::new(builtin.word()), builtin.arity()));
    let arities = library.chain(program.functions.iter().map(|it| (it.name, it.parameters.len())));
    distinct("functions", arities.clone().map(|(name, _)| name))?;
    let visible = program.globals.iter().map(|global| global.name).collect();
    let mut names = Names { arities: arities.collect(), visible, findings: Findings::default() };
    ensure!(
        names.arities.get(&Name::new("main")) == Some(&0),
        "there is no `main` without parameters"
    );
    program.visit_children(&mut names);
    names.findings.verdict()
}

struct Names {
    arities: FxHashMap<Name, usize>,
    visible: FxHashSet<Name>,
    findings: Findings,
}

impl Names {
    fn variable(&mut self, name: Name, loc: Loc) {
        if !self.visible.contains(&name) {
            self.findings.add(Err(invalid!("no variable called `{name}` is visible here")), loc);
        }
    }
}

impl<'a, S: Stage> Visit<'a, S> for Names {
    fn function(&mut self, function: &'a Function<S>) {
        self.visible.extend(own_variables(function).map(|variable| variable.name));
        function.visit_children(self);
        for variable in own_variables(function) {
            self.visible.remove(&variable.name);
        }
    }

    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        if let Stmt::Assign { name, loc, .. } = *stmt {
            self.variable(name, loc);
        }
        stmt.visit_children(self);
    }

    fn expr(&mut self, expr: &'a Expr<S>) {
        if let Expr::Var(name, loc) = *expr {
            self.variable(name, loc);
        }
        expr.visit_children(self);
    }

    fn call(&mut self, call: &'a Call<S>) {
        let (callee, count) = (call.callee, call.arguments.len());
        if self.arities.get(&callee) != Some(&count) {
            self.findings
                .add(Err(invalid!("no function `{callee}` takes {count} argument(s)")), call.loc);
        }
        call.visit_children(self);
    }
}

/// A label means one loop of its function, and is used only inside that loop.
pub fn labels(program: &Program<Labelled>) -> Verdict {
    program
        .functions
        .iter()
        .try_for_each(|function| block(&function.body, &mut FxHashMap::default()))
}

/// `loops` has the labels so far, and whether we are still inside each one's loop.
fn block(statements: &[Stmt<Labelled>], loops: &mut FxHashMap<Name, bool>) -> Verdict {
    statements.iter().try_for_each(|each| statement(each, loops).at(each.loc()))
}

fn statement(stmt: &Stmt<Labelled>, loops: &mut FxHashMap<Name, bool>) -> Verdict {
    match stmt {
        Stmt::Loop { label, body, .. } => {
            ensure!(
                loops.insert(*label, true).is_none(),
                "two loops of this function are called `{label}`"
            );
            block(body, loops)?;
            loops.insert(*label, false);
        }
        Stmt::Break { label, .. } => {
            ensure!(loops.get(label) == Some(&true), "this is not inside a loop called `{label}`");
        }
        Stmt::If { arms, otherwise, .. } => {
            arms.iter().try_for_each(|arm| block(&arm.body, loops))?;
            block(otherwise, loops)?;
        }
        Stmt::Assign { .. } | Stmt::Call(_) | Stmt::Return { .. } => {}
    }
    Ok(())
}

fn variables<S: Stage>(program: &Program<S>) -> impl Iterator<Item = &Variable> {
    program.globals.iter().chain(program.functions.iter().flat_map(own_variables))
}

fn own_variables<S: Stage>(function: &Function<S>) -> impl Iterator<Item = &Variable> {
    function.parameters.iter().chain(&function.locals)
}
