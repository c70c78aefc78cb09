//! Short ways to emit the bytecode's operations.

use dana_runtime::{Fault, Routine};

use super::ops::{Address, Callee, Code, Op, Test};
use crate::common::scalar::{BinaryOp, Relation, Type};
use crate::framework::syntax::Float;
use crate::run::cell::Cell;

/// Each of these that gives a cell leaves its result in a new one.
impl Code<'_> {
    pub fn compute(&mut self, op: impl FnOnce(Cell) -> Op) -> Cell {
        let dest = self.new_cell();
        self.emit(op(dest));
        dest
    }

    pub fn new_parameter(&mut self) -> Cell {
        let cell = self.new_cell();
        self.add_parameter(cell);
        cell
    }

    pub fn integer(&mut self, ty: Type, value: i64) -> Cell {
        self.constant(ty.unsigned(value))
    }

    pub fn float(&mut self, ty: Type, value: Float) -> Cell {
        self.constant(if ty == Type::F32 {
            value.single().to_bits().into()
        } else {
            value.get().to_bits()
        })
    }

    pub fn copy(&mut self, source: Cell) -> Cell {
        self.compute(|dest| Op::Copy { dest, source })
    }

    pub fn binary(&mut self, op: BinaryOp, ty: Type, left: Cell, right: Cell) -> Cell {
        self.compute(|dest| Op::Binary { op, ty, dest, left, right })
    }

    pub fn load(&mut self, ty: Type, address: Address) -> Cell {
        self.compute(|dest| Op::Load { ty, dest, address })
    }

    pub fn routine(&mut self, routine: Routine, arguments: Vec<Cell>) -> Cell {
        self.compute(|dest| Op::Routine { routine, dest, arguments: arguments.into() })
    }

    pub fn call(&mut self, callee: Callee, arguments: Vec<Cell>) -> Cell {
        self.emit(Op::Call { callee, arguments: arguments.into() });
        self.compute(|dest| Op::Result { dest })
    }

    /// A place in the current function's frame.
    pub fn in_frame(&mut self, offset: i32) -> Address {
        Address { base: self.current().frame, offset }
    }

    pub fn allocate(&mut self, size: u64) -> Address {
        let offset = self.reserve(size);
        self.in_frame(offset)
    }

    pub fn slot(&mut self, name: crate::Name) -> Cell {
        let address = self.in_frame(self.offset_of(name));
        self.pointer(address)
    }

    /// The address as a value.
    pub fn pointer(&mut self, address: Address) -> Cell {
        let offset = self.integer(Type::I64, address.offset.into());
        if address.offset == 0 {
            address.base
        } else {
            self.binary(BinaryOp::Add, Type::I64, address.base, offset)
        }
    }

    /// `index` elements of `size` bytes further on.
    pub fn indexed(&mut self, address: Address, index: Cell, size: u64) -> Address {
        let scale = self.constant(size);
        let distance =
            if size == 1 { index } else { self.binary(BinaryOp::Mul, Type::I64, index, scale) };
        Address { base: self.binary(BinaryOp::Add, Type::I64, address.base, distance), ..address }
    }

    pub fn clear(&mut self, address: Address, size: u64) {
        let arguments = vec![self.pointer(address), self.constant(size)];
        self.routine(Routine::Clear, arguments);
    }

    pub fn check(&mut self, relation: Relation, ty: Type, left: Cell, right: Cell, fault: Fault) {
        self.emit(Op::Check { test: Test { relation, ty, left, right }, fault });
    }
}
