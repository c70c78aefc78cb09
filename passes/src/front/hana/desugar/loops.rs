//! Every way to repeat a statement, or to skip it, as `loop` and `if`.

use dana_ir::core::{self, Comparison};
use dana_ir::hana::{self, Hoisted, LoopHeader, Modifier};
use dana_ir::scalar::{Relation, Type};
use dana_ir::stage::Has;
use dana_ir::{Loc, Name};

use super::context::{Desugar, Expr, Source, Stmt, plus};
use super::layout::{element, item_of, length};
use crate::front::shared::control::{break_if, break_out, break_unless, not, repeat};

type Block = hana::Block<Hoisted>;

impl Desugar {
    /// A statement with `if`, `unless`, `while` or `until` after it. Only `until` tests afterwards.
    pub fn modified(&mut self, modifier: Modifier, condition: Source, body: Block) -> Stmt {
        let loc = condition.loc;
        let condition = self.condition(condition);
        let body = Stmt::Block(self.block(body));
        match modifier {
            Modifier::If => Stmt::when(condition, body, None, loc),
            Modifier::Unless => Stmt::when(not(condition), body, None, loc),
            Modifier::While => {
                let label = self.temporaries.fresh("loop");
                repeat(label, [break_unless(condition, label, loc), body], loc)
            }
            Modifier::Until => {
                let label = self.temporaries.fresh("loop");
                repeat(label, [body, break_if(condition, label, loc)], loc)
            }
        }
    }

    /// `while`, and both kinds of `for`.
    pub fn repetition(
        &mut self,
        label: Name,
        header: LoopHeader<Hoisted>,
        body: Block,
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) {
        let whole = match header {
            LoopHeader::While(test) => {
                let exit = break_unless(self.condition(test), label, loc);
                repeat(label, [exit, Stmt::Block(self.block(body))], loc)
            }
            LoopHeader::For { variable, test, step } => {
                if let Some(variable) = variable {
                    steps.push(self.variable(variable));
                }
                let exit = test.map(|test| break_unless(self.condition(test), label, loc));
                let step = step.map(|step| self.statement(step));
                let body = self.body_before_step(label, body, loc);
                repeat(label, exit.into_iter().chain([body]).chain(step), loc)
            }
            LoopHeader::Each { element: hana::Identifier { name, .. }, array } => {
                let ty = self.scalar(item_of(array.ty));
                let array = self.operand(array, steps).object(loc);
                let array = self.temporaries.hold("array", Type::ADDRESS, array, steps, loc);
                let each = |this: &mut Self, index| {
                    let value = Expr::load(ty, element(ty, array.clone(), index));
                    vec![
                        Stmt::Var { name, ty, value, loc },
                        this.body_before_step(label, body, loc),
                    ]
                };
                self.count(label, length(array.clone()), each, loc)
            }
        };
        steps.push(whole);
    }

    /// Runs the body for each index from zero up to a limit, which is evaluated once.
    pub fn count(
        &mut self,
        label: Name,
        limit: Expr,
        body: impl FnOnce(&mut Self, Expr) -> Vec<Stmt>,
        loc: Loc,
    ) -> Stmt {
        let mut steps = Vec::new();
        let index = self.temporaries.fresh("index");
        let limit = self.temporaries.hold("limit", Type::I32, limit, &mut steps, loc);
        steps.push(Stmt::Var { name: index, ty: Type::I32, value: Expr::Int(0), loc });
        let has_more = Comparison::new(Relation::Less, Type::I32, Expr::Var(index), limit);
        let body = Stmt::block(body(self, Expr::Var(index)));
        let step = Stmt::Set { name: index, value: plus(Expr::Var(index), 1), loc };
        steps.push(repeat(label, [break_unless(has_more, label, loc), body, step], loc));
        Stmt::block(steps)
    }

    /// The body of a loop with a step. Core's `continue` would skip the step, so if the body has
    /// one, the body becomes a loop of its own that runs once, and `continue` breaks out of that.
    fn body_before_step(&mut self, label: Name, body: Block, loc: Loc) -> Stmt {
        self.step_labels.insert(label, None);
        let body = Stmt::Block(self.block(body));
        match self.step_labels.remove(&label).flatten() {
            Some(once) => repeat(once, [body, break_out(once, loc)], loc),
            None => body,
        }
    }

    /// `continue`
    pub fn next_iteration(&mut self, label: Name, loc: Loc) -> Stmt {
        let Some(step_label) = self.step_labels.get_mut(&label) else {
            return Stmt::Continue(Has, core::Continue { label, loc });
        };
        let once = step_label.get_or_insert_with(|| self.temporaries.fresh("round"));
        break_out(*once, loc)
    }
}
