//! Removes the instructions and parameters whose values nothing needs.
//!
//! This is dead code elimination by mark and sweep. It starts from what the program must do
//! (stores, calls, checks, branches and results) and marks whatever those use, and so on back. Then
//! it sweeps away the rest. Counting uses would not do: a counter that only feeds itself has a use.
//!
//! ```text
//! loop(%i: i32, %n: i32):                             loop(%i: i32):
//!   %j: i32 = %i + 1                                    %j: i32 = %i + 1
//!   %m: i32 = %n + 2                                    branch i32 %j < 9 then loop(%j) else done
//!   branch i32 %j < 9 then loop(%j, %m) else done
//! ```
//!
//! A call always stays, and so does a loop: either might fail, or never end.

use dana_ir::cfg::*;
use dana_ir::{Temp, TempMap};

use crate::analysis::block_id::BlockId;
use crate::analysis::control_flow::ControlFlow;
use crate::analysis::folding::is_harmless;
use crate::optimise::edit::{retain_parameters, tidy_each};

pub fn dead_code(program: Program<Ssa>) -> Program<Ssa> {
    tidy_each(program, |function, flow| {
        let is_marked = mark(function, flow);
        sweep(function, flow, &is_marked);
    })
}

/// For each temporary, whether it is needed.
fn mark(function: &Function<Ssa>, flow: &ControlFlow) -> TempMap<bool> {
    let sources = sources(function);
    let mut is_marked = function.temps.map(false);
    let mut worklist = roots(function);
    while let Some(temp) = worklist.pop() {
        if is_marked[temp] {
            continue;
        }
        is_marked[temp] = true;
        match sources[temp] {
            Source::Caller => {}
            Source::Inst(inst) => inst.each_temp(|used| worklist.push(used)),
            Source::Parameter { block, position } => {
                for edge in flow.edges_to(block, &function.blocks) {
                    edge.arguments[position].each_temp(|used| worklist.push(used));
                }
            }
        }
    }
    is_marked
}

/// Where a temporary gets its value.
#[derive(Clone, Copy)]
enum Source<'a> {
    Caller,
    Inst(&'a Inst),
    Parameter { block: BlockId, position: usize },
}

fn sources(function: &Function<Ssa>) -> TempMap<Source<'_>> {
    let mut sources = function.temps.map(Source::Caller);
    for (id, block) in BlockId::enumerate(function.each_block()) {
        for (position, parameter) in block.parameters.iter().enumerate() {
            sources[parameter.temp] = Source::Parameter { block: id, position };
        }
        for inst in &block.code {
            if let Some(dest) = inst.dest() {
                sources[dest.temp] = Source::Inst(inst);
            }
        }
    }
    sources
}

/// What the critical instructions, the branches and the returns use. A jump's arguments are needed
/// only if their parameters are.
fn roots(function: &Function<Ssa>) -> Vec<Temp> {
    let mut roots = Vec::new();
    for block in function.each_block() {
        for inst in block.code.iter().filter(|inst| is_critical(inst)) {
            inst.each_temp(|temp| roots.push(temp));
        }
        match &block.exit {
            Exit::Branch { comparison, .. } => comparison.each_temp(|temp| roots.push(temp)),
            Exit::Return { value, .. } => value.each_temp(|temp| roots.push(temp)),
            Exit::Jump { .. } | Exit::Fail { .. } => {}
        }
    }
    roots
}

/// Whether it must run even if nothing uses its value, as must a division that may fail.
fn is_critical(inst: &Inst) -> bool {
    match inst {
        Inst::Assign { value: Value::Load(_), .. } => false,
        Inst::Assign { ty, value, .. } => !is_harmless(value, *ty),
        Inst::Store { .. } | Inst::Call { .. } | Inst::Check { .. } => true,
    }
}

fn sweep(function: &mut Function<Ssa>, flow: &ControlFlow, is_marked: &TempMap<bool>) {
    retain_parameters(function, flow, |temp| is_marked[temp]);
    let is_used = |inst: &Inst| inst.dest().is_some_and(|dest| is_marked[dest.temp]);
    for block in function.each_block_mut() {
        block.code.retain(|inst| is_critical(inst) || is_used(inst));
    }
}
