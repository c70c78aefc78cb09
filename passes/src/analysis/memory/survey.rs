//! One function's dealings with memory: where its addresses point, and what it does with each object.

use dana_ir::cfg::*;
use dana_ir::scalar::BinaryOp;
use dana_ir::{IndexMap, Name, TempMap};

use super::effects::{Manner, Regions, manner_of};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Object {
    Global(Name),
    Slot(Name),
}

#[derive(Clone, Default)]
pub struct Usage {
    pub size: u32,
    pub regions: Regions,
    /// Whether it is read, and written, through an address that is known to lie in it.
    pub is_read: bool,
    pub is_written: bool,
    /// Whether its address goes where we do not follow it.
    pub is_exposed: bool,
    /// How many functions name it.
    pub users: u32,
}

#[derive(Default)]
pub struct Survey {
    /// The object that each temporary points into, where that is known.
    objects: TempMap<Option<Object>>,
    pub(super) usages: IndexMap<Object, Usage>,
    /// The use of addresses that lie in no known object.
    pub(super) unnamed: Usage,
    pub(super) is_visible: bool,
    pub(super) calls_unknown: bool,
}

impl Survey {
    /// Each assignment must come before its uses.
    pub fn of(function: &Function<Ssa>) -> Survey {
        let usages = function
            .slots
            .iter()
            .map(|it| (Object::Slot(it.name), Usage::of_size(it.size)))
            .collect();
        let mut survey = Survey { objects: function.temps.map(None), usages, ..Survey::default() };
        for block in &function.blocks {
            block.code.iter().for_each(|inst| survey.inst(inst));
            survey.expose(&block.exit);
        }
        for (index, usage) in survey.usages.values_mut().take(function.slots.len()).enumerate() {
            usage.regions = if usage.is_exposed { Regions::HEAP } else { Regions::of_slot(index) };
        }
        survey
    }

    pub fn object(&self, pointer: Operand) -> Option<Object> {
        match pointer {
            Operand::Temp(temp) if self.objects.covers(temp) => self.objects[temp],
            other => Object::named_by(other),
        }
    }

    fn inst(&mut self, inst: &Inst) {
        match inst {
            Inst::Assign { value: Value::Load(address), .. } => {
                self.usage(address.base).is_read = true;
                self.expose(&address.index);
            }
            Inst::Store { address, value, .. } => {
                self.usage(address.base).is_written = true;
                self.expose(&address.index);
                self.expose(value);
            }
            Inst::Call { call, .. } | Inst::Assign { value: Value::Call(call), .. } => {
                self.call(call)
            }
            &Inst::Assign {
                dest, value: Value::Binary { left, op: BinaryOp::Add, right }, ..
            } if let Some(object) = self.object(left).xor(self.object(right)) => {
                self.usages.entry(object).or_default();
                self.objects[dest] = Some(object);
            }
            other => self.expose(other),
        }
    }

    fn call(&mut self, call: &Call) {
        let Callee::Library(routine) = call.callee else {
            self.calls_unknown |= matches!(call.callee, Callee::Indirect(_));
            return self.expose(call);
        };
        match manner_of(routine) {
            Manner::Through { reads, writes, is_visible } => {
                reads.iter().for_each(|&index| self.usage(call.arguments[index]).is_read = true);
                writes
                    .iter()
                    .for_each(|&index| self.usage(call.arguments[index]).is_written = true);
                let others = (0..call.arguments.len())
                    .filter(|index| !reads.contains(index) && !writes.contains(index));
                others.for_each(|index| self.expose(&call.arguments[index]));
                self.is_visible |= is_visible;
                return;
            }
            Manner::Roaming { writes } => {
                (self.is_visible, self.unnamed.is_read) = (true, true);
                self.unnamed.is_written |= writes;
            }
            Manner::Unknown => self.calls_unknown = true,
        }
        self.expose(call);
    }

    fn expose(&mut self, form: &impl Operands) {
        form.each_operand(&mut |operand| self.usage(operand).is_exposed = true);
    }

    fn usage(&mut self, pointer: Operand) -> &mut Usage {
        self.object(pointer)
            .map_or(&mut self.unnamed, |object| self.usages.entry(object).or_default())
    }
}

impl Object {
    pub fn named_by(operand: Operand) -> Option<Object> {
        match operand {
            Operand::Global(name) => Some(Object::Global(name)),
            Operand::Slot(name) => Some(Object::Slot(name)),
            _ => None,
        }
    }

    pub fn operand(self) -> Operand {
        match self {
            Object::Global(name) => Operand::Global(name),
            Object::Slot(name) => Operand::Slot(name),
        }
    }

    /// A name for a temporary that stands in for it.
    pub fn short_name(self) -> Name {
        let (Object::Global(name) | Object::Slot(name)) = self;
        name.shortened()
    }
}

impl Usage {
    pub(super) fn of_size(size: u32) -> Usage {
        Usage { size, ..Usage::default() }
    }

    /// Takes in one more function's use.
    pub(super) fn add(&mut self, other: &Usage) {
        self.is_read |= other.is_read;
        self.is_written |= other.is_written;
        self.is_exposed |= other.is_exposed;
        self.users += 1;
    }

    pub fn may_change(&self) -> bool {
        self.is_written || self.is_exposed
    }
}
