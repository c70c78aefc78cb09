//! Operands are evaluated from left to right, and only then checked or used.
//!
//! So each is held in a temporary. A variable can stand for itself, unless a later operand might
//! change it, as in `a[f()]`. We can tell by counting the effects that have been translated.

use dana_ir::scalar::Type;
use dana_ir::{Loc, hana};

use super::context::{Desugar, Expr, Source, Stmt, not_null};

/// A value that has been computed, so that it can be mentioned in any order and any number of
/// times.
#[derive(Clone)]
pub struct Operand {
    pub value: Expr,
    pub ty: hana::Type,
    pub may_be_null: bool,
}

impl Operand {
    /// The value, for an operation that must stop the program if that is null.
    pub fn object(self, loc: Loc) -> Expr {
        if self.may_be_null { not_null(self.value, loc) } else { self.value }
    }
}

/// An operand that has been translated, but is not held yet.
struct Pending {
    operand: Operand,
    /// The count of effects just after it.
    effects: usize,
    loc: Loc,
}

impl Desugar {
    /// Adds steps that evaluate the expressions from left to right. Any checks on them come
    /// afterwards.
    pub fn operands(
        &mut self,
        sources: impl IntoIterator<Item = Source>,
        steps: &mut Vec<Stmt>,
    ) -> Vec<Operand> {
        let mut pending = Vec::new();
        for source in sources {
            let Source { ty, loc, .. } = source;
            let may_be_null = self.may_be_null(&source);
            let operand = Operand { value: self.value(source), ty, may_be_null };
            pending.push(Pending { operand, effects: self.effects, loc });
        }
        let mut operands = Vec::new();
        for Pending { operand, effects, loc } in pending {
            let value =
                self.hold_since(effects, operand.value, self.scalar(operand.ty), steps, loc);
            operands.push(Operand { value, ..operand });
        }
        operands
    }

    /// The same for just one.
    pub fn operand(&mut self, source: Source, steps: &mut Vec<Stmt>) -> Operand {
        self.operands([source], steps).remove(0)
    }

    /// Puts the value in a temporary, unless it is a variable that nothing has had the chance to
    /// change.
    pub fn hold_since(
        &mut self,
        effects: usize,
        value: Expr,
        ty: Type,
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) -> Expr {
        match value {
            Expr::Var(_) if effects == self.effects => value,
            _ => self.temporaries.hold("operand", ty, value, steps, loc),
        }
    }

    fn may_be_null(&self, source: &Source) -> bool {
        use hana::ExprKind::*;
        self.declared.is_reference(source.ty)
            && matches!(
                source.kind,
                Null | Var(_) | Index { .. } | Field { .. } | Call(_) | Choice { .. }
            )
    }
}
