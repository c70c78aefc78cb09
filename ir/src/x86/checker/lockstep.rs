//! Runs one block of the old program beside the same block of the new.

use super::operations::fills_spill_slot;
use super::pair::Pair;
use crate::framework::verify::{Locate, Verdict, invalid};
use crate::x86::forms::*;
use crate::x86::stages::{Allocated, Live};

impl Pair<'_> {
    /// All but where the exits lead.
    pub fn block(&mut self, old: &Block<Live>, new: &Block<Allocated>) -> Verdict {
        let mut old_code = old.code.iter();
        let mut new_code = new.code.iter();
        loop {
            match (
                old_code.find(|inst| !self.run_if_free(&inst.op)),
                new_code.find(|inst| !self.run_if_free(&inst.op)),
            ) {
                (None, None) => {
                    return self
                        .exit(old.exit, new.exit)
                        .at(new.exit.loc())
                        .quoting(&new.exit, self.facts.temps);
                }
                (Some(old), Some(new)) => {
                    self.instruction(old, new).at(new.loc).quoting(&new.op, self.facts.temps)?
                }
                (Some(old), None) => {
                    return Err(invalid!("`{}` is missing", self.text(&old.op))).at(new.exit.loc());
                }
                (None, Some(new)) => return self.added(new),
            }
        }
    }

    /// A block that the allocator has put on an edge.
    pub fn added_block(&mut self, block: &Block<Allocated>) -> Verdict {
        for inst in &block.code {
            if !self.run_if_free(&inst.op) {
                return self.added(inst);
            }
        }
        Ok(())
    }

    fn added(&self, inst: &Inst<Allocated>) -> Verdict {
        let error = invalid!(
            "an allocator may add only moves, constants, stack arguments and addresses of slots \
             or globals"
        );
        fills_spill_slot(&inst.op).and(Err(error)).at(inst.loc).quoting(&inst.op, self.facts.temps)
    }
}
