//! With `-g`, says at each instruction how large the frame is, so that a debugger can find the
//! caller.
//!
//! No register points at the frame, so this is the only way. The size follows from what the code
//! does to `rsp` on the way to the instruction, and is the same on every way there.

use dana_ir::assembly::{Directive, Instruction, Line, Mnemonic, Operand, Plain, Symbol};
use dana_ir::x86::{Real, RegSet};
use rustc_hash::FxHashMap;

/// A function starts with just the return address.
const FIRST_SIZE: i64 = 8;

/// The lines of a function's body, with the directives added.
pub fn describe_frames(body: Vec<Line>) -> Vec<Line> {
    let sizes = frame_sizes(&body);
    let mut lines = vec![Line::Directive(Directive::FrameStart)];
    let mut stated_size = FIRST_SIZE;
    let mut saved = RegSet::default();
    for (line, size) in body.into_iter().zip(sizes) {
        let (Line::Instruction(instruction), Some(size)) = (&line, size) else {
            lines.push(line);
            continue;
        };
        if size != stated_size {
            stated_size = size;
            lines.push(Line::Directive(Directive::FrameSize(size as u32)));
        }
        let pushed = pushed_register(instruction);
        lines.push(line);
        // The first push of a callee-saved register keeps the caller's value.
        if let Some(register) = pushed
            && (RegSet::CALLEE_SAVED - saved).contains(register)
        {
            saved.insert(register);
            let offset = -(size + 8) as i32;
            lines.push(Line::Directive(Directive::Saved { register, offset }));
        }
    }
    lines.push(Line::Directive(Directive::FrameEnd));
    lines
}

/// The size before each line, or `None` if nothing leads there.
fn frame_sizes(lines: &[Line]) -> Vec<Option<i64>> {
    let mut labels: FxHashMap<Symbol, usize> = FxHashMap::default();
    for (index, line) in lines.iter().enumerate() {
        if let Line::Label(label) = line {
            labels.insert(*label, index);
        }
    }

    // A depth-first search from the first line, which carries the size along.
    let mut sizes = vec![None; lines.len()];
    let mut worklist = vec![Arrival { index: 0, size: FIRST_SIZE }];
    while let Some(Arrival { index, size }) = worklist.pop() {
        if index == lines.len() || sizes[index].is_some() {
            continue;
        }
        sizes[index] = Some(size);
        let Line::Instruction(instruction) = &lines[index] else {
            worklist.push(Arrival { index: index + 1, size });
            continue;
        };
        if let Some(label) = jump_target(instruction)
            && let Some(&target) = labels.get(&label)
        {
            worklist.push(Arrival { index: target, size });
        }
        if falls_through(instruction) {
            worklist.push(Arrival { index: index + 1, size: size + growth(instruction) });
        }
    }
    sizes
}

/// Control comes to the line with this index, with a frame of this size.
struct Arrival {
    index: usize,
    size: i64,
}

fn jump_target(Instruction { mnemonic, operands }: &Instruction) -> Option<Symbol> {
    match (mnemonic, &operands[..]) {
        (Mnemonic::Jump(_) | Mnemonic::Plain(Plain::Jmp), &[Operand::Symbol(label)]) => Some(label),
        _ => None,
    }
}

fn falls_through(instruction: &Instruction) -> bool {
    !matches!(instruction.mnemonic, Mnemonic::Plain(Plain::Jmp | Plain::Ret | Plain::Ud2))
}

/// How many bytes the instruction adds to the frame.
fn growth(Instruction { mnemonic, operands }: &Instruction) -> i64 {
    let Mnemonic::Plain(mnemonic) = mnemonic else { return 0 };
    match (mnemonic, &operands[..]) {
        (Plain::Push, _) => 8,
        (Plain::Pop, _) => -8,
        (Plain::Sub, &[Operand::Register(Real::Rsp, _), Operand::Immediate(bytes)]) => bytes,
        (Plain::Add, &[Operand::Register(Real::Rsp, _), Operand::Immediate(bytes)]) => -bytes,
        _ => 0,
    }
}

fn pushed_register(Instruction { mnemonic, operands }: &Instruction) -> Option<Real> {
    match (mnemonic, &operands[..]) {
        (Mnemonic::Plain(Plain::Push), &[Operand::Register(register, _)]) => Some(register),
        _ => None,
    }
}
