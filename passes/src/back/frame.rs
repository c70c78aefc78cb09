//! Lays out each function's stack frame, and adds the code that makes and unmakes it.
//!
//! Only now is it known how many spill slots there are and which callee-saved registers are in use.
//! Everything is found from `rsp`, which stays put for the whole function, so `rbp` is free for values.
//!
//! ```text
//! mov rbx, [spill:n]        push.64 rbx               │ incoming arguments │
//! ret                       sub.64 rsp, 8             │ return address     │
//!                           mov.64 rbx, [rsp]         │ saved registers    │
//!                           add.64 rsp, 8             │ slots              │
//!                           pop.64 rbx                │ spills             │
//!                           ret                       │ outgoing arguments │ ← rsp
//! ```
//!
//! The convention wants `rsp` to be a multiple of 16 at every call, which may take eight more bytes.
//! A function that allocates zeroes those, or the collector would heed what an earlier call left there.

use dana_ir::stage::Lower;
use dana_ir::x86::*;
use dana_ir::{IndexSet, Name};
use rustc_hash::FxHashMap;

pub fn frame(Program { entry, globals, functions }: Program<Allocated>) -> Program<Framed> {
    let functions = functions.into_iter().map(function).collect();
    Program { entry, globals, functions }
}

fn function(function: Function<Allocated>) -> Function<Framed> {
    let mut layout = Layout::of(&function);
    let mut function = function.walk(&mut layout);
    let adjust = |op| {
        (layout.size > 0).then(|| Op::binary(op, Size::Qword, Real::Rsp, i64::from(layout.size)))
    };
    let on_stack =
        |op, register: &Real| Op::Unary { op, size: Size::Qword, operand: (*register).into() };
    let zero = |offset| {
        Op::binary(
            BinaryOp::Mov,
            Size::Qword,
            Memory::at(Base::Reg(Reg::Real(Real::Rsp)), offset),
            0_i64,
        )
    };

    let prologue =
        layout.saved.iter().map(|it| on_stack(UnaryOp::Push, it)).chain(adjust(BinaryOp::Sub));
    let prologue = prologue.chain(layout.padding_to_zero.map(zero));
    function.blocks[0].code.splice(0..0, prologue.map(|op| Inst::new(op, function.loc)));
    for block in &mut function.blocks {
        if let Exit::Return { loc, .. } = block.exit {
            let epilogue = adjust(BinaryOp::Add)
                .into_iter()
                .chain(layout.saved.iter().rev().map(|it| on_stack(UnaryOp::Pop, it)));
            block.code.extend(epilogue.map(|op| Inst::new(op, loc)));
        }
    }
    function
}

/// What a function's code asks of its frame.
#[derive(Default)]
struct Needs {
    written: RegSet,
    spills: IndexSet<Spill>,
    outgoing_size: i32,
    makes_calls: bool,
    allocates: bool,
}

impl<'a> Visit<'a, Allocated> for Needs {
    fn inst(&mut self, inst: &'a Inst<Allocated>) {
        self.makes_calls |= matches!(inst.op, Op::Call { .. });
        self.allocates |= matches!(inst.op, Op::Call { callee: Callee::Library(routine), .. } if routine.allocates());
        inst.op.each_operand(|operand, role| match operand {
            Operand::Reg(Reg::Real(register)) if role.writes() => self.written.insert(register),
            Operand::Spill(_, spill) => drop(self.spills.insert(spill)),
            Operand::Memory(Memory {
                base: Base::Stack(_, StackArea::Outgoing), offset, ..
            }) => {
                self.outgoing_size = self.outgoing_size.max(offset + 8);
            }
            _ => {}
        });
    }
}

/// Offsets are from `rsp`, after the prologue.
struct Layout {
    saved: Vec<Real>,
    /// The bytes below the saved registers.
    size: i32,
    spills: FxHashMap<Spill, i32>,
    slots: FxHashMap<Name, i32>,
    padding_to_zero: Option<i32>,
}

impl Layout {
    fn of(function: &Function<Allocated>) -> Layout {
        let mut needs = Needs::default();
        function.visit_children(&mut needs);
        let saved: Vec<Real> = (needs.written & RegSet::CALLEE_SAVED).iter().collect();

        let mut size = 0;
        let mut reserve = |bytes: u32| {
            let offset = size;
            size += bytes.next_multiple_of(8) as i32;
            offset
        };
        reserve(needs.outgoing_size as u32);
        let spills = needs.spills.into_iter().map(|spill| (spill, reserve(8))).collect();
        // Small slots first: an offset below 128 takes one byte of code, and any other takes four.
        let mut slots = function.slots.get().cloned().unwrap_or_default();
        slots.sort_by_key(|slot| slot.size);
        let slots = slots.into_iter().map(|slot| (slot.name, reserve(slot.size))).collect();

        let mut layout = Layout { saved, size, spills, slots, padding_to_zero: None };
        if needs.makes_calls {
            layout.size += layout.incoming() % 16;
        }
        layout.padding_to_zero = (needs.allocates && layout.size > size).then_some(size);
        layout
    }

    /// Where `rsp` was just before the call that brought us here.
    fn incoming(&self) -> i32 {
        self.size + 8 * self.saved.len() as i32 + 8
    }
}

impl Rewrite<Allocated, Framed> for Layout {
    fn inst(&mut self, inst: Inst<Allocated>) -> Inst<Framed> {
        let mut inst = inst.walk(self);
        // With a real address, a spill or a reload is an ordinary store or load.
        if let Op::Move {
            dest: dest @ Operand::Reg(register),
            source: source @ Operand::Memory(_),
        }
        | Op::Move {
            dest: dest @ Operand::Memory(_),
            source: source @ Operand::Reg(register),
        } = inst.op
        {
            let op = if register.class() == Class::Float { BinaryOp::Fmov } else { BinaryOp::Mov };
            inst.op = Op::binary(op, Size::Qword, dest, source);
        }
        inst
    }

    fn memory(&mut self, memory: Memory<Allocated>) -> Memory<Framed> {
        let start = match memory.base {
            Base::Stack(_, StackArea::Slot(name)) => self.slots[&name],
            Base::Stack(_, StackArea::Incoming) => self.incoming(),
            _ => 0,
        };
        Memory { offset: memory.offset.wrapping_add(start), ..memory.walk(self) }
    }
}

impl Lower<StackArea> for Layout {
    type Into = Base<Framed>;

    fn lower(&mut self, _: StackArea) -> Base<Framed> {
        Base::Reg(Reg::Real(Real::Rsp))
    }
}

impl Lower<Spill> for Layout {
    type Into = Operand<Framed>;

    fn lower(&mut self, spill: Spill) -> Operand<Framed> {
        Memory::at(Base::Reg(Reg::Real(Real::Rsp)), self.spills[&spill]).into()
    }
}
