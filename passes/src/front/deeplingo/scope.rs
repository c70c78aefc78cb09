//! Gives every variable a name of its own, and checks that each use and each call has a definition.
//!
//! Globals and functions are visible everywhere, so they are all defined before any body is read. A
//! function's own variables hide globals. A variable becomes `function.name` or `global.name`, and
//! no later pass has to know about hiding.
//!
//! ```text
//! globals(n, total)                    globals(global.n, global.total)
//! function count(n) {                  function count(count.n) {
//!   set total = (+ total n)              set global.total = (+ global.total count.n)
//! }                                    }
//! ```

use dana_ir::deeplingo::*;
use dana_ir::diagnostic::Report;
use dana_ir::syntax::Word;
use dana_ir::{Loc, Name};
use rustc_hash::FxHashMap;

use crate::front::shared::codes;
use crate::front::shared::namespaces::{Kind, Namespaces};
use crate::front::shared::scopes::report_argument_count;
use crate::front::shared::suggest::closest;

pub fn scope(mut program: Program<Parsed>, report: &mut Report) -> Program<Named> {
    check_main(&program.functions, report);
    let mut scope =
        Scope { names: Namespaces::new(advice, report), functions: FxHashMap::default() };
    for builtin in Builtin::ALL {
        scope.define_function(Name::new(builtin.word()), builtin.arity(), Loc::default());
    }
    scope.names.enter([]);
    scope.define_variables(&mut program.globals, Name::new("global"));
    for function in &mut program.functions {
        function.name =
            scope.define_function(function.name, function.parameters.len(), function.loc);
    }
    scope.names.mention(Kind::Function, Name::new("main"));
    let program = program.walk(&mut scope);
    scope.names.leave();
    program
}

/// A program starts at `main`, which has no parameters.
fn check_main(functions: &[Function<Parsed>], report: &mut Report) {
    let named = |name| functions.iter().find(|function| function.name.stem() == name);
    if let Some(main) = named("main") {
        if let Some(first) = main.parameters.first() {
            let error = report.add(&codes::BAD_MAIN, first.loc, "`main` has no parameters");
            error.help("read input with `readi` or `reads`");
        }
        return;
    }
    let message = "the program has no function `main`";
    let names = functions.iter().map(|function| function.name.stem());
    if let Some(misspelt) = closest("main", names).and_then(named) {
        report.add(&codes::NO_MAIN, misspelt.loc, message).help("did you mean `main`?");
    } else {
        let loc = functions.last().map_or(Loc::new(1, 0..0), |last| last.loc);
        report.add(&codes::NO_MAIN, loc, message).help("a program starts at `main() { … }`");
    }
}

struct Scope<'a> {
    names: Namespaces<'a>,
    functions: FxHashMap<Name, Signature>,
}

/// What it takes to check a call of a function.
#[derive(Clone, Copy)]
struct Signature {
    arity: usize,
    loc: Loc,
}

impl Scope<'_> {
    fn define_function(&mut self, name: Name, arity: usize, loc: Loc) -> Name {
        if Builtin::named(name).is_some() && self.functions.contains_key(&name) {
            let message = format!("`{name}` is already a function of the library");
            self.names.report.add(&codes::DUPLICATE, loc, message).help("give yours another name");
        }
        let unique = self.names.define_function(name, loc);
        self.functions.insert(unique, Signature { arity, loc });
        unique
    }

    fn define_variables(&mut self, variables: &mut [Variable], owner: Name) {
        for Variable { name, loc } in variables {
            *name = self.names.define_variable(*name, owner, *loc);
        }
    }
}

impl Rewrite<Parsed, Named> for Scope<'_> {
    fn function(&mut self, mut function: Function<Parsed>) -> Function<Named> {
        self.names.enter([]);
        for Variable { name, loc } in &mut function.parameters {
            *name = self.names.define_parameter(*name, function.name, *loc);
        }
        self.define_variables(&mut function.locals, function.name);
        let function = function.walk(self);
        self.names.leave();
        function
    }

    fn stmt(&mut self, mut stmt: Stmt<Parsed>) -> Stmt<Named> {
        if let Stmt::Assign { name, loc, .. } = &mut stmt {
            *name = self.names.look_up(Kind::Variable, *name, *loc);
        }
        stmt.walk(self)
    }

    fn expr(&mut self, expr: Expr<Parsed>) -> Expr<Named> {
        match expr {
            Expr::Var(name, loc) => Expr::Var(self.names.look_up(Kind::Variable, name, loc), loc),
            _ => expr.walk(self),
        }
    }

    fn call(&mut self, call: Call<Parsed>) -> Call<Named> {
        let callee = self.names.look_up(Kind::Function, call.callee, call.loc);
        let given = call.arguments.len();
        if let Some(&Signature { arity, loc }) = self.functions.get(&callee)
            && arity != given
        {
            report_argument_count(callee, loc, arity, given, call.loc, self.names.report);
        }
        Call { callee, ..call }.walk(self)
    }

    fn label(&mut self, (): ()) {}
}

/// What to tell someone who uses a name that they know from another language.
fn advice(missing: &str) -> Option<&'static str> {
    Some(match missing {
        "true" | "false" => "42 is true, and every other number is false",
        "print" | "printf" | "puts" => {
            "`printi` writes a number, `printc` a character and `prints` a string"
        }
        "len" | "length" | "strlen" => "`size` gives the length of a list or a string",
        _ => return None,
    })
}
