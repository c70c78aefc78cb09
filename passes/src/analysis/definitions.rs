//! How each temporary was computed, for passes that look for patterns of several instructions.

use dana_ir::TempMap;
use dana_ir::cfg::*;
use dana_ir::scalar::{BinaryOp, Conversion, Type};
use la_arena::{Arena, Idx};

use super::block_id::BlockId;

/// Holds only what depends on nothing but its operands, and so is true wherever the temporary is.
pub struct Definitions {
    values: Arena<Value>,
    /// Where each temporary's value is among those.
    indices: TempMap<Option<Idx<Value>>>,
}

impl Definitions {
    pub fn none(function: &Function<Ssa>) -> Definitions {
        Definitions { values: Arena::new(), indices: function.temps.map(None) }
    }

    pub fn of(function: &Function<Ssa>) -> Definitions {
        let mut definitions = Definitions::none(function);
        for inst in function.code() {
            definitions.record(inst);
        }
        definitions
    }

    pub fn record(&mut self, inst: &Inst) {
        match inst {
            Inst::Assign { value: Value::Load(_) | Value::Call(_), .. } => {}
            Inst::Assign { dest, value, .. } => {
                self.indices.insert(*dest, Some(self.values.alloc(value.clone())));
            }
            _ => {}
        }
    }

    pub fn get(&self, operand: Operand) -> Option<&Value> {
        let temp = operand.temp()?;
        if !self.indices.covers(temp) {
            return None;
        }
        Some(&self.values[self.indices[temp]?])
    }

    /// The two operands, if it is the result of that operation.
    pub fn binary(&self, operand: Operand, wanted: BinaryOp) -> Option<(Operand, Operand)> {
        match *self.get(operand)? {
            Value::Binary { left, op, right } if op == wanted => Some((left, right)),
            _ => None,
        }
    }

    /// The same, where the second is a constant.
    pub fn with_constant(&self, operand: Operand, wanted: BinaryOp) -> Option<(Operand, i64)> {
        let (left, Operand::Int(right)) = self.binary(operand, wanted)? else { return None };
        Some((left, right))
    }

    /// What was converted and from which type, if it is the result of that conversion.
    pub fn converted(&self, operand: Operand, wanted: Conversion) -> Option<(Operand, Type)> {
        match *self.get(operand)? {
            Value::Convert { conversion, from, operand } if conversion == wanted => {
                Some((operand, from))
            }
            _ => None,
        }
    }
}

/// The block that assigns each temporary.
pub fn defining_blocks(function: &Function<Ssa>) -> TempMap<BlockId> {
    let mut defined_in = function.temps.map(BlockId::ENTRY);
    for (id, block) in BlockId::enumerate(function.each_block()) {
        for dest in block.dests() {
            defined_in[dest.temp] = id;
        }
    }
    defined_in
}

pub fn use_counts(function: &Function<Ssa>) -> TempMap<u32> {
    let mut counts = function.temps.map(0);
    for block in function.each_block() {
        block.each_temp(|temp| counts[temp] += 1);
    }
    counts
}

pub fn makes_calls(blocks: &[Block<Ssa>]) -> bool {
    blocks.iter().flat_map(|block| &block.code).any(|inst| inst.call().is_some())
}

/// Roughly how many machine instructions the blocks will be.
pub fn size_of(blocks: &[Block<Ssa>]) -> usize {
    let branches = blocks.iter().filter(|block| matches!(block.exit, Exit::Branch { .. })).count();
    let instructions: usize = blocks.iter().map(|block| block.code.len()).sum();
    instructions + branches
}
