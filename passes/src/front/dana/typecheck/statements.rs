//! The typing rules for statements.

use dana_ir::Loc;
use dana_ir::dana::{Arm, Base, Block, Expr, Labelled, Stmt, StmtKind, Type, Typed};

use super::context::Checker;
use crate::front::shared::codes;

impl Checker<'_> {
    /// A statement with an error is left out.
    pub fn block(&mut self, block: Block<Labelled>) -> Block<Typed> {
        let check = |Stmt { kind, loc }| Some(Stmt { kind: self.statement(kind, loc)?, loc });
        Block { statements: block.statements.into_iter().filter_map(check).collect() }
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
        let (condition, body) = (self.condition(condition), self.block(body));
        Some(Arm { condition: condition?, body })
    }

    fn assignment(
        &mut self,
        target: Expr<Labelled>,
        value: Expr<Labelled>,
        loc: Loc,
    ) -> Option<StmtKind<Typed>> {
        let (target, value) = (self.expr(target), self.expr(value));
        let (target, value) = (target?, value?);
        if target.ty.is_array() {
            let is_string = |ty: &Type| ty.base == Base::Byte && ty.dimensions.len() == 1;
            let (message, help) = match is_string(&target.ty) && is_string(&value.ty) {
                true => (
                    "a string cannot be assigned to an array",
                    "copy it with `strcpy: target, source`",
                ),
                false => {
                    ("an array cannot be assigned as a whole", "assign its elements one by one")
                }
            };
            self.report.add(&codes::NOT_ASSIGNABLE, loc, message).help(help);
            return None;
        }
        if value.ty != target.ty {
            self.mismatch(&target.ty, &value)
                .related(target.loc, format!("this is `{}`", target.ty));
            return None;
        }
        Some(StmtKind::Assign { target: Box::new(target), value: Box::new(value) })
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
        let (value, unit) = (self.expr(value)?, self.current.clone()?);
        match unit.result.map(Type::scalar) {
            Some(result) if result == value.ty => return Some(StmtKind::Return(Box::new(value))),
            Some(result) => {
                self.mismatch(&result, &value).related(unit.loc, format!("this returns `{result}`"))
            }
            None => self
                .report
                .add(
                    &codes::RESULT_MISUSE,
                    loc,
                    format!("`{}` has no result, so it cannot `return` one", unit.name.short()),
                )
                .related(unit.loc, "this has no result type")
                .help("to leave a procedure, write `exit`"),
        };
        None
    }
}
