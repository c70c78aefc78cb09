//! Statements: each ends in one instruction or one exit.

use dana_ir::Loc;
use dana_ir::cfg::{Exit, Inst};
use dana_ir::core::{Addressed, Block, Expr, Stmt};

use super::flatten::Flatten;
use super::variables::Variable;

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
                self.assign(dest, value);
            }
            Stmt::Set { name, value, .. } => self.assign(self.variables.get(name), value),
            Stmt::Store { ty, address, value, .. } => {
                let address = self.address(address);
                let value = self.operand(value, ty);
                self.blocks.push(Inst::Store { ty, address, value, loc });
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
                let comparison = self.comparison(branch.comparison);
                let then = branch.then.into();
                let otherwise = branch.otherwise.into();
                self.blocks.end(Exit::Branch { comparison, then, otherwise, loc });
            }
            Stmt::Return { value, .. } => {
                let value = value.zip(self.result).map(|(value, ty)| self.operand(value, ty));
                self.blocks.end(Exit::Return { value, loc });
            }
            Stmt::Fail { fault, .. } => self.blocks.end(Exit::Fail { fault, loc }),
        }
    }

    fn assign(&mut self, Variable { temp, ty }: Variable, value: Expr<Addressed>) {
        let value = self.value(value);
        self.blocks.push(Inst::Assign { dest: temp, ty, value, loc: self.loc });
    }
}
