//! Lets a jump go straight past a branch whose outcome it already knows.
//!
//! This is *jump threading*. A function that returns true or false, once inlined, sets a byte only
//! for its caller to test it. Each edge that settles such a test gets its own copy of the block,
//! with a jump for the branch.
//!
//! ```text
//!   jump done(1)                                 jump done.1(1)
//! done(%found: i8):                            done.1(%found.1: i8):
//!   branch i8 %found != 0 then yes else no       jump yes
//! ```
//!
//! A loop's header is never copied: that could give the loop a second way in.

use dana_ir::cfg::*;
use dana_ir::{Name, Temp};
use rustc_hash::FxHashMap;

use crate::analysis::block_id::BlockId;
use crate::analysis::control_flow::ControlFlow;
use crate::analysis::facts::plainest;
use crate::analysis::folding::{decide, fold};
use crate::optimise::edit::{Labels, each, redirect, settle};
use crate::optimise::ssa::restore_ssa;

/// The most instructions and parameters that are worth copying to save one branch.
const LONGEST: usize = 6;
const WIDEST: usize = 16;

/// The most blocks that one edge is followed through.
const FURTHEST: usize = 4;

pub fn thread_jumps(program: Program<Ssa>) -> Program<Ssa> {
    each(program, |function, flow| {
        let mut labels = Labels::avoiding(&function.blocks);
        let blocks = &mut function.blocks;
        // Every edge is followed through the graph as it was, before any is changed.
        let mut threads = Vec::new();
        for (from, block) in BlockId::enumerate(blocks.iter()) {
            for (side, target) in block.exit.targets().enumerate() {
                let path = Path::leaving(&block.exit, side);
                let copies = follow(target, path, blocks, flow, &mut labels);
                if let Some(first) = copies.first() {
                    threads.push(Thread { from, side, start: first.label, copies });
                }
            }
        }
        for Thread { from, side, start, copies } in threads {
            if let Some(target) = blocks[from].exit.targets_mut().nth(side) {
                target.label = start;
            }
            blocks.extend(copies);
        }
        if blocks.len() > flow.cfg.block_count() {
            restore_ssa(function);
        }
    })
}

/// An edge, and the copies that it is to go through instead.
struct Thread {
    from: BlockId,
    /// Which of that block's targets it is.
    side: usize,
    start: Name,
    copies: Vec<Block<Ssa>>,
}

/// Copies the blocks that the edge leads through, for as long as their branches are decided. Each
/// copy jumps to the next.
fn follow<'a>(
    mut edge: &'a Target<Ssa>,
    mut path: Path,
    blocks: &'a [Block<Ssa>],
    flow: &ControlFlow,
    labels: &mut Labels,
) -> Vec<Block<Ssa>> {
    let mut copies: Vec<Block<Ssa>> = Vec::new();
    // A block with no other way in needs no copy for this edge.
    if flow.only_predecessor(flow.cfg.block_of(edge.label)).is_some() {
        return copies;
    }
    while copies.len() < FURTHEST
        && let block = flow.cfg.block_of(edge.label)
        && !flow.nest.is_header[block]
        && let Exit::Branch { comparison, then, otherwise, .. } = &blocks[block].exit
        && blocks[block].code.len() <= LONGEST
        && edge.arguments.len() <= WIDEST
    {
        path.go_through(&blocks[block], &edge.arguments);
        let Some(holds) = path.outcome(*comparison) else { break };
        let mut copy = Block { label: labels.fresh(edge.label), ..blocks[block].clone() };
        settle(&mut copy.exit, holds);
        if let Some(previous) = copies.last_mut() {
            redirect(&mut previous.exit, edge.label, copy.label);
        }
        copies.push(copy);
        edge = if holds { then } else { otherwise };
    }
    copies
}

/// What is known along one way through the blocks.
struct Path {
    /// The comparison of the branch that it began with, if any, and whether that held.
    first_test: Option<Comparison>,
    first_test_held: bool,
    values: FxHashMap<Temp, Operand>,
}

impl Path {
    fn leaving(exit: &Exit<Ssa>, side: usize) -> Path {
        let values = FxHashMap::default();
        Path { first_test: exit.comparison(), first_test_held: side == 0, values }
    }

    /// Learns the block's parameters, and whatever in its code then folds.
    fn go_through(&mut self, block: &Block<Ssa>, arguments: &[Operand]) {
        for (parameter, &argument) in block.parameters.iter().zip(arguments) {
            self.values.insert(parameter.temp, self.resolved(argument));
        }
        for inst in &block.code {
            if let Inst::Assign { dest, ty, value, .. } = inst
                && let Some(folded) = fold(&self.resolved(value.clone()), *ty)
            {
                self.values.insert(*dest, folded);
            }
        }
    }

    /// Whether the comparison holds, if its operands decide that, or it repeats the first test.
    fn outcome(&self, comparison: Comparison) -> Option<bool> {
        let comparison = self.resolved(comparison);
        if let Some(holds) = decide(comparison) {
            return Some(holds);
        }
        let (earlier, earlier_means_the_same) = plainest(self.first_test?);
        let (plain, means_the_same) = plainest(comparison);
        let earlier_holds = self.first_test_held == earlier_means_the_same;
        if plain == earlier { Some(earlier_holds == means_the_same) } else { None }
    }

    /// The form, with what is known in the place of each temporary.
    fn resolved<T: Operands>(&self, mut form: T) -> T {
        form.map_operands(&mut |operand| {
            let known = operand.temp().and_then(|temp| self.values.get(&temp));
            known.copied().unwrap_or(operand)
        });
        form
    }
}
