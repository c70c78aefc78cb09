//! Operands are evaluated from left to right, and held, since a test of a tag mentions them again.

use dana_ir::d::{self, ExprKind, Tagged, Visit};

use super::context::Desugar;
use super::words::Expr;

impl Desugar {
    /// Evaluates the operands in order, and gives something that can be used many times for each.
    pub fn operands<const N: usize>(&mut self, operands: [d::Expr<Tagged>; N]) -> [Expr; N] {
        self.operand_list(operands.into()).try_into().expect("there is a value for each operand")
    }

    /// A variable can stand for itself, unless a later operand makes a call, which might change it.
    pub fn operand_list(&mut self, operands: Vec<d::Expr<Tagged>>) -> Vec<Expr> {
        let has_call = |operand| contains(operand, |kind| matches!(kind, ExprKind::Call(_)));
        // Nothing comes before the first operand, so there is no need to search it.
        let last_call = (1..operands.len()).rfind(|&index| has_call(&operands[index]));
        let mut values = Vec::new();
        for (index, operand) in operands.into_iter().enumerate() {
            let loc = operand.loc;
            if let ExprKind::Var(name) = operand.kind
                && last_call.is_some_and(|last_call| index < last_call)
            {
                values.push(Expr::Var(self.declare("old", Expr::Var(name), loc)));
            } else {
                let value = self.value(operand);
                values.push(self.hold("operand", value, loc));
            }
        }
        values
    }
}

/// Whether the expression, or any that is inside it, passes the test.
pub fn contains(expr: &d::Expr<Tagged>, test: impl Fn(&ExprKind<Tagged>) -> bool) -> bool {
    struct Search<F> {
        test: F,
        is_found: bool,
    }

    impl<'a, F: Fn(&ExprKind<Tagged>) -> bool> Visit<'a, Tagged> for Search<F> {
        fn expr(&mut self, expr: &'a d::Expr<Tagged>) {
            self.is_found |= (self.test)(&expr.kind);
            if !self.is_found {
                expr.visit_children(self);
            }
        }
    }

    let mut search = Search { test, is_found: false };
    search.expr(expr);
    search.is_found
}
