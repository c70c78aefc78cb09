//! Statements. Core has nearly the same ones, but tells a variable from a place in memory.

use dana_ir::Loc;
use dana_ir::core::{self, Desugared};
use dana_ir::dana::{self, ExprKind, StmtKind, Typed};
use dana_ir::stage::Has;

use super::context::{Desugar, Expr, Stmt, scalar};

impl Desugar {
    pub fn block(&mut self, block: dana::Block<Typed>) -> core::Block<Desugared> {
        block.statements.into_iter().map(|stmt| self.statement(stmt.kind, stmt.loc)).collect()
    }

    fn statement(&mut self, kind: StmtKind<Typed>, loc: Loc) -> Stmt {
        match kind {
            StmtKind::Skip => Stmt::block([]),
            StmtKind::Assign { target, value } => match target.kind {
                ExprKind::Var(name) if !self.references.contains(&name) => {
                    Stmt::Set { name, value: self.value(*value), loc }
                }
                _ => Stmt::Store {
                    ty: scalar(target.ty.base),
                    address: self.address(*target),
                    value: self.value(*value),
                    loc,
                },
            },
            StmtKind::Call(call) => match self.call(call, loc) {
                Expr::Call(call) => Stmt::Call(call),
                _ => unreachable!("only functions with a result are expanded in place"),
            },
            StmtKind::Exit => Stmt::Return { value: None, loc },
            StmtKind::Return(value) => Stmt::Return { value: Some(self.value(*value)), loc },
            StmtKind::If { arms, otherwise } => {
                let arms = arms.into_iter().map(|arm| self.arm(arm)).collect();
                let otherwise = otherwise.map(|block| self.block(block));
                Stmt::If(Has, core::If { arms, otherwise })
            }
            StmtKind::Loop { label, body } => {
                Stmt::Loop(Has, core::Loop { label, body: self.block(body), loc })
            }
            StmtKind::Break(label) => Stmt::Break(Has, core::Break { label, loc }),
            StmtKind::Continue(label) => Stmt::Continue(Has, core::Continue { label, loc }),
        }
    }

    fn arm(&mut self, dana::Arm { condition, body }: dana::Arm<Typed>) -> core::Arm<Desugared> {
        core::Arm {
            loc: condition.loc,
            condition: self.condition(condition),
            body: self.block(body),
        }
    }
}
