//! `$`, the text of any value.
//!
//! At run time a value does not know its type, so each array, struct and enum type that is shown
//! gets a function. This file only asks for those functions, and `show` makes them.

use dana_ir::core::Comparison;
use dana_ir::scalar::Type;
use dana_ir::{Loc, Name, Routine, hana};

use super::context::{Desugar, Expr, ShowFunction, is_null, widen};
use super::operands::Operand;
use crate::front::shared::control::direct_call;

impl Desugar {
    pub fn text_of(&mut self, Operand { value, ty, may_be_null }: Operand, loc: Loc) -> Expr {
        match ty {
            hana::Type::INT => Expr::library(Routine::WideFromInt, vec![widen(value)], loc),
            hana::Type::REAL => Expr::library(Routine::WideFromReal, vec![value], loc),
            hana::Type::CHAR => Expr::library(Routine::WideFromCode, vec![value], loc),
            hana::Type::NULL => self.string("null"),
            hana::Type::BOOLEAN => {
                let holds = Comparison::nonzero(Type::I8, value);
                let yes = self.string("true");
                let no = self.string("false");
                self.temporaries.choose(holds, Type::ADDRESS, yes, no, loc)
            }
            hana::Type::STRING if may_be_null => self.unless_null(value.clone(), value, loc),
            hana::Type::STRING => value,
            hana::Type::STREAM | hana::Type::THREAD => {
                let text = self.string(&format!("<{ty}>"));
                self.unless_null(value, text, loc)
            }
            _ => {
                let function = self.show_function(ty, loc);
                Expr::Call(direct_call(function, vec![self.string(""), value], loc))
            }
        }
    }

    /// The text, or `"null"` if that is what the value is.
    fn unless_null(&mut self, value: Expr, text: Expr, loc: Loc) -> Expr {
        let null = self.string("null");
        self.temporaries.choose(is_null(value), Type::ADDRESS, null, text, loc)
    }

    /// The name of the function for this type.
    pub fn show_function(&mut self, ty: hana::Type, loc: Loc) -> Name {
        let function = self.shown.entry(ty).or_insert_with(|| {
            let purpose = format!("show.{}", ty.name().map_or("array", Name::short));
            ShowFunction { name: self.temporaries.fresh(&purpose), first_use: loc }
        });
        function.name
    }
}
