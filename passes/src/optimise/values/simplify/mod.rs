//! Rewrites instructions by the laws of algebra, and propagates copies.
//!
//! Nobody writes `x * 1`, but lowering, inlining and the other optimisers do. One sweep in order is
//! enough, since an instruction's operands are simplified before it is. A parameter that is passed
//! the same value from everywhere is just another copy.
//!
//! ```text
//! %a: i32 = %x + 1                     %a: i32 = %x + 1
//! %b: i32 = %a - 1                     %f: i8 = flag i32 %x < 9
//! %f: i8 = flag i32 %b < 9             branch i32 %x >= 9 then no else yes
//! branch i8 %f == 0 then no else yes
//! ```
//!
//! What is no longer used is left for `dead-code`.

mod laws;

use dana_ir::cfg::*;

use crate::analysis::block_id::BlockId;
use crate::analysis::control_flow::ControlFlow;
use crate::analysis::definitions::Definitions;
use crate::analysis::folding::{decide, fold};
use crate::optimise::edit::{Copies, settle, tidy_each};

pub fn simplify(program: Program<Ssa>) -> Program<Ssa> {
    tidy_each(program, |function, flow| {
        let (mut copies, mut definitions) = (Copies::new(function), Definitions::none(function));
        let mut has_lost_edges = false;
        for index in flow.cfg.blocks() {
            note_trivial_parameters(&function.blocks, index, flow, &mut copies);
            let block = &mut function.blocks[index];
            block.code.retain_mut(|inst| {
                copies.visit(inst, |inst| instruction(inst, &definitions));
                definitions.record(inst);
                !matches!(*inst, Inst::Check { holds, .. } if decide(holds) == Some(true))
            });
            copies.apply(&mut block.exit);
            if let Exit::Branch { comparison, .. } = &mut block.exit {
                repeat(comparison, |it| laws::comparison(*it, &definitions));
                if let Some(holds) = decide(*comparison) {
                    settle(&mut block.exit, holds);
                    has_lost_edges = true;
                }
            }
        }
        copies.finish(function, flow, has_lost_edges);
    })
}

/// A parameter that is passed back to itself gains no new value that way.
fn note_trivial_parameters(
    blocks: &[Block<Ssa>],
    index: BlockId,
    flow: &ControlFlow,
    copies: &mut Copies,
) {
    let Block { label, parameters, .. } = &blocks[index];
    for (position, parameter) in parameters.iter().enumerate() {
        let arguments =
            flow.edges_to(index, blocks).map(|it| copies.resolve(it.arguments[position]));
        // In a loop that has just been cut off, all that is left may be a value from further on.
        let is_entered = || {
            flow.entries(index).any(|from| blocks[from].exit.targets().any(|it| it.label == *label))
        };
        let mut others = arguments.filter(|argument| argument.temp() != Some(parameter.temp));
        if let Some(first) =
            others.next().filter(|&first| others.all(|it| it == first) && is_entered())
        {
            drop(others);
            copies.note(parameter.temp, first);
        }
    }
}

fn instruction(inst: &mut Inst, definitions: &Definitions) {
    match inst {
        Inst::Assign { value: Value::Load(address), .. } | Inst::Store { address, .. } => {
            repeat(address, |it| laws::address(*it, definitions));
        }
        Inst::Assign { ty, value, .. } => {
            repeat(value, |it| {
                laws::value(it, *ty, definitions).filter(|_| fold(it, *ty).is_none())
            });
            if let Some(operand) = fold(value, *ty) {
                *value = Value::Copy(operand);
            }
        }
        Inst::Check { holds, .. } => repeat(holds, |it| laws::comparison(*it, definitions)),
        Inst::Call { .. } => {}
    }
}

fn repeat<T>(form: &mut T, law: impl Fn(&T) -> Option<T>) {
    while let Some(simpler) = law(form) {
        *form = simpler;
    }
}
