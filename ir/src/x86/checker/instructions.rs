//! Checks an instruction or an exit against its partner in the old program.

use super::operations::{fills_spill_slot, same_operation};
use super::pair::Pair;
use super::values::{Holder, Value};
use crate::framework::verify::{Verdict, ensure};
use crate::x86::forms::*;
use crate::x86::roles::Role;
use crate::x86::stages::{Allocated, Live};

/// An operand of the old instruction, and what the instruction does with it.
struct Mention {
    operand: Operand<Live>,
    role: Role,
}

impl Pair<'_> {
    pub fn instruction(&mut self, old: &Inst<Live>, new: &Inst<Allocated>) -> Verdict {
        fills_spill_slot(&new.op)?;
        let size = same_operation(&old.op, &new.op).ok_or_else(|| self.unlike(&old.op))?;
        if let Op::FailIf(..) = old.op {
            ensure!(
                old.loc.line == new.loc.line,
                "its run-time error should name line {}",
                old.loc.line
            );
        }
        self.read_implicit(old.op.implicit_reads(), old.op.reads_flags())?;
        let mut old_operands = Vec::new();
        let mut new_operands = Vec::new();
        old.op.each_operand(|operand, role| old_operands.push(Mention { operand, role }));
        new.op.each_operand(|operand, _| new_operands.push(operand));
        let mut written = None;
        for (Mention { operand, role }, new_operand) in old_operands.into_iter().zip(new_operands) {
            let holders = self
                .operand(operand, new_operand, role, size)
                .ok_or_else(|| self.unlike(&old.op))??;
            if role.writes() {
                written = written.or(holders);
            }
        }

        for real in old.op.implicit_writes().iter() {
            let old_real = Holder::OldReal(real);
            let new_real = Holder::Real(real);
            match old.op {
                Op::Call { result, .. } if result != Some(real) => {
                    self.state.set(old_real, Value::Clobbered);
                    self.state.set(new_real, Value::Clobbered);
                }
                _ => self.state.define(old_real, new_real),
            }
        }
        if let Some(holders) = written {
            self.state.define(holders.old, holders.new);
        }
        self.flags_agree |= old.op.writes_flags();
        Ok(())
    }

    pub fn exit(&self, old: Exit<Live>, new: Exit<Allocated>) -> Verdict {
        let is_same = match (old, new) {
            (Exit::Jump { .. }, Exit::Jump { .. })
            | (Exit::Unreachable { .. }, Exit::Unreachable { .. }) => true,
            (Exit::Branch { condition: old, .. }, Exit::Branch { condition: new, .. }) => {
                new == old || new == old.opposite()
            }
            (Exit::Return { result: old, .. }, Exit::Return { result: new, .. }) => old == new,
            (Exit::Fail(_, fault, loc), Exit::Fail(_, new_fault, new_loc)) => {
                ensure!(
                    loc.line == new_loc.line,
                    "its run-time error should name line {}",
                    loc.line
                );
                fault == new_fault
            }
            _ => false,
        };
        if !is_same {
            return Err(self.unlike(&old));
        }
        self.read_implicit(old.implicit_reads(), matches!(old, Exit::Branch { .. }))
    }
}
