//! Has a function wipe its globals as it returns, so that what they point to can be collected.
//!
//! ```text
//! return (call size)              var result.1: i32 = (call size)
//!                                 store i64 (global f.list) = 0
//!                                 return result.1
//! ```

use dana_ir::core::*;
use dana_ir::scalar::Type;
use dana_ir::{Loc, Name};
use rustc_hash::FxHashMap;

use super::allocate::{Static, Statics};
use super::census::Census;
use crate::lower::fresh::Fresh;

/// What each function wipes. The variables that are declared once last as long as the program.
pub fn statics_to_wipe(census: &Census, statics: &Statics) -> FxHashMap<Name, Vec<Static>> {
    let mut by_owner: FxHashMap<Name, Vec<Static>> = FxHashMap::default();
    for (variable, &moved) in statics {
        if census.allocates && !moved.is_declared_once && moved.may_hold_address() {
            by_owner.entry(variable.owner).or_default().push(moved);
        }
    }
    by_owner
}

pub fn wiping_on_return(function: Function<Desugared>, statics: &[Static]) -> Function<Desugared> {
    let mut wiper = Wiper { statics, result: function.result, fresh: Fresh::around(&function) };
    let mut function = function.walk(&mut wiper);
    if function.result.is_none() && !function.body.statements.last().is_some_and(Stmt::leaves) {
        function.body.statements.extend(wiper.wipes(function.loc));
    }
    function
}

struct Wiper<'a> {
    statics: &'a [Static],
    result: Option<Type>,
    fresh: Fresh,
}

impl Wiper<'_> {
    fn wipes(&self, loc: Loc) -> impl Iterator<Item = Stmt<Desugared>> {
        self.statics.iter().map(move |moved| moved.set_to_zero(loc))
    }
}

impl Rewrite<Desugared, Desugared> for Wiper<'_> {
    /// An inner function's returns are its own.
    fn function(&mut self, inner: Function<Desugared>) -> Function<Desugared> {
        inner
    }

    fn stmt(&mut self, stmt: Stmt<Desugared>) -> Stmt<Desugared> {
        let stmt = stmt.walk(self);
        let Stmt::Return { mut value, loc } = stmt else { return stmt };
        let mut statements = Vec::new();
        // The result is computed first, since it may use what is about to be wiped.
        if let Some(ty) = self.result
            && let Some(result) = value
        {
            let name = self.fresh.name("result");
            statements.push(Stmt::Var { name, ty, value: result, loc });
            value = Some(Expr::Var(name));
        }
        statements.extend(self.wipes(loc));
        statements.push(Stmt::Return { value, loc });
        Stmt::block(statements)
    }
}
