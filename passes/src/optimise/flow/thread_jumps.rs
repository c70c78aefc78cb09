//! Lets a jump go straight past a branch whose outcome it already knows.
//!
//! A function that returns true or false, once inlined, sets a byte only for its caller to test it.
//! Each edge that settles such a test gets its own copy of the block, with a jump for the branch.
//!
//! ```text
//!   jump done(1)                                 jump done.1(1)
//! done(%found: i8):                            done.1(%found.1: i8):
//!   branch i8 %found != 0 then yes else no       jump yes
//! ```
//!
//! A loop's header is never copied: that could give the loop a second way in.

use dana_ir::cfg::*;
use smallvec::SmallVec;

use crate::analysis::block_id::BlockId;
use crate::analysis::facts::plainest;
use crate::analysis::folding::{decide, fold};
use crate::optimise::edit::{Labels, each, settle};
use crate::optimise::ssa::restore_ssa;

/// The most instructions and parameters that are worth copying to save one branch.
const LONGEST: usize = 6;
const WIDEST: usize = 16;

/// The most blocks that one edge is followed through.
const FURTHEST: usize = 4;

pub fn thread_jumps(program: Program<Ssa>) -> Program<Ssa> {
    each(program, |function, flow| {
        let (mut labels, blocks) = (Labels::avoiding(&function.blocks), &mut function.blocks);
        let (mut copies, mut redirections) = (Vec::new(), Vec::new());
        for (from, block) in BlockId::enumerate(blocks.iter()) {
            for (side, target) in block.exit.targets().enumerate() {
                let mut path = Path {
                    fact: block.exit.comparison().map(|it| (it, side == 0)),
                    values: SmallVec::new(),
                };
                let (mut target, first) = (target, copies.len());
                while let to = flow.cfg.block_of(target.label)
                    && (copies.len() < first + FURTHEST && !flow.nest.is_header[to])
                    && (copies.len() > first || flow.only_predecessor(to).is_none())
                    && let Some(holds) = path.outcome(&blocks[to], &target.arguments)
                {
                    let mut copy =
                        Block { label: labels.fresh(target.label), ..blocks[to].clone() };
                    settle(&mut copy.exit, holds);
                    redirections.push(if copies.len() == first {
                        (from, side, copy.label)
                    } else {
                        (BlockId::from_index(blocks.len() + copies.len() - 1), 0, copy.label)
                    });
                    copies.push(copy);
                    target = blocks[to].exit.targets().nth(usize::from(!holds)).unwrap_or(target);
                }
            }
        }
        if !copies.is_empty() {
            blocks.extend(copies);
            for (from, side, label) in redirections {
                blocks[from]
                    .exit
                    .targets_mut()
                    .skip(side)
                    .take(1)
                    .for_each(|target| target.label = label);
            }
            restore_ssa(function);
        }
    })
}

/// What is known along one way through the blocks.
struct Path {
    /// The branch that it began with, and which way that went.
    fact: Option<(Comparison, bool)>,
    values: SmallVec<[(Operand, Operand); 8]>,
}

impl Path {
    /// Which way the block's branch goes, if the path comes to it with those arguments.
    fn outcome(&mut self, block: &Block<Ssa>, arguments: &[Operand]) -> Option<bool> {
        let comparison = block
            .exit
            .comparison()
            .filter(|_| block.code.len() <= LONGEST && arguments.len() <= WIDEST)?;
        for (parameter, &argument) in block.parameters.iter().zip(arguments) {
            self.values.push((Operand::Temp(parameter.temp), self.resolved(argument)));
        }
        for inst in &block.code {
            if let Inst::Assign { dest, ty, value, .. } = inst {
                self.values.extend(
                    fold(&self.resolved(value.clone()), *ty).map(|it| (Operand::Temp(*dest), it)),
                );
            }
        }
        let comparison = self.resolved(comparison);
        decide(comparison).or_else(|| {
            let (earlier, held) = self.fact?;
            let ((earlier, earlier_sense), (this, sense)) =
                (plainest(earlier), plainest(comparison));
            (earlier == this).then_some(held == (earlier_sense == sense))
        })
    }

    fn resolved<T: Operands>(&self, mut form: T) -> T {
        form.map_operands(&mut |operand| {
            self.values.iter().find(|it| it.0 == operand).map_or(operand, |it| it.1)
        });
        form
    }
}
