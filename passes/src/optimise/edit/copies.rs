//! Copy propagation: once `%a` is known to be `%b`, every use of `%a` can say `%b`.

use dana_ir::cfg::*;
use dana_ir::{Temp, TempMap};

use super::arrange::arrange;
use super::blocks::retain_parameters;
use crate::analysis::control_flow::ControlFlow;

/// For a pass that visits each assignment before its uses.
pub struct Copies {
    originals: TempMap<Option<Operand>>,
    /// An index cannot be a constant, so a copy of one that serves as an index has to stay.
    is_index: TempMap<bool>,
}

impl Copies {
    pub fn new(function: &Function<Ssa>) -> Copies {
        Copies { originals: function.temps.map(None), is_index: function.temps.map(false) }
    }

    pub fn note(&mut self, copy: Temp, original: Operand) {
        self.originals[copy] = Some(original);
    }

    pub fn resolve(&self, operand: Operand) -> Operand {
        operand.temp().and_then(|temp| self.originals[temp]).unwrap_or(operand)
    }

    /// Brings the operands up to date.
    pub fn apply(&self, form: &mut impl Operands) {
        form.map_operands(&mut |operand| self.resolve(operand));
    }

    /// Lets `improve` work on the instruction with its operands up to date, and notes if it ends as
    /// a copy.
    pub fn visit(&mut self, inst: &mut Inst, improve: impl FnOnce(&mut Inst)) {
        self.apply(inst);
        improve(inst);
        if let Inst::Assign { dest, value: Value::Copy(original), .. } = *inst {
            self.note(dest, original);
        } else if let Some((Address { index: Some(index), .. }, _)) = inst.access() {
            self.is_index[index.temp] = true;
        }
    }

    /// Once everything has been visited, removes the copies, and the blocks that nothing reaches.
    pub fn finish(self, function: &mut Function<Ssa>, flow: &ControlFlow, has_lost_edges: bool) {
        let is_kept = |temp: Temp| self.originals[temp].is_none() || self.is_index[temp];
        for block in function.each_block_mut() {
            block.code.retain(|inst| inst.dest().is_none_or(|dest| is_kept(dest.temp)));
        }
        retain_parameters(function, flow, is_kept);
        if has_lost_edges {
            arrange(function);
        }
    }
}
