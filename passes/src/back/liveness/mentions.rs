//! Lists what the code does to virtual registers. The other steps need to know nothing else of it.
//!
//! `add %a, %b` reads both and then writes `%a`. `mov [%p], %x` reads both and writes neither. An
//! exit mentions no virtual register. A real register, such as `rdi`, holds a value only within a
//! block, and `regalloc` sees to those.

use std::ops::Range;

use dana_ir::x86::{Function, Inst, Live, Reg, Virtual};

use crate::analysis::block_id::{BlockId, BlockMap};
use crate::analysis::liveness::Access;

#[derive(Clone, Copy)]
pub struct Mention {
    pub register: Virtual,
    /// Even for a read, and odd for a write.
    pub position: u32,
}

impl Mention {
    pub fn access(&self) -> Access {
        let temp = self.register.temp;
        if self.position.is_multiple_of(2) { Access::Read(temp) } else { Access::Write(temp) }
    }
}

pub struct Mentions {
    /// In the order of their positions.
    pub all: Vec<Mention>,
    /// Which of them are each block's.
    by_block: BlockMap<Range<usize>>,
}

impl Mentions {
    pub fn of(function: &Function<Live>) -> Mentions {
        let mut all = Vec::new();
        let by_block = function.each_block().map(|block| {
            let first = all.len();
            for inst in &block.code {
                add_mentions(inst, &mut all);
            }
            first..all.len()
        });
        Mentions { by_block: by_block.collect(), all }
    }

    pub fn in_block(&self, block: BlockId) -> &[Mention] {
        &self.all[self.by_block[block].clone()]
    }
}

fn add_mentions(inst: &Inst<Live>, all: &mut Vec<Mention>) {
    let mut written = None;
    inst.op.each_register(|register, role| {
        let Reg::Virtual(_, register) = register else { return };
        if role.reads() {
            all.push(Mention { register, position: inst.at() });
        }
        if role.writes() {
            written = Some(register);
        }
    });
    if let Some(register) = written {
        all.push(Mention { register, position: inst.at() + 1 });
    }
}
