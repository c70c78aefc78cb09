//! The operations of the bytecode, what each does, and short ways to emit them.

use dana_runtime::{Fault, Routine};
use smallvec::SmallVec;

use crate::common::scalar::{BinaryOp, Conversion, Relation, Type, UnaryOp};
use crate::framework::syntax::Float;
use crate::run::arithmetic;
use crate::run::halt::{Step, crash, fail};
use crate::run::image::{Cell, FunctionId, Image, Label, Operation};
use crate::run::machine::{Execute, Machine};

pub type Code<'a> = Image<'a, Op>;

pub enum Op {
    Copy {
        dest: Cell,
        source: Cell,
    },
    Unary {
        op: UnaryOp,
        ty: Type,
        dest: Cell,
        operand: Cell,
    },
    Binary {
        op: BinaryOp,
        ty: Type,
        dest: Cell,
        left: Cell,
        right: Cell,
    },
    /// A division as the source languages have it: it checks its divisor, and wraps.
    SafeDivide {
        op: BinaryOp,
        ty: Type,
        dest: Cell,
        left: Cell,
        right: Cell,
    },
    Convert {
        conversion: Conversion,
        from: Type,
        to: Type,
        dest: Cell,
        operand: Cell,
    },
    Flag {
        dest: Cell,
        test: Test,
    },
    Choose {
        dest: Cell,
        test: Test,
        then: Cell,
        otherwise: Cell,
    },
    Load {
        ty: Type,
        dest: Cell,
        address: Address,
    },
    Store {
        ty: Type,
        address: Address,
        value: Cell,
    },
    Jump(Label),
    Branch {
        test: Test,
        then: Label,
        otherwise: Label,
    },
    Check {
        test: Test,
        fault: Fault,
    },
    Fail(Fault),
    /// A call of one of the program's functions is followed by a [`Op::Result`], if it is wanted.
    Call {
        callee: Callee,
        arguments: Box<[Cell]>,
    },
    Result {
        dest: Cell,
    },
    Routine {
        routine: Routine,
        dest: Cell,
        arguments: Box<[Cell]>,
    },
    Return(Cell),
}

#[derive(Clone, Copy)]
pub struct Test {
    pub relation: Relation,
    pub ty: Type,
    pub left: Cell,
    pub right: Cell,
}

#[derive(Clone, Copy)]
pub struct Address {
    pub base: Cell,
    pub offset: i32,
}

#[derive(Clone, Copy)]
pub enum Callee {
    Function(FunctionId),
    Indirect(Cell),
}

/// Where a result waits between `Return` and `Result`.
const RESULT: Cell = Cell::real(crate::x86::Real::Rax);

impl Execute for Op {
    fn start(machine: &mut Machine<Op>, function: FunctionId, closure: Option<u64>) -> Step {
        call(machine, Callee::Function(function), closure.as_slice())
    }

    #[inline(always)]
    fn execute(&self, machine: &mut Machine<Op>) -> Step {
        let cells = &mut machine.thread.cells;
        let holds = |test: Test| {
            arithmetic::holds(test.relation, test.ty, cells[test.left], cells[test.right])
        };
        let locate =
            |address: Address| cells[address.base].wrapping_add_signed(address.offset.into());
        match *self {
            Op::Copy { dest, source } => cells[dest] = cells[source],
            Op::Unary { op, ty, dest, operand } => {
                cells[dest] = arithmetic::unary(op, ty, cells[operand])
            }
            Op::Binary { op, ty, dest, left, right } => {
                cells[dest] = arithmetic::binary(op, ty, cells[left], cells[right])?
            }
            Op::SafeDivide { op, ty, dest, left, right } => {
                let result = arithmetic::wrapping_division(op, ty, cells[left], cells[right]);
                cells[dest] = result.ok_or_else(|| fail(Fault::ZeroDivisor))?;
            }
            Op::Convert { conversion, from, to, dest, operand } => {
                cells[dest] = arithmetic::convert(conversion, from, to, cells[operand]);
            }
            Op::Flag { dest, test } => cells[dest] = holds(test).into(),
            Op::Choose { dest, test, then, otherwise } => {
                cells[dest] = cells[if holds(test) { then } else { otherwise }]
            }
            Op::Load { ty, dest, address } => {
                let address = locate(address);
                machine.thread.cells[dest] = machine.load(address, ty.bytes())?;
            }
            Op::Store { ty, address, value } => {
                let (address, value) = (locate(address), cells[value]);
                machine.store(address, ty.bytes(), value)?;
            }
            Op::Jump(label) => machine.thread.next = machine.image.position(label),
            Op::Branch { test, then, otherwise } => {
                machine.thread.next =
                    machine.image.position(if holds(test) { then } else { otherwise });
            }
            Op::Check { test, .. } if holds(test) => {}
            Op::Check { fault, .. } | Op::Fail(fault) => return Err(fail(fault)),
            Op::Call { callee, ref arguments } => {
                call(machine, callee, &values(machine, arguments))?
            }
            Op::Result { dest } => cells[dest] = cells[RESULT],
            Op::Routine { routine, dest, ref arguments } => {
                let values = values(machine, arguments);
                machine.call_routine(routine, &values, None, |machine, value| {
                    machine.thread.cells[dest] = value
                })?;
            }
            Op::Return(value) => {
                cells[RESULT] = cells[value];
                machine.leave()?;
            }
        }
        Ok(())
    }
}

fn call(machine: &mut Machine<Op>, callee: Callee, values: &[u64]) -> Step {
    let function = machine.enter(match callee {
        Callee::Function(function) => function,
        Callee::Indirect(address) => machine.function_at(machine.thread.cells[address])?,
    })?;
    let (given, wanted) = (values.len(), function.parameters.len());
    if given != wanted {
        return Err(crash(format!(
            "the call passes {given} argument(s) to a function that takes {wanted}"
        )));
    }
    for (&parameter, &value) in function.parameters.iter().zip(values) {
        machine.thread.cells[parameter] = value;
    }
    Ok(())
}

fn values(machine: &Machine<Op>, cells: &[Cell]) -> SmallVec<[u64; 8]> {
    cells.iter().map(|&cell| machine.thread.cells[cell]).collect()
}

impl Operation for Op {
    const SAVED_BY_CALL: usize = 0;

    fn each_cell(&self, each: impl FnMut(Cell)) {
        let (cells, arguments): (&[Cell], &[Cell]) = match *self {
            Op::Copy { dest, source: operand }
            | Op::Unary { dest, operand, .. }
            | Op::Convert { dest, operand, .. } => (&[dest, operand], &[]),
            Op::Binary { dest, left, right, .. } | Op::SafeDivide { dest, left, right, .. } => {
                (&[dest, left, right], &[])
            }
            Op::Flag { dest, test } => (&[dest, test.left, test.right], &[]),
            Op::Choose { dest, test, then, otherwise } => {
                (&[dest, test.left, test.right, then, otherwise], &[])
            }
            Op::Load { dest: value, address, .. } | Op::Store { address, value, .. } => {
                (&[value, address.base], &[])
            }
            Op::Branch { test, .. } | Op::Check { test, .. } => (&[test.left, test.right], &[]),
            Op::Call { callee: Callee::Indirect(cell), ref arguments }
            | Op::Routine { dest: cell, ref arguments, .. } => (&[cell], arguments),
            Op::Call { callee: Callee::Function(_), ref arguments } => (&[], arguments),
            Op::Result { dest: cell } | Op::Return(cell) => (&[cell], &[]),
            Op::Jump(_) | Op::Fail(_) => (&[], &[]),
        };
        cells.iter().chain(arguments).copied().for_each(each);
    }

    fn is_call(&self) -> bool {
        matches!(self, Op::Call { .. })
    }

    fn is_routine(&self) -> bool {
        matches!(self, Op::Routine { .. })
    }

    fn overwritten(&self) -> Option<Cell> {
        match *self {
            Op::Copy { dest, .. }
            | Op::Unary { dest, .. }
            | Op::Binary { dest, .. }
            | Op::SafeDivide { dest, .. }
            | Op::Convert { dest, .. }
            | Op::Flag { dest, .. }
            | Op::Choose { dest, .. }
            | Op::Load { dest, .. }
            | Op::Result { dest }
            | Op::Routine { dest, .. } => Some(dest),
            _ => None,
        }
    }

    fn each_target(&self, mut each: impl FnMut(Label)) {
        match *self {
            Op::Jump(label) => each(label),
            Op::Branch { then, otherwise, .. } => [then, otherwise].into_iter().for_each(each),
            _ => {}
        }
    }

    fn may_go_on(&self) -> bool {
        !matches!(self, Op::Jump(_) | Op::Branch { .. } | Op::Fail(_) | Op::Return(_))
    }
}

impl From<Cell> for Address {
    fn from(base: Cell) -> Address {
        Address { base, offset: 0 }
    }
}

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
