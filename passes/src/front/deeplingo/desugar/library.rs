//! The library's functions, and list literals.
//!
//! Most are one call of a routine. `size`, `get` and `set` are what inner loops are made of, so they
//! are written out in place, where an optimiser can see them. The runtime's `lists` has the layout.

use dana_ir::core::{Comparison, Guard};
use dana_ir::deeplingo::Builtin;
use dana_ir::scalar::{Conversion, Relation, Type};
use dana_ir::{Fault, Loc, Routine, list_record};

use super::context::{Desugar, Expr, INT, Stmt, list_table};

impl Desugar {
    pub fn builtin(
        &mut self,
        builtin: Builtin,
        mut arguments: Vec<Expr>,
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) -> Expr {
        let with_table =
            |arguments| std::iter::once(Expr::Global(list_table())).chain(arguments).collect();
        let (routine, arguments) = match builtin {
            Builtin::Printi => (
                Routine::WriteInt,
                vec![Expr::convert(Conversion::SignExtend, INT, Type::I64, arguments.remove(0))],
            ),
            Builtin::Printc => (Routine::WriteCodePoint, arguments),
            Builtin::Prints => (Routine::WriteList, with_table(arguments)),
            Builtin::Println => (Routine::WriteByte, vec![Expr::Int(b'\n'.into())]),
            Builtin::Readi => (Routine::ReadIntLine, arguments),
            Builtin::Reads => (Routine::ReadList, with_table(arguments)),
            Builtin::New => (Routine::ListNew, with_table(arguments)),
            Builtin::Add => (Routine::ListAdd, with_table(arguments)),
            Builtin::Size | Builtin::Get | Builtin::Set => {
                return self.access(arguments, steps, loc);
            }
        };
        if routine.result().is_some() {
            return Expr::library(routine, arguments, loc);
        }
        steps.push(Stmt::library(routine, arguments, loc));
        Expr::Int(0)
    }

    /// `size(handle)`, `get(handle, index)` or `set(handle, index, value)`. The arguments come first,
    /// since a call among them may make the list grow, and so move it.
    fn access(&mut self, arguments: Vec<Expr>, steps: &mut Vec<Stmt>, loc: Loc) -> Expr {
        let named = ["handle", "index", "value"].into_iter().zip(arguments);
        let mut held: Vec<_> =
            named.map(|(name, it)| self.temporaries.hold(name, INT, it, steps, loc)).collect();
        let handle = held.remove(0);
        let exists = Comparison::new(
            Relation::Below,
            INT,
            handle.clone(),
            length(Expr::Global(list_table())),
        );
        steps.push(Stmt::check(exists, Fault::BadHandle, loc));
        let list = self.temporaries.hold("list", Type::ADDRESS, record(handle), steps, loc);

        let mut held = held.into_iter();
        let Some(index) = held.next() else { return length(list) };
        let index =
            Expr::guard(Guard::InBounds { ty: INT, index, length: length(list.clone()), loc });
        let address = Expr::element(INT.bytes(), items(list), index);
        let Some(value) = held.next() else { return Expr::load(INT, address) };
        steps.push(Stmt::Store { ty: INT, address, value, loc });
        Expr::Int(0)
    }

    /// A new list each time: a copy of the constant items, into which the others are then stored.
    /// Those are computed first, so that lists made on the way get the earlier handles.
    pub fn list_literal(&mut self, values: Vec<Expr>, loc: Loc) -> Expr {
        let (mut steps, mut constants, mut computed) = (Vec::new(), Vec::new(), Vec::new());
        let count = Expr::Int(values.len() as i64);
        for (index, value) in (0..).zip(values) {
            let value = self.temporaries.hold("item", INT, value, &mut steps, loc);
            constants.extend(if let Expr::Int(constant) = value {
                (constant as i32).to_le_bytes()
            } else {
                [0; 4]
            });
            computed.extend(matches!(value, Expr::Var(_)).then_some((Expr::Int(index), value)));
        }
        let arguments = vec![Expr::Global(list_table()), self.literals.constant(constants), count];
        let mut handle = Expr::library(Routine::ListFrom, arguments, loc);
        if !computed.is_empty() {
            handle = self.temporaries.hold("handle", INT, handle, &mut steps, loc);
            let first = self.temporaries.hold(
                "items",
                Type::ADDRESS,
                items(record(handle.clone())),
                &mut steps,
                loc,
            );
            for (index, value) in computed {
                steps.push(Stmt::Store {
                    ty: INT,
                    address: Expr::element(INT.bytes(), first.clone(), index),
                    value,
                    loc,
                });
            }
        }
        Expr::after(steps, handle)
    }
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
