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
        let (mut steps, mut writes) = (Vec::new(), Vec::new());
        for argument in arguments {
            let (ty, value) = (argument.ty, self.value(argument));
            let (base, value) = (ty.base(), self.hold("shown", ty, value, &mut steps, loc));
            writes.push(match ty.is_array() {
                true => self.each_element(value, ty, loc, |this, at| {
                    this.write(base, Expr::load(base.scalar(), at), loc)
                }),
                false => self.write(base, value, loc),
            });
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
                let (holds, yes, no) = (
                    Comparison::nonzero(Type::I8, value),
                    self.texts.text(b"true"),
                    self.texts.text(b"false"),
                );
                (Routine::WriteText, self.temporaries.choose(holds, Type::ADDRESS, yes, no, loc))
            }
        };
        Stmt::library(routine, vec![argument], loc)
    }
}
