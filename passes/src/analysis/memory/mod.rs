//! Which memory each instruction may read and write.
//!
//! Memory is divided into *regions*: one for each global and slot, and one for the heap. An address
//! that was computed from an object's name lies in that object. Any other, such as a parameter, may
//! lie in the heap or in any object that is *exposed*: one whose address was stored or passed on.
//! We see the whole program, so we also know the regions that each function touches.

mod effects;
mod survey;

use dana_ir::cfg::*;
use dana_ir::scalar::{Global, Type};
use dana_ir::{Name, Routine};
use rustc_hash::FxHashMap;

pub use self::effects::{Effects, Regions};
use self::effects::{Manner, manner_of};
pub use self::survey::{Object, Survey, Usage};
use super::block_id::BlockMap;
use super::calls::CallGraph;
use super::control_flow::ControlFlow;
use super::function_id::FunctionMap;

pub struct Memory {
    pub calls: CallGraph,
    globals: FxHashMap<Name, Usage>,
    /// Where an address of unknown origin may lead.
    anywhere: Regions,
    /// What a call may do if we cannot see its code.
    unknown: Effects,
    /// What a call of each function may do.
    summaries: FunctionMap<Effects>,
}

impl Memory {
    pub fn of(
        globals: &[Global],
        functions: &[Function<Ssa>],
        surveys: &FunctionMap<Survey>,
    ) -> Memory {
        let mut usages: FxHashMap<Name, Usage> =
            globals.iter().map(|it| (it.name, Usage::of_size(it.size))).collect();
        for (object, usage) in surveys.values().iter().flat_map(|survey| &survey.usages) {
            if let Object::Global(name) = object {
                usages.entry(*name).and_modify(|total| total.add(usage));
            }
        }
        // What never changes needs no region. Scalars come first, as they gain most from one of their own.
        let mut changing: Vec<&Global> =
            globals.iter().filter(|it| usages[&it.name].may_change()).collect();
        changing.sort_by_key(|global| (!global.bytes.0.is_empty(), global.size > 8));
        let mut anywhere = Regions::HEAP;
        for (index, global) in changing.into_iter().enumerate() {
            usages.entry(global.name).and_modify(|usage| {
                usage.regions = Regions::of_global(index);
                anywhere |= if usage.is_exposed { usage.regions } else { Regions::NONE };
            });
        }

        // Once code has an address, an unknown call may run any of it, even as another thread.
        let calls = CallGraph::of(functions);
        let reach = if calls.is_taken.values().contains(&true) {
            Regions::BEYOND_THE_FRAME
        } else {
            anywhere
        };
        let unknown = Effects { reads: reach, writes: reach, is_visible: true };
        let summaries = calls.map(Effects::default());
        let mut memory = Memory { calls, globals: usages, anywhere, unknown, summaries };
        for group in &memory.calls.components {
            let mut total = Effects::default();
            for &member in group {
                total |= memory.own_effects(&surveys[member]);
                memory.calls.callees(member).for_each(|callee| total |= memory.summaries[callee]);
            }
            group.iter().for_each(|&member| memory.summaries[member] = total);
        }
        memory
    }

    fn own_effects(&self, survey: &Survey) -> Effects {
        let mut total = if survey.calls_unknown { self.unknown } else { Effects::default() };
        total.is_visible |= survey.is_visible;
        let view = View { memory: self, survey };
        let named =
            survey.usages.iter().map(|(&object, usage)| (view.usage(object).regions, usage));
        for (regions, usage) in named.chain([(self.anywhere, &survey.unnamed)]) {
            let if_so =
                |is_so| if is_so { regions & Regions::BEYOND_THE_FRAME } else { Regions::NONE };
            total |= Effects {
                reads: if_so(usage.is_read),
                writes: if_so(usage.is_written),
                is_visible: false,
            };
        }
        total
    }
}

/// Memory as one function sees it.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub memory: &'a Memory,
    pub survey: &'a Survey,
}

/// A fixed place inside an object, such as a variable. It is always safe to read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cell {
    pub object: Object,
    pub offset: i32,
    pub ty: Type,
}

impl View<'_> {
    /// How the whole program uses the object.
    pub fn usage(&self, object: Object) -> &Usage {
        match object {
            Object::Global(name) => &self.memory.globals[&name],
            Object::Slot(_) => &self.survey.usages[&object],
        }
    }

    pub fn regions(&self, pointer: Operand) -> Regions {
        self.survey
            .object(pointer)
            .map_or(self.memory.anywhere, |object| self.usage(object).regions)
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
        let manner = match call.callee {
            Callee::Function(name) => {
                return self.memory.summaries[self.memory.calls.id_of(name)];
            }
            Callee::Library(routine) => manner_of(routine),
            Callee::Indirect(_) => Manner::Unknown,
        };
        let through = |indices: &[usize]| {
            indices
                .iter()
                .fold(Regions::NONE, |all, &index| all | self.regions(call.arguments[index]))
        };
        let anywhere = self.memory.anywhere;
        match manner {
            Manner::Through { reads, writes, is_visible } => {
                Effects { reads: through(reads), writes: through(writes), is_visible }
            }
            Manner::Roaming { writes } => Effects {
                reads: anywhere,
                writes: if writes { anywhere } else { Regions::NONE },
                is_visible: true,
            },
            Manner::Unknown => self.memory.unknown,
        }
    }

    /// For the header of each loop, all that the loop may write.
    pub fn loop_writes(&self, function: &Function<Ssa>, flow: &ControlFlow) -> BlockMap<Regions> {
        let written = |code: &[Inst]| {
            code.iter().fold(Regions::NONE, |all, inst| all | self.effects(inst).writes)
        };
        let mut writes: BlockMap<Regions> =
            function.blocks.iter().map(|block| written(&block.code)).collect();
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
        let is_inside =
            u32::try_from(offset).is_ok_and(|start| start + ty.bytes() <= self.usage(object).size);
        is_inside.then_some(Cell { object, offset, ty })
    }

    /// The object that the instruction sets to zeros, all of it.
    pub fn cleared_by(&self, inst: &Inst) -> Option<Object> {
        let call = inst.call().filter(|call| call.callee == Callee::Library(Routine::Clear))?;
        Object::named_by(call.arguments[0])
            .filter(|&it| call.arguments[1] == Operand::Int(self.usage(it).size.into()))
    }

    /// Whether two accesses to the same region may have a byte in common.
    pub fn may_overlap(
        &self,
        (one, ty): (Address, Type),
        (other, other_ty): (Address, Type),
    ) -> bool {
        if (one.base, one.index) == (other.base, other.index) {
            let distance = i64::from(other.offset) - i64::from(one.offset);
            return -i64::from(other_ty.bytes()) < distance && distance < i64::from(ty.bytes());
        }
        self.survey
            .object(one.base)
            .zip(self.survey.object(other.base))
            .is_none_or(|(one, other)| one == other)
    }
}

impl Cell {
    pub fn address(self) -> Address {
        Address { offset: self.offset, ..self.object.operand().into() }
    }

    /// Whether they are different cells with a byte in common.
    pub fn clashes_with(self, other: Cell) -> bool {
        let end = |cell: Cell| cell.offset + cell.ty.bytes() as i32;
        self != other
            && self.object == other.object
            && self.offset < end(other)
            && other.offset < end(self)
    }
}
