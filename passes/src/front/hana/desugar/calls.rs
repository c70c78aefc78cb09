//! Calls of the program's own functions and of the library's, in this thread or in a new one.

use std::f64::consts::PI;

use dana_ir::core::{self, Comparison};
use dana_ir::hana::{self, Builtin, Hoisted};
use dana_ir::scalar::{BinaryOp, Conversion, Relation, Type, UnaryOp};
use dana_ir::stage::Has;
use dana_ir::syntax::Float;
use dana_ir::{Fault, Loc, Name, Routine, standard_stream};

use super::context::{Desugar, Expr, Operand, Stmt, call_of};
use super::objects::widen;

impl Desugar {
    /// Gives the call's value. A `void` call has none, and is all in the steps.
    pub fn call(
        &mut self,
        hana::Call { callee, arguments, loc }: hana::Call<Hoisted>,
        steps: &mut Vec<Stmt>,
    ) -> Option<Expr> {
        if Builtin::named(callee).is_some() || self.declared.functions[&callee].is_variadic {
            let arguments = self.operands(arguments, steps);
            return self.apply(callee, arguments, steps, loc);
        }
        let arguments = arguments.into_iter().map(|argument| self.value(argument)).collect();
        self.enter(callee, arguments, steps, loc)
    }

    /// The arguments go into new variables, which a new function captures. The thread runs that.
    pub fn start(
        &mut self,
        hana::Call { callee, arguments, loc }: hana::Call<Hoisted>,
        steps: &mut Vec<Stmt>,
    ) -> Expr {
        let keep = |argument: hana::Expr<Hoisted>| {
            let (ty, value) = (argument.ty, self.value(argument));
            let value = self.temporaries.hold("argument", self.scalar(ty), value, steps, loc);
            Operand { value, ty, may_be_null: self.declared.is_reference(ty) }
        };
        let (arguments, mut body) = (arguments.into_iter().map(keep).collect(), Vec::new());
        let value = self.apply(callee, arguments, &mut body, loc);
        if let Some((value, result)) = value.zip(self.declared.functions[&callee].result) {
            self.temporaries.hold("dropped", self.scalar(result), value, &mut body, loc);
        }
        body.push(Stmt::Return { value: Some(Expr::Int(0)), loc });

        let name = self.temporaries.fresh("thread");
        let function =
            core::Function::new(name, Vec::new(), Some(Type::I64), body.into_iter().collect(), loc);
        steps.push(Stmt::Function(Has, Box::new(function)));
        self.effects += 1;
        Expr::library(Routine::ThreadStart, vec![Expr::closure(name, loc)], loc)
    }

    /// Calls with arguments that have all been evaluated. Only now do the extra ones become text.
    fn apply(
        &mut self,
        callee: Name,
        mut arguments: Vec<Operand>,
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) -> Option<Expr> {
        let header = self.declared.functions[&callee].clone();
        let extras = arguments.split_off(header.parameters.len());
        let extras: Vec<_> = extras.into_iter().map(|extra| self.text_of(extra, loc)).collect();
        if let Some(builtin) = Builtin::named(callee) {
            let arguments = arguments.into_iter().map(|argument| argument.object(loc)).collect();
            return match header.result {
                Some(_) => Some(self.library_function(builtin, arguments, extras, steps, loc)),
                None => {
                    self.library_procedure(builtin, arguments, extras, steps, loc);
                    None
                }
            };
        }
        let mut arguments: Vec<_> = arguments.into_iter().map(|argument| argument.value).collect();
        if header.is_variadic {
            arguments.push(self.array_of(hana::Type::STRING.array(), extras, steps, loc));
        }
        self.enter(callee, arguments, steps, loc)
    }

    fn enter(
        &mut self,
        callee: Name,
        arguments: Vec<Expr>,
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) -> Option<Expr> {
        self.effects += 1;
        let call = call_of(callee, arguments, loc);
        if self.declared.functions[&callee].result.is_some() {
            return Some(Expr::Call(call));
        }
        steps.push(Stmt::Call(call));
        None
    }

    fn library_procedure(
        &mut self,
        builtin: Builtin,
        mut arguments: Vec<Expr>,
        texts: Vec<Expr>,
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) {
        let routine = match builtin {
            Builtin::Print => {
                let print = |text| {
                    Stmt::library(
                        Routine::StreamWrite,
                        vec![stream(standard_stream::OUTPUT), text],
                        loc,
                    )
                };
                return steps.extend(texts.into_iter().map(print));
            }
            // A file has no buffer, so it is worth making one piece of the whole.
            Builtin::Write => {
                let name = self.temporaries.fresh("text");
                steps.push(Stmt::Var { name, ty: Type::ADDRESS, value: self.string(""), loc });
                let append =
                    |text| Expr::library(Routine::WideAppend, vec![Expr::Var(name), text], loc);
                steps.extend(texts.into_iter().map(|text| Stmt::Set {
                    name,
                    value: append(text),
                    loc,
                }));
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

    fn library_function(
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
                return self.part_of(next(), hana::Type::STRING, next(), widen(next()), loc);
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
    let past_gap = Expr::binary(BinaryOp::Sub, Type::I32, code.clone(), Expr::Int(0xd800));
    for (relation, value, bound) in [
        (Relation::BelowOrEqual, code.clone(), 0x10_ffff),
        (Relation::AboveOrEqual, past_gap, 0x800),
    ] {
        steps.push(Stmt::check(
            Comparison::new(relation, Type::I32, value, Expr::Int(bound)),
            Fault::NoCharacter,
            loc,
        ));
    }
    code
}

/// A NaN fails both comparisons.
fn truncate(real: Expr, steps: &mut Vec<Stmt>, loc: Loc) -> Expr {
    for (relation, bound) in [
        (Relation::Greater, f64::from(i32::MIN) - 1.0),
        (Relation::Less, f64::from(i32::MAX) + 1.0),
    ] {
        let holds =
            Comparison::new(relation, Type::F64, real.clone(), Expr::Float(Float::new(bound)));
        steps.push(Stmt::check(holds, Fault::NoInteger, loc));
    }
    Expr::convert(Conversion::ToInt, Type::F64, Type::I32, real)
}
