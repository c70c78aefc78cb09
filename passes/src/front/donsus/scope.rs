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
use crate::front::shared::distinct::DistinctNames;
use crate::front::shared::namespaces::{Kind, Namespaces, unknown};

pub fn scope(program: Program<Parsed>, report: &mut Report) -> Program<Named> {
    let names = Namespaces::new(advice, report);
    program.walk(&mut Scope { names, owner: Name::new("global"), undefined: FxHashMap::default() })
}

struct Scope<'a> {
    names: Namespaces<'a>,
    /// The function that we are in.
    owner: Name,
    /// The functions that have a prototype and nothing more, each with the place of that prototype.
    undefined: FxHashMap<Name, Loc>,
}

impl Rewrite<Parsed, Named> for Scope<'_> {
    fn function(&mut self, Function { mut header, body }: Function<Parsed>) -> Function<Named> {
        let outer = std::mem::replace(&mut self.owner, header.name);
        self.enter(&body);
        for Variable { name, loc, .. } in &mut header.parameters {
            *name = self.names.define_parameter(*name, self.owner, *loc);
        }
        let body = self.rest_of_scope(body);
        self.owner = outer;
        Function { header, body }
    }

    fn block(&mut self, block: Block<Parsed>) -> Block<Named> {
        self.enter(&block);
        self.rest_of_scope(block)
    }

    fn stmt(&mut self, stmt: Stmt<Parsed>) -> Stmt<Named> {
        match stmt {
            Stmt::Var { variable, value } => {
                let value = value.map(|value| self.expr(value));
                let name = self.names.define_variable(variable.name, self.owner, variable.loc);
                Stmt::Var { variable: Variable { name, ..variable }, value }
            }
            Stmt::For { name, over, last, body, loc } => {
                let over = Box::new(self.expr(*over));
                let last = last.map(|last| Box::new(self.expr(*last)));
                self.enter(&body);
                let name = self.names.define_parameter(name, self.owner, loc);
                Stmt::For { name, over, last, body: self.rest_of_scope(body), loc }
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

impl Scope<'_> {
    /// Opens the block's scope, which a function's parameters or a loop's variable may then join.
    fn enter(&mut self, block: &Block<Parsed>) {
        let variables = block.statements.iter().filter_map(|stmt| match stmt {
            Stmt::Var { variable, .. } => Some((variable.name, variable.loc)),
            _ => None,
        });
        self.names.enter(variables);
    }

    /// Fills the innermost scope with the block, functions first, and then ends it.
    fn rest_of_scope(&mut self, mut block: Block<Parsed>) -> Block<Named> {
        self.define_functions(&mut block);
        let mut block = block.walk(self);
        block.statements.retain(|stmt| !is_empty_block(stmt));
        self.names.leave();
        block
    }

    /// Each function may have one prototype, which comes before it.
    fn define_functions(&mut self, block: &mut Block<Parsed>) {
        let mut prototypes = FxHashMap::default();
        for stmt in &mut block.statements {
            match stmt {
                Stmt::Prototype(_, header) => {
                    let unique = self.names.define_function(header.name, header.loc);
                    self.undefined.insert(unique, header.loc);
                    prototypes.insert(header.name, Prototype { unique, header });
                }
                Stmt::Def(Function { header, .. }) => match prototypes.remove(&header.name) {
                    Some(Prototype { unique, header: promised }) => {
                        self.compare(header, promised);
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
        let types = |header: &Header| -> Vec<Type> {
            header.parameters.iter().map(|parameter| parameter.ty).collect()
        };
        if header.result != prototype.result || types(header) != types(prototype) {
            let message = format!("`{}` does not match its prototype", header.name);
            let error = self.names.report.add(&codes::BROKEN_DECLARATION, header.loc, message);
            error
                .related(prototype.loc, "the prototype")
                .help("the parameters' types and the result's must be the same");
        }
    }
}

/// A prototype whose function has not come yet.
struct Prototype<'a> {
    unique: Name,
    header: &'a Header,
}

/// A prototype leaves an empty block, which the block around it drops.
impl Lower<Header> for Scope<'_> {
    type Into = Stmt<Named>;

    fn lower(&mut self, prototype: Header) -> Stmt<Named> {
        let mut parameters = DistinctNames::default();
        for Variable { name, loc, .. } in prototype.parameters {
            parameters.add(name, loc, self.names.report);
        }
        Stmt::Block { body: Block { statements: Vec::new() }, loc: prototype.loc }
    }
}

fn is_empty_block(stmt: &Stmt<Named>) -> bool {
    matches!(stmt, Stmt::Block { body, .. } if body.statements.is_empty())
}

/// What to tell someone who uses a name that they know from another language.
fn advice(missing: &str) -> Option<&'static str> {
    Some(match missing {
        "it" => "`it` exists only in a `for` that names no variable",
        "print" | "println" | "puts" => "write `printf`",
        "True" | "False" => "write `true` or `false`",
        "len" | "length" | "size" => "to find an array's length, count in a `for` over it",
        _ => return None,
    })
}
