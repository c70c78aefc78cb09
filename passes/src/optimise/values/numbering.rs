//! Computes each value once, and makes each comparison once.
//!
//! In SSA, the same operation on the same operands gives the same result wherever it stands. So if
//! one such instruction dominates another, the second is a copy of the first: this is global value
//! numbering. Likewise a check that has passed will pass again, and a branch goes as it went before.
//!
//! ```text
//! check i32 %i <u %n else out-of-bounds      check i32 %i <u %n else out-of-bounds
//! %a: i32 = %i * 3                           %a: i32 = %i * 3
//! check i32 %i <u %n else out-of-bounds      return %a
//! %b: i32 = %i * 3
//! return %b
//! ```

use dana_ir::cfg::*;

use crate::analysis::facts::{Facts, on_entry};
use crate::optimise::edit::{Copies, Numbers, settle, tidy_each};

pub fn numbering(program: Program<Ssa>) -> Program<Ssa> {
    tidy_each(program, |function, flow| {
        let (mut numbers, mut facts) = (Numbers::default(), Facts::default());
        let (mut copies, mut has_lost_edges) = (Copies::new(function), false);
        for &index in &flow.dominators.preorder {
            if let Some((comparison, holds)) = on_entry(&function.blocks, index, flow) {
                facts.learn(comparison, holds, index, flow);
            }
            let block = &mut function.blocks[index];
            block.code.retain_mut(|inst| {
                copies.visit(inst, |inst| numbers.reuse(inst, index, &flow.dominators));
                let Inst::Check { holds, .. } = *inst else { return true };
                let is_new = facts.recall(holds, index, flow) != Some(true);
                facts.learn(holds, true, index, flow);
                is_new
            });
            copies.apply(&mut block.exit);
            if let Some(holds) =
                block.exit.comparison().and_then(|it| facts.recall(it, index, flow))
            {
                settle(&mut block.exit, holds);
                has_lost_edges = true;
            }
        }
        copies.finish(function, flow, has_lost_edges);
    })
}
