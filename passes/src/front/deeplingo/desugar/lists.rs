//! Lists. A program knows a list by its handle, which is an index into a table of records.
//!
//! `size`, `get` and `set` are what inner loops are made of, so they are written out in place,
//! where an optimiser can see them. The runtime's `lists` has the layout.

use dana_ir::core::{Comparison, Guard};
use dana_ir::scalar::{Relation, Type};
use dana_ir::{Fault, Loc, Routine, list_record};

use super::context::{Desugar, Expr, INT, Stmt, list_table};

impl Desugar {
    pub fn size(&mut self, arguments: Vec<Expr>, steps: &mut Vec<Stmt>, loc: Loc) -> Expr {
        let [handle] = self.evaluate(["handle"], arguments, steps, loc);
        length(self.checked_record(handle, steps, loc))
    }

    pub fn get(&mut self, arguments: Vec<Expr>, steps: &mut Vec<Stmt>, loc: Loc) -> Expr {
        let [handle, index] = self.evaluate(["handle", "index"], arguments, steps, loc);
        let record = self.checked_record(handle, steps, loc);
        Expr::load(INT, checked_item(record, index, loc))
    }

    pub fn set(&mut self, arguments: Vec<Expr>, steps: &mut Vec<Stmt>, loc: Loc) -> Expr {
        let [handle, index, value] =
            self.evaluate(["handle", "index", "value"], arguments, steps, loc);
        let record = self.checked_record(handle, steps, loc);
        steps.push(Stmt::Store { ty: INT, address: checked_item(record, index, loc), value, loc });
        Expr::Int(0)
    }

    /// Puts each argument in a temporary. They all come before the list is looked at, since a call
    /// among them may make the list grow, and so move it.
    fn evaluate<const N: usize>(
        &mut self,
        purposes: [&str; N],
        arguments: Vec<Expr>,
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) -> [Expr; N] {
        let mut arguments = arguments.into_iter();
        purposes.map(|purpose| {
            let argument = arguments.next().expect("`scope` has counted the arguments");
            self.temporaries.hold(purpose, INT, argument, steps, loc)
        })
    }

    /// The address of the handle's record. The program stops if there is no such list.
    fn checked_record(&mut self, handle: Expr, steps: &mut Vec<Stmt>, loc: Loc) -> Expr {
        let list_count = length(Expr::Global(list_table()));
        let exists = Comparison::new(Relation::Below, INT, handle.clone(), list_count);
        steps.push(Stmt::check(exists, Fault::BadHandle, loc));
        self.temporaries.hold("list", Type::ADDRESS, record(handle), steps, loc)
    }

    /// A new list each time: a copy of the constant items, into which the others are then stored.
    /// Those are computed first, so that lists made on the way get the earlier handles.
    pub fn list_literal(&mut self, values: Vec<Expr>, loc: Loc) -> Expr {
        let mut steps = Vec::new();
        let values: Vec<Expr> = values
            .into_iter()
            .map(|value| self.temporaries.hold("item", INT, value, &mut steps, loc))
            .collect();
        let constants = self.literals.constant(values.iter().flat_map(constant_bytes).collect());
        let arguments = vec![Expr::Global(list_table()), constants, Expr::Int(values.len() as i64)];
        let copy = Expr::library(Routine::ListFrom, arguments, loc);
        if values.iter().all(is_constant) {
            return Expr::after(steps, copy);
        }

        let handle = self.temporaries.hold("handle", INT, copy, &mut steps, loc);
        let first = items(record(handle.clone()));
        let first = self.temporaries.hold("items", Type::ADDRESS, first, &mut steps, loc);
        for (index, value) in (0..).zip(values) {
            if !is_constant(&value) {
                let address = Expr::element(INT.bytes(), first.clone(), Expr::Int(index));
                steps.push(Stmt::Store { ty: INT, address, value, loc });
            }
        }
        Expr::after(steps, handle)
    }
}

/// An item as it lies in memory. One that is yet to be computed is zero for now.
fn constant_bytes(item: &Expr) -> [u8; 4] {
    match *item {
        Expr::Int(constant) => (constant as i32).to_le_bytes(),
        _ => [0; 4],
    }
}

fn is_constant(item: &Expr) -> bool {
    matches!(item, Expr::Int(_))
}

/// The address of an item. The program stops if the index is out of bounds.
fn checked_item(record: Expr, index: Expr, loc: Loc) -> Expr {
    let length = length(record.clone());
    let index = Expr::guard(Guard::InBounds { ty: INT, index, length, loc });
    Expr::element(INT.bytes(), items(record), index)
}

/// The address of the record that a valid handle stands for.
fn record(handle: Expr) -> Expr {
    Expr::element(list_record::SIZE as u32, items(Expr::Global(list_table())), handle)
}

fn items(record: Expr) -> Expr {
    Expr::load(Type::ADDRESS, record.offset(list_record::ITEMS as i64))
}

fn length(record: Expr) -> Expr {
    Expr::load(INT, record.offset(list_record::LENGTH as i64))
}
