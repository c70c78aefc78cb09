//! A function with a result must return it on every path, and nothing should follow a `return`.
//!
//! Conditions are not evaluated: every arm of an `if` counts as possible, and any loop may run no times.

use dana_ir::diagnostic::Report;
use dana_ir::donsus::{Block, Function, Named, Stmt};

use crate::front::shared::codes;

/// Tells whether every path through the block ends in a `return`.
pub fn check(block: &Block<Named>, report: &mut Report) -> bool {
    let returns: Vec<bool> = block.statements.iter().map(|stmt| statement(stmt, report)).collect();
    let Some(last) = returns.iter().position(|&returns| returns) else { return false };
    if let Some(next) =
        block.statements[last + 1..].iter().find(|stmt| !matches!(stmt, Stmt::Def(_)))
    {
        report.add(&codes::UNREACHABLE, next.loc(), "this statement can never run");
    }
    true
}

fn statement(stmt: &Stmt<Named>, report: &mut Report) -> bool {
    match stmt {
        Stmt::Return { .. } => return true,
        Stmt::Block { body, .. } => return check(body, report),
        Stmt::If { arms, otherwise, .. } => {
            let blocks = arms.iter().map(|arm| &arm.body).chain(otherwise);
            return blocks.filter(|block| !check(block, report)).count() == 0
                && otherwise.is_some();
        }
        Stmt::While { body, .. } | Stmt::For { body, .. } => _ = check(body, report),
        Stmt::Def(function) => self::function(function, report),
        Stmt::Prototype(gone, _) => match *gone {},
        Stmt::Var { .. }
        | Stmt::Assign { .. }
        | Stmt::Step { .. }
        | Stmt::Call(_)
        | Stmt::Print { .. } => {}
    }
    false
}

fn function(Function { header, body }: &Function<Named>, report: &mut Report) {
    if let (false, Some(ty)) = (check(body, report), header.result) {
        let message =
            format!("`{}` can reach its end without returning its `{ty}`", header.name.short());
        let error = report.add(&codes::MISSING_RETURN, header.loc, message);
        error.help(
            "end it with a `return`: one in a loop, or in an `if` without `else`, does not count",
        );
    }
}
