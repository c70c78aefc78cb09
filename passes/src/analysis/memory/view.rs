//! The questions about memory that an optimiser asks as it works on one function.

use dana_ir::Routine;
use dana_ir::cfg::*;
use dana_ir::scalar::Type;

use super::effects::Effects;
use super::library::{Behaviour, behaviour_of};
use super::objects::{Cell, Object, Usage, bytes_overlap};
use super::regions::Regions;
use super::survey::Survey;
use super::whole_program::Memory;
use crate::analysis::block_id::{BlockId, BlockMap};
use crate::analysis::control_flow::ControlFlow;

/// Memory as one function sees it.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub memory: &'a Memory,
    pub survey: &'a Survey,
}

impl View<'_> {
    /// How the whole program uses the object.
    pub fn usage(&self, object: Object) -> &Usage {
        self.memory.usage(object, self.survey)
    }

    /// The regions that it may point into.
    pub fn regions(&self, pointer: Operand) -> Regions {
        match self.survey.object(pointer) {
            Some(object) => self.usage(object).regions,
            None => self.memory.exposed,
        }
    }

    pub fn effects(&self, inst: &Inst) -> Effects {
        let none = Effects::default();
        match inst {
            Inst::Assign { value: Value::Load(address), .. } => {
                Effects { reads: self.regions(address.base), ..none }
            }
            Inst::Store { address, .. } => Effects { writes: self.regions(address.base), ..none },
            _ => inst.call().map_or(none, |call| self.effects_of_call(call)),
        }
    }

    fn effects_of_call(&self, call: &Call) -> Effects {
        let memory = self.memory;
        let behaviour = match call.callee {
            Callee::Function(name) => return memory.summaries[memory.calls.id_of(name)],
            Callee::Library(routine) => behaviour_of(routine),
            Callee::Indirect(_) => Behaviour::Unknown,
        };
        match behaviour {
            Behaviour::ThroughArguments { reads, writes, is_visible } => Effects {
                reads: self.regions_of_arguments(call, reads),
                writes: self.regions_of_arguments(call, writes),
                is_visible,
            },
            Behaviour::ExposedMemory { may_write } => Effects {
                reads: memory.exposed,
                writes: if may_write { memory.exposed } else { Regions::NONE },
                is_visible: true,
            },
            Behaviour::Unknown => memory.unknown_call,
        }
    }

    fn regions_of_arguments(&self, call: &Call, positions: &[usize]) -> Regions {
        let mut regions = Regions::NONE;
        for &position in positions {
            regions |= self.regions(call.arguments[position]);
        }
        regions
    }

    /// For the header of each loop, all that the loop may write.
    pub fn loop_writes(&self, function: &Function<Ssa>, flow: &ControlFlow) -> BlockMap<Regions> {
        let mut writes: BlockMap<Regions> = function.blocks.iter().map(|_| Regions::NONE).collect();
        for (id, block) in BlockId::enumerate(function.each_block()) {
            for inst in &block.code {
                writes[id] |= self.effects(inst).writes;
            }
        }
        // Backward, so that an inner loop's total is complete before it is added to the outer's.
        for block in flow.cfg.blocks().rev() {
            if let Some(header) = flow.nest.parents[block] {
                writes[header] = writes[header] | writes[block];
            }
        }
        writes
    }

    /// The cell that the instruction loads or stores, if it is one.
    pub fn cell(&self, inst: &Inst) -> Option<Cell> {
        let (Address { base, index: None, offset }, ty) = inst.access()? else { return None };
        let object = Object::named_by(base)?;
        let end = u32::try_from(offset).ok()? + ty.bytes();
        if end <= self.usage(object).size { Some(Cell { object, offset, ty }) } else { None }
    }

    /// The object that the instruction sets to zeros, all of it.
    pub fn cleared_by(&self, inst: &Inst) -> Option<Object> {
        let Call { callee: Callee::Library(Routine::Clear), arguments } = inst.call()? else {
            return None;
        };
        let object = Object::named_by(arguments[0])?;
        let whole_size = Operand::Int(self.usage(object).size.into());
        if arguments[1] == whole_size { Some(object) } else { None }
    }

    /// Whether two accesses to the same region may alias: have a byte in common.
    pub fn may_overlap(
        &self,
        (one, ty): (Address, Type),
        (other, other_ty): (Address, Type),
    ) -> bool {
        if one.base == other.base && one.index == other.index {
            return bytes_overlap(one.offset, ty, other.offset, other_ty);
        }
        match (self.survey.object(one.base), self.survey.object(other.base)) {
            (Some(object), Some(other_object)) => object == other_object,
            _ => true,
        }
    }
}
