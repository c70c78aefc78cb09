//! Flattens trees into three-address code, and cuts that into basic blocks.
//!
//! An instruction does one thing, so each inner node of an expression gets a temporary to hold its
//! value. A block runs straight from its label to its one exit, which makes control flow a graph
//! that later passes can analyse. Code that nothing reaches is dropped.
//!
//! ```text
//! label again:                             again:
//! set x = (+ i32 (* i32 a b) 1)              %t.1: i32 = %a * %b
//! branch (< i32 x 9) then again else out     %x: i32 = %t.1 + 1
//!                                            branch i32 %x < 9 then again else out
//! ```

mod addresses;
mod blocks;
mod expressions;
mod flatten;
mod statements;
mod variables;

use dana_ir::cfg::{Exit, Function, Parameter, Plain, Program};
use dana_ir::core::{self, Addressed};
use dana_ir::{Fault, Memo, Options};

use self::blocks::Blocks;
use self::flatten::Flatten;
use self::variables::Variables;
use crate::analysis::Signatures;

pub fn cfg(program: core::Program<Addressed>, options: &Options) -> Program<Plain> {
    let core::Program { entry, globals, functions } = program;
    let mut signatures = Signatures::default();
    for function in &functions {
        let types = function.parameters.iter().map(|parameter| parameter.ty);
        signatures.insert(function.name, types.collect());
    }
    let functions = functions.into_iter().map(|old| function(old, &signatures, options)).collect();
    Program { entry, globals, functions }
}

fn function(
    mut function: core::Function<Addressed>,
    signatures: &Signatures,
    options: &Options,
) -> Function<Plain> {
    let mut variables = Variables::of(&function);
    let mut parameters = Vec::new();
    for &core::Parameter { name, ty } in &function.parameters {
        parameters.push(Parameter { temp: variables.declare(name, ty).temp, ty });
    }
    let slots = function.slots.take().unwrap_or_default();
    let core::Function { name, result, body, loc, .. } = function;

    let mut flatten =
        Flatten { blocks: Blocks::new(), variables, signatures, options, result, loc };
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
