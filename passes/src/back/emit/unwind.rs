//! With `-g`, says at each instruction how large the frame is, so that a debugger can find the caller.
//!
//! No register points at the frame, so this is the only way. The size follows from what the code does
//! to `rsp` on the way to the instruction, and is the same on every way there.

use dana_ir::assembly::{Directive, Instruction, Line, Mnemonic, Operand, Plain, Symbol};
use dana_ir::x86::{Real, RegSet};
use rustc_hash::FxHashMap;

/// A function starts with just the return address.
const FIRST_SIZE: i64 = 8;

/// The lines of a function's body, with the directives added.
pub fn describe_frames(body: Vec<Line>) -> Vec<Line> {
    let sizes = frame_sizes(&body);
    let mut lines = vec![Line::Directive(Directive::FrameStart)];
    let (mut stated, mut saved) = (FIRST_SIZE, RegSet::default());
    for (line, size) in body.into_iter().zip(sizes) {
        let mut after = None;
        if let (Line::Instruction(instruction), Some(size)) = (&line, size) {
            if std::mem::replace(&mut stated, size) != size {
                lines.push(Line::Directive(Directive::FrameSize(size as u32)));
            }
            if let (Mnemonic::Plain(Plain::Push), &[Operand::Register(register, _)]) =
                (instruction.mnemonic, &instruction.operands[..])
                && (RegSet::CALLEE_SAVED - saved).contains(register)
            {
                saved.insert(register);
                after = Some(Line::Directive(Directive::Saved {
                    register,
                    offset: -(size + 8) as i32,
                }));
            }
        }
        lines.push(line);
        lines.extend(after);
    }
    lines.push(Line::Directive(Directive::FrameEnd));
    lines
}

/// The size before each line, or `None` if nothing leads there.
fn frame_sizes(lines: &[Line]) -> Vec<Option<i64>> {
    let label = |(index, line): (usize, &Line)| {
        if let Line::Label(it) = line { Some((*it, index)) } else { None }
    };
    let labels: FxHashMap<Symbol, usize> = lines.iter().enumerate().filter_map(label).collect();
    let (mut sizes, mut waiting) = (vec![None; lines.len()], vec![(0, FIRST_SIZE)]);
    while let Some((index, size)) = waiting.pop() {
        let Some(unknown @ None) = sizes.get_mut(index) else { continue };
        *unknown = Some(size);
        let Line::Instruction(instruction) = &lines[index] else {
            waiting.push((index + 1, size));
            continue;
        };
        if let (Mnemonic::Jump(_) | Mnemonic::Plain(Plain::Jmp), [Operand::Symbol(target)]) =
            (instruction.mnemonic, &instruction.operands[..])
        {
            waiting.extend(labels.get(target).map(|&index| (index, size)));
        }
        if !matches!(instruction.mnemonic, Mnemonic::Plain(Plain::Jmp | Plain::Ret | Plain::Ud2)) {
            waiting.push((index + 1, size + growth(instruction)));
        }
    }
    sizes
}

fn growth(Instruction { mnemonic, operands }: &Instruction) -> i64 {
    match (mnemonic, &operands[..]) {
        (Mnemonic::Plain(Plain::Push), _) => 8,
        (Mnemonic::Plain(Plain::Pop), _) => -8,
        (
            Mnemonic::Plain(Plain::Sub),
            &[Operand::Register(Real::Rsp, _), Operand::Immediate(bytes)],
        ) => bytes,
        (
            Mnemonic::Plain(Plain::Add),
            &[Operand::Register(Real::Rsp, _), Operand::Immediate(bytes)],
        ) => -bytes,
        _ => 0,
    }
}
