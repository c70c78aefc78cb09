//! A function with a result must return it on every path, and nothing should follow a `return`.
//!
//! Conditions are not evaluated: every arm of an `if` counts as possible, and any loop may run no
//! times.

use dana_ir::diagnostic::Report;
use dana_ir::donsus::{Block, Function, Named, Stmt};

use crate::front::shared::codes;

/// Tells whether every path through the block ends in a `return`.
pub fn check(block: &Block<Named>, report: &mut Report) -> bool {
    let mut first_to_return = None;
    for (index, stmt) in block.statements.iter().enumerate() {
        if always_returns(stmt, report) {
            first_to_return.get_or_insert(index);
        }
    }
    let Some(index) = first_to_return else { return false };
    let after = &block.statements[index + 1..];
    if let Some(next) = after.iter().find(|stmt| !matches!(stmt, Stmt::Def(_))) {
        report.add(&codes::UNREACHABLE, next.loc(), "this statement can never run");
    }
    true
}

/// The same for a statement. Every block in it is checked, whether or not it bears on the answer.
fn always_returns(stmt: &Stmt<Named>, report: &mut Report) -> bool {
    match stmt {
        Stmt::Return { .. } => true,
        Stmt::Block { body, .. } => check(body, report),
        Stmt::If { arms, otherwise, .. } => {
            let mut all_return = otherwise.is_some();
            for block in arms.iter().map(|arm| &arm.body).chain(otherwise) {
                all_return &= check(block, report);
            }
            all_return
        }
        Stmt::While { body, .. } | Stmt::For { body, .. } => {
            check(body, report);
            false
        }
        Stmt::Def(function) => {
            check_function(function, report);
            false
        }
        Stmt::Prototype(gone, _) => match *gone {},
        Stmt::Var { .. } | Stmt::Assign { .. } | Stmt::Step { .. } => false,
        Stmt::Call(_) | Stmt::Print { .. } => false,
    }
}

fn check_function(Function { header, body }: &Function<Named>, report: &mut Report) {
    let returns = check(body, report);
    if !returns && let Some(ty) = header.result {
        let name = header.name.short();
        let message = format!("`{name}` can reach its end without returning its `{ty}`");
        let help =
            "end it with a `return`: one in a loop, or in an `if` without `else`, does not count";
        report.add(&codes::MISSING_RETURN, header.loc, message).help(help);
    }
}
