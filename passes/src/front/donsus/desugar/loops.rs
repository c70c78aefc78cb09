//! `while`, and the two kinds of `for`.

use dana_ir::core::{Break, Comparison, Condition, Desugared, Loop};
use dana_ir::donsus::{self, Base, BinaryOp, Copied};
use dana_ir::scalar::{self, Relation, Type};
use dana_ir::stage::Has;
use dana_ir::{Loc, Name};

use super::arrays::{address_of, length};
use super::context::{Desugar, Expr, Source, Stmt};
use super::expressions::compare;

impl Desugar {
    pub fn repeat_while(
        &mut self,
        condition: Comparison<Desugared>,
        body: Vec<Stmt>,
        loc: Loc,
    ) -> Stmt {
        let label = self.temporaries.fresh("while");
        let leave = break_when(Condition::Not(Box::new(condition.into())), label, loc);
        Stmt::Loop(Has, Loop { label, body: std::iter::once(leave).chain(body).collect(), loc })
    }

    pub fn for_loop(
        &mut self,
        name: Name,
        over: Source,
        last: Option<Source>,
        body: donsus::Block<Copied>,
        loc: Loc,
    ) -> Stmt {
        let (ty, over, mut steps) = (over.ty, self.value(over), Vec::new());
        if let Some(last) = last {
            steps.push(Stmt::Var { name, ty: ty.base().scalar(), value: over, loc });
            let last = self.value(last);
            let last = self.hold("last", ty, last, &mut steps, loc);
            let body = self.block(body).statements;
            steps.push(self.count_up(name, ty.base(), last, body, loc));
        } else {
            let (array, element) =
                (self.hold("array", ty, over, &mut steps, loc), ty.base().scalar());
            steps.push(self.each_element(array, ty, loc, |this, address| {
                let variable =
                    Stmt::Var { name, ty: element, value: Expr::load(element, address), loc };
                Stmt::block([variable, Stmt::Block(this.block(body))])
            }));
        }
        Stmt::block(steps)
    }

    /// The test comes before the step, because `last` may be the largest number of its type.
    fn count_up(
        &mut self,
        counter: Name,
        base: Base,
        last: Expr,
        mut body: Vec<Stmt>,
        loc: Loc,
    ) -> Stmt {
        let label = self.temporaries.fresh("for");
        let counter_is = |op| compare(op, base, Expr::Var(counter), last.clone(), loc);
        body.push(break_when(counter_is(BinaryOp::GreaterOrEqual).into(), label, loc));
        body.push(increment(counter, base.scalar(), loc));
        let repeat = Stmt::Loop(Has, Loop { label, body: body.into_iter().collect(), loc });
        Stmt::when(counter_is(BinaryOp::LessOrEqual), repeat, None, loc)
    }

    /// Runs what `visit` makes of each element's address. The array is mentioned many times.
    pub fn each_element(
        &mut self,
        array: Expr,
        ty: donsus::Type,
        loc: Loc,
        visit: impl FnOnce(&mut Self, Expr) -> Stmt,
    ) -> Stmt {
        let index = self.temporaries.fresh("at");
        let mut steps = vec![Stmt::Var { name: index, ty: Type::I32, value: Expr::Int(0), loc }];
        let length =
            self.temporaries.hold("length", Type::I32, length(&array, ty), &mut steps, loc);
        let body = vec![
            visit(self, address_of(array, ty, Expr::Var(index))),
            increment(index, Type::I32, loc),
        ];
        steps.push(self.repeat_while(
            Comparison::new(Relation::Less, Type::I32, Expr::Var(index), length),
            body,
            loc,
        ));
        Stmt::block(steps)
    }
}

fn break_when(condition: Condition<Desugared>, label: Name, loc: Loc) -> Stmt {
    Stmt::when(condition, Stmt::Break(Has, Break { label, loc }), None, loc)
}

fn increment(name: Name, ty: Type, loc: Loc) -> Stmt {
    Stmt::Set {
        name,
        value: Expr::binary(scalar::BinaryOp::Add, ty, Expr::Var(name), Expr::Int(1)),
        loc,
    }
}
