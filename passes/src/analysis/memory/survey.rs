//! Points-to and escape analysis of one function: where its addresses point, and what it does with
//! each object.
//!
//! We follow an address through additions, as far as a load, a store or a routine that keeps no
//! address. Any other use of it exposes its object.

use dana_ir::cfg::*;
use dana_ir::scalar::BinaryOp;
use dana_ir::{IndexMap, TempMap};

use super::library::{Behaviour, behaviour_of};
use super::objects::{Object, Usage};
use super::regions::Regions;

#[derive(Default)]
pub struct Survey {
    /// The object that each temporary points into, where that is known.
    points_to: TempMap<Option<Object>>,
    pub(super) usages: IndexMap<Object, Usage>,
    /// The use of addresses that lie in no known object.
    pub(super) unnamed: Usage,
    /// Whether it calls a routine with a visible effect, such as output.
    pub(super) is_visible: bool,
    /// Whether it makes a call that may run any code.
    pub(super) calls_unknown: bool,
}

impl Survey {
    /// Each assignment must come before its uses.
    pub fn of(function: &Function<Ssa>) -> Survey {
        let mut survey = Survey { points_to: function.temps.map(None), ..Survey::default() };
        for slot in &function.slots {
            survey.usages.insert(Object::Slot(slot.name), Usage::of_size(slot.size));
        }
        for block in function.each_block() {
            for inst in &block.code {
                survey.inst(inst);
            }
            survey.expose(&block.exit);
        }
        for (index, slot) in function.slots.iter().enumerate() {
            let usage = &mut survey.usages[&Object::Slot(slot.name)];
            usage.regions = if usage.is_exposed { Regions::HEAP } else { Regions::of_slot(index) };
        }
        survey
    }

    /// The object that it points into, if that is known. Of a new temporary, it is not.
    pub fn object(&self, pointer: Operand) -> Option<Object> {
        match pointer {
            Operand::Temp(temp) if self.points_to.covers(temp) => self.points_to[temp],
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
            Inst::Assign { dest, value, .. } if let Some(object) = self.object_of_sum(value) => {
                // This counts as naming the object, even if nothing comes of the sum.
                self.usages.entry(object).or_default();
                self.points_to[*dest] = Some(object);
            }
            other => self.expose(other),
        }
    }

    /// An address plus a distance, in either order, points into the same object as the address.
    fn object_of_sum(&self, value: &Value) -> Option<Object> {
        let Value::Binary { left, op: BinaryOp::Add, right } = *value else { return None };
        match (self.object(left), self.object(right)) {
            (Some(object), None) | (None, Some(object)) => Some(object),
            _ => None,
        }
    }

    fn call(&mut self, call: &Call) {
        let behaviour = match call.callee {
            // What a function does is added later, from its own survey.
            Callee::Function(_) => return self.expose(call),
            Callee::Library(routine) => behaviour_of(routine),
            Callee::Indirect(_) => Behaviour::Unknown,
        };
        match behaviour {
            Behaviour::ThroughArguments { reads, writes, is_visible } => {
                self.is_visible |= is_visible;
                for (position, &argument) in call.arguments.iter().enumerate() {
                    let is_read = reads.contains(&position);
                    let is_written = writes.contains(&position);
                    let usage = self.usage(argument);
                    usage.is_read |= is_read;
                    usage.is_written |= is_written;
                    usage.is_exposed |= !is_read && !is_written;
                }
            }
            Behaviour::ExposedMemory { may_write } => {
                self.is_visible = true;
                self.unnamed.is_read = true;
                self.unnamed.is_written |= may_write;
                self.expose(call);
            }
            Behaviour::Unknown => {
                self.calls_unknown = true;
                self.expose(call);
            }
        }
    }

    fn expose(&mut self, form: &impl Operands) {
        form.each_operand(&mut |operand| self.usage(operand).is_exposed = true);
    }

    fn usage(&mut self, pointer: Operand) -> &mut Usage {
        match self.object(pointer) {
            Some(object) => self.usages.entry(object).or_default(),
            None => &mut self.unnamed,
        }
    }
}
