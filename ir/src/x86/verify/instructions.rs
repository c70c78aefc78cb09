//! The rules that each instruction keeps by itself: legal operands, and names that exist.

use crate::common::limits::STACK_ARGUMENTS_SIZE;
use crate::common::temp::{TempMap, Temps};
use crate::framework::stage::Gate;
use crate::framework::verify::{Declarations, Locate, Verdict, ensure, invalid, temp_exists};
use crate::x86::forms::*;
use crate::x86::legal::{self, Kind};
use crate::x86::opcodes::{BinaryOp, UnaryOp};
use crate::x86::registers::{Class, Real, RegSet, Virtual};
use crate::x86::stages::Stage;

pub struct Rules<'a> {
    pub declarations: &'a Declarations<RegSet>,
    pub slot_bytes: u64,
    pub temps: &'a Temps,
    /// The class of each virtual register seen so far.
    pub classes: &'a mut TempMap<Option<Class>>,
}

impl Rules<'_> {
    pub fn block<S: Stage>(&mut self, block: &Block<S>) -> Verdict {
        for inst in &block.code {
            self.op(&inst.op).at(inst.loc).quoting(&inst.op, self.temps)?;
        }
        match block.exit {
            Exit::Return { result, loc } => carries_result(result).at(loc),
            _ => Ok(()),
        }
    }

    fn op<S: Stage>(&mut self, op: &Op<S>) -> Verdict {
        let has_frame = S::Slots::OPEN.is_none();
        match *op {
            Op::Binary { op: BinaryOp::Lea, source: Operand::Spill(..), .. } => {
                Err(invalid!("a spill slot has no address"))
            }
            Op::Binary { op, size, dest, source } => {
                legal::binary(op, size, self.operand(dest)?, self.operand(source)?)
            }
            Op::Move { dest, source } => {
                let is_memory = |operand| matches!(operand, Operand::Memory(_));
                let is_float = |operand| match operand {
                    Operand::Reg(register) => register.class() == Class::Float,
                    _ => false,
                };
                let may_use_memory = has_frame && !is_float(dest) && !is_float(source);
                let is_plain = may_use_memory || !(is_memory(dest) || is_memory(source));
                ensure!(is_plain, "this load or store needs a width, as in `mov.64` or `fmov.64`");
                whole_move(self.operand(dest)?, self.operand(source)?)
            }
            Op::Unary { op, size, operand } => {
                let moves_stack = matches!(op, UnaryOp::Push | UnaryOp::Pop);
                ensure!(
                    has_frame || !moves_stack,
                    "nothing may move the stack pointer before `frame`"
                );
                legal::unary(op, size, self.operand(operand)?)
            }
            Op::Cdq { size } => legal::cdq(size),
            Op::Set { dest, .. } => legal::integer_place(self.register(dest)?),
            Op::Cmov { size, dest, source, .. } => {
                legal::cmov(size, self.register(dest)?, self.operand(source)?)
            }
            Op::Call { callee, arguments, result } => self.call(callee, arguments, result),
            Op::FailIf(..) | Op::JumpIf(..) => Ok(()),
        }
    }

    fn call<S: Stage>(
        &mut self,
        callee: Callee<S>,
        arguments: RegSet,
        result: Option<Real>,
    ) -> Verdict {
        carry_arguments(arguments)?;
        carries_result(result)?;
        let (needed, hint) = match callee {
            Callee::Library(routine) => {
                let is_given = result.is_none() || result == legal::routine_result(routine);
                ensure!(is_given, "`{}` gives no result in that register", routine.name());
                let hint = if routine.can_fail() {
                    " (the source line follows its other arguments)"
                } else {
                    ""
                };
                (legal::routine_arguments(routine).into_iter().collect(), hint)
            }
            Callee::Function(name) => (*self.declarations.function(name)?, ""),
            Callee::Indirect(address) => return legal::integer_place(self.register(address)?),
        };
        let Some(missing) = (needed - arguments).iter().next() else { return Ok(()) };
        Err(invalid!(
            "the function expects an argument in `{missing}`, which the call does not list{hint}"
        ))
    }

    fn operand<S: Stage>(&mut self, operand: Operand<S>) -> Verdict<Kind> {
        match operand {
            Operand::Reg(register) => self.register(register),
            Operand::Imm(value) => Ok(Kind::Constant(value)),
            Operand::Spill(..) => Ok(Kind::Memory),
            Operand::Memory(memory) => self.memory(memory).map(|()| Kind::Memory),
        }
    }

    fn memory<S: Stage>(&mut self, memory: Memory<S>) -> Verdict {
        let mut base = None;
        match memory.base {
            Base::Reg(register) => base = Some(self.register(register)?),
            Base::Global(name) => self.declarations.global(name)?,
            Base::Code(name) => drop(self.declarations.function(name)?),
            Base::Stack(_, area) => self.stack_area(area, memory.offset, memory.index.is_some())?,
        }
        let index = memory.index.map(|index| Ok((self.register(index.register)?, index.scale)));
        legal::address(base, index.transpose()?)
    }

    fn stack_area(&self, area: StackArea, offset: i32, is_indexed: bool) -> Verdict {
        if let StackArea::Slot(name) = area {
            let farthest = i64::from(offset) + (self.slot_bytes + 2 * STACK_ARGUMENTS_SIZE) as i64;
            ensure!(
                i32::try_from(farthest).is_ok(),
                "the offset is too large to add the slot's own to it"
            );
            return self.declarations.slot(name);
        }
        let is_fixed = !is_indexed && (0..STACK_ARGUMENTS_SIZE as i32).contains(&offset);
        ensure!(
            is_fixed,
            "a stack argument has no index, and an offset from 0 up to {STACK_ARGUMENTS_SIZE}"
        );
        Ok(())
    }

    fn register<S: Stage>(&mut self, register: Reg<S>) -> Verdict<Kind> {
        match register {
            Reg::Real(real) => {
                ensure!(
                    real != Real::Rsp || S::Slots::OPEN.is_none(),
                    "`rsp` may not be named before `frame`"
                );
                Ok(Kind::Register(real.class(), Some(real)))
            }
            Reg::Virtual(_, register) => self.virtual_register(register),
        }
    }

    fn virtual_register(&mut self, Virtual { temp, class }: Virtual) -> Verdict<Kind> {
        temp_exists(temp, self.temps)?;
        let name = self.temps.name(temp);
        let known = *self.classes[temp].get_or_insert(class);
        ensure!(
            known == class,
            "`%{name}` and `~{name}` may not both exist: a register has one class"
        );
        Ok(Kind::Register(class, None))
    }
}

fn whole_move(dest: Kind, source: Kind) -> Verdict {
    match (dest, source) {
        (Kind::Register(one, _), Kind::Register(other, _)) if one != other => {
            Err(invalid!("`mov` stays within one class of registers; `movq` crosses between them"))
        }
        (Kind::Constant(_), _) => Err(invalid!("a constant cannot be a destination")),
        (_, Kind::Constant(_)) => Err(invalid!("loading a constant needs a width, as in `mov.32`")),
        (Kind::Memory, Kind::Memory) => Err(invalid!("at most one operand may be in memory")),
        _ => Ok(()),
    }
}

pub fn carry_arguments(registers: RegSet) -> Verdict {
    for real in registers.iter() {
        ensure!(
            real.class().arguments().contains(&real),
            "the calling convention passes no argument in `{real}`"
        );
    }
    Ok(())
}

fn carries_result(result: Option<Real>) -> Verdict {
    ensure!(
        result.is_none_or(|real| real == real.class().result()),
        "a result travels in `rax` or `xmm0`"
    );
    Ok(())
}
