//! Gives every declaration a name of its own, and points each use at its declaration.
//!
//! A type or a function is visible in its whole block, and a variable from its declaration on.
//! Either hides any outer name. Working that out once spares every later pass from doing so.
//! Several functions of a block may share a name, and only types can tell them apart, so a call
//! gets the list of them all.
//!
//! ```text
//! var int x = 1                     var int program.x = 1
//! (call f x)                        (call [f, f.2] program.x)
//! function f(int x) { … }           function f(int f.x) { … }
//! function f(char x) { … }          function f.2(char f.2.x) { … }
//! ```

mod hints;
mod kinds;
mod table;

use dana_ir::diagnostic::Report;
use dana_ir::hana::*;
use dana_ir::{Loc, Name};

use self::kinds::Kind;
use self::table::Table;

pub fn scope(program: Program<Parsed>, report: &mut Report) -> Program<Named> {
    let table = Table::new(report);
    program.walk(&mut Scope { table, owner: Name::new(PROGRAM), loc: Loc::default() })
}

struct Scope<'a> {
    table: Table<'a>,
    /// The function that we are in.
    owner: Name,
    /// The call that we are in.
    loc: Loc,
}

impl Rewrite<Parsed, Named> for Scope<'_> {
    fn block(&mut self, block: Block<Parsed>) -> Block<Named> {
        self.table.enter();
        self.rest_of_scope(block)
    }

    fn stmt(&mut self, mut stmt: Stmt<Parsed>) -> Stmt<Named> {
        match stmt.kind {
            StmtKind::Struct(Struct { ref mut fields, .. }) => {
                for field in fields {
                    self.resolve(&mut field.ty, field.loc);
                }
            }
            StmtKind::Loop { header, body, .. } => {
                // The loop's variable shares a scope with the top level of the body.
                self.table.enter();
                let mut header = Box::new(header.walk(self));
                if let LoopHeader::Each { element, .. } = &mut *header {
                    element.name =
                        self.declare_variable(element.name, element.loc, Kind::Parameter);
                }
                let body = self.rest_of_scope(body);
                return Stmt { kind: StmtKind::Loop { label: (), header, body }, loc: stmt.loc };
            }
            _ => {}
        }
        stmt.walk(self)
    }

    /// The variable is in sight in its own initialiser, but not in its type.
    fn variable(&mut self, mut variable: Variable<Parsed>) -> Variable<Named> {
        self.resolve(&mut variable.ty, variable.loc);
        variable.name = self.declare_variable(variable.name, variable.loc, Kind::Variable);
        variable.walk(self)
    }

    fn function(&mut self, Function { mut header, body }: Function<Parsed>) -> Function<Named> {
        if let Some(result) = &mut header.result {
            self.resolve(result, header.loc);
        }
        for parameter in &mut header.parameters {
            self.resolve(&mut parameter.ty, parameter.loc);
        }
        let outer = std::mem::replace(&mut self.owner, header.name);
        self.table.enter();
        for Field { name, loc, .. } in &mut header.parameters {
            *name = self.declare_variable(*name, *loc, Kind::Parameter);
        }
        let body = self.rest_of_scope(body);
        self.owner = outer;
        Function { header, body }
    }

    fn expr(&mut self, mut expr: Expr<Parsed>) -> Expr<Named> {
        match &mut expr.kind {
            ExprKind::Var(name) => *name = self.table.find(*name, Kind::Variable, expr.loc),
            ExprKind::Enum { enumeration: name, .. } => {
                *name = self.table.find(*name, Kind::Type, start_of(expr.loc, *name))
            }
            ExprKind::New { whole: ty, .. } | ExprKind::NewSized { element: ty, .. } => {
                self.resolve(ty, expr.loc)
            }
            _ => {}
        }
        expr.walk(self)
    }

    fn call(&mut self, call: Call<Parsed>) -> Call<Named> {
        self.loc = call.loc;
        call.walk(self)
    }

    fn callee(&mut self, name: Name) -> Overloads {
        let loc = start_of(self.loc, name);
        Overloads { candidates: self.table.find_all(name, Kind::Function, loc) }
    }

    fn label(&mut self, (): ()) {}

    fn ty(&mut self, (): ()) {}
}

impl Scope<'_> {
    /// Fills the innermost scope with the block, types and functions first, and then ends it.
    fn rest_of_scope(&mut self, mut block: Block<Parsed>) -> Block<Named> {
        for stmt in &mut block.statements {
            self.declare_ahead(&mut stmt.kind);
        }
        let block = block.walk(self);
        self.table.leave();
        block
    }

    /// Declares a type or a function. A variable is only announced, and must wait for its turn.
    fn declare_ahead(&mut self, stmt: &mut StmtKind<Parsed>) {
        match stmt {
            StmtKind::Struct(Struct { name, fields, loc }) => {
                let fields = fields.iter().map(|&Field { name, loc, .. }| Identifier { name, loc });
                self.table.members(fields);
                *name = self.table.declare(*name, *name, *loc, Kind::Type);
            }
            StmtKind::Enum(Enum { name, literals, loc }) => {
                self.table.members(literals.iter().copied());
                for literal in literals {
                    self.table.hints.enums.insert(literal.name, *name);
                }
                *name = self.table.declare(*name, *name, *loc, Kind::Type);
            }
            StmtKind::Function(function) => {
                let Header { name, loc, .. } = &mut function.header;
                *name = self.table.declare(*name, *name, *loc, Kind::Function);
            }
            StmtKind::Var(variable) => self.table.announce(variable.name, variable.loc),
            _ => {}
        }
    }

    /// Gives the variable its unique name, `function.name`.
    fn declare_variable(&mut self, name: Name, loc: Loc, kind: Kind) -> Name {
        self.table.declare(name, name.within(self.owner), loc, kind)
    }

    /// `loc` is the place of whatever has the type.
    fn resolve(&mut self, ty: &mut Type, loc: Loc) {
        if let Base::Named(name) = &mut ty.base {
            *name = self.table.find(*name, Kind::Type, loc);
        }
    }
}

/// The place of a name that starts something longer.
fn start_of(whole: Loc, name: Name) -> Loc {
    Loc { end: whole.end.min(whole.start + name.stem().len() as u32), ..whole }
}
