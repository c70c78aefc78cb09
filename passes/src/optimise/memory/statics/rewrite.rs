//! Turns each use of a variable that has moved into a use of its global.

use dana_ir::Name;
use dana_ir::core::*;
use rustc_hash::FxHashMap;

use super::allocate::{Static, Statics};
use super::census::Census;
use super::wipe::{statics_to_wipe, wiping_on_return};

pub fn rewrite(
    program: Program<Desugared>,
    census: &Census,
    statics: &Statics,
) -> Program<Desugared> {
    let to_wipe = statics_to_wipe(census, statics);
    program.walk(&mut Rewriter { census, statics, to_wipe, nest: Vec::new() })
}

struct Rewriter<'a> {
    census: &'a Census,
    statics: &'a Statics,
    /// By their owner.
    to_wipe: FxHashMap<Name, Vec<Static>>,
    /// The functions that we are in, outermost first.
    nest: Vec<Name>,
}

impl Rewriter<'_> {
    /// If the variable that the name means here has moved.
    fn static_of(&self, name: Name) -> Option<Static> {
        let variable = self.census.resolve(name, &self.nest)?;
        self.statics.get(&variable).copied()
    }
}

impl Rewrite<Desugared, Desugared> for Rewriter<'_> {
    fn function(&mut self, function: Function<Desugared>) -> Function<Desugared> {
        self.nest.push(function.name);
        let mut function = function.walk(self);
        // A parameter still arrives as one, and is stored in its global first of all.
        let mut stores = Vec::new();
        for parameter in &function.parameters {
            if let Some(moved) = self.static_of(parameter.name) {
                stores.push(moved.store(Expr::Var(parameter.name), function.loc));
            }
        }
        function.body.statements.splice(0..0, stores);
        self.nest.pop();
        match self.to_wipe.get(&function.name) {
            Some(statics) => wiping_on_return(function, statics),
            None => function,
        }
    }

    fn stmt(&mut self, stmt: Stmt<Desugared>) -> Stmt<Desugared> {
        let moved = match stmt {
            Stmt::Var { name, .. } | Stmt::Set { name, .. } => self.static_of(name),
            Stmt::Array(_, array) => self.static_of(array.name),
            _ => None,
        };
        let Some(moved) = moved else { return stmt.walk(self) };
        match stmt {
            // The global is still all zeros.
            Stmt::Var { value: Expr::Int(0), .. } | Stmt::Array(..) if moved.is_declared_once => {
                Stmt::block([])
            }
            Stmt::Var { value, loc, .. } | Stmt::Set { value, loc, .. } => {
                moved.store(self.expr(value), loc)
            }
            Stmt::Array(_, array) => Stmt::clear(Expr::Global(moved.global), array.size, array.loc),
            other => other.walk(self),
        }
    }

    fn expr(&mut self, expr: Expr<Desugared>) -> Expr<Desugared> {
        match expr {
            Expr::Var(name)
                if let Some(Static { global, ty: Some(ty), .. }) = self.static_of(name) =>
            {
                Expr::load(ty, Expr::Global(global))
            }
            Expr::Address(_, AddressOf { name }) if let Some(moved) = self.static_of(name) => {
                Expr::Global(moved.global)
            }
            other => other.walk(self),
        }
    }
}
