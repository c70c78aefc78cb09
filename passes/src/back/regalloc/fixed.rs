//! Where the code itself claims real registers: for arguments, for division, and across calls.
//!
//! These claims are intervals too, but ones that cannot move. A call writes every caller-saved
//! register, and that alone is what steers a value that outlives it into a callee-saved one.

use dana_ir::x86::{Block, Live, Range, Real, Reg, RegSet};
use smallvec::SmallVec;

pub struct Claims {
    /// The ranges claimed in each real register, by its number.
    pub ranges: [SmallVec<[Range; 8]>; Real::COUNT],
    /// The registers that the scan may hand out. It will not ask about any other.
    wanted: RegSet,
}

impl Claims {
    pub fn new(parameters: RegSet, wanted: RegSet) -> Claims {
        let mut claims = Claims { ranges: Default::default(), wanted };
        claims.record(0, RegSet::default(), parameters);
        claims
    }

    /// Blocks must come in their order.
    pub fn add(&mut self, block: &Block<Live>) {
        for inst in &block.code {
            let (mut reads, mut writes) = (inst.op.implicit_reads(), inst.op.implicit_writes());
            inst.op.each_register(|register, role| {
                let Reg::Real(real) = register else { return };
                if role.reads() {
                    reads.insert(real);
                }
                if role.writes() {
                    writes.insert(real);
                }
            });
            self.record(inst.at(), reads, writes);
        }
        self.record(block.span().to - 2, block.exit.implicit_reads(), RegSet::default());
    }

    /// A real register is written and read in the same block, so a read just stretches the latest claim.
    fn record(&mut self, position: u32, reads: RegSet, writes: RegSet) {
        for real in reads.iter() {
            if let Some(latest) = self.ranges[real as usize].last_mut() {
                latest.to = position + 1;
            }
        }
        for real in (writes & self.wanted).iter() {
            self.ranges[real as usize].push(Range { from: position + 1, to: position + 2 });
        }
    }
}
