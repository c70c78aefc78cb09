//! What the rules look at: the code just before an instruction, and how registers are used.

use dana_ir::TempMap;
use dana_ir::x86::{Function, Inst, Reg, Selected};

pub type Op = dana_ir::x86::Op<Selected>;
pub type Operand = dana_ir::x86::Operand<Selected>;

/// How far back we look for an instruction's partner.
pub const REACH: usize = 6;

pub struct Window {
    /// The block so far.
    pub code: Vec<Inst<Selected>>,
    /// How often each virtual register is named in the function. If a pattern accounts for all
    /// those mentions, nothing else needs the register.
    mentions: TempMap<u32>,
}

impl Window {
    pub fn new(function: &Function<Selected>) -> Window {
        let mut window = Window { code: Vec::new(), mentions: function.temps.map(0) };
        for inst in function.code() {
            inst.op.each_register(|register, _| window.add_mention(register.into()));
        }
        window
    }

    pub fn add_mention(&mut self, operand: Operand) {
        if let Operand::Reg(Reg::Virtual(_, register)) = operand {
            self.mentions[register.temp] += 1;
        }
    }

    /// Whether it is a virtual register that is named just that many times.
    pub fn has_mentions(&self, operand: Operand, count: u32) -> bool {
        let Operand::Reg(Reg::Virtual(_, register)) = operand else { return false };
        self.mentions[register.temp] == count
    }
}

pub fn is_memory(operand: Operand) -> bool {
    matches!(operand, Operand::Memory(_))
}

/// Whether the first may change memory, or a register that the second names.
pub fn clobbers(first: Op, second: Op) -> bool {
    let mut clobbers = !first.implicit_writes().is_empty();
    first.each_operand(|operand, role| {
        if role.writes() {
            clobbers |= match operand {
                Operand::Reg(written) => names(second, written),
                _ => true,
            };
        }
    });
    clobbers
}

fn names(op: Op, wanted: Reg<Selected>) -> bool {
    let mut is_named = false;
    op.each_register(|register, _| is_named |= register == wanted);
    is_named
}
