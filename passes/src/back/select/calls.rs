//! The System V calling convention, from both ends.

use dana_ir::cfg;
use dana_ir::scalar::Type;
use dana_ir::stage::Has;
use dana_ir::x86::*;

use super::selector::{Selector, class_of, virtual_register};
use crate::signatures::parameter_type;

impl Selector<'_> {
    /// Copies the arguments from where they arrive, and tells which registers those were.
    pub fn receive(&mut self, parameters: &[cfg::Parameter]) -> RegSet {
        let mut places = Places::default();
        for &cfg::Parameter { temp, ty } in parameters {
            let dest = virtual_register(temp, ty);
            match places.next(ty) {
                Place::Register(source) => self.emit(Op::copy(dest, source)),
                Place::Stack(offset) => {
                    let source = Memory::at(Base::Stack(Has, StackArea::Incoming), offset);
                    self.load(dest, source.into(), ty);
                }
            }
        }
        places.registers
    }

    pub fn call(&mut self, call: cfg::Call, dest: Option<Reg<Selected>>) {
        let callee = match call.callee {
            cfg::Callee::Library(routine) => Callee::Library(routine),
            cfg::Callee::Function(name) => Callee::Function(name),
            cfg::Callee::Indirect(address) => {
                Callee::Indirect(self.register(address, Type::ADDRESS))
            }
        };

        let mut places = Places::default();
        for (index, argument) in call.arguments.into_iter().enumerate() {
            let ty = parameter_type(call.callee, index, self.signatures);
            self.pass(argument, ty, &mut places);
        }
        // A routine that can fail takes one more argument: the line to report.
        if matches!(callee, Callee::Library(routine) if routine.can_fail()) {
            self.pass(cfg::Operand::Int(self.loc.line.into()), Type::I32, &mut places);
        }

        let result = dest.map(|dest| dest.class().result());
        self.emit(Op::Call { callee, arguments: places.registers, result });
        if let Some(dest) = dest {
            self.emit(Op::copy(dest, dest.class().result()));
        }
    }

    fn pass(&mut self, argument: cfg::Operand, ty: Type, places: &mut Places) {
        match places.next(ty) {
            Place::Register(register) => self.put(Reg::Real(register), argument, ty),
            Place::Stack(offset) => {
                let dest = Memory::at(Base::Stack(Has, StackArea::Outgoing), offset);
                self.store(dest, argument, ty);
            }
        }
    }
}

/// Where an argument travels.
enum Place {
    Register(Real),
    /// At this offset among the stack arguments.
    Stack(i32),
}

/// Hands out places: each class's registers in turn, and then the stack.
#[derive(Default)]
struct Places {
    /// Those handed out so far.
    registers: RegSet,
    stack_size: i32,
}

impl Places {
    fn next(&mut self, ty: Type) -> Place {
        for &register in class_of(ty).arguments() {
            if !self.registers.contains(register) {
                self.registers.insert(register);
                return Place::Register(register);
            }
        }
        let offset = self.stack_size;
        self.stack_size += 8;
        Place::Stack(offset)
    }
}
