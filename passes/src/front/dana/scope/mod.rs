//! Gives every definition a name of its own, and points each use at its definition.
//!
//! A name is visible from its definition to the end of its unit, and hides any outer one. Working
//! that out once spares every later pass from doing so. A variable becomes `unit.name`, a unit
//! keeps its name or gains a number, and `decl`, which only served to make a name visible early,
//! goes.
//!
//! ```text
//! def main()                  def main()
//!   var x is int                var main.x is int
//!   def f(x as int)             def f(f.x as int)
//!   { (call writeInteger x) }   { (call library.writeInteger f.x) }
//! ```
//!
//! A name that is taken gains the next number, in the order of the text: `f`, `f.2`, `f.3`.

mod errors;
mod hints;
mod symbol;
mod table;

use dana_ir::dana::*;
use dana_ir::diagnostic::Report;
use dana_ir::syntax::Word;
use dana_ir::{Loc, Name};

use self::symbol::{Kind, Use};
use self::table::SymbolTable;

pub fn scope(program: Program<Parsed>, report: &mut Report) -> Program<Named> {
    let mut table = SymbolTable::new(report);
    for builtin in Builtin::ALL {
        table.predefine(Name::new(builtin.word()), builtin.name());
    }
    // The main unit's name has a scope of its own, so that it may hide one of the library's.
    table.enter(&[]);
    Program { main: Scope { table, loc: Loc::default() }.unit(program.main) }
}

struct Scope<'a> {
    table: SymbolTable<'a>,
    /// The statement or expression that we are in. A call has no place of its own.
    loc: Loc,
}

impl Scope<'_> {
    fn unit(&mut self, Unit { mut header, locals, body }: Unit<Parsed>) -> Unit<Named> {
        // The unit's own name belongs to the scope around it, and comes first so that it can recur.
        let unit = self.table.define_unit(&header);
        header.name = unit;
        self.table.enter(&locals);
        for parameter in &mut header.parameters {
            parameter.name =
                self.table.define_variable(parameter.name, unit, Kind::Parameter, parameter.loc);
        }
        let locals = locals.into_iter().filter_map(|local| self.local(local, unit)).collect();
        let body = self.block(body);
        self.table.leave(unit);
        Unit { header, locals, body }
    }

    fn local(&mut self, local: Local<Parsed>, owner: Name) -> Option<Local<Named>> {
        match local {
            Local::Var(variable) => {
                let name =
                    self.table.define_variable(variable.name, owner, Kind::Variable, variable.loc);
                Some(Local::Var(Variable { name, ..variable }))
            }
            Local::Def(unit) => Some(Local::Def(self.unit(unit))),
            Local::Decl(_, header) => {
                self.table.declare_unit(header);
                None
            }
        }
    }
}

impl Rewrite<Parsed, Named> for Scope<'_> {
    fn stmt(&mut self, stmt: Stmt<Parsed>) -> Stmt<Named> {
        self.loc = stmt.loc;
        stmt.walk(self)
    }

    fn expr(&mut self, mut expr: Expr<Parsed>) -> Expr<Named> {
        self.loc = expr.loc;
        if let ExprKind::Var(name) = &mut expr.kind {
            *name = self.table.look_up(*name, Use::Variable, expr.loc);
        }
        expr.walk(self)
    }

    fn call(&mut self, call: Call<Parsed>) -> Call<Named> {
        let callee = self.table.look_up(call.callee, Use::Call, self.loc);
        Call { callee, ..call }.walk(self)
    }

    /// The names of loops are apart from all others, and are left to `loop-labels`.
    fn label(&mut self, label: Option<Name>) -> Option<Name> {
        label
    }

    fn ty(&mut self, (): ()) {}
}
