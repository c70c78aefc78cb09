//! Gives every declaration a name of its own, and points each use at its declaration.
//!
//! A type or a function is visible in its whole block, and a variable from its declaration on. Either
//! hides any outer name. Working that out once spares every later pass from doing so. Several functions
//! of a block may share a name, and only types can tell them apart, so a call gets the list of them all.
//!
//! ```text
//! var int x = 1                     var int program.x = 1
//! (call f x)                        (call [f, f.2] program.x)
//! function f(int x) { … }           function f(int f.x) { … }
//! function f(char x) { … }          function f.2(char f.2.x) { … }
//! ```

mod hints;
mod table;

use dana_ir::diagnostic::Report;
use dana_ir::hana::*;
use dana_ir::{Loc, Name};

use self::table::{Kind, Table};

pub fn scope(program: Program<Parsed>, report: &mut Report) -> Program<Named> {
    program.walk(&mut Scope {
        table: Table::new(report),
        owner: Name::new(PROGRAM),
        loc: Loc::default(),
    })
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
                fields.iter_mut().for_each(|field| self.resolve(&mut field.ty, field.loc));
            }
            StmtKind::Loop { header, body, .. } => {
                // The loop's variable shares a scope with the top level of the body.
                self.table.enter();
                let mut header = Box::new(header.walk(self));
                if let LoopHeader::Each { element, .. } = &mut *header {
                    element.name =
                        self.table.declare(element.name.within(self.owner), *element, Kind::Given);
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
        let Variable { name, loc, .. } = variable;
        self.resolve(&mut variable.ty, loc);
        variable.name =
            self.table.declare(name.within(self.owner), Identifier { name, loc }, Kind::Variable);
        variable.walk(self)
    }

    fn function(&mut self, Function { mut header, body }: Function<Parsed>) -> Function<Named> {
        header.result.iter_mut().for_each(|ty| self.resolve(ty, header.loc));
        header
            .parameters
            .iter_mut()
            .for_each(|parameter| self.resolve(&mut parameter.ty, parameter.loc));
        self.table.enter();
        for Field { name, loc, .. } in &mut header.parameters {
            *name = self.table.declare(
                name.within(header.name),
                Identifier { name: *name, loc: *loc },
                Kind::Given,
            );
        }
        let outer = std::mem::replace(&mut self.owner, header.name);
        let body = self.rest_of_scope(body);
        self.owner = outer;
        Function { header, body }
    }

    fn expr(&mut self, mut expr: Expr<Parsed>) -> Expr<Named> {
        match &mut expr.kind {
            ExprKind::Var(name) => *name = self.table.find(*name, Kind::Variable, expr.loc)[0],
            ExprKind::Enum { enumeration: ty, .. } => {
                *ty = self.table.find(*ty, Kind::Type, start_of(expr.loc, *ty))[0]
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
        Overloads { candidates: self.table.find(name, Kind::Function, start_of(self.loc, name)) }
    }

    fn label(&mut self, (): ()) {}

    fn ty(&mut self, (): ()) {}
}

impl Scope<'_> {
    /// Fills the innermost scope with the block, types and functions first, and then ends it.
    fn rest_of_scope(&mut self, mut block: Block<Parsed>) -> Block<Named> {
        for stmt in &mut block.statements {
            let (name, loc, kind) = match &mut stmt.kind {
                StmtKind::Struct(Struct { name, fields, loc }) => {
                    self.table.members(
                        fields.iter().map(|&Field { name, loc, .. }| Identifier { name, loc }),
                    );
                    (name, *loc, Kind::Type)
                }
                StmtKind::Enum(Enum { name, literals, loc }) => {
                    self.table.members(literals.iter().copied());
                    self.table
                        .hints
                        .enums
                        .extend(literals.iter().map(|literal| (literal.name, *name)));
                    (name, *loc, Kind::Type)
                }
                StmtKind::Function(function) => {
                    (&mut function.header.name, function.header.loc, Kind::Function)
                }
                StmtKind::Var(variable) => {
                    self.table.announce(variable.name, variable.loc);
                    continue;
                }
                _ => continue,
            };
            *name = self.table.declare(*name, Identifier { name: *name, loc }, kind);
        }
        let block = block.walk(self);
        self.table.leave();
        block
    }

    /// `loc` is the place of whatever has the type.
    fn resolve(&mut self, ty: &mut Type, loc: Loc) {
        if let Base::Named(name) = &mut ty.base {
            *name = self.table.find(*name, Kind::Type, loc)[0];
        }
    }
}

/// The place of a name that starts something longer.
fn start_of(whole: Loc, name: Name) -> Loc {
    Loc { end: whole.end.min(whole.start + name.stem().len() as u32), ..whole }
}
