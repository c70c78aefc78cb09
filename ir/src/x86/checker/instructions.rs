//! Runs one block of the old program beside the same block of the new.

use std::cell::Cell;

use super::values::{Holder, Object, State, Value};
use crate::common::temp::Temps;
use crate::framework::syntax;
use crate::framework::verify::{Locate, Verdict, ensure, invalid};
use crate::x86::forms::*;
use crate::x86::opcodes::{BinaryOp, Size};
use crate::x86::registers::RegSet;
use crate::x86::roles::Role;
use crate::x86::stages::{Allocated, Live, Stage};
use crate::x86::verify::is_zeroing;

pub struct Pair<'a> {
    pub state: State,
    pub facts: &'a Facts<'a>,
    /// Whether the same instruction set the flags in both programs.
    pub flags_agree: bool,
}

/// What is so throughout the two functions.
pub struct Facts<'a> {
    /// The old function's.
    temps: &'a Temps,
    /// Whether nothing can change a stack argument, so that loading one is like loading a constant.
    are_arguments_constant: bool,
    /// The real registers that have been seen in the place of virtual ones.
    pub handed_out: Cell<RegSet>,
}

impl Facts<'_> {
    pub fn of(old: &Function<Live>) -> Facts<'_> {
        let mut are_arguments_constant = true;
        for inst in old.blocks.iter().flat_map(|block| &block.code) {
            let is_address = matches!(inst.op, Op::Binary { op: BinaryOp::Lea, .. });
            inst.op.each_operand(|operand, role| {
                are_arguments_constant &=
                    stack_argument(operand).is_none() || !(role.writes() || is_address);
            });
        }
        Facts { temps: &old.temps, are_arguments_constant, handed_out: Cell::default() }
    }

    fn note(&self, old: Holder, new: Holder) {
        if let (Holder::Virtual(_), Holder::Real(real)) = (old, new) {
            self.handed_out.set(self.handed_out.get() | RegSet::of(&[real]));
        }
    }
}

impl Pair<'_> {
    /// All but where the exits lead.
    pub fn block(&mut self, old: &Block<Live>, new: &Block<Allocated>) -> Verdict {
        let (mut old_code, mut new_code) = (old.code.iter(), new.code.iter());
        loop {
            match (
                old_code.find(|inst| !self.run_if_free(&inst.op)),
                new_code.find(|inst| !self.run_if_free(&inst.op)),
            ) {
                (None, None) => {
                    return self
                        .exit(old.exit, new.exit)
                        .at(new.exit.loc())
                        .quoting(&new.exit, self.facts.temps);
                }
                (Some(old), Some(new)) => {
                    self.instruction(old, new).at(new.loc).quoting(&new.op, self.facts.temps)?
                }
                (Some(old), None) => {
                    return Err(invalid!("`{}` is missing", self.text(&old.op))).at(new.exit.loc());
                }
                (None, Some(new)) => return self.added(new),
            }
        }
    }

    /// A block that the allocator has put on an edge.
    pub fn added_block(&mut self, block: &Block<Allocated>) -> Verdict {
        block
            .code
            .iter()
            .try_for_each(|inst| if self.run_if_free(&inst.op) { Ok(()) } else { self.added(inst) })
    }

    fn added(&self, inst: &Inst<Allocated>) -> Verdict {
        let error = invalid!(
            "an allocator may add only moves, constants, stack arguments and addresses of slots or globals"
        );
        fills_spill_slot(&inst.op).and(Err(error)).at(inst.loc).quoting(&inst.op, self.facts.temps)
    }

    /// Runs a move or the loading of a constant, which needs no partner, and tells whether it was one.
    fn run_if_free<S: Side>(&mut self, op: &Op<S>) -> bool {
        let held = |source| S::holder(source).map(|holder| self.state.get(holder));
        let (dest, value) = match *op {
            Op::Move { dest, source } => (dest, held(source)),
            Op::Binary { dest, .. } if is_zeroing(op) => {
                (dest, Some(Value::number(0, Size::Qword)))
            }
            Op::Binary { dest: Operand::Spill(..), size, .. } if size != Size::Qword => {
                return false;
            }
            Op::Binary { op: BinaryOp::Mov, size, dest, source: Operand::Imm(value) } => {
                (dest, Some(Value::number(value, size)))
            }
            Op::Binary { op, size, dest, source } if self.loads_argument(op, size, source) => {
                (dest, stack_argument(source).map(|offset| Value::Argument { offset, op, size }))
            }
            Op::Binary { op: BinaryOp::Mov | BinaryOp::Fmov, size: Size::Qword, dest, source } => {
                (dest, held(source))
            }
            Op::Binary {
                op: BinaryOp::Lea,
                size: Size::Qword,
                dest,
                source: Operand::Memory(memory),
            } => (
                dest,
                object(memory.base)
                    .filter(|_| memory.index.is_none())
                    .map(|it| Value::Address(it, memory.offset)),
            ),
            _ => return false,
        };
        let Some((holder, value)) = S::holder(dest).zip(value) else { return false };
        self.state.set(holder, value);
        self.flags_agree &= !op.writes_flags();
        true
    }

    /// A load of less than 32 bits would leave the rest of the register as it was.
    fn loads_argument<S: Stage>(&self, op: BinaryOp, size: Size, source: Operand<S>) -> bool {
        let is_load =
            matches!(op, BinaryOp::Mov | BinaryOp::Fmov | BinaryOp::Movzx8 | BinaryOp::Movzx16);
        is_load
            && size >= Size::Dword
            && stack_argument(source).is_some()
            && self.facts.are_arguments_constant
    }

    fn instruction(&mut self, old: &Inst<Live>, new: &Inst<Allocated>) -> Verdict {
        fills_spill_slot(&new.op)?;
        let size = same_operation(&old.op, &new.op).ok_or_else(|| self.unlike(&old.op))?;
        if let Op::FailIf(..) = old.op {
            ensure!(
                old.loc.line == new.loc.line,
                "its run-time error should name line {}",
                old.loc.line
            );
        }
        self.read_implicit(old.op.implicit_reads(), old.op.reads_flags())?;
        let (mut old_operands, mut new_operands) = (Vec::new(), Vec::new());
        old.op.each_operand(|operand, role| old_operands.push((operand, role)));
        new.op.each_operand(|operand, _| new_operands.push(operand));
        let mut written = None;
        for ((old_operand, role), new_operand) in old_operands.into_iter().zip(new_operands) {
            let holders = self
                .operand(old_operand, new_operand, role, size)
                .ok_or_else(|| self.unlike(&old.op))??;
            written = written.or(holders.filter(|_| role.writes()));
        }

        for real in old.op.implicit_writes().iter() {
            let (old_real, new_real) = (Holder::OldReal(real), Holder::Real(real));
            match old.op {
                Op::Call { result, .. } if result != Some(real) => {
                    [old_real, new_real]
                        .into_iter()
                        .for_each(|holder| self.state.set(holder, Value::Clobbered));
                }
                _ => self.state.define(old_real, new_real),
            }
        }
        written.into_iter().for_each(|(old, new)| self.state.define(old, new));
        self.flags_agree |= old.op.writes_flags();
        Ok(())
    }

    /// `None` if the two are not even of one shape. Otherwise, the holders that they name, if any.
    fn operand(
        &self,
        old: Operand<Live>,
        new: Operand<Allocated>,
        role: Role,
        size: Size,
    ) -> Option<Verdict<Option<(Holder, Holder)>>> {
        if let Some((old, new)) = Live::holder(old).zip(Allocated::holder(new)) {
            self.facts.note(old, new);
            // The bits above those that an instruction modifies may stay.
            let size = if role.writes() { Size::Qword } else { size };
            return Some(
                if role.reads() { self.read(old, new, size) } else { Ok(()) }
                    .map(|()| Some((old, new))),
            );
        }
        let is_same = match (old, new) {
            (Operand::Memory(old), Operand::Memory(new)) => {
                return Some(self.address(old, new)?.map(|()| None));
            }
            (Operand::Imm(old), Operand::Imm(new)) => old == new,
            (Operand::Reg(_), Operand::Imm(new)) => {
                role == Role::Read
                    && self
                        .state
                        .get(Live::holder(old)?)
                        .matches(Value::number(new, Size::Qword), size)
            }
            (Operand::Reg(_), Operand::Memory(_)) => match self.state.get(Live::holder(old)?) {
                Value::Argument { offset, op: BinaryOp::Mov | BinaryOp::Fmov, size: loaded } => {
                    role == Role::Read && stack_argument(new) == Some(offset) && size <= loaded
                }
                _ => false,
            },
            _ => false,
        };
        is_same.then_some(Ok(None))
    }

    fn address(&self, old: Memory<Live>, new: Memory<Allocated>) -> Option<Verdict> {
        let read = |old: Reg<Live>, new: Reg<Allocated>| {
            Some(self.read(Live::holder(old.into())?, Allocated::holder(new.into())?, Size::Qword))
        };
        let base = match (old.base, new.base) {
            (Base::Reg(old), Base::Reg(new)) => read(old, new)?,
            (Base::Stack(_, old), Base::Stack(_, new)) if old == new => Ok(()),
            (old, new) => (object(old)? == object(new)?).then_some(Ok(()))?,
        };
        let index = match (old.index, new.index) {
            (None, None) => Ok(()),
            (Some(old), Some(new)) if old.scale == new.scale => read(old.register, new.register)?,
            _ => return None,
        };
        (old.offset == new.offset).then_some(base.and(index))
    }

    fn exit(&self, old: Exit<Live>, new: Exit<Allocated>) -> Verdict {
        let is_same = match (old, new) {
            (Exit::Jump { .. }, Exit::Jump { .. })
            | (Exit::Unreachable { .. }, Exit::Unreachable { .. }) => true,
            (Exit::Branch { condition: old, .. }, Exit::Branch { condition: new, .. }) => {
                new == old || new == old.opposite()
            }
            (Exit::Return { result: old, .. }, Exit::Return { result: new, .. }) => old == new,
            (Exit::Fail(_, fault, loc), Exit::Fail(_, new_fault, new_loc)) => {
                ensure!(
                    loc.line == new_loc.line,
                    "its run-time error should name line {}",
                    loc.line
                );
                fault == new_fault
            }
            _ => false,
        };
        if !is_same {
            return Err(self.unlike(&old));
        }
        self.read_implicit(old.implicit_reads(), matches!(old, Exit::Branch { .. }))
    }

    fn read_implicit(&self, registers: RegSet, flags: bool) -> Verdict {
        ensure!(
            self.flags_agree || !flags,
            "it reads the flags, but an added `xor` has changed them"
        );
        registers
            .iter()
            .try_for_each(|real| self.read(Holder::OldReal(real), Holder::Real(real), Size::Qword))
    }

    fn read(&self, old: Holder, new: Holder, size: Size) -> Verdict {
        self.facts.note(old, new);
        let (wanted, held) = (self.state.get(old), self.state.get(new));
        if wanted.matches(held, size) {
            return Ok(());
        }
        let wanted = match (old, self.state.describe(wanted, self.facts.temps)) {
            (Holder::OldReal(real), value) if value.starts_with("another") => {
                format!("what the input has in `{real}`")
            }
            (Holder::OldReal(_), value) => value,
            _ => format!("`{}`", old.spell(self.facts.temps)),
        };
        let (place, held) =
            (new.spell(self.facts.temps), self.state.describe(held, self.facts.temps));
        Err(invalid!("it should read {wanted} from `{place}`, but `{place}` holds {held}"))
    }

    fn unlike(&self, old: &impl syntax::Syntax) -> crate::Invalid {
        invalid!("apart from moves and constants, the input has `{}` here", self.text(old))
    }

    fn text(&self, form: &impl syntax::Syntax) -> String {
        syntax::excerpt(form, self.facts.temps)
    }
}

/// If the two differ only in their operands, gives how many bits of those they may read.
fn same_operation(old: &Op<Live>, new: &Op<Allocated>) -> Option<Size> {
    let is_same =
        match (*old, *new) {
            (Op::Binary { op, size, .. }, Op::Binary { op: new_op, size: new_size, .. }) => {
                return ((op, size) == (new_op, new_size))
                    .then_some(if op == BinaryOp::Cvttsd2si { Size::Qword } else { size });
            }
            (Op::Unary { op, size, .. }, Op::Unary { op: new_op, size: new_size, .. }) => {
                (op, size) == (new_op, new_size)
            }
            (Op::Cdq { size }, Op::Cdq { size: new_size }) => size == new_size,
            (Op::Set { condition, .. }, Op::Set { condition: new_condition, .. }) => {
                condition == new_condition
            }
            (
                Op::Cmov { condition, size, .. },
                Op::Cmov { condition: new_condition, size: new_size, .. },
            ) => (condition, size) == (new_condition, new_size),
            (
                Op::Call { callee, arguments, result },
                Op::Call { callee: new_callee, arguments: new_arguments, result: new_result },
            ) => {
                let is_same_callee = match (callee, new_callee) {
                    (Callee::Library(old), Callee::Library(new)) => old == new,
                    (Callee::Function(old), Callee::Function(new)) => old == new,
                    (old, new) => matches!((old, new), (Callee::Indirect(_), Callee::Indirect(_))),
                };
                is_same_callee && (arguments, result) == (new_arguments, new_result)
            }
            (Op::FailIf(_, old), Op::FailIf(_, new)) => old == new,
            _ => false,
        };
    is_same.then_some(Size::Qword)
}

/// A narrow write to a register clears the bits above it, but one to memory leaves what was there.
fn fills_spill_slot(op: &Op<Allocated>) -> Verdict {
    if let Op::Binary { op, size, dest: Operand::Spill(..), .. } = *op {
        ensure!(
            size == Size::Qword || op.role() != Role::Write,
            "writing {size} bits leaves junk in the rest of the spill slot, which a reload would bring back; \
             write a register, and then `mov` all of it to the slot"
        );
    }
    Ok(())
}

/// Its offset, if it is one.
fn stack_argument<S: Stage>(operand: Operand<S>) -> Option<i32> {
    match operand {
        Operand::Memory(Memory { base: Base::Stack(_, StackArea::Incoming), offset, .. }) => {
            Some(offset)
        }
        _ => None,
    }
}

fn object<S: Stage>(base: Base<S>) -> Option<Object> {
    match base {
        Base::Global(name) => Some(Object::Global(name)),
        Base::Code(name) => Some(Object::Code(name)),
        Base::Stack(_, StackArea::Slot(name)) => Some(Object::Slot(name)),
        Base::Reg(_) | Base::Stack(..) => None,
    }
}

/// One of the two programs.
trait Side: Stage {
    fn holder(operand: Operand<Self>) -> Option<Holder>;
}

impl Side for Live {
    fn holder(operand: Operand<Live>) -> Option<Holder> {
        match operand {
            Operand::Reg(Reg::Real(real)) => Some(Holder::OldReal(real)),
            Operand::Reg(Reg::Virtual(_, register)) => Some(Holder::Virtual(register)),
            Operand::Imm(_) | Operand::Memory(_) => None,
        }
    }
}

impl Side for Allocated {
    fn holder(operand: Operand<Allocated>) -> Option<Holder> {
        match operand {
            Operand::Reg(Reg::Real(real)) => Some(Holder::Real(real)),
            Operand::Spill(_, spill) => Some(Holder::Spill(spill.name)),
            Operand::Imm(_) | Operand::Memory(_) => None,
        }
    }
}
