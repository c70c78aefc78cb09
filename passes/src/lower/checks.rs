//! Makes each run-time check a statement of its own.
//!
//! A front end only says that an operation is guarded. Here the guard becomes a `check` and a plain
//! operation, so that no later pass can forget it and an optimiser can remove it. With
//! `--unchecked` the checks on bounds and divisors are simply not made.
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
        match *guard {
            Guard::InBounds { ty, index, length, loc } => {
                self.in_bounds(index, length, Steps::new(ty, loc))
            }
            Guard::Capacity { .. } if self.is_unchecked => Expr::Int(i32::MAX.into()),
            Guard::Capacity { length } => self.expr(length),
            Guard::Divide { op, ty, left, right, loc } => {
                self.divide(op, left, right, Steps::new(ty, loc))
            }
            Guard::Exact { op, ty, left, right, loc } => {
                self.exact(op, left, right, Steps::new(ty, loc))
            }
            Guard::NotNull { address, loc } => {
                self.not_null(address, Steps::new(Type::ADDRESS, loc))
            }
        }
    }
}

/// What a guard's operands are, and what they become.
type Before = Expr<Slotted>;
type After = Expr<Checked>;

impl Checks {
    fn in_bounds(&mut self, index: Before, length: Before, mut steps: Steps) -> After {
        if self.is_unchecked && is_leaf(&length) {
            return self.expr(index);
        }
        let index = self.first_operand("index", index, &length, &mut steps);
        let length = self.last_operand("length", length, &mut steps);
        let is_evident = match (&index, &length) {
            (&Expr::Int(at), &Expr::Int(end)) => steps.ty.unsigned(at) < steps.ty.unsigned(end),
            _ => false,
        };
        if !is_evident && !self.is_unchecked {
            steps.check(Relation::Below, &index, &length, Fault::OutOfBounds);
        }
        steps.giving(index)
    }

    /// Besides zero, x86 refuses one more divisor: -1, under the smallest integer. So a signed
    /// division starts from the answer for -1, and only divides by anything else.
    fn divide(&mut self, op: BinaryOp, left: Before, right: Before, mut steps: Steps) -> After {
        let Steps { ty, loc, .. } = steps;
        if matches!(right, Expr::Int(divisor) if !matches!(ty.signed(divisor), 0 | -1)) {
            return Expr::binary(op, ty, self.expr(left), self.expr(right));
        }
        let left = self.first_operand("dividend", left, &right, &mut steps);
        let right = self.last_operand("divisor", right, &mut steps);
        if !self.is_unchecked {
            steps.check(Relation::NotEqual, &right, &Expr::Int(0), Fault::ZeroDivisor);
        }
        let (stem, by_minus_one) = match op {
            BinaryOp::Div => ("quotient", Expr::unary(UnaryOp::Neg, ty, left.clone())),
            BinaryOp::Rem => ("remainder", Expr::Int(0)),
            _ => return steps.giving(Expr::binary(op, ty, left, right)),
        };
        let name = self.fresh.name(stem);
        let then = self.fresh.name("divide");
        let otherwise = self.fresh.name("divided");
        let comparison = Comparison::new(Relation::NotEqual, ty, right.clone(), Expr::Int(-1));
        steps.statements.extend([
            Stmt::Var { name, ty, value: by_minus_one, loc },
            Stmt::Branch(Has, Box::new(Branch { comparison, then, otherwise, loc })),
            Stmt::Label(Has, then),
            Stmt::Set { name, value: Expr::binary(op, ty, left, right), loc },
            Stmt::Label(Has, otherwise),
        ]);
        steps.giving(Expr::Var(name))
    }

    fn exact(&mut self, op: BinaryOp, left: Before, right: Before, mut steps: Steps) -> After {
        let left = self.first_operand("left", left, &right, &mut steps);
        let right = self.last_operand("right", right, &mut steps);
        let fits = match op {
            BinaryOp::Add => Relation::SumFits,
            BinaryOp::Sub => Relation::DifferenceFits,
            _ => Relation::ProductFits,
        };
        steps.check(fits, &left, &right, Fault::Overflow);
        let result = Expr::binary(op, steps.ty, left, right);
        steps.giving(result)
    }

    fn not_null(&mut self, address: Before, mut steps: Steps) -> After {
        let address = self.last_operand("address", address, &mut steps);
        steps.check(Relation::NotEqual, &address, &Expr::Int(0), Fault::NullReference);
        steps.giving(address)
    }

    /// The check and the operation both mention an operand, but it must be evaluated only once. So
    /// all but a leaf goes in a new variable.
    fn last_operand(&mut self, stem: &str, operand: Before, steps: &mut Steps) -> After {
        if is_leaf(&operand) { self.expr(operand) } else { self.save(stem, operand, steps) }
    }

    /// Likewise, but even a variable is saved if the next operand might change it.
    fn first_operand(
        &mut self,
        stem: &str,
        operand: Before,
        next: &Before,
        steps: &mut Steps,
    ) -> After {
        if is_leaf(next) {
            self.last_operand(stem, operand, steps)
        } else {
            self.save(stem, operand, steps)
        }
    }

    fn save(&mut self, stem: &str, operand: Before, steps: &mut Steps) -> After {
        let value = self.expr(operand);
        if let Expr::Int(_) = value {
            return value;
        }
        let name = self.fresh.name(stem);
        steps.statements.push(Stmt::Var { name, ty: steps.ty, value, loc: steps.loc });
        Expr::Var(name)
    }
}

fn is_leaf(expr: &Before) -> bool {
    matches!(expr, Expr::Int(_) | Expr::Var(_))
}

/// The statements that one guard turns into.
struct Steps {
    statements: Vec<Stmt<Checked>>,
    /// The type of the guard's operands.
    ty: Type,
    loc: Loc,
}

impl Steps {
    fn new(ty: Type, loc: Loc) -> Steps {
        Steps { statements: Vec::new(), ty, loc }
    }

    fn check(&mut self, relation: Relation, left: &After, right: &After, fault: Fault) {
        let holds = Comparison::new(relation, self.ty, left.clone(), right.clone());
        self.statements.push(Stmt::check(holds, fault, self.loc));
    }

    fn giving(self, value: After) -> After {
        Expr::after(self.statements, value)
    }
}
