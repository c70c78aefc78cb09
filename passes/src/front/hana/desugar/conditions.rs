//! Expressions that are wanted as a condition.

use dana_ir::core::Comparison;
use dana_ir::hana::{self, ExprKind};
use dana_ir::scalar::{Relation, Type};
use dana_ir::{Loc, Routine};

use super::context::{Condition, Desugar, Expr, Source};
use crate::front::shared::control::{and, not, or};

impl Desugar {
    pub fn condition(&mut self, source: Source) -> Condition {
        match source.kind {
            ExprKind::Unary { op: hana::UnaryOp::Not, operand } => not(self.condition(*operand)),
            ExprKind::Binary { op: hana::BinaryOp::And, left, right } => {
                and(self.condition(*left), self.condition(*right))
            }
            ExprKind::Binary { op: hana::BinaryOp::Or, left, right } => {
                or(self.condition(*left), self.condition(*right))
            }
            ExprKind::Binary { op, left, right } => {
                self.comparison(relation(op), *left, *right, source.loc)
            }
            _ => Comparison::nonzero(Type::I8, self.value(source)).into(),
        }
    }

    /// Two strings are compared by a routine, whose result is then compared with zero.
    fn comparison(
        &mut self,
        relation: Relation,
        left: Source,
        right: Source,
        loc: Loc,
    ) -> Condition {
        if left.ty != hana::Type::STRING || right.ty != hana::Type::STRING {
            let ty = self.scalar(left.ty);
            return Comparison::new(relation, ty, self.value(left), self.value(right)).into();
        }
        let order = match relation {
            Relation::Equal | Relation::NotEqual => {
                Expr::library(Routine::WideDiffer, vec![self.value(left), self.value(right)], loc)
            }
            _ => self.on_strings(Routine::WideCompare, [left, right], loc),
        };
        Comparison::new(relation, Type::I32, order, Expr::Int(0)).into()
    }
}

fn relation(op: hana::BinaryOp) -> Relation {
    match op {
        hana::BinaryOp::Equal => Relation::Equal,
        hana::BinaryOp::NotEqual => Relation::NotEqual,
        hana::BinaryOp::Less => Relation::Less,
        hana::BinaryOp::LessOrEqual => Relation::LessOrEqual,
        hana::BinaryOp::Greater => Relation::Greater,
        hana::BinaryOp::GreaterOrEqual => Relation::GreaterOrEqual,
        _ => unreachable!("arithmetic gives no `boolean`"),
    }
}
