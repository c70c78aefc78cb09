//! The typing rules for statements. One with an error is left out.

use std::rc::Rc;

use dana_ir::Loc;
use dana_ir::donsus::{Arm, Base, Block, Expr, Function, Named, Stmt, Type, Typed, Variable};

use super::context::Checker;
use crate::front::shared::codes;

/// What a `for` goes through: an array, or a first and a last number.
struct Sequence {
    over: Box<Expr<Typed>>,
    last: Option<Box<Expr<Typed>>>,
}

impl Checker<'_> {
    /// A call may come before its function's definition, so all headers are read first.
    pub fn block(&mut self, block: Block<Named>) -> Block<Typed> {
        self.functions.extend(block.headers().map(|header| (header.name, Rc::new(header.clone()))));
        let statements = block.statements.into_iter().filter_map(|stmt| self.statement(stmt));
        Block { statements: statements.collect() }
    }

    fn statement(&mut self, stmt: Stmt<Named>) -> Option<Stmt<Typed>> {
        Some(match stmt {
            Stmt::Var { variable, value } => self.definition(variable, value)?,
            Stmt::Def(function) => Stmt::Def(self.function(function)),
            Stmt::Assign { target, op, value, loc } => self.assignment(*target, op, *value, loc)?,
            Stmt::Step { target, op, loc } => self.step(target, op, loc)?,
            Stmt::Call(call) => Stmt::Call(self.call(call)?),
            Stmt::Print { values, loc } => {
                let values = values.into_iter().filter_map(|value| self.value(value)).collect();
                Stmt::Print { values, loc }
            }
            Stmt::Return { value, loc } => self.return_statement(value, loc)?,
            Stmt::If { arms, otherwise, loc } => {
                let arms = arms.into_iter().filter_map(|arm| self.arm(arm)).collect();
                Stmt::If { arms, otherwise: otherwise.map(|block| self.block(block)), loc }
            }
            Stmt::While { condition, body, loc } => {
                let Arm { condition, body } = self.arm(Arm { condition, body })?;
                Stmt::While { condition, body, loc }
            }
            Stmt::For { name, over, last, body, loc } => {
                let sequence = self.sequence(*over, last.map(|last| *last));
                if let Some(Sequence { over, .. }) = &sequence {
                    self.define(Variable { name, ty: Type::Scalar(over.ty.base()), loc });
                    self.loop_variables.insert(name);
                }
                let body = self.block(body);
                let Sequence { over, last } = sequence?;
                Stmt::For { name, over, last, body, loc }
            }
            Stmt::Block { body, loc } => Stmt::Block { body: self.block(body), loc },
        })
    }

    fn function(&mut self, Function { header, body }: Function<Named>) -> Function<Typed> {
        for &parameter in &header.parameters {
            self.define(parameter);
        }
        let outer = self.current.replace(Rc::new(header.clone()));
        let body = self.block(body);
        self.current = outer;
        Function { header, body }
    }

    fn return_statement(&mut self, value: Option<Expr<Named>>, loc: Loc) -> Option<Stmt<Typed>> {
        let Some(header) = self.current.clone() else {
            self.report.add(&codes::RESULT_MISUSE, loc, "this `return` is outside any function");
            return None;
        };
        let name = header.name.short();
        let message = match (value, header.result) {
            (Some(value), Some(ty)) => {
                let value = self.check(value, ty, Some(header.loc))?;
                return Some(Stmt::Return { value: Some(value), loc });
            }
            (None, None) => return Some(Stmt::Return { value: None, loc }),
            (Some(_), None) => format!("`{name}` is `void`, so its `return` takes no value"),
            (None, Some(ty)) => format!("`{name}` must return a value of type `{ty}`"),
        };
        self.report.add(&codes::RESULT_MISUSE, loc, message).related(header.loc, "defined here");
        None
    }

    fn arm(&mut self, Arm { condition, body }: Arm<Named>) -> Option<Arm<Typed>> {
        let condition = self.value(condition);
        let body = self.block(body);
        let condition = condition?;
        if condition.ty != Type::BOOL {
            let message = format!("a condition is a `bool`, and this is `{}`", condition.ty);
            self.report
                .add(&codes::NOT_A_CONDITION, condition.loc, message)
                .help("compare it with something");
        }
        Some(Arm { condition, body })
    }

    fn sequence(&mut self, over: Expr<Named>, last: Option<Expr<Named>>) -> Option<Sequence> {
        let Some(last) = last else {
            let array = self.value(over)?;
            if !array.ty.is_array() {
                let message =
                    format!("`for` goes through an array or a range, and this is `{}`", array.ty);
                self.report
                    .add(&codes::MISMATCH, array.loc, message)
                    .help("a range is written `first..last`");
                return None;
            }
            return Some(Sequence { over: Box::new(array), last: None });
        };
        let loc = over.loc.to(last.loc);
        let (first, last) = Option::zip(self.infer(over), self.infer(last))?;
        let ty = self.meet("a range", &first, &last, loc)?;
        if !ty.is(Base::is_integer) {
            let message = format!("a range's ends are integers, and these are `{ty}`");
            self.report.add(&codes::MISMATCH, loc, message);
            return None;
        }
        let (first, last) =
            Option::zip(self.convert(first, ty, None), self.convert(last, ty, None))?;
        Some(Sequence { over: Box::new(first), last: Some(Box::new(last)) })
    }
}
