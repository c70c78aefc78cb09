//! The library's functions. Most are one call of a routine of the runtime.
//!
//! The arguments have been evaluated by now, and the extra ones of a variadic function are `texts`.

use std::f64::consts::PI;

use dana_ir::core::Comparison;
use dana_ir::hana::{self, Builtin};
use dana_ir::scalar::{BinaryOp, Conversion, Relation, Type, UnaryOp};
use dana_ir::syntax::Float;
use dana_ir::{Fault, Loc, Routine, standard_stream};

use super::context::{Desugar, Expr, Stmt, widen};

impl Desugar {
    pub fn library_procedure(
        &mut self,
        builtin: Builtin,
        mut arguments: Vec<Expr>,
        texts: Vec<Expr>,
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) {
        let routine = match builtin {
            Builtin::Print => {
                for text in texts {
                    let arguments = vec![stream(standard_stream::OUTPUT), text];
                    steps.push(Stmt::library(Routine::StreamWrite, arguments, loc));
                }
                return;
            }
            // A file has no buffer, so it is worth making one piece of the whole.
            Builtin::Write => {
                let name = self.temporaries.fresh("text");
                steps.push(Stmt::Var { name, ty: Type::ADDRESS, value: self.string(""), loc });
                for text in texts {
                    let value =
                        Expr::library(Routine::WideAppend, vec![Expr::Var(name), text], loc);
                    steps.push(Stmt::Set { name, value, loc });
                }
                arguments.push(Expr::Var(name));
                Routine::StreamWrite
            }
            Builtin::Close => Routine::StreamClose,
            Builtin::Join => Routine::ThreadJoin,
            Builtin::Sleep => Routine::ThreadSleep,
            _ => unreachable!("the others have results"),
        };
        steps.push(Stmt::library(routine, arguments, loc));
    }

    pub fn library_function(
        &mut self,
        builtin: Builtin,
        mut arguments: Vec<Expr>,
        texts: Vec<Expr>,
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) -> Expr {
        let mut next = || arguments.remove(0);
        let routine = match builtin {
            Builtin::Pi => return Expr::Float(Float::new(PI)),
            Builtin::Sqrt => return Expr::unary(UnaryOp::Sqrt, Type::F64, next()),
            Builtin::Codepoint => return next(),
            Builtin::Character => return character(next(), steps, loc),
            Builtin::Truncate => return truncate(next(), steps, loc),
            Builtin::Substring => {
                let string = next();
                let first = next();
                let end = widen(next());
                return self.part_of(string, hana::Type::STRING, first, end, loc);
            }
            Builtin::Varargs => return Expr::Var(self.extras.expect("the function is variadic")),
            Builtin::Stdin => return stream(standard_stream::INPUT),
            Builtin::Stdout => return stream(standard_stream::OUTPUT),
            Builtin::Stderr => return stream(standard_stream::ERRORS),
            Builtin::GetString => {
                arguments.push(stream(standard_stream::INPUT));
                Routine::StreamReadLine
            }
            Builtin::Format => {
                arguments.push(self.array_of(hana::Type::STRING.array(), texts, steps, loc));
                Routine::WideFormat
            }
            Builtin::Sin => Routine::Sine,
            Builtin::Cos => Routine::Cosine,
            Builtin::Ln => Routine::Logarithm,
            Builtin::Atan => Routine::ArcTangent,
            Builtin::Open => Routine::StreamOpen,
            Builtin::ReadLine => Routine::StreamReadLine,
            Builtin::CurrentThread => Routine::ThreadCurrent,
            Builtin::Print | Builtin::Write | Builtin::Close | Builtin::Join | Builtin::Sleep => {
                unreachable!("these have no result")
            }
        };
        Expr::library(routine, arguments, loc)
    }
}

fn stream(number: u64) -> Expr {
    Expr::Int(number as i64)
}

/// The codes run up to 10FFFF, but for the 800 (hexadecimal) surrogates from D800.
fn character(code: Expr, steps: &mut Vec<Stmt>, loc: Loc) -> Expr {
    let is_in_range =
        Comparison::new(Relation::BelowOrEqual, Type::I32, code.clone(), Expr::Int(0x10_ffff));
    steps.push(Stmt::check(is_in_range, Fault::NoCharacter, loc));
    // Compared without sign, a code below the surrogates looks far above them.
    let distance = Expr::binary(BinaryOp::Sub, Type::I32, code.clone(), Expr::Int(0xd800));
    let is_no_surrogate =
        Comparison::new(Relation::AboveOrEqual, Type::I32, distance, Expr::Int(0x800));
    steps.push(Stmt::check(is_no_surrogate, Fault::NoCharacter, loc));
    code
}

/// A NaN fails both comparisons.
fn truncate(real: Expr, steps: &mut Vec<Stmt>, loc: Loc) -> Expr {
    let require = |relation, bound| {
        let bound = Expr::Float(Float::new(bound));
        let holds = Comparison::new(relation, Type::F64, real.clone(), bound);
        Stmt::check(holds, Fault::NoInteger, loc)
    };
    steps.push(require(Relation::Greater, f64::from(i32::MIN) - 1.0));
    steps.push(require(Relation::Less, f64::from(i32::MAX) + 1.0));
    Expr::convert(Conversion::ToInt, Type::F64, Type::I32, real)
}
