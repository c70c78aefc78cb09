//! Removes the instructions and parameters whose values nothing needs.
//!
//! It starts from what the program must do (stores, calls, checks, branches and results) and marks
//! whatever those use, and so on back. Counting uses would not do: a counter that only feeds itself
//! has a use.
//!
//! ```text
//! loop(%i: i32, %n: i32):               loop(%i: i32):
//!   %j: i32 = %i + 1                      %j: i32 = %i + 1
//!   %m: i32 = %n + 2                      branch i32 %j < 9 then loop(%j) else done
//!   branch i32 %j < 9 then loop(%j, %m) else done
//! ```
//!
//! A call always stays, and so does a loop: either might fail, or never end.

use dana_ir::TempMap;
use dana_ir::cfg::*;

use crate::analysis::block_id::BlockId;
use crate::analysis::control_flow::ControlFlow;
use crate::analysis::folding::is_harmless;
use crate::optimise::edit::{retain_parameters, tidy_each};

pub fn dead_code(program: Program<Ssa>) -> Program<Ssa> {
    tidy_each(program, |function, flow| {
        let is_needed = mark(function, flow);
        retain_parameters(function, flow, |temp| is_needed[temp]);
        for block in &mut function.blocks {
            block.code.retain(|inst| {
                must_run(inst) || inst.dest().is_some_and(|dest| is_needed[dest.temp])
            });
        }
    })
}

fn must_run(inst: &Inst) -> bool {
    !matches!(inst, Inst::Assign { ty, value, .. } if is_harmless(value, *ty) || matches!(value, Value::Load(_)))
}

#[derive(Clone, Copy)]
enum Source<'a> {
    Caller,
    Inst(&'a Inst),
    Parameter { block: BlockId, position: u32 },
}

/// For each temporary, whether it is needed.
fn mark(function: &Function<Ssa>, flow: &ControlFlow) -> TempMap<bool> {
    let (mut sources, mut is_needed) =
        (function.temps.map(Source::Caller), function.temps.map(false));
    let mut pending = Vec::new();
    for (index, block) in BlockId::enumerate(&function.blocks) {
        for (parameter, position) in block.parameters.iter().zip(0..) {
            sources[parameter.temp] = Source::Parameter { block: index, position };
        }
        for inst in &block.code {
            inst.dest().into_iter().for_each(|dest| sources[dest.temp] = Source::Inst(inst));
            if must_run(inst) {
                inst.each_temp(|temp| pending.push(temp));
            }
        }
        match &block.exit {
            Exit::Branch { comparison, .. } => comparison.each_temp(|temp| pending.push(temp)),
            Exit::Return { value, .. } => value.each_temp(|temp| pending.push(temp)),
            Exit::Jump { .. } | Exit::Fail { .. } => {}
        }
    }
    while let Some(temp) = pending.pop() {
        match sources[temp] {
            _ if std::mem::replace(&mut is_needed[temp], true) => {}
            Source::Caller => {}
            Source::Inst(inst) => inst.each_temp(|temp| pending.push(temp)),
            Source::Parameter { block, position } => {
                let edges = flow.edges_to(block, &function.blocks);
                pending.extend(edges.filter_map(|edge| edge.arguments[position as usize].temp()));
            }
        }
    }
    is_needed
}
