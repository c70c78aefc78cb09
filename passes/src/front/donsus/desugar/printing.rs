//! `printf` has no format: each argument's type chooses the routine that writes it.

use dana_ir::core::Comparison;
use dana_ir::donsus::Base;
use dana_ir::scalar::Type;
use dana_ir::{Loc, Routine};

use super::context::{Desugar, Expr, Source, Stmt};
use super::expressions::widen;

impl Desugar {
    /// As in any call, all the arguments are evaluated before anything is done with them.
    pub fn print(&mut self, arguments: Vec<Source>, loc: Loc) -> Stmt {
        let mut steps = Vec::new();
        let mut writes = Vec::new();
        for argument in arguments {
            let ty = argument.ty;
            let base = ty.base();
            let value = self.value(argument);
            let value = self.hold("shown", ty, value, &mut steps, loc);
            if ty.is_array() {
                writes.push(self.each_element(value, ty, loc, |this, address| {
                    this.write(base, Expr::load(base.scalar(), address), loc)
                }));
            } else {
                writes.push(self.write(base, value, loc));
            }
        }
        Stmt::block(steps.into_iter().chain(writes))
    }

    fn write(&mut self, base: Base, value: Expr, loc: Loc) -> Stmt {
        let (routine, argument) = match base {
            Base::Int8 | Base::Int16 | Base::Int | Base::Int64 => {
                (Routine::WriteInt, widen(base, Type::I64, value))
            }
            Base::U32 | Base::U64 => (Routine::WriteUnsigned, widen(base, Type::I64, value)),
            Base::F32 | Base::F64 => (Routine::WriteFixed, widen(base, Type::F64, value)),
            Base::String => (Routine::WriteText, value),
            Base::Bool => {
                let holds = Comparison::nonzero(Type::I8, value);
                let yes = self.texts.text(b"true");
                let no = self.texts.text(b"false");
                (Routine::WriteText, self.temporaries.choose(holds, Type::ADDRESS, yes, no, loc))
            }
        };
        Stmt::library(routine, vec![argument], loc)
    }
}
