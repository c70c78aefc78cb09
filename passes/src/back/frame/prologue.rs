//! The prologue makes the frame on entry, and an epilogue unmakes it before each return.

use dana_ir::Loc;
use dana_ir::x86::*;

use super::layout::Layout;

pub fn add_with_epilogues(function: &mut Function<Framed>, layout: &Layout) {
    function.blocks[0].code.splice(..0, prologue(layout, function.loc));
    for block in &mut function.blocks {
        if let Exit::Return { loc, .. } = block.exit {
            block.code.extend(epilogue(layout, loc));
        }
    }
}

fn prologue(layout: &Layout, loc: Loc) -> Vec<Inst<Framed>> {
    let mut ops = Vec::new();
    for &register in &layout.saved {
        ops.push(Op::Unary { op: UnaryOp::Push, size: Size::Qword, operand: register.into() });
    }
    if layout.size > 0 {
        ops.push(Op::binary(BinaryOp::Sub, Size::Qword, Real::Rsp, i64::from(layout.size)));
    }
    if let Some(offset) = layout.padding_to_zero {
        let padding = Memory::at(Base::Reg(Reg::Real(Real::Rsp)), offset);
        ops.push(Op::binary(BinaryOp::Mov, Size::Qword, padding, 0));
    }
    ops.into_iter().map(|op| Inst::new(op, loc)).collect()
}

fn epilogue(layout: &Layout, loc: Loc) -> Vec<Inst<Framed>> {
    let mut ops = Vec::new();
    if layout.size > 0 {
        ops.push(Op::binary(BinaryOp::Add, Size::Qword, Real::Rsp, i64::from(layout.size)));
    }
    for &register in layout.saved.iter().rev() {
        ops.push(Op::Unary { op: UnaryOp::Pop, size: Size::Qword, operand: register.into() });
    }
    ops.into_iter().map(|op| Inst::new(op, loc)).collect()
}
