//! Makes each run-time check a statement of its own.
//!
//! A front end only says that an operation is guarded. Here the guard becomes a `check` and a plain
//! operation, so that no later pass can forget it and an optimiser can remove it. With `--unchecked`
//! the checks on bounds and divisors are simply not made.
//!
//! ```text
//! (in-bounds i32 (+ i32 i 1) 10)        (do {
//!                                         var index.1: i32 = (+ i32 i 1)
//!                                         check (<u i32 index.1 10) else out-of-bounds
//!                                       } index.1)
//! ```
//!
//! One unsigned comparison tests both ends, because a negative index looks like a huge one.

use dana_ir::core::*;
use dana_ir::scalar::{BinaryOp, Relation, Type, UnaryOp};
use dana_ir::stage::{Has, Lower};
use dana_ir::{Fault, Loc, Options};

use super::fresh::Fresh;

pub fn checks(program: Program<Slotted>, options: &Options) -> Program<Checked> {
    program.walk(&mut Checks { fresh: Fresh::default(), is_unchecked: options.unchecked })
}

struct Checks {
    fresh: Fresh,
    is_unchecked: bool,
}

impl Rewrite<Slotted, Checked> for Checks {
    fn function(&mut self, function: Function<Slotted>) -> Function<Checked> {
        self.fresh = Fresh::within(&function);
        function.walk(self)
    }
}

impl Lower<Box<Guard<Slotted>>> for Checks {
    type Into = Expr<Checked>;

    fn lower(&mut self, guard: Box<Guard<Slotted>>) -> Expr<Checked> {
        let mut steps = Vec::new();
        let value = match *guard {
            Guard::Capacity { .. } if self.is_unchecked => Expr::Int(i32::MAX.into()),
            Guard::Capacity { length } => self.expr(length),
            Guard::InBounds { index, length: Expr::Int(_) | Expr::Var(_), .. }
                if self.is_unchecked =>
            {
                self.expr(index)
            }
            Guard::InBounds { ty, index, length, loc } => {
                let [index, length] =
                    self.evaluate([("index", index), ("length", length)], ty, loc, &mut steps);
                let is_evident = matches!((&index, &length), (&Expr::Int(at), &Expr::Int(end)) if ty.unsigned(at) < ty.unsigned(end));
                if !is_evident && !self.is_unchecked {
                    let holds = Comparison::new(Relation::Below, ty, index.clone(), length);
                    steps.reserve_exact(1); // Nothing follows, and these lists are many.
                    steps.push(Stmt::check(holds, Fault::OutOfBounds, loc));
                }
                index
            }
            Guard::Divide { op, ty, left, right, loc } => {
                self.divide(op, ty, [left, right], loc, &mut steps)
            }
            Guard::Exact { op, ty, left, right, loc } => {
                let [left, right] =
                    self.evaluate([("left", left), ("right", right)], ty, loc, &mut steps);
                let fits = match op {
                    BinaryOp::Add => Relation::SumFits,
                    BinaryOp::Sub => Relation::DifferenceFits,
                    _ => Relation::ProductFits,
                };
                steps.push(Stmt::check(
                    Comparison::new(fits, ty, left.clone(), right.clone()),
                    Fault::Overflow,
                    loc,
                ));
                Expr::binary(op, ty, left, right)
            }
            Guard::NotNull { address, loc } => {
                let [address] =
                    self.evaluate([("address", address)], Type::ADDRESS, loc, &mut steps);
                steps.push(Stmt::check(
                    Comparison::nonzero(Type::ADDRESS, address.clone()),
                    Fault::NullReference,
                    loc,
                ));
                address
            }
        };
        Expr::after(steps, value)
    }
}

impl Checks {
    /// Evaluates the operands once, in order, and gives something that can be mentioned twice for each.
    fn evaluate<const N: usize>(
        &mut self,
        operands: [(&'static str, Expr<Slotted>); N],
        ty: Type,
        loc: Loc,
        steps: &mut Vec<Stmt<Checked>>,
    ) -> [Expr<Checked>; N] {
        // A variable can stand for itself, unless a later operand might change it.
        let mut unsettled = operands
            .iter()
            .rposition(|(_, it)| !matches!(it, Expr::Int(_) | Expr::Var(_)))
            .map_or(0, |last| last + 1);
        operands.map(|(stem, operand)| {
            let is_settled = unsettled == 0;
            unsettled = unsettled.saturating_sub(1);
            match self.expr(operand) {
                value if is_settled || matches!(value, Expr::Int(_)) => value,
                value => {
                    let name = self.fresh.name(stem);
                    steps.push(Stmt::Var { name, ty, value, loc });
                    Expr::Var(name)
                }
            }
        })
    }

    /// Besides zero, x86 refuses one more divisor: -1, under the smallest integer. So -1 goes another way.
    fn divide(
        &mut self,
        op: BinaryOp,
        ty: Type,
        [left, right]: [Expr<Slotted>; 2],
        loc: Loc,
        steps: &mut Vec<Stmt<Checked>>,
    ) -> Expr<Checked> {
        if matches!(right, Expr::Int(divisor) if !matches!(ty.signed(divisor), 0 | -1)) {
            return Expr::binary(op, ty, self.expr(left), self.expr(right));
        }
        let [left, right] = self.evaluate([("dividend", left), ("divisor", right)], ty, loc, steps);
        if !self.is_unchecked {
            steps.push(Stmt::check(
                Comparison::nonzero(ty, right.clone()),
                Fault::ZeroDivisor,
                loc,
            ));
        }
        let (stem, by_minus_one) = match op {
            BinaryOp::Div => ("quotient", Expr::unary(UnaryOp::Neg, ty, left.clone())),
            BinaryOp::Rem => ("remainder", Expr::Int(0)),
            _ => return Expr::binary(op, ty, left, right),
        };
        let name = self.fresh.name(stem);
        let (then, otherwise) = (self.fresh.name("divide"), self.fresh.name("divided"));
        let comparison = Comparison::new(Relation::NotEqual, ty, right.clone(), Expr::Int(-1));
        steps.extend([
            Stmt::Var { name, ty, value: by_minus_one, loc },
            Stmt::Branch(Has, Box::new(Branch { comparison, then, otherwise, loc })),
            Stmt::Label(Has, then),
            Stmt::Set { name, value: Expr::binary(op, ty, left, right), loc },
            Stmt::Label(Has, otherwise),
        ]);
        Expr::Var(name)
    }
}
