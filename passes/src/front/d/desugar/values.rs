//! Expressions that give a tagged value.

use dana_ir::d::{self, Cast, ExprKind, Field, Tagged};
use dana_ir::dynamic_layout::*;
use dana_ir::scalar::Relation;
use dana_ir::{Loc, Name, Routine};

use super::context::Desugar;
use super::words::*;
use crate::front::shared::control::and;

impl Desugar {
    pub fn value(&mut self, d::Expr { kind, loc }: d::Expr<Tagged>) -> Expr {
        match kind {
            ExprKind::Var(name) => Expr::Var(name),
            ExprKind::Tag(_, Cast { operand, .. }) => self.tag(*operand),
            ExprKind::Call(call) => self.call(call, loc),
            ExprKind::Field { tuple, field } => {
                let tuple = self.value(*tuple);
                load(self.field_address(tuple, field, loc))
            }
            ExprKind::Index { array, key } => {
                let operands = self.operands([*array, *key]);
                self.load_element(operands, loc)
            }
            ExprKind::Binary { op, left, right } => {
                let operands = self.operands([*left, *right]);
                self.arithmetic(op, operands, loc)
            }
            ExprKind::Unary { op: d::UnaryOp::Plus, operand } => {
                Expr::library(Routine::DynamicPlus, vec![self.value(*operand)], loc)
            }
            ExprKind::Unary { operand, .. } => {
                let [operand] = self.operands([*operand]);
                self.negation(operand, loc)
            }
            _ => unreachable!("`tags` allows only a tagged value here"),
        }
    }

    /// One comparison of the header shows both that this is a function, and that it takes so many
    /// arguments.
    pub fn call(&mut self, d::Call { callee, arguments }: d::Call<Tagged>, loc: Loc) -> Expr {
        let ExprKind::Untag(_, Cast { operand, .. }) = callee.kind else {
            unreachable!("a callee is a reference, and those are tagged")
        };
        let count = arguments.len() as u64;
        let mut arguments = self.operand_list([*operand].into_iter().chain(arguments).collect());
        let callee = arguments.remove(0);
        let header = load(inside(&callee, BOX_TAG, 0));
        let suits = compare(Relation::Equal, &header, &word(Boxed::Function.header(count)));
        let test = and(has_bits(&callee, TAG_MASK, BOX_TAG), suits);
        self.require(test, Routine::DynamicRefuseCall, vec![callee.clone(), word(count)], loc);
        Expr::call_closure(load(inside(&callee, BOX_TAG, PAYLOAD)), arguments, loc)
    }

    pub fn field_address(&mut self, tuple: Expr, field: Field, loc: Loc) -> Expr {
        match field {
            Field::Name(name) => {
                Expr::library(Routine::DynamicField, vec![tuple, self.field_name(name)], loc)
            }
            Field::Position(position) => {
                Expr::library(Routine::DynamicPosition, vec![tuple, Expr::Int(position)], loc)
            }
        }
    }

    /// Equal texts share a global, so the library can compare names by their addresses.
    pub fn field_name(&mut self, name: Name) -> Expr {
        self.texts.text(name.to_string().as_bytes())
    }
}
