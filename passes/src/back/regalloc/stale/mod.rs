//! Overwrites the dead addresses that the garbage collector would otherwise find.
//!
//! Only a language with a heap needs this. It is here because only now is it known where each
//! value lies; a student's allocator need not do it.
//!
//! A value stays in its spill slot or callee-saved register after its last use, and the collector
//! cannot tell that it is *stale*. The more has been inlined or unrolled, the more garbage a frame
//! keeps that way. So we follow which places may hold an address, which is a forward data-flow
//! problem, and zero the dead ones before a call that may collect.
//!
//! ```text
//! mov.32 rdi, [rbx]                      mov.32 rdi, [rbx]
//! call library:array_new(…)              mov.64 rbx, 0
//!                                        call library:array_new(…)
//! ```

mod addresses;
mod places;
mod when;

use dana_ir::x86::{Allocated, BinaryOp, Block, Inst, Op, Size};

use self::addresses::{Addresses, Wipe};
use self::places::Places;
pub use self::when::gets_objects;
use crate::analysis::cfg::Cfg;
use crate::analysis::dataflow::solve;

pub fn wipe(blocks: &mut [Block<Allocated>]) {
    let cfg = Cfg::of(blocks);
    let places = Places::of(blocks);
    let addresses = Addresses::new(blocks, &cfg, &places);
    let may_hold_address = solve(&addresses, &cfg).at_start;
    for block in cfg.blocks() {
        let wipes = addresses.wipes_in(block, &may_hold_address[block]);
        insert(&mut blocks[block], wipes, &places);
    }
}

fn insert(block: &mut Block<Allocated>, wipes: Vec<Wipe>, places: &Places) {
    let zero = |wipe: Wipe| Op::binary(BinaryOp::Mov, Size::Qword, places.operand(wipe.place), 0);
    let mut wipes = wipes.into_iter().peekable();
    for (index, inst) in std::mem::take(&mut block.code).into_iter().enumerate() {
        while let Some(wipe) = wipes.next_if(|wipe| wipe.before == index) {
            block.code.push(Inst::new(zero(wipe), inst.loc));
        }
        block.code.push(inst);
    }
    block.code.extend(wipes.map(|wipe| Inst::new(zero(wipe), block.exit.loc())));
}
