//! Makes globals of the arrays and the shared variables of functions that cannot recur.
//!
//! If a function is never on the stack twice, one fixed place will do for each of its variables.
//! Inner functions then need no static link to find them, an array's address is a constant, and
//! later passes can tell every such variable from every other by its name.
//!
//! ```text
//! function main() {                  global main.total[4]
//!   var total: i32 = 0               function main() {
//!   function add(n: i32) {             function add(n: i32) {
//!     set total = n                      store i32 (global main.total) = n
//!   }                                  }
//! }                                  }
//! ```
//!
//! A global starts as zeros, so a declaration that runs only once need not clear it. A variable that
//! a closure may keep is new each time that it is declared, and so moves only if that happens once.
//!
//! The collector searches the globals, so a function that returns wipes any that may hold an address.

mod census;
mod wipe;

use dana_ir::core::*;
use dana_ir::limits::GLOBALS_SIZE;
use dana_ir::scalar::{Global, Type};
use dana_ir::{Loc, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use self::census::{Census, Variable};
use self::wipe::wiping_on_return;

/// All the globals together stay within this, far from what an instruction can reach.
const ROOM: u64 = GLOBALS_SIZE / 2;

pub fn statics(program: Program<Desugared>) -> Program<Desugared> {
    let census = Census::of(&program);
    let calls = census.call_graph();
    let mut room =
        ROOM.saturating_sub(program.globals.iter().map(|it| u64::from(it.size) + 8).sum());
    let mut names: FxHashSet<Name> = program.globals.iter().map(|global| global.name).collect();
    let (mut homes, mut globals) = (FxHashMap::default(), Vec::new());
    let mut to_wipe: FxHashMap<Name, Vec<Home>> = FxHashMap::default();
    for (&(owner, name), variable) in &census.variables {
        let is_declared_once =
            owner == program.entry && calls.is_never_called(owner) && !variable.is_in_loop;
        let may_outlive =
            variable.users.iter().any(|&user| calls.runs_indirectly[calls.id_of(user)]);
        let is_safe = !calls.may_overlap(owner) && (is_declared_once || !may_outlive);
        let is_useful = variable.ty.is_none() || !variable.users.is_empty();
        if is_safe
            && is_useful
            && let Some(rest) = room.checked_sub(u64::from(variable.size) + 8)
        {
            room = rest;
            let mut global = name.shortened().within(owner);
            while !names.insert(global) {
                global = global.numbered(global.number().max(names.len() as u32) + 1);
            }
            globals.push(Global { name: global, size: variable.size, bytes: Default::default() });
            let home = Home { global, variable, is_declared_once };
            homes.insert((owner, name), home);
            if census.allocates
                && !is_declared_once
                && variable.ty.is_none_or(|ty| ty == Type::ADDRESS)
            {
                to_wipe.entry(owner).or_default().push(home);
            }
        }
    }
    let mut program =
        program.walk(&mut Statics { census: &census, homes, to_wipe, nest: Vec::new() });
    program.globals.extend(globals);
    program
}

#[derive(Clone, Copy)]
struct Home<'a> {
    global: Name,
    variable: &'a Variable,
    is_declared_once: bool,
}

impl Home<'_> {
    fn store(self, value: Expr<Desugared>, loc: Loc) -> Stmt<Desugared> {
        let ty = self.variable.ty.expect("only a scalar is given a value");
        Stmt::Store { ty, address: Expr::Global(self.global), value, loc }
    }

    fn wipe(self, loc: Loc) -> Stmt<Desugared> {
        match self.variable.ty {
            Some(_) => self.store(Expr::Int(0), loc),
            None => Stmt::clear(Expr::Global(self.global), self.variable.size, loc),
        }
    }
}

struct Statics<'a> {
    census: &'a Census,
    homes: FxHashMap<(Name, Name), Home<'a>>,
    /// By their owner.
    to_wipe: FxHashMap<Name, Vec<Home<'a>>>,
    /// The functions that we are in, outermost first.
    nest: Vec<Name>,
}

impl<'a> Statics<'a> {
    fn home(&self, name: Name) -> Option<Home<'a>> {
        self.homes.get(&(self.census.owner(name, &self.nest)?, name)).copied()
    }
}

impl Rewrite<Desugared, Desugared> for Statics<'_> {
    fn function(&mut self, function: Function<Desugared>) -> Function<Desugared> {
        self.nest.push(function.name);
        let mut function = function.walk(self);
        let arrive =
            |it: &Parameter| Some(self.home(it.name)?.store(Expr::Var(it.name), function.loc));
        function.body.statements.splice(0..0, function.parameters.iter().filter_map(arrive));
        self.nest.pop();
        match self.to_wipe.get(&function.name) {
            Some(homes) => wiping_on_return(function, homes),
            None => function,
        }
    }

    fn stmt(&mut self, stmt: Stmt<Desugared>) -> Stmt<Desugared> {
        let home = match stmt {
            Stmt::Var { name, .. }
            | Stmt::Set { name, .. }
            | Stmt::Array(_, Array { name, .. }) => self.home(name),
            _ => None,
        };
        match (stmt, home) {
            (Stmt::Var { value: Expr::Int(0), .. } | Stmt::Array(..), Some(home))
                if home.is_declared_once =>
            {
                Stmt::block([])
            }
            (Stmt::Var { value, loc, .. } | Stmt::Set { value, loc, .. }, Some(home)) => {
                home.store(self.expr(value), loc)
            }
            (Stmt::Array(_, array), Some(home)) => {
                Stmt::clear(Expr::Global(home.global), array.size, array.loc)
            }
            (other, _) => other.walk(self),
        }
    }

    fn expr(&mut self, expr: Expr<Desugared>) -> Expr<Desugared> {
        match expr {
            Expr::Var(name)
                if let Some(Home { global, variable: &Variable { ty: Some(ty), .. }, .. }) =
                    self.home(name) =>
            {
                Expr::load(ty, Expr::Global(global))
            }
            Expr::Address(_, AddressOf { name }) if let Some(home) = self.home(name) => {
                Expr::Global(home.global)
            }
            other => other.walk(self),
        }
    }
}
