//! Overwrites the dead addresses that the collector would otherwise find.
//!
//! A value stays in its spill slot or callee-saved register after its last use, and the collector cannot
//! tell that it is *stale*. The more has been inlined or unrolled, the more garbage a frame keeps that way.
//! So we follow which locations may hold an address, and zero the dead ones before a call that may collect.
//!
//! ```text
//! mov.32 rdi, [rbx]                      mov.32 rdi, [rbx]
//! call library:array_new(…)              mov.64 rbx, 0
//!                                        call library:array_new(…)
//! ```

mod locations;

use std::collections::BTreeSet;

use dana_ir::x86::*;
use dana_ir::{Loc, Name, Routine};
use rustc_hash::FxHashSet;

use self::locations::{Access, Liveness, Location, Locations, Origin, Spills, may_collect};
use crate::back::liveness::Flow;

/// With more stale locations than this, a block wipes them itself. Otherwise each of the rare calls
/// that branch off a long path would have to wipe all that had died along it.
const MOST_STALE: usize = 12;
const MOST_STALE_IN_A_LOOP: usize = 48;

pub struct Wiper {
    /// These blocks wipe as well, so that a call in the loop need not do so every time round.
    before_loops: FxHashSet<Name>,
    in_loops: FxHashSet<Name>,
}

impl Wiper {
    /// A function needs one if it gets objects: from the library, or as results that it then looks into.
    pub fn if_needed(blocks: &[Block<Live>], flow: &Flow) -> Option<Wiper> {
        let enters_loop = |&index: &usize| {
            let mut headers =
                flow.successors(index).filter(|&next| depth(&blocks[next]) > depth(&blocks[index]));
            headers.any(|header| loop_may_collect(header, blocks, flow))
        };
        gets_objects(blocks).then(|| Wiper {
            before_loops: (0..blocks.len())
                .filter(enters_loop)
                .map(|index| blocks[index].label)
                .collect(),
            in_loops: blocks
                .iter()
                .filter(|block| depth(block) > 0)
                .map(|block| block.label)
                .collect(),
        })
    }

    pub fn wipe(&self, blocks: &mut [Block<Allocated>]) {
        let flow = Flow::of(blocks);
        let mut spills = Spills::default();
        let mut accesses: Vec<Vec<Access>> = blocks
            .iter()
            .map(|block| block.code.iter().map(|inst| Access::of(&inst.op, &mut spills)).collect())
            .collect();
        let liveness = Liveness::solve(&mut accesses, &flow);

        // The locations that may hold an address as each block starts. These sets only grow.
        let mut holding = vec![Locations::default(); blocks.len()];
        // A slot starts with whatever an earlier call left there, which matters in a function that runs long.
        if !self.before_loops.is_empty() {
            holding[Flow::ENTRY] = spills.all();
        }
        let mut wipes: Vec<Vec<Wipe>> = blocks.iter().map(|_| Vec::new()).collect();
        let mut worklist: BTreeSet<usize> = (0..blocks.len()).collect();
        while let Some(index) = worklist.pop_first() {
            let block = &blocks[index];
            let mut walk = Walk::new(holding[index].clone(), &liveness.live_in[index]);
            let is_in_loop = self.in_loops.contains(&block.label);
            for (position, (inst, access)) in block.code.iter().zip(&accesses[index]).enumerate() {
                if may_collect(&inst.op) && !(is_in_loop && is_arithmetic(&inst.op)) {
                    walk.wipe_before(position);
                }
                walk.step(access);
            }
            let most_stale = if is_in_loop { MOST_STALE_IN_A_LOOP } else { MOST_STALE };
            if self.before_loops.contains(&block.label) || walk.stale.len() > most_stale {
                walk.wipe_before(block.code.len());
            }
            worklist.extend(
                flow.successors(index).filter(|&next| holding[next].union_with(&walk.holding)),
            );
            wipes[index] = walk.wipes;
        }
        blocks.iter_mut().zip(wipes).for_each(|(block, wipes)| insert(block, wipes, &spills));
    }
}

fn gets_objects(blocks: &[Block<Live>]) -> bool {
    let mut results = FxHashSet::default();
    let mut follows_call = false;
    for inst in blocks.iter().flat_map(|block| &block.code) {
        match inst.op {
            Op::Call { callee: Callee::Library(routine), .. } if routine.allocates() => {
                return true;
            }
            Op::Call { callee: Callee::Indirect(_), .. } => return true,
            Op::Move { dest: Operand::Reg(Reg::Virtual(_, result)), .. } if follows_call => {
                results.insert(result.temp);
            }
            _ => {}
        }
        follows_call =
            matches!(inst.op, Op::Call { callee: Callee::Function(_), result: Some(_), .. });
        let mut looks_into_result = false;
        inst.op.each_operand(|operand, _| {
            if let Operand::Memory(Memory { base: Base::Reg(Reg::Virtual(_, base)), .. }) = operand
            {
                looks_into_result |= results.contains(&base.temp);
            }
        });
        // A `lea` may be mere arithmetic.
        if looks_into_result && !matches!(inst.op, Op::Binary { op: BinaryOp::Lea, .. }) {
            return true;
        }
    }
    false
}

/// Wiping for these would slow a loop, whose next round overwrites what this one has left anyway.
fn is_arithmetic(op: &Op<Allocated>) -> bool {
    use Routine::{DynamicAdd, DynamicDivide, DynamicMultiply, DynamicSubtract};
    let Op::Call { callee: Callee::Library(routine), .. } = op else { return false };
    matches!(routine, DynamicAdd | DynamicSubtract | DynamicMultiply | DynamicDivide)
}

fn depth(block: &Block<Live>) -> u32 {
    block.loop_depth.get().copied().unwrap_or(0)
}

fn loop_may_collect(header: usize, blocks: &[Block<Live>], flow: &Flow) -> bool {
    let mut seen = FxHashSet::from_iter([header]);
    let mut waiting = vec![header];
    while let Some(index) = waiting.pop() {
        if blocks[index].code.iter().any(|inst| may_collect(&inst.op)) {
            return true;
        }
        let inside =
            flow.successors(index).filter(|&next| depth(&blocks[next]) >= depth(&blocks[header]));
        waiting.extend(inside.filter(|&next| seen.insert(next)));
    }
    false
}

struct Wipe {
    /// Of the instruction that it goes before.
    position: usize,
    location: Location,
}

/// Goes forward through a block.
struct Walk {
    holding: Locations,
    /// Those of them that are dead, and that a call would preserve.
    stale: Locations,
    wipes: Vec<Wipe>,
}

impl Walk {
    fn new(holding: Locations, live_in: &Locations) -> Walk {
        let stale = holding
            .iter()
            .filter(|&location| location.outlasts_calls() && !live_in.contains(location));
        Walk { stale: stale.collect(), holding, wipes: Vec::new() }
    }

    fn step(&mut self, access: &Access) {
        let gives_address = match access.origin {
            Origin::Number => false,
            Origin::Unknown => true,
            Origin::Operands => {
                access.reads.iter().any(|&location| self.holding.contains(location))
            }
        };
        self.holding.remove_registers(access.clobbers);
        if let Some(written) = access.write {
            self.stale.set(written, false);
            self.holding.set(written, gives_address);
        }
        for &dead in access.deaths.iter().filter(|&&location| self.holding.contains(location)) {
            self.stale.set(dead, dead.outlasts_calls());
        }
    }

    fn wipe_before(&mut self, position: usize) {
        for location in std::mem::take(&mut self.stale).iter() {
            self.holding.set(location, false);
            self.wipes.push(Wipe { position, location });
        }
    }
}

fn insert(block: &mut Block<Allocated>, wipes: Vec<Wipe>, spills: &Spills) {
    let zero = |wipe: Wipe, loc: Loc| {
        Inst::new(Op::binary(BinaryOp::Mov, Size::Qword, spills.operand(wipe.location), 0_i64), loc)
    };
    if wipes.is_empty() {
        return;
    }
    let mut wipes = wipes.into_iter().peekable();
    for (position, inst) in std::mem::take(&mut block.code).into_iter().enumerate() {
        while let Some(wipe) = wipes.next_if(|wipe| wipe.position == position) {
            block.code.push(zero(wipe, inst.loc));
        }
        block.code.push(inst);
    }
    block.code.extend(wipes.map(|wipe| zero(wipe, block.exit.loc())));
}
