//! Warns of statements that cannot be reached, and of a function's end that can.
//!
//! Conditions are not evaluated, except that a loop on `true`, or with no test, ends only by
//! `break`.

use dana_ir::Name;
use dana_ir::diagnostic::Report;
use dana_ir::hana::*;
use rustc_hash::FxHashSet;

use crate::front::shared::codes;

/// Tells whether control can reach the end of the body.
pub fn warn(body: &Block<Typed>, report: &mut Report) -> bool {
    Flow { broken: FxHashSet::default(), report }.goes_through(body)
}

struct Flow<'a> {
    /// The loops that some `break` leaves.
    broken: FxHashSet<Name>,
    report: &'a mut Report,
}

impl Flow<'_> {
    fn goes_through(&mut self, block: &Block<Typed>) -> bool {
        let mut is_reached = true;
        let mut has_warned = false;
        for stmt in &block.statements {
            match &stmt.kind {
                StmtKind::Struct(_) | StmtKind::Enum(_) => {}
                StmtKind::Function(function) => self.function(function),
                kind if is_reached => is_reached = self.goes_on_after(kind),
                _ if has_warned => {}
                _ => {
                    self.report.add(&codes::UNREACHABLE, stmt.loc, "this statement can never run");
                    has_warned = true;
                }
            }
        }
        is_reached
    }

    fn function(&mut self, Function { header, body }: &Function<Typed>) {
        if warn(body, self.report) && header.result.is_some() {
            let message = format!("`{}` may reach its end without a `return`", header.name.short());
            let warning = self.report.add(&codes::MAY_NOT_RETURN, header.loc, message);
            warning.help("if it does, the program stops with an error");
        }
    }

    fn goes_on_after(&mut self, stmt: &StmtKind<Typed>) -> bool {
        match stmt {
            StmtKind::Return(_) | StmtKind::Die(_) | StmtKind::Continue(_) => false,
            StmtKind::Break(label) => {
                self.broken.insert(*label);
                false
            }
            StmtKind::Modified { modifier, body, .. } => {
                self.goes_through(body) || *modifier != Modifier::Until
            }
            StmtKind::If { arms, otherwise } => {
                let mut goes_on = otherwise.is_none();
                for block in arms.iter().map(|arm| &arm.body).chain(otherwise) {
                    goes_on |= self.goes_through(block);
                }
                goes_on
            }
            StmtKind::Loop { label, header, body } => {
                self.goes_through(body);
                let is_true = |test: &Expr<Typed>| matches!(test.kind, ExprKind::True);
                let is_endless = match &**header {
                    LoopHeader::While(test) => is_true(test),
                    LoopHeader::For { test, .. } => test.as_ref().is_none_or(is_true),
                    LoopHeader::Each { .. } => false,
                };
                !is_endless || self.broken.contains(label)
            }
            _ => true,
        }
    }
}
