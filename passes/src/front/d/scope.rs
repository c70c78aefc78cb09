//! Gives every variable and function a name of its own, and points each use at its declaration.
//!
//! A variable is visible from the end of its declaration to the end of its body, and hides any
//! outer one. Only a function literal can already see the variable that it initialises, so that it
//! can recur. A variable becomes `function.name`, and a function is named after the place where it
//! is first put.
//!
//! ```text
//! var x := 1                    var main.x := 1
//! var f := (func(x) {           var main.f := (func f(f.x) {
//!   var x := (call f x)           var f.x.2 := (call main.f f.x)
//! })                            })
//! ```

use std::mem;

use dana_ir::Name;
use dana_ir::d::*;
use dana_ir::diagnostic::Report;

use crate::front::shared::distinct::DistinctNames;
use crate::front::shared::namespaces::{Kind, Namespaces};
use crate::unique::UniqueNames;

pub fn scope(program: Program<Parsed>, report: &mut Report) -> Program<Named> {
    let mut names = Namespaces::new(advice, report);
    let mut titles = UniqueNames::default();
    names.last_advice =
        Some("a variable must first be declared with `var`, which need not give it a value");
    let owner = titles.claim(Name::new(MAIN));
    Program { body: Scope { names, titles, owner, title: None }.block(program.body) }
}

struct Scope<'a> {
    names: Namespaces<'a>,
    /// The names that have been given to functions.
    titles: UniqueNames,
    /// The function that we are in.
    owner: Name,
    /// A name for the function literal that comes next.
    title: Option<Name>,
}

impl Rewrite<Parsed, Named> for Scope<'_> {
    fn block(&mut self, block: Block<Parsed>) -> Block<Named> {
        let declared = block.statements.iter().filter_map(|stmt| match stmt.kind {
            StmtKind::Var { variable, .. } => Some((variable.name, variable.loc)),
            _ => None,
        });
        self.names.enter(declared);
        let block = block.walk(self);
        self.names.leave();
        block
    }

    fn stmt(&mut self, stmt: Stmt<Parsed>) -> Stmt<Named> {
        let kind = match stmt.kind {
            StmtKind::Var { variable, value } if value.is_function_literal() => {
                let declared = self.variable(variable);
                let value = self.stored_in(Some(variable.name), value);
                StmtKind::Var { variable: declared, value }
            }
            StmtKind::Var { variable, value } => {
                let value = self.stored_in(Some(variable.name), value);
                StmtKind::Var { variable: self.variable(variable), value }
            }
            StmtKind::Assign { target, value } => {
                let name = match target.kind {
                    ExprKind::Var(name) | ExprKind::Field { field: Field::Name(name), .. } => {
                        Some(name)
                    }
                    _ => None,
                };
                let target = Box::new(self.expr(*target));
                StmtKind::Assign { target, value: Box::new(self.stored_in(name, *value)) }
            }
            kind @ StmtKind::Loop { .. } => self.within(|scope| kind.walk(scope)),
            kind => kind.walk(self),
        };
        Stmt { kind, loc: stmt.loc }
    }

    /// The loop's variable comes after its expressions, which cannot see it.
    fn header(&mut self, header: Header<Parsed>) -> Header<Named> {
        let mut header = header.walk(self);
        if let Header::Range { variable, .. } | Header::Elements { variable, .. } = &mut header {
            *variable = variable.map(|variable| self.parameter(variable));
        }
        header
    }

    fn expr(&mut self, expr: Expr<Parsed>) -> Expr<Named> {
        let kind = match expr.kind {
            ExprKind::Var(name) => {
                ExprKind::Var(self.names.look_up(Kind::Variable, name, expr.loc))
            }
            ExprKind::Tuple(elements) => ExprKind::Tuple(self.tuple(elements)),
            kind => kind.walk(self),
        };
        Expr { kind, loc: expr.loc }
    }

    /// The parameters have a scope of their own, so the body may hide them.
    fn function(&mut self, function: Function<Parsed>) -> Function<Named> {
        let title = self.title(());
        let outer = mem::replace(&mut self.owner, title);
        let function = self.within(|scope| {
            let parameters = function.parameters.into_iter();
            let parameters = parameters.map(|parameter| scope.parameter(parameter)).collect();
            Function { title, parameters, body: scope.block(function.body) }
        });
        self.owner = outer;
        function
    }

    /// A function's name. One with a dot, or just `_`, could be confused with those that we make
    /// up.
    fn title(&mut self, (): ()) -> Name {
        let wanted = match self.title.take() {
            Some(title) if title.stem() != "_" && !title.stem().contains('.') => title,
            _ => Name::new("anonymous"),
        };
        self.titles.claim(wanted)
    }

    fn label(&mut self, (): ()) {}
}

impl Scope<'_> {
    /// Does something in a scope of its own.
    fn within<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.names.enter([]);
        let result = inside(self);
        self.names.leave();
        result
    }

    fn variable(&mut self, Variable { name, loc }: Variable) -> Variable {
        Variable { name: self.names.define_variable(name, self.owner, loc), loc }
    }

    /// Like a loop's variable, it need not be used.
    fn parameter(&mut self, Variable { name, loc }: Variable) -> Variable {
        Variable { name: self.names.define_parameter(name, self.owner, loc), loc }
    }

    /// A value on its way into the variable or the element of that name.
    fn stored_in(&mut self, name: Option<Name>, value: Expr<Parsed>) -> Expr<Named> {
        self.title = if value.is_function_literal() { name } else { None };
        self.expr(value)
    }

    fn tuple(&mut self, elements: Vec<Element<Parsed>>) -> Vec<Element<Named>> {
        let mut names = DistinctNames::default();
        let mut resolved = Vec::new();
        for Element { name, value, loc } in elements {
            if let Some(name) = name {
                names.add(name, loc, self.names.report);
            }
            resolved.push(Element { name, value: self.stored_in(name, value), loc });
        }
        resolved
    }
}

/// What to tell someone who uses a name that they know from another language.
fn advice(missing: &str) -> Option<&'static str> {
    Some(match missing {
        "null" | "nil" | "None" | "empty" | "undefined" => {
            "the absence of a value is written `none`"
        }
        "True" | "False" => "the booleans are `true` and `false`",
        "println" | "printf" | "write" | "puts" => {
            "write `print a, b`, and end a line with `\"\\n\"`"
        }
        "len" | "length" | "input" | "str" | "range" | "abs" | "sqrt" => {
            "D has no built-in functions"
        }
        _ => return None,
    })
}
