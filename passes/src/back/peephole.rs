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
use rustc_hash::{FxHashMap, FxHashSet};

pub fn peephole(Program { entry, globals, functions }: Program<Final>) -> Program<Final> {
    let functions = functions.into_iter().map(function).collect();
    Program { entry, globals, functions }
}

fn function(mut function: Function<Final>) -> Function<Final> {
    let shortcuts = shortcuts(&function.blocks);
    // In a ring of empty blocks, or with a jump back to one, a shortcut may lead to another.
    let needed: FxHashSet<Name> = shortcuts.values().copied().collect();
    function
        .blocks
        .retain(|block| !shortcuts.contains_key(&block.label) || needed.contains(&block.label));
    for block in &mut function.blocks {
        tidy(block);
        let side_exits = block.code.iter_mut().filter_map(|inst| match &mut inst.op {
            Op::JumpIf(_, jump) => Some(&mut jump.label),
            _ => None,
        });
        for label in side_exits.chain(block.exit.targets_mut()) {
            *label = shortcuts.get(label).copied().unwrap_or(*label);
        }
    }
    function
}

/// For each block after the first that does nothing but jump, where a jump to it had better go.
fn shortcuts(blocks: &[Block<Final>]) -> FxHashMap<Name, Name> {
    // From the last block back, so that a chain of forward jumps is followed in one step.
    let mut shortcuts = FxHashMap::default();
    for block in blocks[1..].iter().rev().filter(|block| block.code.is_empty()) {
        if let Exit::Jump { label, .. } = block.exit {
            shortcuts.insert(block.label, shortcuts.get(&label).copied().unwrap_or(label));
        }
    }
    shortcuts
}

/// Stands where an instruction has been merged into the next, until the end of [`tidy`].
const NOTHING: Op<Final> = Op::Move { dest: RAX, source: RAX };
const RAX: Operand<Final> = Operand::Reg(Reg::Real(Real::Rax));

fn tidy(Block { code, exit, .. }: &mut Block<Final>) {
    let mut flags_are_needed = matches!(exit, Exit::Branch { .. });
    let mut rest = &mut code[..];
    while let [earlier @ .., Inst { op, .. }] = rest {
        if let Some(before) = earlier.last_mut()
            && let Some(merged) = merge(&before.op, op, flags_are_needed)
        {
            (before.op, *op) = (NOTHING, merged);
        }
        if let Some(shorter) = shorten(op, flags_are_needed) {
            *op = shorter;
        }
        flags_are_needed = op.reads_flags() || (flags_are_needed && !op.writes_flags());
        rest = earlier;
    }
    code.retain(|inst| !matches!(&inst.op, Op::Move { dest, source } if dest == source));
}

/// One instruction that does the work of these two.
fn merge(first: &Op<Final>, second: &Op<Final>, flags_are_needed: bool) -> Option<Op<Final>> {
    match (first, second) {
        // A copy, and the copy back. A load into its own base, though, would be stored somewhere else.
        (Op::Move { dest, source }, Op::Move { dest: back, source: again })
            if (dest, source) == (again, back) && !is_in_address(*dest, *source) =>
        {
            Some(*first)
        }
        // `lea` adds without overwriting an operand, and so needs no copy.
        (
            &Op::Move { dest, source: Operand::Reg(base) },
            &Op::Binary { op, size, dest: sum, source },
        ) if sum == dest && size >= Size::Dword && !flags_are_needed => {
            let (index, offset) = match (op, source) {
                (BinaryOp::Add, Operand::Imm(value)) => (None, value.try_into().ok()?),
                (BinaryOp::Sub, Operand::Imm(value)) => {
                    (None, value.checked_neg()?.try_into().ok()?)
                }
                (BinaryOp::Add, Operand::Reg(register))
                    if source != dest && register != Reg::Real(Real::Rsp) =>
                {
                    (Some(Scaled { register, scale: 1 }), 0)
                }
                _ => return None,
            };
            Some(Op::binary(
                BinaryOp::Lea,
                size,
                dest,
                Memory { base: Base::Reg(base), index, offset },
            ))
        }
        _ => None,
    }
}

/// An instruction that does the same in fewer bytes or cycles.
fn shorten(op: &Op<Final>, flags_are_needed: bool) -> Option<Op<Final>> {
    let &Op::Binary { op, size, dest: dest @ Operand::Reg(register), source: Operand::Imm(value) } =
        op
    else {
        return None;
    };
    Some(match (op, value) {
        (BinaryOp::Cmp, 0) => Op::binary(BinaryOp::Test, size, dest, dest),
        _ if size < Size::Dword => return None,
        (BinaryOp::Mov, 0) if !flags_are_needed => {
            Op::binary(BinaryOp::Xor, Size::Dword, dest, dest)
        }
        (BinaryOp::Mov, 0..=0x7fff_ffff) => Op::binary(BinaryOp::Mov, Size::Dword, dest, value),
        (BinaryOp::Imul, 3 | 5 | 9) if !flags_are_needed => {
            let index = Some(Scaled { register, scale: value as u8 - 1 });
            Op::binary(
                BinaryOp::Lea,
                size,
                dest,
                Memory { base: Base::Reg(register), index, offset: 0 },
            )
        }
        (BinaryOp::Imul, 2..) if value.count_ones() == 1 && !flags_are_needed => {
            Op::binary(BinaryOp::Shl, size, dest, i64::from(value.trailing_zeros()))
        }
        _ => return None,
    })
}

fn is_in_address(register: Operand<Final>, place: Operand<Final>) -> bool {
    let (Operand::Reg(register), Operand::Memory(memory)) = (register, place) else { return false };
    memory.base == Base::Reg(register)
        || memory.index.is_some_and(|index| index.register == register)
}
