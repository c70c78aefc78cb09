//! Calls of the program's own units, and of the library's.

use dana_ir::core::{Call, Callee, Guard};
use dana_ir::dana::{self, Builtin, Typed};
use dana_ir::scalar::{Conversion, Type};
use dana_ir::{Loc, Routine};

use super::context::{Desugar, Expr, Passing};

impl Desugar {
    pub fn call(&mut self, call: dana::Call<Typed>, loc: Loc) -> Expr {
        let Some(passings) = self.units.get(&call.callee).cloned() else {
            let builtin =
                Builtin::named(call.callee).expect("every callee is a unit or in the library");
            return self.builtin(builtin, call.arguments, loc);
        };
        let mut arguments = Vec::with_capacity(passings.len());
        for (argument, passing) in call.arguments.into_iter().zip(passings.iter()) {
            match passing {
                Passing::Value => arguments.push(self.value(argument)),
                Passing::Address => arguments.push(self.address(argument)),
                Passing::AddressAndLength => arguments.extend(self.open_array(argument)),
            }
        }
        Expr::Call(Box::new(Call { callee: Callee::Function(call.callee), arguments, loc }))
    }

    fn open_array(&mut self, array: dana::Expr<Typed>) -> [Expr; 2] {
        let length = self.length(&array);
        [self.address(array), length]
    }

    /// Most of the library's units are routines of the runtime, which takes every array as open.
    fn builtin(&mut self, builtin: Builtin, given: Vec<dana::Expr<Typed>>, loc: Loc) -> Expr {
        let mut arguments = Vec::new();
        for argument in given {
            if argument.ty.is_array() {
                let [address, length] = self.open_array(argument);
                arguments.extend([address, Expr::guard(Guard::Capacity { length })]);
            } else {
                arguments.push(self.value(argument));
            }
        }
        let call = |routine, arguments| Expr::library(routine, arguments, loc);
        let convert = |conversion, from, to, mut arguments: Vec<Expr>| {
            Expr::convert(conversion, from, to, arguments.remove(0))
        };
        let read_int = |lowest: i32, highest: i32| {
            call(Routine::ReadInt, vec![Expr::Int(lowest.into()), Expr::Int(highest.into())])
        };
        match builtin {
            Builtin::WriteInteger => {
                let wide = convert(Conversion::SignExtend, Type::I32, Type::I64, arguments);
                call(Routine::WriteInt, vec![wide])
            }
            Builtin::WriteByte => {
                let wide = convert(Conversion::ZeroExtend, Type::I8, Type::I64, arguments);
                call(Routine::WriteInt, vec![wide])
            }
            Builtin::WriteChar => call(Routine::WriteByte, arguments),
            Builtin::WriteString => call(Routine::WriteString, arguments),
            Builtin::ReadInteger => read_int(i32::MIN, i32::MAX),
            Builtin::ReadByte => {
                Expr::convert(Conversion::Truncate, Type::I32, Type::I8, read_int(0, 255))
            }
            Builtin::ReadChar => call(Routine::ReadByte, arguments),
            Builtin::ReadString => call(Routine::ReadString, arguments),
            Builtin::Extend => convert(Conversion::ZeroExtend, Type::I8, Type::I32, arguments),
            Builtin::Shrink => convert(Conversion::Truncate, Type::I32, Type::I8, arguments),
            Builtin::Strlen => call(Routine::StringLength, arguments),
            Builtin::Strcmp => call(Routine::StringCompare, arguments),
            Builtin::Strcpy => call(Routine::StringCopy, arguments),
            Builtin::Strcat => call(Routine::StringAppend, arguments),
        }
    }
}
