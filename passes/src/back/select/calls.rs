//! The System V calling convention, from both ends.

use dana_ir::cfg;
use dana_ir::scalar::Type;
use dana_ir::stage::Has;
use dana_ir::x86::*;

use super::operands::{Selector, class_of};

/// Where an argument travels.
#[derive(Clone, Copy)]
enum Place {
    Register(Real),
    /// At this offset among the stack arguments.
    Stack(i32),
}

/// Hands out places: each class's registers in turn, and then the stack.
#[derive(Default)]
struct Places {
    used: [usize; 2],
    stack_size: i32,
    registers: RegSet,
}

impl Places {
    fn next(&mut self, ty: Type) -> Place {
        let class = class_of(ty);
        let Some(&register) = class.arguments().get(self.used[class as usize]) else {
            self.stack_size += 8;
            return Place::Stack(self.stack_size - 8);
        };
        self.used[class as usize] += 1;
        self.registers.insert(register);
        Place::Register(register)
    }
}

impl Selector<'_> {
    /// Copies the arguments from where they arrive, and tells which registers those were.
    pub fn receive(&mut self, parameters: &[cfg::Parameter]) -> RegSet {
        let mut places = Places::default();
        for &cfg::Parameter { temp, ty } in parameters {
            let dest = Selector::virtual_register(temp, ty);
            match places.next(ty) {
                Place::Register(source) => self.emit(Op::copy(dest, source)),
                Place::Stack(offset) => self.load(
                    dest,
                    Memory::at(Base::Stack(Has, StackArea::Incoming), offset).into(),
                    ty,
                ),
            }
        }
        places.registers
    }

    pub fn call(
        &mut self,
        cfg::Call { callee, mut arguments }: cfg::Call,
        dest: Option<Reg<Selected>>,
    ) {
        let signatures = self.signatures;
        let type_of = |index: usize| match callee {
            cfg::Callee::Library(routine) => {
                routine.parameters().get(index).map_or(Type::I32, |&it| it.into())
            }
            cfg::Callee::Function(name) => signatures[&name][index],
            cfg::Callee::Indirect(_) => Type::I64,
        };
        let callee = match callee {
            cfg::Callee::Library(routine) => {
                arguments
                    .extend(routine.can_fail().then_some(cfg::Operand::Int(self.loc.line.into())));
                Callee::Library(routine)
            }
            cfg::Callee::Function(name) => Callee::Function(name),
            cfg::Callee::Indirect(address) => {
                Callee::Indirect(self.register(address, Type::ADDRESS))
            }
        };

        let mut places = Places::default();
        for (index, argument) in arguments.into_iter().enumerate() {
            let ty = type_of(index);
            match places.next(ty) {
                Place::Register(register) => self.put(Reg::Real(register), argument, ty),
                Place::Stack(offset) => self.store(
                    Memory::at(Base::Stack(Has, StackArea::Outgoing), offset),
                    argument,
                    ty,
                ),
            }
        }
        let result = dest.map(|dest| dest.class().result());
        self.emit(Op::Call { callee, arguments: places.registers, result });
        if let Some((dest, result)) = dest.zip(result) {
            self.emit(Op::copy(dest, result));
        }
    }
}
