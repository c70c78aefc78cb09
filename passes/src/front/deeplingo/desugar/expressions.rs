//! An expression can be wanted for its value, or as a condition: is that value 42?
//!
//! Keeping the two apart means that `if (a < b)` never makes a 42 just to compare it with 42.

use dana_ir::core::{Comparison, Condition, Desugared, Guard};
use dana_ir::deeplingo::{self, BinaryOp as Op, Builtin, Labelled};
use dana_ir::scalar::{BinaryOp, Relation};
use dana_ir::{Fault, Loc};

use super::context::{Desugar, Expr, INT, Stmt};
use crate::front::shared::code_points;
use crate::front::shared::control::{and, direct_call, not, or};

type Source = deeplingo::Expr<Labelled>;

const TRUE: Expr = Expr::Int(42);
const FALSE: Expr = Expr::Int(0);

impl Desugar {
    pub fn value(&mut self, expr: Source) -> Expr {
        match expr {
            Source::Int(value) => Expr::Int(value.into()),
            Source::String(text, loc) => {
                let codes =
                    code_points::decode(&text).into_iter().map(|code| Expr::Int(code.into()));
                self.list_literal(codes.collect(), loc)
            }
            Source::List(items, loc) => {
                let items = self.values(items);
                self.list_literal(items, loc)
            }
            Source::Var(name, _) if self.globals.contains(&name) => {
                Expr::load(INT, Expr::Global(name))
            }
            Source::Var(name, _) => Expr::Var(name),
            Source::Call(call) => {
                let mut steps = Vec::new();
                let result = self.call(call, &mut steps);
                Expr::after(steps, result)
            }
            Source::Not(operand, loc) => {
                let condition = self.condition(*operand);
                self.temporaries.choose(condition, INT, FALSE, TRUE, loc)
            }
            // These two give their right side as it is, be it 42, 0 or anything else.
            Source::Binary { op: Op::And, left, right, loc } => {
                let left = self.condition(*left);
                let right = self.value(*right);
                self.temporaries.choose(left, INT, right, FALSE, loc)
            }
            Source::Binary { op: Op::Or, left, right, loc } => {
                let left = self.condition(*left);
                let right = self.value(*right);
                self.temporaries.choose(left, INT, TRUE, right, loc)
            }
            Source::Binary { op, loc, .. } if relation(op).is_some() => {
                let condition = self.condition(expr);
                self.temporaries.choose(condition, INT, TRUE, FALSE, loc)
            }
            Source::Binary { op, left, right, loc } => {
                let left = self.value(*left);
                let right = self.value(*right);
                self.arithmetic(op, left, right, loc)
            }
        }
    }

    pub fn condition(&mut self, expr: Source) -> Condition<Desugared> {
        match expr {
            Source::Not(operand, _) => not(self.condition(*operand)),
            Source::Binary { op: Op::And, left, right, .. } => {
                and(self.condition(*left), self.condition(*right))
            }
            Source::Binary { op: Op::Or, left, right, .. } => {
                or(self.condition(*left), self.condition(*right))
            }
            Source::Binary { op, left, right, .. } if let Some(relation) = relation(op) => {
                Comparison::new(relation, INT, self.value(*left), self.value(*right)).into()
            }
            _ => Comparison::new(Relation::Equal, INT, self.value(expr), TRUE).into(),
        }
    }

    /// Gives the call's result, which is to be computed after the statements that it adds to
    /// `steps`.
    pub fn call(&mut self, call: deeplingo::Call<Labelled>, steps: &mut Vec<Stmt>) -> Expr {
        let arguments = self.values(call.arguments);
        match Builtin::named(call.callee) {
            Some(builtin) => self.builtin(builtin, arguments, steps, call.loc),
            None => Expr::Call(direct_call(call.callee, arguments, call.loc)),
        }
    }

    fn values(&mut self, exprs: Vec<Source>) -> Vec<Expr> {
        exprs.into_iter().map(|expr| self.value(expr)).collect()
    }

    fn arithmetic(&mut self, op: Op, left: Expr, right: Expr, loc: Loc) -> Expr {
        let exact = |op, left, right| Expr::guard(Guard::Exact { op, ty: INT, left, right, loc });
        match op {
            Op::Add => exact(BinaryOp::Add, left, right),
            Op::Sub => exact(BinaryOp::Sub, left, right),
            Op::Mul => exact(BinaryOp::Mul, left, right),
            Op::Div => self.quotient(left, right, loc),
            Op::Rem => divide(BinaryOp::Rem, left, right, loc),
            _ => unreachable!("the other operators are conditions"),
        }
    }

    /// One quotient does not fit: the smallest integer over -1. Core would let it wrap.
    fn quotient(&mut self, dividend: Expr, divisor: Expr, loc: Loc) -> Expr {
        if matches!(divisor, Expr::Int(constant) if constant != -1) {
            return divide(BinaryOp::Div, dividend, divisor, loc);
        }
        let mut steps = Vec::new();
        let dividend = self.temporaries.hold("dividend", INT, dividend, &mut steps, loc);
        let divisor = self.temporaries.hold("divisor", INT, divisor, &mut steps, loc);
        let is_minus_one = Comparison::new(Relation::Equal, INT, divisor.clone(), Expr::Int(-1));
        let smallest = Expr::Int(i32::MIN.into());
        let fits = Comparison::new(Relation::NotEqual, INT, dividend.clone(), smallest);
        steps.push(Stmt::when(is_minus_one, Stmt::check(fits, Fault::Overflow, loc), None, loc));
        Expr::after(steps, divide(BinaryOp::Div, dividend, divisor, loc))
    }
}

/// A quotient or a remainder, which stops the program if the divisor is zero.
fn divide(op: BinaryOp, left: Expr, right: Expr, loc: Loc) -> Expr {
    Expr::guard(Guard::Divide { op, ty: INT, left, right, loc })
}

fn relation(op: Op) -> Option<Relation> {
    Some(match op {
        Op::Equal => Relation::Equal,
        Op::NotEqual => Relation::NotEqual,
        Op::Less => Relation::Less,
        Op::LessOrEqual => Relation::LessOrEqual,
        Op::Greater => Relation::Greater,
        Op::GreaterOrEqual => Relation::GreaterOrEqual,
        Op::Or | Op::And | Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Rem => return None,
    })
}
