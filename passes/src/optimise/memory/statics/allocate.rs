//! Chooses the variables that become globals, and names those globals.

use dana_ir::core::*;
use dana_ir::limits::GLOBALS_SIZE;
use dana_ir::scalar::Type;
use dana_ir::{IndexMap, Loc, Name};
use rustc_hash::FxHashSet;

use super::census::{Census, VariableId};

/// All the globals together stay within this, far from what an instruction can reach.
const ROOM: u64 = GLOBALS_SIZE / 2;

/// A variable that has been given a global.
#[derive(Clone, Copy)]
pub struct Static {
    pub global: Name,
    /// None for an array.
    pub ty: Option<Type>,
    pub size: u32,
    pub is_declared_once: bool,
}

pub type Statics = IndexMap<VariableId, Static>;

pub fn allocate(program: &Program<Desugared>, census: &Census) -> Statics {
    let calls = census.call_graph();
    let mut used: u64 = program.globals.iter().map(|global| with_padding(global.size)).sum();
    let mut names: FxHashSet<Name> = program.globals.iter().map(|global| global.name).collect();
    let mut statics = Statics::default();
    for (&id, variable) in &census.variables {
        let owner_runs_once = id.owner == program.entry && calls.is_never_called(id.owner);
        let is_declared_once = owner_runs_once && !variable.is_in_loop;
        let may_escape =
            variable.users.iter().any(|&user| calls.runs_indirectly[calls.id_of(user)]);
        let is_safe = !calls.may_overlap(id.owner) && (is_declared_once || !may_escape);
        // A scalar that no inner function uses is better off in a register.
        let is_useful = variable.ty.is_none() || !variable.users.is_empty();
        let fits = used + with_padding(variable.size) <= ROOM;
        if is_safe && is_useful && fits {
            used += with_padding(variable.size);
            let global = new_name(id, &mut names);
            statics.insert(
                id,
                Static { global, ty: variable.ty, size: variable.size, is_declared_once },
            );
        }
    }
    statics
}

/// The most room that a global of that size can take, once it is aligned.
fn with_padding(size: u32) -> u64 {
    u64::from(size) + 8
}

/// Such as `main.total`, with a number if that is taken.
fn new_name(variable: VariableId, taken: &mut FxHashSet<Name>) -> Name {
    let mut name = variable.name.shortened().within(variable.owner);
    while taken.contains(&name) {
        name = name.numbered(name.number().max(taken.len() as u32) + 1);
    }
    taken.insert(name);
    name
}

impl Static {
    pub fn store(self, value: Expr<Desugared>, loc: Loc) -> Stmt<Desugared> {
        let ty = self.ty.expect("only a scalar is given a value");
        Stmt::Store { ty, address: Expr::Global(self.global), value, loc }
    }

    pub fn set_to_zero(self, loc: Loc) -> Stmt<Desugared> {
        match self.ty {
            Some(_) => self.store(Expr::Int(0), loc),
            None => Stmt::clear(Expr::Global(self.global), self.size, loc),
        }
    }

    pub fn may_hold_address(self) -> bool {
        matches!(self.ty, None | Some(Type::ADDRESS))
    }
}
