//! The typing rules for defining variables and for changing them. Each gives `None` after an error.

use dana_ir::Loc;
use dana_ir::donsus::{Base, BinaryOp, Expr, Named, Stmt, Type, Typed, Variable};
use dana_ir::limits::ARRAY_SIZE;

use super::context::Checker;
use crate::front::shared::codes;

/// What is being assigned to.
struct Target {
    place: Expr<Typed>,
    /// Where its variable is defined.
    definition: Loc,
}

impl Checker<'_> {
    /// `name: type`, with or without `= value`
    pub fn definition(
        &mut self,
        variable: Variable,
        value: Option<Expr<Named>>,
    ) -> Option<Stmt<Typed>> {
        self.define(variable);
        if let Some(value) = value {
            let value = self.check(value, variable.ty, Some(variable.loc))?;
            return Some(Stmt::Var { variable, value: Some(value) });
        }
        if let Type::Static(..) = variable.ty {
            let message = "a static array needs its elements";
            let help = "it can never be assigned to, so give them here, or remove the `.`";
            self.report.add(&codes::READ_ONLY, variable.loc, message).help(help);
        }
        Some(Stmt::Var { variable, value: None })
    }

    pub fn define(&mut self, variable: Variable) {
        if variable.ty.size() > ARRAY_SIZE {
            let message =
                format!("`{}` takes more than {} MiB", variable.name.short(), ARRAY_SIZE >> 20);
            self.report.add(&codes::TOO_LARGE, variable.loc, message);
        }
        self.variables.insert(variable.name, variable);
    }

    /// `target = value`, or with an operator, `target += value` and its like
    pub fn assignment(
        &mut self,
        target: Expr<Named>,
        op: Option<BinaryOp>,
        value: Expr<Named>,
        loc: Loc,
    ) -> Option<Stmt<Typed>> {
        let Target { place, definition } = self.target(target)?;
        if let Some(op) = op {
            self.operator(op, "=", place.ty, loc)?;
        }
        let value = self.check(value, place.ty, Some(definition))?;
        Some(Stmt::Assign { target: Box::new(place), op, value: Box::new(value), loc })
    }

    /// `target++` or `target--`
    pub fn step(&mut self, target: Expr<Named>, op: BinaryOp, loc: Loc) -> Option<Stmt<Typed>> {
        let target = self.target(target)?.place;
        if !target.ty.is(Base::is_integer) {
            let message = format!("`{op}{op}` takes an integer, and this is `{}`", target.ty);
            self.report.add(&codes::BAD_OPERAND, loc, message);
        }
        Some(Stmt::Step { target, op, loc })
    }

    /// A variable, or an element of one, that is allowed to change.
    fn target(&mut self, target: Expr<Named>) -> Option<Target> {
        let place = self.value(target)?;
        let Variable { name, ty, loc: definition } = self.variables[&place.variable()?];
        let (what, help) = if let Type::Static(..) = ty {
            ("a static array", "without the `.` after its length, it could change")
        } else if self.loop_variables.contains(&name) {
            ("a loop's variable", "copy it into a variable of your own")
        } else {
            return Some(Target { place, definition });
        };
        let message = format!("`{}` is {what}, and cannot change", name.short());
        let error = self.report.add(&codes::READ_ONLY, place.loc, message);
        error.related(definition, "defined here").help(help);
        None
    }
}
