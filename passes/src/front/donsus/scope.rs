//! Gives every definition a name of its own, and points each use at its definition.
//!
//! A function is visible in the whole of its block, and a variable from the end of its definition.
//! Working that out once spares every later pass from doing so. A variable becomes `function.name`,
//! and a prototype, once it has been compared with its function, goes.
//!
//! ```text
//! var n: int = 1                   var global.n: int = 1
//! prototype show(n: int)           def show(show.n: int) {
//! def show(n: int) {                 printf(show.n)
//!   printf(n)                      }
//! }
//! ```

use dana_ir::diagnostic::Report;
use dana_ir::donsus::*;
use dana_ir::stage::Lower;
use dana_ir::{Loc, Name};
use rustc_hash::FxHashMap;

use crate::front::shared::codes;
use crate::front::shared::namespaces::{Kind, Namespaces, unknown};
use crate::front::shared::scopes::report_duplicate;

pub fn scope(program: Program<Parsed>, report: &mut Report) -> Program<Named> {
    let names = Namespaces::new(advice, report);
    program.walk(&mut Scope { names, owner: Name::new("global"), undefined: FxHashMap::default() })
}

struct Scope<'a> {
    names: Namespaces<'a>,
    /// The function that we are in.
    owner: Name,
    /// The functions that have a prototype, here, and nothing more.
    undefined: FxHashMap<Name, Loc>,
}

impl Scope<'_> {
    /// A block, whose scope also has a function's parameters or a loop's variable.
    fn block_with(
        &mut self,
        mut block: Block<Parsed>,
        given: Vec<(&mut Name, Loc)>,
    ) -> Block<Named> {
        self.names.enter(block.statements.iter().filter_map(|stmt| match stmt {
            Stmt::Var { variable, .. } => Some((variable.name, variable.loc)),
            _ => None,
        }));
        for (name, loc) in given {
            *name = self.names.define_parameter(*name, self.owner, loc);
        }
        self.define_functions(&mut block);
        let mut block = block.walk(self);
        block
            .statements
            .retain(|stmt| !matches!(stmt, Stmt::Block { body, .. } if body.statements.is_empty()));
        self.names.leave();
        block
    }

    /// Each function may have one prototype, which comes before it.
    fn define_functions(&mut self, block: &mut Block<Parsed>) {
        let mut promised: FxHashMap<Name, (Name, &Header)> = FxHashMap::default();
        for stmt in &mut block.statements {
            match stmt {
                Stmt::Prototype(_, header) => {
                    let unique = self.names.define_function(header.name, header.loc);
                    self.undefined.insert(unique, header.loc);
                    promised.insert(header.name, (unique, header));
                }
                Stmt::Def(Function { header, .. }) => match promised.remove(&header.name) {
                    Some((unique, prototype)) => {
                        self.compare(header, prototype);
                        self.undefined.remove(&unique);
                        header.name = unique;
                    }
                    None => header.name = self.names.define_function(header.name, header.loc),
                },
                _ => {}
            }
        }
    }

    fn compare(&mut self, header: &Header, prototype: &Header) {
        let types = |header: &Header| header.parameters.iter().map(|it| it.ty).collect::<Vec<_>>();
        if header.result != prototype.result || types(header) != types(prototype) {
            let message = format!("`{}` does not match its prototype", header.name);
            let error = self.names.report.add(&codes::BROKEN_DECLARATION, header.loc, message);
            error
                .related(prototype.loc, "the prototype")
                .help("the parameters' types and the result's must be the same");
        }
    }
}

/// A prototype leaves an empty block, which the block around it drops.
impl Lower<Header> for Scope<'_> {
    type Into = Stmt<Named>;

    fn lower(&mut self, prototype: Header) -> Stmt<Named> {
        let mut seen = FxHashMap::default();
        for Variable { name, loc, .. } in prototype.parameters {
            if let Some(first) = seen.insert(name, loc) {
                report_duplicate(name, loc, first, self.names.report);
            }
        }
        Stmt::Block { body: Block { statements: Vec::new() }, loc: prototype.loc }
    }
}

impl Rewrite<Parsed, Named> for Scope<'_> {
    fn function(&mut self, Function { mut header, body }: Function<Parsed>) -> Function<Named> {
        let outer = std::mem::replace(&mut self.owner, header.name);
        let body = self.block_with(
            body,
            header.parameters.iter_mut().map(|it| (&mut it.name, it.loc)).collect(),
        );
        self.owner = outer;
        Function { header, body }
    }

    fn block(&mut self, block: Block<Parsed>) -> Block<Named> {
        self.block_with(block, Vec::new())
    }

    fn stmt(&mut self, stmt: Stmt<Parsed>) -> Stmt<Named> {
        match stmt {
            Stmt::Var { variable, value } => {
                let value = value.map(|value| self.expr(value));
                let name = self.names.define_variable(variable.name, self.owner, variable.loc);
                Stmt::Var { variable: Variable { name, ..variable }, value }
            }
            Stmt::For { mut name, over, last, body, loc } => {
                let (over, last) =
                    (self.expr(*over).into(), last.map(|last| self.expr(*last).into()));
                let body = self.block_with(body, vec![(&mut name, loc)]);
                Stmt::For { name, over, last, body, loc }
            }
            _ => stmt.walk(self),
        }
    }

    fn call(&mut self, mut call: Call<Parsed>) -> Call<Named> {
        call.callee = self.names.look_up(Kind::Function, call.callee, call.loc);
        if let Some(prototype) = self.undefined.remove(&call.callee) {
            let message = format!("`{}` is called, but never defined", call.callee.short());
            let error = self.names.report.add(&codes::BROKEN_DECLARATION, call.loc, message);
            error
                .related(prototype, "this is only a prototype")
                .help("define it further down the same block");
            call.callee = unknown();
        }
        call.walk(self)
    }

    fn expr(&mut self, mut expr: Expr<Parsed>) -> Expr<Named> {
        if let ExprKind::Var(name) = &mut expr.kind {
            *name = self.names.look_up(Kind::Variable, *name, expr.loc);
        }
        expr.walk(self)
    }

    fn ty(&mut self, (): ()) {}
}

fn advice(missing: &str) -> Option<&'static str> {
    Some(match missing {
        "it" => "`it` exists only in a `for` that names no variable",
        "print" | "println" | "puts" => "write `printf`",
        "True" | "False" => "write `true` or `false`",
        "len" | "length" | "size" => "to find an array's length, count in a `for` over it",
        _ => return None,
    })
}
