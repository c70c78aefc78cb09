//! Where wiping is worth its cost.

use dana_ir::Routine;
use dana_ir::x86::*;
use rustc_hash::FxHashSet;

use crate::analysis::block_id::{BlockId, BlockMap};
use crate::analysis::cfg::Cfg;

/// Whether the function gets objects: from the library, or as results that it then looks into.
pub fn gets_objects(function: &Function<Live>) -> bool {
    let mut results = FxHashSet::default();
    let mut follows_call = false;
    for Inst { op, .. } in function.code() {
        match *op {
            Op::Call { callee: Callee::Library(routine), .. } if routine.allocates() => {
                return true;
            }
            Op::Call { callee: Callee::Indirect(_), .. } => return true,
            Op::Move { dest: Operand::Reg(Reg::Virtual(_, result)), .. } if follows_call => {
                results.insert(result);
            }
            _ if looks_into(op).is_some_and(|base| results.contains(&base)) => return true,
            _ => {}
        }
        follows_call = matches!(op, Op::Call { callee: Callee::Function(_), result: Some(_), .. });
    }
    false
}

/// The base of the address that the instruction reads or writes. A `lea` may be mere arithmetic.
fn looks_into(op: &Op<Live>) -> Option<Virtual> {
    let mut found = None;
    if !matches!(op, Op::Binary { op: BinaryOp::Lea, .. }) {
        op.each_operand(|operand, _| {
            if let Operand::Memory(Memory { base: Base::Reg(Reg::Virtual(_, base)), .. }) = operand
            {
                found = Some(base);
            }
        });
    }
    found
}

/// We wipe before any call that may collect, but for the arithmetic of the language D, which boxes
/// its reals, in a loop. That would slow the loop, whose next round overwrites what this one has
/// left anyway.
pub fn wipes_before(op: &Op<Allocated>, is_in_loop: bool) -> bool {
    use Routine::{DynamicAdd, DynamicDivide, DynamicMultiply, DynamicSubtract};
    match op {
        Op::Call {
            callee: Callee::Library(DynamicAdd | DynamicSubtract | DynamicMultiply | DynamicDivide),
            ..
        } if is_in_loop => false,
        _ => may_collect(op),
    }
}

/// How many stale places a block may leave to its successors. With more, it wipes them itself.
/// Otherwise each rare call off a long path would have to wipe all that had died along it. The
/// numbers are a compromise between that and wiping for nothing, which costs most in a loop.
pub fn most_stale_after(
    block: BlockId,
    blocks: &[Block<Allocated>],
    cfg: &Cfg,
    depths: &BlockMap<u32>,
) -> usize {
    let mut entered_loops = cfg.successors(block).filter(|&next| depths[next] > depths[block]);
    if entered_loops.any(|header| loop_may_collect(header, blocks, cfg, depths)) {
        0 // So that a call in the loop need not wipe them every time round.
    } else if depths[block] > 0 {
        48
    } else {
        12
    }
}

fn loop_may_collect(
    header: BlockId,
    blocks: &[Block<Allocated>],
    cfg: &Cfg,
    depths: &BlockMap<u32>,
) -> bool {
    let mut seen = FxHashSet::from_iter([header]);
    let mut waiting = vec![header];
    while let Some(block) = waiting.pop() {
        if blocks[block].code.iter().any(|inst| may_collect(&inst.op)) {
            return true;
        }
        let inside = cfg.successors(block).filter(|&next| depths[next] >= depths[header]);
        waiting.extend(inside.filter(|&next| seen.insert(next)));
    }
    false
}

fn may_collect(op: &Op<Allocated>) -> bool {
    match op {
        Op::Call { callee: Callee::Library(routine), .. } => routine.may_collect(),
        _ => matches!(op, Op::Call { .. }),
    }
}
