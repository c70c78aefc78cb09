//! The assembler's spelling of each instruction and operand.

use dana_ir::Name;
use dana_ir::assembly::{self, Instruction, Line, Mnemonic, Operand, Plain, Symbol};
use dana_ir::x86::{self, Base, BinaryOp, Callee, Class, Final, Op, Real, Reg, Size, UnaryOp};
use smallvec::SmallVec;

use super::symbols::Symbols;

pub fn line<const N: usize>(mnemonic: impl Into<Mnemonic>, operands: [Operand; N]) -> Line {
    Line::Instruction(Instruction {
        mnemonic: mnemonic.into(),
        operands: SmallVec::from_slice(&operands),
    })
}

pub fn instruction(op: Op<Final>, symbols: &mut Symbols) -> Line {
    let mut operand = |value, size| operand(value, size, symbols);
    match op {
        Op::Binary { op, size, dest, source } => binary(op, size, dest, source, symbols),
        Op::Move { dest: dest @ x86::Operand::Reg(register), source }
            if register.class() == Class::Float =>
        {
            line(Plain::Movaps, [operand(dest, Size::Qword), operand(source, Size::Qword)])
        }
        Op::Move { dest, source } => binary(BinaryOp::Mov, Size::Qword, dest, source, symbols),
        Op::Unary { op, size, operand: only } => line(unary(op), [operand(only, size)]),
        Op::Cdq { size } => line(if size == Size::Qword { Plain::Cqo } else { Plain::Cdq }, []),
        Op::Set { condition, dest } => {
            line(Mnemonic::Set(condition), [operand(dest.into(), Size::Byte)])
        }
        Op::Cmov { condition, size, dest, source } => {
            line(Mnemonic::Cmov(condition), [operand(dest.into(), size), operand(source, size)])
        }
        Op::JumpIf(_, jump) => {
            line(Mnemonic::Jump(jump.condition), [Operand::Symbol(symbols.label(jump.label))])
        }
        Op::Call { callee, .. } => {
            let target = match callee {
                Callee::Library(routine) => Operand::Symbol(Symbol(Name::new(routine.symbol()))),
                Callee::Function(name) => Operand::Symbol(symbols.function(name)),
                Callee::Indirect(register) => operand(register.into(), Size::Qword),
            };
            line(Plain::Call, [target])
        }
    }
}

fn unary(op: UnaryOp) -> Plain {
    match op {
        UnaryOp::Neg => Plain::Neg,
        UnaryOp::Not => Plain::Not,
        UnaryOp::Div => Plain::Div,
        UnaryOp::Idiv => Plain::Idiv,
        UnaryOp::Push => Plain::Push,
        UnaryOp::Pop => Plain::Pop,
    }
}

fn binary(
    op: BinaryOp,
    size: Size,
    dest: x86::Operand<Final>,
    source: x86::Operand<Final>,
    symbols: &mut Symbols,
) -> Line {
    let (mnemonic, source_size) = binary_mnemonic(op, size);
    let mut source = operand(source, source_size, symbols);
    // `lea` does not read from its address, so that has no size.
    if op == BinaryOp::Lea
        && let Operand::Memory(address) = &mut source
    {
        address.size = None;
    }
    line(mnemonic, [operand(dest, size, symbols), source])
}

/// The mnemonic, and the size of the source, for a destination of that size.
fn binary_mnemonic(op: BinaryOp, size: Size) -> (Plain, Size) {
    let by_size = |single, double| if size == Size::Qword { double } else { single };
    match op {
        BinaryOp::Mov => (Plain::Mov, size),
        BinaryOp::Movzx8 => (Plain::Movzx, Size::Byte),
        BinaryOp::Movzx16 => (Plain::Movzx, Size::Word),
        BinaryOp::Movsx8 => (Plain::Movsx, Size::Byte),
        BinaryOp::Movsx16 => (Plain::Movsx, Size::Word),
        BinaryOp::Movsx32 => (Plain::Movsxd, Size::Dword),
        BinaryOp::Lea => (Plain::Lea, size),
        BinaryOp::Add => (Plain::Add, size),
        BinaryOp::Sub => (Plain::Sub, size),
        BinaryOp::Imul => (Plain::Imul, size),
        BinaryOp::And => (Plain::And, size),
        BinaryOp::Or => (Plain::Or, size),
        BinaryOp::Xor => (Plain::Xor, size),
        BinaryOp::Shl => (Plain::Shl, Size::Byte),
        BinaryOp::Shr => (Plain::Shr, Size::Byte),
        BinaryOp::Sar => (Plain::Sar, Size::Byte),
        BinaryOp::Cmp => (Plain::Cmp, size),
        BinaryOp::Test => (Plain::Test, size),
        BinaryOp::Fmov => (by_size(Plain::Movss, Plain::Movsd), size),
        BinaryOp::Fadd => (by_size(Plain::Addss, Plain::Addsd), size),
        BinaryOp::Fsub => (by_size(Plain::Subss, Plain::Subsd), size),
        BinaryOp::Fmul => (by_size(Plain::Mulss, Plain::Mulsd), size),
        BinaryOp::Fdiv => (by_size(Plain::Divss, Plain::Divsd), size),
        BinaryOp::Fsqrt => (by_size(Plain::Sqrtss, Plain::Sqrtsd), size),
        BinaryOp::Fcmp => (by_size(Plain::Ucomiss, Plain::Ucomisd), size),
        BinaryOp::Movq => (by_size(Plain::Movd, Plain::Movq), size),
        BinaryOp::Cvtsi2ss => (Plain::Cvtsi2ss, size),
        BinaryOp::Cvtsi2sd => (Plain::Cvtsi2sd, size),
        BinaryOp::Cvttss2si => (Plain::Cvttss2si, Size::Dword),
        BinaryOp::Cvttsd2si => (Plain::Cvttsd2si, Size::Qword),
        BinaryOp::Cvtss2sd => (Plain::Cvtss2sd, size),
        BinaryOp::Cvtsd2ss => (Plain::Cvtsd2ss, size),
    }
}

fn operand(operand: x86::Operand<Final>, size: Size, symbols: &mut Symbols) -> Operand {
    let real = |Reg::Real(real): Reg<Final>| -> Real { real };
    match operand {
        x86::Operand::Imm(value) => Operand::Immediate(value),
        x86::Operand::Reg(register) if register.class() == Class::Float => {
            Operand::Register(real(register), Size::Qword)
        }
        x86::Operand::Reg(register) => Operand::Register(real(register), size),
        x86::Operand::Memory(x86::Memory { base, index, offset }) => {
            let (symbol, base) = match base {
                Base::Reg(register) => (None, Some(real(register))),
                Base::Global(name) => (Some(symbols.global(name)), None),
                Base::Code(name) => (Some(symbols.function(name)), None),
            };
            let index = index.map(|index| (real(index.register), index.scale));
            Operand::Memory(assembly::Memory { size: Some(size), symbol, base, index, offset })
        }
    }
}
