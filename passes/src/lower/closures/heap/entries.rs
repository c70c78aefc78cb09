//! Gives each function that is made into a closure its entry: the code that unpacks the closure.
//!
//! ```text
//! function add(step: i64, n: i64) {         function add(closure: i64, n: i64) {
//!   …                                         var step: i64 = (load i64 (+ i64 closure 8))
//!                                             …
//! ```
//!
//! If `add` is also called by name, it stays as it is. The same is then done to a new function
//! after it, `add.closure`, whose body is `return (call add step n)`.

use dana_ir::Name;
use dana_ir::core::*;
use dana_ir::scalar::Type;

use super::plan::{Plan, offset_of_kept};

pub fn add_entries(program: Program<Flat>, plan: &Plan) -> Program<Flat> {
    let mut functions = Vec::new();
    for function in program.functions {
        let is_closure = function.escape.get().is_some_and(|escape| escape.cause == Cause::Closure);
        if !is_closure {
            functions.push(function);
            continue;
        }
        let keeps = plan.keeps(function.name);
        let entry = plan.entry(function.name);
        if entry == function.name {
            functions.push(unpacking(function, keeps, plan.parameter));
        } else {
            let wrapper = wrapper(entry, &function);
            functions.push(function);
            functions.push(unpacking(wrapper, keeps, plan.parameter));
        }
    }
    Program { functions, ..program }
}

/// Has the function load its first parameters, those that it keeps, from a closure instead.
fn unpacking(mut function: Function<Flat>, keeps: &[Parameter], closure: Name) -> Function<Flat> {
    let mut loads = Vec::new();
    for (index, &Parameter { name, ty }) in keeps.iter().enumerate() {
        let value = Expr::load(ty, Expr::Var(closure).offset(offset_of_kept(index)));
        loads.push(Stmt::Var { name, ty, value, loc: function.loc });
    }
    function.parameters.splice(..keeps.len(), [Parameter { name: closure, ty: Type::ADDRESS }]);
    function.body.statements.splice(..0, loads);
    function
}

/// A function that only passes its arguments on to `callee`.
fn wrapper(name: Name, callee: &Function<Flat>) -> Function<Flat> {
    let loc = callee.loc;
    let arguments = callee.parameters.iter().map(|parameter| Expr::Var(parameter.name)).collect();
    let call = Expr::Call(Box::new(Call { callee: Callee::Function(callee.name), arguments, loc }));
    let body = Block { statements: vec![Stmt::Return { value: Some(call), loc }] };
    Function::new(name, callee.parameters.clone(), callee.result, body, loc)
}
