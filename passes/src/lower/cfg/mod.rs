//! Flattens trees into three-address code, and cuts that into basic blocks.
//!
//! An instruction does one thing, so each inner node of an expression gets a temporary to hold its
//! value. A block runs straight from its label to its one exit, which makes control flow a graph that
//! later passes can analyse. Code that nothing reaches is dropped.
//!
//! ```text
//! label again:                             again:
//! set x = (+ i32 (* i32 a b) 1)              %t.1: i32 = %a * %b
//! branch (< i32 x 9) then again else out     %x: i32 = %t.1 + 1
//!                                            branch i32 %x < 9 then again else out
//! ```

mod blocks;
mod expressions;
mod statements;
mod variables;

use dana_ir::cfg::{Exit, Function, Parameter, Plain, Program};
use dana_ir::core::{self, Addressed};
use dana_ir::{Fault, Memo, Options};

use self::blocks::Blocks;
use self::expressions::Flatten;
use self::variables::Variables;
use crate::analysis::Signatures;

pub fn cfg(program: core::Program<Addressed>, options: &Options) -> Program<Plain> {
    let core::Program { entry, globals, functions } = program;
    let signatures = functions
        .iter()
        .map(|it| (it.name, it.parameters.iter().map(|it| it.ty).collect()))
        .collect();
    let functions = functions.into_iter().map(|old| function(old, &signatures, options)).collect();
    Program { entry, globals, functions }
}

fn function(
    mut function: core::Function<Addressed>,
    signatures: &Signatures,
    options: &Options,
) -> Function<Plain> {
    let (variables, slots) = (Variables::of(&function), function.slots.take().unwrap_or_default());
    let core::Function { name, parameters, result, body, loc, .. } = function;
    let blocks = Blocks::for_statements(body.statements.len());
    let mut flatten = Flatten { blocks, variables, signatures, options, result, loc };
    let declare = |it: core::Parameter| Parameter {
        temp: flatten.variables.declare(it.name, it.ty),
        ty: it.ty,
    };
    let parameters = parameters.into_iter().map(declare).collect();
    flatten.block(body);
    flatten.blocks.end(match result {
        None => Exit::Return { value: None, loc: flatten.loc },
        Some(_) => Exit::Fail { fault: Fault::MissingReturn, loc },
    });
    Function {
        name,
        parameters,
        result,
        slots,
        blocks: flatten.blocks.finish(),
        temps: flatten.variables.temps,
        memo: Memo::default(),
        loc,
    }
}
