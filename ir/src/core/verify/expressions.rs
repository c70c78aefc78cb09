//! The walk over expressions. Types flow inwards: each place says what it expects.

use super::statements::Verifier;
use crate::common::limits::ARRAY_SIZE;
use crate::common::scalar::{BinaryOp, Type};
use crate::core::forms::*;
use crate::core::stages::Stage;
use crate::framework::verify::{Locate, Signature, Verdict, ensure, operations};

impl<'a, S: Stage> Verifier<'a, S> {
    pub fn condition(&mut self, condition: &'a Condition<S>) -> Verdict {
        match condition {
            Condition::Compare(comparison) => self.comparison(comparison),
            Condition::Not(operand) => self.condition(operand),
            Condition::And(left, right) | Condition::Or(left, right) => {
                let settled = self.paths.new_block();
                self.condition(left)?;
                self.paths.fork(settled);
                self.condition(right)?;
                self.paths.flow_into(settled);
                Ok(())
            }
        }
    }

    pub fn comparison(&mut self, comparison: &'a Comparison<S>) -> Verdict {
        operations::relation(comparison.relation, comparison.ty)?;
        self.both(&comparison.left, &comparison.right, comparison.ty).map(drop)
    }

    pub fn call(&mut self, call: &'a Call<S>) -> Verdict<Signature> {
        let signature = match &call.callee {
            Callee::Library(routine) => Signature::of(*routine),
            Callee::Function(name) => self.refer_to(*name).at(call.loc)?,
            Callee::Indirect(address) | Callee::Closure(_, address) => {
                self.expect(address, Type::ADDRESS)?;
                Signature::indirect(call.arguments.len())
            }
        };
        signature.takes(call.arguments.len()).at(call.loc)?;
        for (argument, &ty) in call.arguments.iter().zip(&signature.parameters) {
            self.expect(argument, ty).at(call.loc)?;
        }
        Ok(signature)
    }

    pub fn expect(&mut self, expr: &'a Expr<S>, expected: Type) -> Verdict {
        let found = match expr {
            Expr::Int(_) => return operations::constant(false, expected),
            Expr::Float(_) => return operations::constant(true, expected),
            Expr::Do(inner) => {
                self.paths.do_depth += 1;
                self.block_then(&inner.block, |verifier| verifier.expect(&inner.value, expected))?;
                self.paths.do_depth -= 1;
                expected
            }
            Expr::Var(name) => self.read(*name)?,
            Expr::Load { ty, address } => self.expect(address, Type::ADDRESS).map(|()| *ty)?,
            Expr::Unary { op, ty, operand } => {
                operations::unary(*op, *ty)?;
                self.expect(operand, *ty).map(|()| *ty)?
            }
            Expr::Binary { op, ty, left, right } => {
                operations::binary(*op, *ty)?;
                self.both(left, right, *ty)?
            }
            Expr::Convert { conversion, from, to, operand } => {
                operations::conversion(*conversion, *from, *to)?;
                self.expect(operand, *from).map(|()| *to)?
            }
            Expr::Flag(comparison) => self.comparison(comparison).map(|()| Type::I8)?,
            Expr::Call(call) => self.call(call)?.value().at(call.loc)?,
            Expr::Guard(_, guard) => self.guard(guard)?,
            Expr::Global(name) => self.scopes.declarations.global(*name).map(|()| Type::ADDRESS)?,
            Expr::Slot(_, name) => self.scopes.declarations.slot(*name).map(|()| Type::ADDRESS)?,
            Expr::Code(name) => {
                self.scopes.outermost(*name)?.suits_address(*name).map(|()| Type::ADDRESS)?
            }
            Expr::Closure(_, ClosureOf { function, .. }) => {
                self.refer_to(*function)?.suits_address(*function).map(|()| Type::ADDRESS)?
            }
            Expr::Address(_, address) => {
                self.scopes.variable(address.name).map(|_| Type::ADDRESS)?
            }
            Expr::Element(_, element) => self.element(element).map(|()| Type::ADDRESS)?,
            Expr::Frame(_, place) => self.frame_place(place).map(|()| Type::ADDRESS)?,
        };
        operations::same_type(found, expected)
    }

    fn both(&mut self, left: &'a Expr<S>, right: &'a Expr<S>, ty: Type) -> Verdict<Type> {
        self.expect(left, ty)?;
        self.expect(right, ty).map(|()| ty)
    }

    fn guard(&mut self, guard: &'a Guard<S>) -> Verdict<Type> {
        match guard {
            Guard::InBounds { ty, index, length, .. } => {
                ensure!(!ty.is_float(), "an index is an integer");
                self.both(index, length, *ty)
            }
            Guard::Capacity { length } => self.expect(length, Type::I32).map(|()| Type::I32),
            Guard::Divide { op, ty, left, right, .. } => {
                ensure!(
                    op.is_division() && !ty.is_float(),
                    "`safe` is for the four divisions of integers"
                );
                self.both(left, right, *ty)
            }
            Guard::Exact { op, ty, left, right, .. } => {
                let exists = matches!(
                    (op, ty),
                    (BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul, Type::I32 | Type::I64)
                );
                ensure!(exists, "`exact` is for `+`, `-` and `*` of i32 or i64");
                self.both(left, right, *ty)
            }
            Guard::NotNull { address, .. } => {
                self.expect(address, Type::ADDRESS).map(|()| Type::ADDRESS)
            }
        }
    }

    fn element(&mut self, element: &'a Element<S>) -> Verdict {
        ensure!(
            (1..=ARRAY_SIZE).contains(&element.size.into()),
            "an element takes from 1 to {ARRAY_SIZE} bytes"
        );
        self.expect(&element.array, Type::ADDRESS)?;
        self.expect(&element.index, Type::I32)
    }

    fn frame_place(&mut self, place: &'a FramePlace<S>) -> Verdict {
        let frame = match place {
            FramePlace::Own => return Ok(()),
            FramePlace::Up { owner, frame } => self.scopes.static_link(*owner).map(|()| frame)?,
            FramePlace::Field { owner, field, frame } => {
                self.scopes.field(*owner, *field).map(|()| frame)?
            }
        };
        self.expect(frame, Type::ADDRESS)
    }
}
