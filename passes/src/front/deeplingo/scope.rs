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

fn check_main(functions: &[Function<Parsed>], report: &mut Report) {
    let Some(main) = functions.iter().find(|function| function.name.stem() == "main") else {
        let similar = closest("main", functions.iter().map(|function| function.name.stem()));
        let similar = functions.iter().find(|function| Some(function.name.stem()) == similar);
        let loc = similar.or(functions.last()).map_or(Loc::new(1, 0..0), |function| function.loc);
        let error = report.add(&codes::NO_MAIN, loc, "the program has no function `main`");
        error.help(if similar.is_some() {
            "did you mean `main`?"
        } else {
            "a program starts at `main() { … }`"
        });
        return;
    };
    if let Some(first) = main.parameters.first() {
        report
            .add(&codes::BAD_MAIN, first.loc, "`main` has no parameters")
            .help("read input with `readi` or `reads`");
    }
}

struct Scope<'a> {
    names: Namespaces<'a>,
    /// Each function's number of parameters, and its place.
    functions: FxHashMap<Name, (usize, Loc)>,
}

impl Scope<'_> {
    fn define_function(&mut self, name: Name, arity: usize, loc: Loc) -> Name {
        if Builtin::named(name).is_some() && self.functions.contains_key(&name) {
            let message = format!("`{name}` is already a function of the library");
            self.names.report.add(&codes::DUPLICATE, loc, message).help("give yours another name");
        }
        let unique = self.names.define_function(name, loc);
        self.functions.insert(unique, (arity, loc));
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
        let (callee, given) =
            (self.names.look_up(Kind::Function, call.callee, call.loc), call.arguments.len());
        if let Some(&(wanted, definition)) =
            self.functions.get(&callee).filter(|(wanted, _)| *wanted != given)
        {
            report_argument_count(callee, definition, wanted, given, call.loc, self.names.report);
        }
        Call { callee, ..call }.walk(self)
    }

    fn label(&mut self, (): ()) {}
}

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
