//! Each place where the code reads or writes a value, and what it asks of the value there.

use dana_ir::TempMap;
use dana_ir::x86::*;
use smallvec::SmallVec;

use super::positions::Position;

/// Most values are written once and read once.
pub type Uses = SmallVec<[Use; 2]>;

#[derive(Clone, Copy)]
pub struct Use {
    /// Even for a read and odd for a write. `add %a, 1` makes one use of each kind.
    pub position: Position,
    /// False if we let the instruction work on the value in memory: see [`may_be_in_memory`].
    pub needs_register: bool,
    /// If this is a `mov`, its other end. Sharing a register with that makes the `mov` vanish.
    pub partner: Option<Reg<Live>>,
    /// How often we guess that it runs.
    pub weight: u32,
    /// The total weight of the value's earlier uses.
    weight_before: u64,
}

impl Use {
    pub fn is_write(&self) -> bool {
        self.position % 2 == 1
    }
}

/// The total weight of some uses of one value, which follow one another.
pub fn total_weight(uses: &[Use]) -> u64 {
    let (Some(first), Some(last)) = (uses.first(), uses.last()) else { return 0 };
    last.weight_before + u64::from(last.weight) - first.weight_before
}

/// We guess that each loop goes round eight times.
pub fn weight_of(block: &Block<Live>) -> u32 {
    const DEEPEST: u32 = 8;
    let depth = block.loop_depth.get().copied().unwrap_or(0);
    8_u32.pow(depth.min(DEEPEST))
}

/// The uses of each value, in order.
pub fn uses(function: &Function<Live>) -> TempMap<Uses> {
    let mut uses = function.temps.map(Uses::new());
    for block in function.each_block() {
        let weight = weight_of(block);
        for inst in &block.code {
            let flexible = may_be_in_memory(&inst.op);
            let mut add = |value: Virtual, register: Reg<Live>, position: Position| {
                let so_far = &mut uses[value.temp];
                so_far.push(Use {
                    position,
                    needs_register: flexible != Some(register),
                    partner: other_end(&inst.op, register),
                    weight,
                    weight_before: total_weight(so_far),
                });
            };
            inst.op.each_register(|register, role| match register {
                Reg::Virtual(_, value) if role.reads() => add(value, register, inst.at()),
                _ => {}
            });
            inst.op.each_register(|register, role| match register {
                Reg::Virtual(_, value) if role.writes() => add(value, register, inst.at() + 1),
                _ => {}
            });
        }
    }
    uses
}

/// x86 allows one operand in memory. This picks the one that may be, if there is such a one.
///
/// It is stricter than x86. The destination of an operation, as in `add.32 %a, 1` or
/// `mov.32 %a, 0`, always needs a register: a narrow write clears the rest of a register, but would
/// leave junk in the rest of a slot.
fn may_be_in_memory(op: &Op<Live>) -> Option<Reg<Live>> {
    use Operand::{Imm, Reg as In};
    match *op {
        // mov %a, rdi
        Op::Move { dest: In(dest), source: In(Reg::Real(_)) } => Some(dest),
        // cmp.32 %a, 0
        Op::Binary { op: BinaryOp::Cmp, dest: In(dest), source: Imm(_), .. } => Some(dest),
        Op::Binary { op: BinaryOp::Test | BinaryOp::Movq, .. } => None,
        // The %b of `mov %a, %b`, of `add.32 %a, %b`, and of `cmov.e.32 %a, %b`.
        Op::Move { dest: In(dest), source: In(source) }
        | Op::Binary { dest: In(dest), source: In(source), .. }
        | Op::Cmov { dest, source: In(source), .. }
            if dest != source =>
        {
            Some(source)
        }
        // idiv.32 %b
        Op::Unary { op: UnaryOp::Div | UnaryOp::Idiv, operand: In(divisor), .. } => Some(divisor),
        _ => None,
    }
}

fn other_end(op: &Op<Live>, this_end: Reg<Live>) -> Option<Reg<Live>> {
    let Op::Move { dest: Operand::Reg(dest), source: Operand::Reg(source) } = *op else {
        return None;
    };
    Some(if this_end == dest { source } else { dest })
}
