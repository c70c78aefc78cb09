//! Warns of statements that cannot be reached, and of a function's end that can.
//!
//! Conditions are not evaluated: every arm of an `if` counts as possible.

use dana_ir::Name;
use dana_ir::dana::{Block, Header, Stmt, StmtKind, Typed};
use dana_ir::diagnostic::Report;
use rustc_hash::FxHashSet;

use crate::front::shared::codes;

pub fn warn(header: &Header, body: &Block<Typed>, report: &mut Report) {
    let reaches_end = Flow { broken: FxHashSet::default(), report }.block(body);
    if reaches_end && header.result.is_some() {
        let message = format!("`{}` may reach its end without a `return`", header.name.short());
        report
            .add(&codes::MAY_NOT_RETURN, header.loc, message)
            .help("if it does, the program stops with an error");
    }
}

/// Each method tells whether control can come out at the far end.
struct Flow<'a> {
    /// The loops that some `break` leaves.
    broken: FxHashSet<Name>,
    report: &'a mut Report,
}

impl Flow<'_> {
    fn block(&mut self, block: &Block<Typed>) -> bool {
        let mut statements = block.statements.iter();
        while let Some(stmt) = statements.next() {
            if !self.statement(stmt) {
                if let Some(next) = statements.next() {
                    self.report.add(&codes::UNREACHABLE, next.loc, "this statement can never run");
                }
                return false;
            }
        }
        true
    }

    fn statement(&mut self, stmt: &Stmt<Typed>) -> bool {
        match &stmt.kind {
            StmtKind::Skip | StmtKind::Assign { .. } | StmtKind::Call(_) => true,
            StmtKind::Exit | StmtKind::Return(_) | StmtKind::Continue(_) => false,
            StmtKind::Break(label) => {
                self.broken.insert(*label);
                false
            }
            StmtKind::Loop { label, body } => {
                self.block(body);
                self.broken.contains(label)
            }
            StmtKind::If { arms, otherwise } => {
                let mut comes_out = false;
                for arm in arms {
                    comes_out |= self.block(&arm.body);
                }
                match otherwise {
                    Some(block) => self.block(block) || comes_out,
                    None => true,
                }
            }
        }
    }
}
