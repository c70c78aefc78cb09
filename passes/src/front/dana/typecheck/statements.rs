//! The typing rules for statements.

use dana_ir::Loc;
use dana_ir::dana::{Arm, Base, Block, Expr, Labelled, Stmt, StmtKind, Type, Typed};

use super::context::Checker;
use crate::front::shared::codes;

impl Checker<'_> {
    /// A statement with an error is left out.
    pub fn block(&mut self, block: Block<Labelled>) -> Block<Typed> {
        let mut statements = Vec::with_capacity(block.statements.len());
        for Stmt { kind, loc } in block.statements {
            if let Some(kind) = self.statement(kind, loc) {
                statements.push(Stmt { kind, loc });
            }
        }
        Block { statements }
    }

    fn statement(&mut self, kind: StmtKind<Labelled>, loc: Loc) -> Option<StmtKind<Typed>> {
        Some(match kind {
            StmtKind::Skip => StmtKind::Skip,
            StmtKind::Break(label) => StmtKind::Break(label),
            StmtKind::Continue(label) => StmtKind::Continue(label),
            StmtKind::Loop { label, body } => StmtKind::Loop { label, body: self.block(body) },
            StmtKind::If { arms, otherwise } => {
                let arms = arms.into_iter().filter_map(|arm| self.arm(arm)).collect();
                StmtKind::If { arms, otherwise: otherwise.map(|block| self.block(block)) }
            }
            StmtKind::Assign { target, value } => self.assignment(*target, *value, loc)?,
            StmtKind::Call(call) => StmtKind::Call(self.procedure_call(call, loc)?),
            StmtKind::Exit => self.exit(loc)?,
            StmtKind::Return(value) => self.return_value(*value, loc)?,
        })
    }

    fn arm(&mut self, Arm { condition, body }: Arm<Labelled>) -> Option<Arm<Typed>> {
        let condition = self.condition(condition);
        let body = self.block(body);
        Some(Arm { condition: condition?, body })
    }

    fn assignment(
        &mut self,
        target: Expr<Labelled>,
        value: Expr<Labelled>,
        loc: Loc,
    ) -> Option<StmtKind<Typed>> {
        let target = self.expr(target);
        let value = self.expr(value);
        let (Some(target), Some(value)) = (target, value) else { return None };
        if target.ty.is_array() {
            self.report_array_assignment(&target.ty, &value.ty, loc);
            return None;
        }
        if value.ty != target.ty {
            self.mismatch(&target.ty, &value)
                .related(target.loc, format!("this is `{}`", target.ty));
            return None;
        }
        Some(StmtKind::Assign { target: Box::new(target), value: Box::new(value) })
    }

    fn report_array_assignment(&mut self, target: &Type, value: &Type, loc: Loc) {
        let is_string = |ty: &Type| ty.base == Base::Byte && ty.dimensions.len() == 1;
        let (message, help) = if is_string(target) && is_string(value) {
            ("a string cannot be assigned to an array", "copy it with `strcpy: target, source`")
        } else {
            ("an array cannot be assigned as a whole", "assign its elements one by one")
        };
        self.report.add(&codes::NOT_ASSIGNABLE, loc, message).help(help);
    }

    fn exit(&mut self, loc: Loc) -> Option<StmtKind<Typed>> {
        let unit = self.current.as_ref()?;
        let Some(result) = unit.result else { return Some(StmtKind::Exit) };
        self.report
            .add(&codes::RESULT_MISUSE, loc, "a function cannot `exit` without a result")
            .related(unit.loc, format!("this returns `{result}`"))
            .help("write `return: …`");
        None
    }

    fn return_value(&mut self, value: Expr<Labelled>, loc: Loc) -> Option<StmtKind<Typed>> {
        let value = self.expr(value)?;
        let unit = self.current.clone()?;
        let Some(result) = unit.result.map(Type::scalar) else {
            let name = unit.name.short();
            let message = format!("`{name}` has no result, so it cannot `return` one");
            self.report
                .add(&codes::RESULT_MISUSE, loc, message)
                .related(unit.loc, "this has no result type")
                .help("to leave a procedure, write `exit`");
            return None;
        };
        if value.ty != result {
            self.mismatch(&result, &value).related(unit.loc, format!("this returns `{result}`"));
            return None;
        }
        Some(StmtKind::Return(Box::new(value)))
    }
}
