//! Every way to repeat a statement, or to skip it, as `loop` and `if`.

use dana_ir::core::{self, Comparison};
use dana_ir::hana::{self, Hoisted, LoopHeader, Modifier};
use dana_ir::scalar::{Relation, Type};
use dana_ir::stage::Has;
use dana_ir::{Loc, Name};

use super::context::{Condition, Desugar, Expr, Source, Stmt, plus};
use super::layout::{element, item_of, length};

type Block = hana::Block<Hoisted>;

impl Desugar {
    pub fn modified(&mut self, modifier: Modifier, condition: Source, body: Block) -> Stmt {
        let (loc, condition, body) =
            (condition.loc, self.condition(condition), Stmt::Block(self.block(body)));
        let mut label = || self.temporaries.fresh("loop");
        match modifier {
            Modifier::If => Stmt::when(condition, body, None, loc),
            Modifier::Unless => Stmt::when(Condition::Not(Box::new(condition)), body, None, loc),
            Modifier::While => {
                let label = label();
                repeat(label, [leave_unless(condition, label, loc), body], loc)
            }
            Modifier::Until => {
                let label = label();
                repeat(label, [body, Stmt::when(condition, leave(label, loc), None, loc)], loc)
            }
        }
    }

    pub fn repetition(
        &mut self,
        label: Name,
        header: LoopHeader<Hoisted>,
        body: Block,
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) {
        let exit = |this: &mut Self, test: Source| leave_unless(this.condition(test), label, loc);
        let whole = match header {
            LoopHeader::While(test) => {
                repeat(label, [exit(self, test), Stmt::Block(self.block(body))], loc)
            }
            LoopHeader::For { variable, test, step } => {
                steps.extend(variable.map(|variable| self.variable(variable)));
                let (exit, step) =
                    (test.map(|test| exit(self, test)), step.map(|step| self.statement(step)));
                repeat(
                    label,
                    [exit, Some(self.round(label, body, loc)), step].into_iter().flatten(),
                    loc,
                )
            }
            LoopHeader::Each { element: hana::Identifier { name, .. }, array } => {
                let ty = self.scalar(item_of(array.ty));
                let array = self.operands([array], steps).remove(0).object(loc);
                let array = self.temporaries.hold("array", Type::ADDRESS, array, steps, loc);
                let each = |this: &mut Self, index| {
                    let value = Expr::load(ty, element(ty, array.clone(), index));
                    vec![Stmt::Var { name, ty, value, loc }, this.round(label, body, loc)]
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
        let (mut steps, name) = (Vec::new(), self.temporaries.fresh("index"));
        let limit = self.temporaries.hold("limit", Type::I32, limit, &mut steps, loc);
        steps.push(Stmt::Var { name, ty: Type::I32, value: Expr::Int(0), loc });
        let exit = leave_unless(
            Comparison::new(Relation::Less, Type::I32, Expr::Var(name), limit).into(),
            label,
            loc,
        );
        let step = Stmt::Set { name, value: plus(Expr::Var(name), 1), loc };
        steps.push(repeat(label, [exit, Stmt::block(body(self, Expr::Var(name))), step], loc));
        Stmt::block(steps)
    }

    /// The body of a loop with a step. Core's `continue` would skip the step, so if the body has one, the
    /// body becomes a loop of its own that runs once, and `continue` breaks out of that.
    fn round(&mut self, label: Name, body: Block, loc: Loc) -> Stmt {
        self.steps.insert(label, None);
        let body = Stmt::Block(self.block(body));
        match self.steps.remove(&label).flatten() {
            Some(once) => repeat(once, [body, leave(once, loc)], loc),
            None => body,
        }
    }

    pub fn next_round(&mut self, label: Name, loc: Loc) -> Stmt {
        match self.steps.get_mut(&label) {
            Some(once) => leave(*once.get_or_insert_with(|| self.temporaries.fresh("round")), loc),
            None => Stmt::Continue(Has, core::Continue { label, loc }),
        }
    }
}

fn repeat(label: Name, body: impl IntoIterator<Item = Stmt>, loc: Loc) -> Stmt {
    Stmt::Loop(Has, core::Loop { label, body: body.into_iter().collect(), loc })
}

fn leave(label: Name, loc: Loc) -> Stmt {
    Stmt::Break(Has, core::Break { label, loc })
}

fn leave_unless(condition: Condition, label: Name, loc: Loc) -> Stmt {
    Stmt::when(Condition::Not(Box::new(condition)), leave(label, loc), None, loc)
}
