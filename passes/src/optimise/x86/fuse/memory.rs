//! Rules that give an instruction a memory operand.

use dana_ir::x86::BinaryOp::*;
use dana_ir::x86::{BinaryOp, Inst, Selected, Size};

use super::window::{Op, Operand, REACH, Window, clobbers, is_memory};

/// A load, an operation and a store to the same place.
///
/// ```text
/// mov.32 %c, [global:count]       add.32 [global:count], 1
/// add.32 %c, 1
/// mov.32 [global:count], %c
/// ```
pub fn read_modify_write(window: &mut Window, next: Op) -> Option<Op> {
    let Op::Binary { op: Mov, size, dest: place, source: value } = next else { return None };
    let (modify, earlier) = window.code.split_last()?;
    let Op::Binary { op: op @ (Add | Sub | And | Or | Xor), source, .. } = modify.op else {
        return None;
    };
    let modifies_value = modify.op == Op::binary(op, size, value, source);
    if !modifies_value || is_memory(source) || !window.has_mentions(value, 3) {
        return None;
    }
    let load = Load::find(value, earlier)?;
    if load.place != place || !load.reads(size) {
        return None;
    }
    window.code.pop();
    window.code.remove(load.position);
    Some(Op::binary(op, size, place, source))
}

/// *Load folding*: a value that is loaded for one use can be read from memory there.
///
/// ```text
/// mov.32 %t, [%a + %i*4]          add.32 %sum, [%a + %i*4]
/// add.32 %sum, %t
/// ```
pub fn fold_load(window: &mut Window, next: Op) -> Option<Op> {
    match next {
        Op::Move { dest, source } => {
            let sizes = [Size::Byte, Size::Dword, Size::Qword];
            let load = sizes.into_iter().find_map(|size| take_load(window, source, size))?;
            Some(Op::binary(load.op, load.size, dest, load.place))
        }
        // An instruction can have only one memory operand.
        Op::Binary { op, size, dest, source } if !is_memory(dest) && !is_memory(source) => {
            if op == Cmp
                && let Some(load) = take_load(window, dest, size)
            {
                return Some(Op::binary(Cmp, size, load.place, source));
            }
            let source_size = match op {
                Add | Sub | Imul | And | Or | Xor | Cmp | Fadd | Fsub | Fmul | Fdiv | Fcmp => size,
                Movsx32 => Size::Dword,
                _ => return None,
            };
            let load = take_load(window, source, source_size)?;
            Some(Op::binary(op, size, dest, load.place))
        }
        _ => None,
    }
}

/// Takes the register's load out of the window, if it has that width and serves just one use.
fn take_load(window: &mut Window, register: Operand, size: Size) -> Option<Load> {
    let load = Load::find(register, &window.code)?;
    if !load.reads(size) || !window.has_mentions(register, 2) {
        return None;
    }
    window.code.remove(load.position);
    Some(load)
}

struct Load {
    /// Where it stands in the window.
    position: usize,
    op: BinaryOp,
    size: Size,
    place: Operand,
}

impl Load {
    /// What last gave the register a value from memory, if it could as well come after that code.
    fn find(register: Operand, code: &[Inst<Selected>]) -> Option<Load> {
        let is_its_dest = |op: Op| matches!(op, Op::Binary { dest, .. } if dest == register);
        let mut recent = (0..code.len()).rev().take(REACH);
        let position = recent.find(|&position| is_its_dest(code[position].op))?;
        let load = code[position].op;
        let Op::Binary { op, size, source: place, .. } = load else { return None };
        let can_wait = !code[position + 1..].iter().any(|later| clobbers(later.op, load));
        if is_memory(place) && can_wait { Some(Load { position, op, size, place }) } else { None }
    }

    /// Whether it is a plain load of that width.
    fn reads(&self, size: Size) -> bool {
        match self.op {
            Movzx8 => size == Size::Byte,
            Mov | Fmov => size == self.size,
            _ => false,
        }
    }
}
