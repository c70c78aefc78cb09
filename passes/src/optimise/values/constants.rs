//! Finds the values that are the same on every run, and the branches that always go one way.
//!
//! This is conditional constant propagation. It is an optimist: a block counts as unreachable until
//! some edge to it is shown to be taken, and a parameter as constant until two different values reach
//! it. So it sees through a loop that could only change `%k` if `%k` had changed already.
//!
//! ```text
//! loop(%k: i32):                             loop:
//!   %t: i32 = %k * 2                           call print(2)
//!   call print(%t)                             jump loop
//!   branch i32 %k > 1 then loop(%t) else loop(1)
//! ```

use dana_ir::TempMap;
use dana_ir::cfg::*;

use crate::analysis::block_id::{BlockId, BlockMap};
use crate::analysis::control_flow::{ControlFlow, Loop};
use crate::analysis::folding::{decide, fold};
use crate::optimise::edit::{Copies, settle, tidy_each};

/// A loop that has not settled after this many rounds is given up on, which keeps the time linear.
const PATIENCE: usize = 8;

pub fn constants(program: Program<Ssa>) -> Program<Ssa> {
    tidy_each(program, |function, flow| {
        let mut solver =
            Solver { values: function.temps.map(Level::Unseen), is_reached: flow.cfg.map(false) };
        function
            .parameters
            .iter()
            .for_each(|parameter| solver.values[parameter.temp] = Level::Varying);
        solver.is_reached[BlockId::ENTRY] = true;
        let mut next = BlockId::ENTRY;
        while next.index() < flow.cfg.block_count() {
            let stretch = flow.loop_at(next);
            next = stretch.end;
            solver.solve(&function.blocks, stretch, flow);
        }
        rewrite(function, flow, &solver.values);
    })
}

/// What is known of a value. It only ever moves down this list.
#[derive(Clone, Copy, PartialEq)]
enum Level {
    Unseen,
    Constant(Operand),
    Varying,
}

struct Solver {
    values: TempMap<Level>,
    is_reached: BlockMap<bool>,
}

impl Solver {
    /// The stretch is an outermost loop, or one block.
    fn solve(&mut self, blocks: &[Block<Ssa>], stretch: Loop, flow: &ControlFlow) {
        for round in 0.. {
            let mut has_changed = false;
            for index in stretch.blocks() {
                if round == PATIENCE && flow.nest.is_header[index] {
                    blocks[index]
                        .parameters
                        .iter()
                        .for_each(|it| self.values[it.temp] = Level::Varying);
                }
                has_changed |= self.is_reached[index] && self.block(blocks, index, flow);
            }
            if !has_changed {
                break;
            }
        }
    }

    /// Tells whether it passed anything new back to a loop's header.
    fn block(&mut self, blocks: &[Block<Ssa>], index: BlockId, flow: &ControlFlow) -> bool {
        for inst in &blocks[index].code {
            match *inst {
                Inst::Assign { dest, value: Value::Call(_), .. } => {
                    self.values[dest] = Level::Varying
                }
                Inst::Assign { dest, ty, ref value, .. } if self.values[dest] != Level::Varying => {
                    let constant = fold(&self.with_constants(value.clone()), ty)
                        .filter(|it| it.temp().is_none());
                    self.values[dest] = constant.map_or(Level::Varying, Level::Constant);
                }
                _ => {}
            }
        }
        let exit = &blocks[index].exit;
        let outcome =
            exit.comparison().and_then(|comparison| decide(self.with_constants(comparison)));
        let mut has_changed = false;
        for (target, _) in
            exit.targets().zip([true, false]).filter(|&(_, side)| outcome != Some(!side))
        {
            let to = flow.cfg.block_of(target.label);
            self.is_reached[to] = true;
            for (parameter, argument) in blocks[to].parameters.iter().zip(&target.arguments) {
                let given =
                    argument.temp().map_or(Level::Constant(*argument), |temp| self.values[temp]);
                let old = self.values[parameter.temp];
                self.values[parameter.temp] =
                    if old == Level::Unseen || old == given { given } else { Level::Varying };
                has_changed |= to <= index && self.values[parameter.temp] != old;
            }
        }
        has_changed
    }

    fn with_constants<T: Operands>(&self, mut form: T) -> T {
        form.map_operands(&mut |operand| match operand.temp().map(|temp| self.values[temp]) {
            Some(Level::Constant(constant)) => constant,
            _ => operand,
        });
        form
    }
}

fn rewrite(function: &mut Function<Ssa>, flow: &ControlFlow, values: &TempMap<Level>) {
    let (mut copies, mut has_lost_edges) = (Copies::new(function), false);
    for block in &mut function.blocks {
        for parameter in &block.parameters {
            if let Level::Constant(constant) = values[parameter.temp] {
                copies.note(parameter.temp, constant);
            }
        }
        block.code.retain_mut(|inst| {
            copies.visit(inst, |inst| {
                if let Inst::Assign { dest, value, .. } = inst
                    && let Level::Constant(constant) = values[*dest]
                {
                    *value = Value::Copy(constant);
                }
            });
            !matches!(*inst, Inst::Check { holds, .. } if decide(holds) == Some(true))
        });
        copies.apply(&mut block.exit);
        if let Some(holds) = block.exit.comparison().and_then(decide) {
            settle(&mut block.exit, holds);
            has_lost_edges = true;
        }
    }
    copies.finish(function, flow, has_lost_edges);
}
