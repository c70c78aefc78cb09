//! The library's functions. Most are one call of a routine of the runtime.

use dana_ir::deeplingo::Builtin;
use dana_ir::scalar::{Conversion, Type};
use dana_ir::{Loc, Routine};

use super::context::{Desugar, Expr, INT, Stmt, list_table};

impl Desugar {
    /// Gives the call's result, which is to be computed after the statements added to `steps`.
    pub fn builtin(
        &mut self,
        builtin: Builtin,
        mut arguments: Vec<Expr>,
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) -> Expr {
        let routine = match builtin {
            Builtin::Size => return self.size(arguments, steps, loc),
            Builtin::Get => return self.get(arguments, steps, loc),
            Builtin::Set => return self.set(arguments, steps, loc),
            Builtin::Printi => {
                let number = arguments.remove(0);
                arguments.push(Expr::convert(Conversion::SignExtend, INT, Type::I64, number));
                Routine::WriteInt
            }
            Builtin::Println => {
                arguments.push(Expr::Int(b'\n'.into()));
                Routine::WriteByte
            }
            Builtin::Printc => Routine::WriteCodePoint,
            Builtin::Prints => Routine::WriteList,
            Builtin::Readi => Routine::ReadIntLine,
            Builtin::Reads => Routine::ReadList,
            Builtin::New => Routine::ListNew,
            Builtin::Add => Routine::ListAdd,
        };
        if matches!(builtin, Builtin::Prints | Builtin::Reads | Builtin::New | Builtin::Add) {
            arguments.insert(0, Expr::Global(list_table()));
        }
        if routine.result().is_some() {
            return Expr::library(routine, arguments, loc);
        }
        steps.push(Stmt::library(routine, arguments, loc));
        Expr::Int(0)
    }
}
