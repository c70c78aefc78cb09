//! Statements: each ends in one instruction or one exit.

use dana_ir::cfg::{Exit, Inst};
use dana_ir::core::{Addressed, Block, Branch, Expr, Stmt};
use dana_ir::scalar::Type;
use dana_ir::{Loc, Temp};

use super::expressions::Flatten;

impl Flatten<'_> {
    pub fn block(&mut self, block: Block<Addressed>) {
        for stmt in block.statements {
            self.loc = stmt.loc().unwrap_or(self.loc);
            self.statement(stmt, self.loc);
        }
    }

    fn statement(&mut self, stmt: Stmt<Addressed>, loc: Loc) {
        match stmt {
            Stmt::Var { name, ty, value, .. } => {
                let dest = self.variables.declare(name, ty);
                self.assign((dest, ty), value);
            }
            Stmt::Set { name, value, .. } => self.assign(self.variables.get(name), value),
            Stmt::Store { ty, address, value, .. } => {
                let store = Inst::Store {
                    ty,
                    address: self.address(address),
                    value: self.operand(value, ty),
                    loc,
                };
                self.blocks.push(store);
            }
            Stmt::Call(call) => {
                let call = self.call(*call);
                self.blocks.push(Inst::Call { call, loc });
            }
            Stmt::Check { holds, fault, .. } => {
                let holds = self.comparison(*holds);
                self.blocks.push(Inst::Check { holds, fault, loc });
            }
            Stmt::Block(block) => self.block(block),

            Stmt::Label(_, label) => self.blocks.start(label, loc),
            Stmt::Jump(_, label, _) => self.blocks.end(Exit::Jump { target: label.into(), loc }),
            Stmt::Branch(_, branch) => {
                let Branch { comparison, then, otherwise, .. } = *branch;
                let comparison = self.comparison(comparison);
                self.blocks.end(Exit::Branch {
                    comparison,
                    then: then.into(),
                    otherwise: otherwise.into(),
                    loc,
                });
            }
            Stmt::Return { value, .. } => {
                let value = value.zip(self.result).map(|(value, ty)| self.operand(value, ty));
                self.blocks.end(Exit::Return { value, loc });
            }
            Stmt::Fail { fault, .. } => self.blocks.end(Exit::Fail { fault, loc }),
        }
    }

    fn assign(&mut self, (dest, ty): (Temp, Type), value: Expr<Addressed>) {
        let value = self.value(value);
        self.blocks.push(Inst::Assign { dest, ty, value, loc: self.loc });
    }
}
