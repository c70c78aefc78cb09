//! Chooses x86 instructions for each three-address one, as if there were registers without end.
//!
//! x86 overwrites its first operand, and wants some values in particular registers: a dividend, a
//! shift count, arguments and results. Each such wish is met with a `mov`, freely, because
//! `regalloc` will try to put both ends of a `mov` in one register, and then it disappears.
//!
//! ```text
//! %x: i32 = %a - %b             mov %x, %a
//! call print(%x)                sub.32 %x, %b
//!                               mov rdi, %x
//!                               call print(rdi)
//! ```
//!
//! An integer narrower than its register always has zeros above it.

mod arithmetic;
mod calls;
mod comparisons;
mod conversions;
mod operands;
mod selector;

use dana_ir::cfg::{self, Plain, Value};
use dana_ir::scalar::Type;
use dana_ir::stage::{Has, Note};
use dana_ir::x86::*;

use self::selector::{Selector, class_of, virtual_register};
use crate::analysis::Signatures;

pub fn select(
    cfg::Program { entry, globals, functions }: cfg::Program<Plain>,
) -> Program<Selected> {
    let mut signatures = Signatures::default();
    for function in &functions {
        let types = function.parameters.iter().map(|parameter| parameter.ty);
        signatures.insert(function.name, types.collect());
    }
    let functions = functions.into_iter().map(|old| function(old, &signatures)).collect();
    Program { entry, globals, functions }
}

fn function(function: cfg::Function<Plain>, signatures: &Signatures) -> Function<Selected> {
    let cfg::Function { name, parameters, result, slots, blocks, temps, loc, .. } = function;
    let mut selector = Selector::new(temps, signatures, loc);
    let parameters = selector.receive(&parameters);
    let blocks = blocks.into_iter().map(|block| selector.block(block, result)).collect();
    Function {
        name,
        parameters,
        slots: Note::new(slots),
        intervals: Note::default(),
        allocation: Note::default(),
        blocks,
        temps: selector.temps,
        loc,
    }
}

impl Selector<'_> {
    fn block(&mut self, block: cfg::Block<Plain>, result: Option<Type>) -> Block<Selected> {
        for inst in block.code {
            self.loc = inst.loc();
            self.instruction(inst);
        }
        self.loc = block.exit.loc();
        let exit = self.exit(block.exit, result);
        let code = std::mem::take(&mut self.code);
        Block::new(block.label, code, exit)
    }

    fn instruction(&mut self, inst: cfg::Inst) {
        match inst {
            cfg::Inst::Assign { dest, ty, value, .. } => {
                self.assign(virtual_register(dest, ty), ty, value)
            }
            cfg::Inst::Store { ty, address, value, .. } => {
                let dest = self.memory(address);
                self.store(dest, value, ty);
            }
            cfg::Inst::Call { call, .. } => self.call(call, None),
            cfg::Inst::Check { holds, fault, .. } => {
                let condition = self.compare(holds).opposite();
                self.emit(Op::FailIf(Has, FailIf { condition, fault }));
            }
        }
    }

    fn assign(&mut self, dest: Reg<Selected>, ty: Type, value: Value) {
        match value {
            Value::Copy(operand) => self.put(dest, operand, ty),
            Value::Load(address) => {
                let source = self.memory(address);
                self.load(dest, source.into(), ty);
            }
            Value::Unary { op, operand } => self.unary(dest, op, ty, operand),
            Value::Binary { left, op, right } => self.binary(dest, op, ty, left, right),
            Value::Convert { conversion, from, operand } => {
                self.convert(dest, conversion, from, ty, operand)
            }
            Value::Flag(comparison) => {
                let condition = self.compare(comparison);
                self.emit(Op::Set { condition, dest });
                self.clear_upper_bits(dest, ty);
            }
            Value::Choose(choice) => self.choose(dest, ty, *choice),
            Value::Call(call) => self.call(call, Some(dest)),
        }
    }

    fn exit(&mut self, exit: cfg::Exit<Plain>, result: Option<Type>) -> Exit<Selected> {
        match exit {
            cfg::Exit::Jump { target, loc } => Exit::Jump { label: target.label, loc },
            cfg::Exit::Branch { comparison, then, otherwise, loc } => Exit::Branch {
                condition: self.compare(comparison),
                then: then.label,
                otherwise: otherwise.label,
                loc,
            },
            cfg::Exit::Return { value: Some(value), loc } if let Some(ty) = result => {
                let register = class_of(ty).result();
                self.put(Reg::Real(register), value, ty);
                Exit::Return { result: Some(register), loc }
            }
            cfg::Exit::Return { loc, .. } => Exit::Return { result: None, loc },
            cfg::Exit::Fail { fault, loc } => Exit::Fail(Has, fault, loc),
        }
    }
}
