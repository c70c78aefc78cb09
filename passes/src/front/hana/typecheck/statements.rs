//! The typing rules for statements and declarations.

use dana_ir::Loc;
use dana_ir::hana::*;

use super::context::{Checker, Known, Reason};
use crate::front::shared::codes;

impl Checker<'_> {
    /// A statement with an error is left out.
    pub fn block(&mut self, block: Block<Labelled>) -> Block<Typed> {
        let statements = block.statements.into_iter().filter_map(|stmt| self.statement(stmt));
        Block { statements: statements.collect() }
    }

    fn statement(&mut self, Stmt { kind, loc }: Stmt<Labelled>) -> Option<Stmt<Typed>> {
        let kind = match kind {
            StmtKind::Struct(declared) => StmtKind::Struct(declared),
            StmtKind::Enum(declared) => StmtKind::Enum(declared),
            StmtKind::Break(label) => StmtKind::Break(label),
            StmtKind::Continue(label) => StmtKind::Continue(label),
            StmtKind::Var(variable) => StmtKind::Var(Box::new(self.variable(*variable))),
            StmtKind::Function(function) => StmtKind::Function(Box::new(self.function(*function))),
            StmtKind::Step(step) => StmtKind::Step(self.step(step)?),
            StmtKind::Call(call) => StmtKind::Call(self.call_as_statement(call)?),
            StmtKind::Return(value) => self.return_statement(value.map(|value| *value), loc)?,
            StmtKind::Die(message) => StmtKind::Die(Box::new(self.expect(*message, Type::STRING)?)),
            StmtKind::Assign { target, value } => {
                let (target, value) = Option::zip(self.writable(*target), self.expr(*value))?;
                let reason = Reason { loc: target.loc, label: &format!("this is `{}`", target.ty) };
                let value = self.fit(value, target.ty, Some(reason))?;
                StmtKind::Assign { target: Box::new(target), value: Box::new(value) }
            }
            StmtKind::Modified { modifier, condition, body } => {
                let condition = self.condition(*condition);
                let body = self.block(body);
                StmtKind::Modified { modifier, condition: Box::new(condition?), body }
            }
            StmtKind::If { arms, otherwise } => {
                let arms = arms.into_iter().filter_map(|arm| self.arm(arm)).collect();
                StmtKind::If { arms, otherwise: otherwise.map(|block| self.block(block)) }
            }
            StmtKind::Loop { label, header, body } => {
                let header = self.loop_header(*header);
                let body = self.block(body);
                StmtKind::Loop { label, header: Box::new(header?), body }
            }
        };
        Some(Stmt { kind, loc })
    }

    fn variable(&mut self, variable: Variable<Labelled>) -> Variable<Typed> {
        let Variable { access, ty, name, value, loc } = variable;
        let fixed_as = if access == Access::Const { Some("a `const`") } else { None };
        self.variables.insert(name, Known { ty, fixed_as, loc });
        let value = value.and_then(|value| {
            let value = self.expr(value)?;
            self.fit(value, ty, Some(Reason { loc, label: &format!("this is `{ty}`") }))
        });
        Variable { access, ty, name, value, loc }
    }

    fn function(&mut self, Function { header, body }: Function<Labelled>) -> Function<Typed> {
        for &Field { ty, name, loc } in &header.parameters {
            self.variables.insert(name, Known { ty, fixed_as: None, loc });
        }
        let outer = self.current.replace(self.declared.functions[&header.name].clone());
        let body = self.block(body);
        self.current = outer;
        Function { header, body }
    }

    fn arm(&mut self, Arm { condition, body }: Arm<Labelled>) -> Option<Arm<Typed>> {
        let condition = self.condition(condition);
        let body = self.block(body);
        Some(Arm { condition: condition?, body })
    }

    fn loop_header(&mut self, header: LoopHeader<Labelled>) -> Option<LoopHeader<Typed>> {
        Some(match header {
            LoopHeader::While(test) => LoopHeader::While(self.condition(test)?),
            LoopHeader::For { variable, test, step } => LoopHeader::For {
                variable: variable.map(|variable| self.variable(variable)),
                test: test.and_then(|test| self.condition(test)),
                step: step.and_then(|step| self.statement(step)),
            },
            LoopHeader::Each { element, array } => {
                let array = self.expr(array)?;
                let Some(ty) = array.ty.element() else {
                    let message = format!("expected an array, found `{}`", array.ty);
                    let help =
                        "to count, or to go through a string, write `for (int i = 0; i < …; i++)`";
                    self.report.add(&codes::MISMATCH, array.loc, message).help(help);
                    return None;
                };
                let fixed_as = Some("a copy of the array's element");
                self.variables.insert(element.name, Known { ty, fixed_as, loc: element.loc });
                LoopHeader::Each { element, array }
            }
        })
    }

    fn return_statement(
        &mut self,
        value: Option<Expr<Labelled>>,
        loc: Loc,
    ) -> Option<StmtKind<Typed>> {
        let value = value.map(|value| self.expr(value));
        let Some(header) = self.current.clone() else {
            let message = "this `return` is not inside a function";
            let error = self.report.add(&codes::WRONG_FUNCTION, loc, message);
            error.help("a program ends after its last statement, or with `die`");
            return None;
        };
        let name = header.name.short();
        let message = match (value, header.result) {
            (None, None) => return Some(StmtKind::Return(None)),
            (Some(value), Some(result)) => {
                let reason = Reason { loc: header.loc, label: &format!("this returns `{result}`") };
                let value = self.fit(value?, result, Some(reason))?;
                return Some(StmtKind::Return(Some(Box::new(value))));
            }
            (Some(_), None) => format!("`{name}` is `void`, so it cannot return a value"),
            (None, Some(_)) => format!("`{name}` must return a value"),
        };
        self.report.add(&codes::RESULT_MISUSE, loc, message).related(header.loc, "defined here");
        None
    }
}
