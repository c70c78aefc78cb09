//! The rules of the DeepLingo tree. Each stage keeps those of the one before, and adds a group.

use rustc_hash::FxHashMap;

use super::library::Builtin;
use super::stages::{Labelled, Stage};
use super::tree::*;
use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::framework::syntax::Word;
use crate::framework::verify::{
    Findings, Locate, Scopes, Verdict, distinct, ensure, invalid, unreserved_name,
};

/// An `if` has an arm, the tree is not too deep, and every definition's name passes the test.
pub fn shape<S: Stage>(program: &Program<S>, test: fn(Name) -> Verdict) -> Verdict {
    variables(program).try_for_each(|variable| test(variable.name).at(variable.loc))?;
    program.functions.iter().try_for_each(|function| test(function.name).at(function.loc))?;
    let mut shape = Shape::default();
    program.visit_children(&mut shape);
    shape.findings.verdict()
}

#[derive(Default)]
struct Shape {
    findings: Findings,
}

impl<'a, S: Stage> Visit<'a, S> for Shape {
    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        if matches!(stmt, Stmt::If { arms, .. } if arms.is_empty()) {
            self.findings.add(Err(invalid!("an `if` needs at least one arm")), stmt.loc());
        }
        if self.findings.descend(stmt.loc()) {
            stmt.visit_children(self);
            self.findings.ascend();
        }
    }

    fn expr(&mut self, expr: &'a Expr<S>) {
        if self.findings.descend(Loc::default()) {
            expr.visit_children(self);
            self.findings.ascend();
        }
    }
}

/// Each name has one definition, in sight of its uses; calls fit their functions; and there is a
/// `main`.
pub fn names<S: Stage>(program: &Program<S>) -> Verdict {
    shape(program, unreserved_name)?;
    distinct("variables", variables(program).map(|variable| variable.name))?;
    let mut names = Names::default();
    for builtin in Builtin::ALL {
        names.arities.insert(Name::new(builtin.word()), builtin.arity());
    }
    for Function { name, parameters, .. } in &program.functions {
        let is_new = names.arities.insert(*name, parameters.len()).is_none();
        ensure!(is_new, "two functions are called `{name}`");
    }
    for global in &program.globals {
        names.variables.declare(global.name, ());
    }
    ensure!(
        names.arities.get(&Name::new("main")) == Some(&0),
        "there is no `main` without parameters"
    );
    program.visit_children(&mut names);
    names.findings.verdict()
}

#[derive(Default)]
struct Names {
    arities: FxHashMap<Name, usize>,
    variables: Scopes,
    findings: Findings,
}

impl Names {
    fn variable(&mut self, name: Name, loc: Loc) {
        if !self.variables.contains(name) {
            self.findings.add(Err(invalid!("no variable called `{name}` is visible here")), loc);
        }
    }
}

impl<'a, S: Stage> Visit<'a, S> for Names {
    fn function(&mut self, function: &'a Function<S>) {
        self.variables.open();
        for variable in own_variables(function) {
            self.variables.declare(variable.name, ());
        }
        function.visit_children(self);
        self.variables.close();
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
        let callee = call.callee;
        let count = call.arguments.len();
        let fits = self.arities.get(&callee) == Some(&count);
        let message = format_args!("no function `{callee}` takes {count} argument(s)");
        self.findings.require(fits, call.loc, message);
        call.visit_children(self);
    }
}

/// A label means one loop of its function, and is used only inside that loop.
pub fn labels(program: &Program<Labelled>) -> Verdict {
    for function in &program.functions {
        block(&function.body, &mut Scopes::default())?;
    }
    Ok(())
}

/// `loops` has the function's labels. Each is in scope inside its loop.
fn block(statements: &[Stmt<Labelled>], loops: &mut Scopes) -> Verdict {
    statements.iter().try_for_each(|each| statement(each, loops).at(each.loc()))
}

fn statement(stmt: &Stmt<Labelled>, loops: &mut Scopes) -> Verdict {
    match stmt {
        Stmt::Loop { label, body, .. } => {
            loops.open();
            ensure!(loops.declare(*label, ()), "two loops of this function are called `{label}`");
            block(body, loops)?;
            loops.close();
        }
        Stmt::Break { label, .. } => {
            ensure!(loops.contains(*label), "this is not inside a loop called `{label}`");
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
