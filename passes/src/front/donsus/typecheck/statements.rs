//! The typing rules for statements. One with an error is left out.

use std::rc::Rc;

use dana_ir::Loc;
use dana_ir::donsus::{Arm, Base, Block, Expr, Function, Named, Stmt, Type, Typed, Variable};
use dana_ir::limits::ARRAY_SIZE;

use super::context::Checker;
use crate::front::shared::codes;

/// What a `for` goes through: an array, or a first and a last number.
type Sequence = (Box<Expr<Typed>>, Option<Box<Expr<Typed>>>);

impl Checker<'_> {
    /// A call may come before its function's definition, so all headers are read first.
    pub fn block(&mut self, block: Block<Named>) -> Block<Typed> {
        self.functions.extend(block.headers().map(|header| (header.name, Rc::new(header.clone()))));
        Block {
            statements: block
                .statements
                .into_iter()
                .filter_map(|stmt| self.statement(stmt))
                .collect(),
        }
    }

    fn statement(&mut self, stmt: Stmt<Named>) -> Option<Stmt<Typed>> {
        Some(match stmt {
            Stmt::Var { variable, value } => {
                Stmt::Var { variable, value: self.initialiser(variable, value)? }
            }
            Stmt::Def(function) => Stmt::Def(self.function(function)),
            Stmt::Assign { target, op, value, loc } => {
                let (target, definition) = self.target(*target)?;
                op.map_or(Some(()), |op| self.operator(op, "=", target.ty, loc))?;
                let value = self.check(*value, target.ty, Some(definition))?;
                Stmt::Assign { target: target.into(), op, value: value.into(), loc }
            }
            Stmt::Step { target, op, loc } => {
                let (target, _) = self.target(target)?;
                if !target.ty.is(Base::is_integer) {
                    let message =
                        format!("`{op}{op}` takes an integer, and this is `{}`", target.ty);
                    self.report.add(&codes::BAD_OPERAND, loc, message);
                }
                Stmt::Step { target, op, loc }
            }
            Stmt::Call(call) => Stmt::Call(self.call(call)?),
            Stmt::Print { values, loc } => Stmt::Print {
                values: values.into_iter().filter_map(|value| self.value(value)).collect(),
                loc,
            },
            Stmt::Return { value, loc } => Stmt::Return { value: self.returned(value, loc)?, loc },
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
                if let Some((over, _)) = &sequence {
                    self.define(Variable { name, ty: Type::Scalar(over.ty.base()), loc });
                    self.loop_variables.insert(name);
                }
                let body = self.block(body);
                sequence.map(|(over, last)| Stmt::For { name, over, last, body, loc })?
            }
            Stmt::Block { body, loc } => Stmt::Block { body: self.block(body), loc },
        })
    }

    fn define(&mut self, variable: Variable) {
        if variable.ty.size() > ARRAY_SIZE {
            let message =
                format!("`{}` takes more than {} MiB", variable.name.short(), ARRAY_SIZE >> 20);
            self.report.add(&codes::TOO_LARGE, variable.loc, message);
        }
        self.variables.insert(variable.name, variable);
    }

    fn initialiser(
        &mut self,
        variable: Variable,
        value: Option<Expr<Named>>,
    ) -> Option<Option<Expr<Typed>>> {
        self.define(variable);
        if let (None, Type::Static(..)) = (&value, variable.ty) {
            let error = self.report.add(
                &codes::READ_ONLY,
                variable.loc,
                "a static array needs its elements",
            );
            error.help("it can never be assigned to, so give them here, or remove the `.`");
        }
        value.map_or(Some(None), |value| {
            self.check(value, variable.ty, Some(variable.loc)).map(Some)
        })
    }

    fn function(&mut self, Function { header, body }: Function<Named>) -> Function<Typed> {
        header.parameters.iter().for_each(|&parameter| self.define(parameter));
        let outer = self.current.replace(Rc::new(header.clone()));
        let body = self.block(body);
        self.current = outer;
        Function { header, body }
    }

    /// What is being assigned to, and where its variable is defined.
    fn target(&mut self, target: Expr<Named>) -> Option<(Expr<Typed>, Loc)> {
        let target = self.value(target)?;
        let Variable { name, ty, loc } = self.variables[&target.variable()?];
        let (what, help) = match ty {
            Type::Static(..) => {
                ("a static array", "without the `.` after its length, it could change")
            }
            _ if self.loop_variables.contains(&name) => {
                ("a loop's variable", "copy it into a variable of your own")
            }
            _ => return Some((target, loc)),
        };
        let error = self.report.add(
            &codes::READ_ONLY,
            target.loc,
            format!("`{}` is {what}, and cannot change", name.short()),
        );
        error.related(loc, "defined here").help(help);
        None
    }

    fn returned(&mut self, value: Option<Expr<Named>>, loc: Loc) -> Option<Option<Expr<Typed>>> {
        let Some(header) = self.current.clone() else {
            self.report.add(&codes::RESULT_MISUSE, loc, "this `return` is outside any function");
            return None;
        };
        let message = match (value, header.result) {
            (Some(value), Some(ty)) => return self.check(value, ty, Some(header.loc)).map(Some),
            (None, None) => return Some(None),
            (Some(_), None) => {
                format!("`{}` is `void`, so its `return` takes no value", header.name.short())
            }
            (None, Some(ty)) => {
                format!("`{}` must return a value of type `{ty}`", header.name.short())
            }
        };
        self.report.add(&codes::RESULT_MISUSE, loc, message).related(header.loc, "defined here");
        None
    }

    fn arm(&mut self, Arm { condition, body }: Arm<Named>) -> Option<Arm<Typed>> {
        let (condition, body) = (self.value(condition), self.block(body));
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
            return Some((array.into(), None));
        };
        let loc = over.loc.to(last.loc);
        let (first, last) = Option::zip(self.infer(over), self.infer(last))?;
        let ty = self.meet("a range", &first, &last, loc)?;
        if !ty.is(Base::is_integer) {
            self.report.add(
                &codes::MISMATCH,
                loc,
                format!("a range's ends are integers, and these are `{ty}`"),
            );
            return None;
        }
        let (first, last) =
            Option::zip(self.convert(first, ty, None), self.convert(last, ty, None))?;
        Some((first.into(), Some(last.into())))
    }
}
