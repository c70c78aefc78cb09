//! Where Core's variables live, and how they are read and written.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::outline::Storage;
use crate::core::{Expr, Stage, Visit};
use crate::name::Name;
use crate::run::bytecode::ops::{Address, Code, Op};
use crate::run::image::Cell;
use crate::scalar::Type;

#[derive(Default)]
pub struct Variables {
    /// Every name that stands in an `address`. Putting a namesake in memory as well does no harm.
    addressed: FxHashSet<Name>,
    /// For the function being loaded and those around it, outermost first.
    homes: FxHashMap<Name, Vec<Home>>,
}

#[derive(Clone, Copy)]
enum Home {
    Cell(Type, Cell),
    Memory(Type, Address),
}

impl<'a, S: Stage> Visit<'a, S> for Variables {
    fn expr(&mut self, expr: &'a Expr<S>) {
        if let Expr::Address(_, address) = expr {
            self.addressed.insert(address.name);
        }
        expr.visit_children(self);
    }
}

impl Variables {
    pub fn add(&mut self, name: Name, storage: Storage, code: &mut Code) {
        let home = match storage {
            Storage::Scalar(ty) if !self.addressed.contains(&name) => Home::Cell(ty, code.new_cell()),
            Storage::Scalar(ty) => Home::Memory(ty, code.allocate(storage.bytes())),
            Storage::Array { .. } => Home::Memory(Type::I8, code.allocate(storage.bytes())),
        };
        self.homes.entry(name).or_default().push(home);
    }

    pub fn remove(&mut self, name: Name) {
        self.homes.get_mut(&name).and_then(Vec::pop);
    }

    pub fn type_of(&self, name: Name) -> Type {
        let (Home::Cell(ty, _) | Home::Memory(ty, _)) = self.home(name);
        ty
    }

    /// Gives a copy, since a later operand may change the variable.
    pub fn read(&self, name: Name, code: &mut Code) -> Cell {
        match self.home(name) {
            Home::Cell(_, cell) => code.copy(cell),
            Home::Memory(ty, address) => code.load(ty, address),
        }
    }

    pub fn write(&self, name: Name, value: Cell, code: &mut Code) {
        code.emit(match self.home(name) {
            Home::Cell(_, dest) => Op::Copy { dest, source: value },
            Home::Memory(ty, address) => Op::Store { ty, address, value },
        });
    }

    pub fn address(&self, name: Name) -> Address {
        match self.home(name) {
            Home::Memory(_, address) => address,
            Home::Cell(..) => unreachable!("a variable whose address is taken lives in memory"),
        }
    }

    fn home(&self, name: Name) -> Home {
        *self.homes[&name].last().expect("the verifier has seen that every variable is declared")
    }
}
