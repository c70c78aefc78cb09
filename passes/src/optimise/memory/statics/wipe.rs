//! Has a function wipe its globals as it returns, so that what they point to can be collected.
//!
//! ```text
//! return (call size)              var result.1: i32 = (call size)
//!                                 store i64 (global f.list) = 0
//!                                 return result.1
//! ```

use dana_ir::Loc;
use dana_ir::core::*;
use dana_ir::scalar::Type;

use super::Home;
use crate::lower::fresh::Fresh;

pub fn wiping_on_return(function: Function<Desugared>, homes: &[Home]) -> Function<Desugared> {
    let mut wiper = Wiper { homes, result: function.result, fresh: Fresh::around(&function) };
    let mut function = function.walk(&mut wiper);
    if function.result.is_none() && !function.body.statements.last().is_some_and(Stmt::leaves) {
        function.body.statements.extend(wiper.wipes(function.loc));
    }
    function
}

struct Wiper<'a> {
    homes: &'a [Home<'a>],
    result: Option<Type>,
    fresh: Fresh,
}

impl Wiper<'_> {
    fn wipes(&self, loc: Loc) -> impl Iterator<Item = Stmt<Desugared>> {
        self.homes.iter().map(move |home| home.wipe(loc))
    }
}

impl Rewrite<Desugared, Desugared> for Wiper<'_> {
    /// An inner function's returns are its own.
    fn function(&mut self, inner: Function<Desugared>) -> Function<Desugared> {
        inner
    }

    fn stmt(&mut self, stmt: Stmt<Desugared>) -> Stmt<Desugared> {
        let stmt = stmt.walk(self);
        let Stmt::Return { value, loc } = stmt else { return stmt };
        let mut statements = Vec::new();
        let value = value.zip(self.result).map(|(value, ty)| {
            let name = self.fresh.name("result");
            statements.push(Stmt::Var { name, ty, value, loc });
            Expr::Var(name)
        });
        statements.extend(self.wipes(loc));
        statements.push(Stmt::Return { value, loc });
        Stmt::block(statements)
    }
}
