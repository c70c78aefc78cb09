//! Removes the checks and branches whose outcome follows from bounds on their operands.
//!
//! This is value range propagation. A counter that starts at zero, only grows, and has just been
//! found to be under 100 is a good index for an array of 100. And a value that cannot be negative
//! may be divided as unsigned, which is cheaper.
//!
//! ```text
//!   jump loop(0)                                   jump loop(0)
//! loop(%i: i32):                                 loop(%i: i32):
//!   branch i32 %i < 100 then body else done        branch i32 %i < 100 then body else done
//! body:                                          body:
//!   check i32 %i <u 100 else out-of-bounds         %r: i32 = %i remu 8
//!   %r: i32 = %i rem 8                             %j: i32 = %i + 1
//!   %j: i32 = %i + 1                               jump loop(%j)
//!   jump loop(%j)
//! ```
//!
//! A check that may fail stays where it is, so the same error is reported as before.

mod point;

use dana_ir::cfg::*;

use self::point::Point;
use crate::analysis::control_flow::ControlFlow;
use crate::analysis::facts::{self, Facts};
use crate::analysis::ranges::Ranges;
use crate::optimise::edit::{arrange, each, settle};

pub fn ranges(program: Program<Ssa>) -> Program<Ssa> {
    each(program, use_ranges)
}

/// Makes the last walk of the analysis, and improves each instruction by what is known just there.
fn use_ranges(function: &mut Function<Ssa>, flow: &ControlFlow) {
    let mut ranges = Ranges::prepare(function, flow);
    let mut facts = Facts::default();
    let mut outcomes = flow.cfg.map(None);
    for &block in &flow.dominators.preorder {
        ranges.enter(&function.blocks, block);
        if let Some((comparison, holds)) = facts::on_entry(&function.blocks, block, flow) {
            facts.learn(comparison, holds, block, flow);
        }
        function.blocks[block].code.retain_mut(|inst| {
            let here = Point { ranges: &ranges, facts: &facts, block, flow };
            let is_needed = improve(inst, &here);
            ranges.step(inst);
            is_needed
        });
        if let Exit::Branch { comparison, .. } = &mut function.blocks[block].exit {
            let here = Point { ranges: &ranges, facts: &facts, block, flow };
            outcomes[block] = here.decide(*comparison);
            if flow.nest.is_header[block]
                && let Some(order) = here.as_order(*comparison)
            {
                comparison.relation = order;
            }
        }
        ranges.leave(&function.blocks, block);
    }

    // The walk needed the edges to stay as they were until now.
    let mut has_lost_edges = false;
    for block in flow.cfg.blocks() {
        if let Some(holds) = outcomes[block] {
            settle(&mut function.blocks[block].exit, holds);
            has_lost_edges = true;
        }
    }
    if has_lost_edges {
        arrange(function);
    }
}

/// Makes the instruction cheaper if it can, and tells whether it is still needed.
fn improve(inst: &mut Inst, here: &Point) -> bool {
    match inst {
        Inst::Check { holds, .. } => here.decide(*holds) != Some(true),
        Inst::Assign { ty, value, .. } => {
            if let Some(cheaper) = here.cheaper(value, *ty) {
                *value = cheaper;
            }
            true
        }
        Inst::Store { .. } | Inst::Call { .. } => true,
    }
}
