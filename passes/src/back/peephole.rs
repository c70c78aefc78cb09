//! Replaces short runs of instructions with better ones, and jumps to jumps with direct ones.
//!
//! The earlier passes stay simple by not worrying about what their neighbours wrote. This one looks
//! at the result through a window of two instructions, and tidies the seams.
//!
//! ```text
//! mov rax, rbx             lea.32 rax, [rbx + 1]
//! add.32 rax, 1
//! mov.32 rcx, 0            xor.32 rcx, rcx
//! cmp.32 rax, 0            test.32 rax, rax
//! ```
//!
//! Some of these treat the flags differently, so each block is read backward, to know at every point
//! whether anything will still look at them.

use dana_ir::Name;
use dana_ir::x86::*;
use rustc_hash::FxHashMap;

use crate::analysis::flow::remove_unreachable;
use crate::parallel::each_function;

pub fn peephole(Program { entry, globals, functions }: Program<Final>) -> Program<Final> {
    Program { entry, globals, functions: each_function(functions, function) }
}

fn function(mut function: Function<Final>) -> Function<Final> {
    function.blocks.iter_mut().for_each(tidy);
    skip_empty_blocks(&mut function.blocks);
    function
}

fn tidy(block: &mut Block<Final>) {
    let mut flags_are_needed = matches!(block.exit, Exit::Branch { .. });
    let mut tidied = Vec::with_capacity(block.code.len());
    while let Some(mut inst) = block.code.pop() {
        if let Some(merged) = block.code.last().and_then(|before| merge(before.op, inst.op, flags_are_needed))
        {
            block.code.pop();
            inst.op = merged;
        }
        inst.op = shorten(inst.op, flags_are_needed);
        flags_are_needed = inst.op.reads_flags() || (flags_are_needed && !inst.op.writes_flags());
        if !matches!(inst.op, Op::Move { dest, source } if dest == source) {
            tidied.push(inst);
        }
    }
    tidied.reverse();
    block.code = tidied;
}

/// One instruction that does the work of these two.
fn merge(first: Op<Final>, second: Op<Final>, flags_are_needed: bool) -> Option<Op<Final>> {
    match (first, second) {
        // A copy, and the copy back.
        (Op::Move { dest, source }, Op::Move { dest: back, source: again })
            if (dest, source) == (again, back) =>
        {
            Some(first)
        }
        // `lea` adds without overwriting an operand, and so needs no copy.
        (Op::Move { dest, source: Operand::Reg(base) }, Op::Binary { op, size, dest: sum, source })
            if sum == dest && size >= Size::Dword && !flags_are_needed =>
        {
            let (index, offset) = match (op, source) {
                (BinaryOp::Add, Operand::Imm(value)) => (None, value.try_into().ok()?),
                (BinaryOp::Sub, Operand::Imm(value)) => (None, value.checked_neg()?.try_into().ok()?),
                (BinaryOp::Add, Operand::Reg(register))
                    if source != dest && register != Reg::Real(Real::Rsp) =>
                {
                    (Some(Scaled { register, scale: 1 }), 0)
                }
                _ => return None,
            };
            Some(Op::binary(BinaryOp::Lea, size, dest, Memory { base: Base::Reg(base), index, offset }))
        }
        _ => None,
    }
}

/// An instruction that does the same in fewer bytes or cycles.
fn shorten(op: Op<Final>, flags_are_needed: bool) -> Op<Final> {
    let Op::Binary { op: opcode, size, dest: dest @ Operand::Reg(register), source: Operand::Imm(value) } =
        op
    else {
        return op;
    };
    match (opcode, value) {
        (BinaryOp::Cmp, 0) => Op::binary(BinaryOp::Test, size, dest, dest),
        _ if size < Size::Dword => op,
        (BinaryOp::Mov, 0) if !flags_are_needed => Op::binary(BinaryOp::Xor, Size::Dword, dest, dest),
        (BinaryOp::Mov, 0..=0x7fff_ffff) => Op::binary(BinaryOp::Mov, Size::Dword, dest, value),
        (BinaryOp::Imul, 3 | 5 | 9) if !flags_are_needed => {
            let index = Some(Scaled { register, scale: value as u8 - 1 });
            Op::binary(BinaryOp::Lea, size, dest, Memory { base: Base::Reg(register), index, offset: 0 })
        }
        (BinaryOp::Imul, 2..) if value.count_ones() == 1 && !flags_are_needed => {
            Op::binary(BinaryOp::Shl, size, dest, i64::from(value.trailing_zeros()))
        }
        _ => op,
    }
}

/// Sends each jump past any blocks that do nothing but jump.
fn skip_empty_blocks(blocks: &mut Vec<Block<Final>>) {
    // From the last block back, so that a chain of forward jumps is followed in one step.
    let mut shortcuts: FxHashMap<Name, Name> = FxHashMap::default();
    for block in blocks.iter().rev().filter(|block| block.code.is_empty()) {
        if let Exit::Jump { label, .. } = block.exit {
            shortcuts.insert(block.label, shortcuts.get(&label).copied().unwrap_or(label));
        }
    }
    if shortcuts.is_empty() {
        return;
    }
    for label in blocks.iter_mut().flat_map(|block| block.exit.targets_mut()) {
        *label = shortcuts.get(label).copied().unwrap_or(*label);
    }
    remove_unreachable(blocks);
}
