//! After `hoist-variables`, nothing can use a variable before its declaration has run.
//!
//! So no initialiser mentions its own variable. And since a function can be called from anywhere in
//! its block, the variables that it shares are declared before their block does anything else.

use rustc_hash::FxHashMap;

use crate::common::name::Name;
use crate::framework::verify::{Findings, Verdict};
use crate::source::hana::stages::Hoisted;
use crate::source::hana::tree::*;

pub fn hoisted(program: &Program<Hoisted>) -> Verdict {
    let mut order = Order::default();
    program.visit_children(&mut order);
    order.findings.verdict()
}

#[derive(Default)]
struct Order {
    /// How many functions we are inside.
    depth: usize,
    /// The variables that are declared after their block has got going, each with its depth.
    late: FxHashMap<Name, usize>,
    initialising: Option<Name>,
    findings: Findings,
}

impl<'a> Visit<'a, Hoisted> for Order {
    fn block(&mut self, block: &'a Block<Hoisted>) {
        let is_bare = |stmt: &&Stmt<_>| match &stmt.kind {
            StmtKind::Var(variable) => variable.value.is_none(),
            _ => false,
        };
        for stmt in block.statements.iter().skip_while(is_bare) {
            if let StmtKind::Var(variable) = &stmt.kind {
                self.late.insert(variable.name, self.depth);
            }
            self.stmt(stmt);
        }
    }

    fn variable(&mut self, variable: &'a Variable<Hoisted>) {
        self.initialising = Some(variable.name);
        variable.visit_children(self);
        self.initialising = None;
    }

    fn function(&mut self, function: &'a Function<Hoisted>) {
        self.depth += 1;
        function.visit_children(self);
        self.depth -= 1;
    }

    fn expr(&mut self, expr: &'a Expr<Hoisted>) {
        let ExprKind::Var(name) = expr.kind else { return expr.visit_children(self) };
        let is_shared_late = self.late.get(&name).is_some_and(|&depth| depth != self.depth);
        let is_safe = !is_shared_late && self.initialising != Some(name);
        self.findings.require(
            is_safe,
            expr.loc,
            format_args!("`{name}` may be used before its declaration has run"),
        );
    }
}
