//! What a block of three-address code reads and writes, and so which temporaries are live.

use dana_ir::Temp;
use dana_ir::cfg::{Block, Function, Operands, Ssa};

use super::cfg::Cfg;
use super::liveness::{Access, LiveSets, live_temps};

/// Liveness for just the temporaries that matter, which keeps the sets small.
///
/// A block's parameters are written after its start, and a jump's arguments are read before its
/// block's end. So neither is live on the edge between them for that reason.
pub fn live_among(function: &Function<Ssa>, cfg: &Cfg, matters: impl Fn(Temp) -> bool) -> LiveSets {
    let accesses_of = |block| {
        let mut accesses = Vec::new();
        each_access(block, &matters, |access, _| accesses.push(access));
        accesses
    };
    live_temps(cfg, &function.temps, function.each_block().map(accesses_of))
}

/// Visits the reads and writes of the temporaries that matter, in the order in which they happen,
/// each with its *position* in the block.
///
/// The parameters are all written at position zero. After that, each instruction reads at an even
/// position and writes at the odd one that follows. The exit comes last.
pub fn each_access(
    block: &Block<Ssa>,
    matters: impl Fn(Temp) -> bool,
    mut visit: impl FnMut(Access, usize),
) {
    let mut happens = |access, position| {
        let (Access::Read(temp) | Access::Write(temp)) = access;
        if matters(temp) {
            visit(access, position);
        }
    };
    for parameter in &block.parameters {
        happens(Access::Write(parameter.temp), 0);
    }
    let mut position = 2;
    for inst in &block.code {
        inst.each_temp(|temp| happens(Access::Read(temp), position));
        if let Some(dest) = inst.dest() {
            happens(Access::Write(dest.temp), position + 1);
        }
        position += 2;
    }
    block.exit.each_temp(|temp| happens(Access::Read(temp), position));
}

/// Two for the parameters, for each instruction, and for the exit.
pub fn position_count(block: &Block<Ssa>) -> usize {
    2 * (block.code.len() + 2)
}
