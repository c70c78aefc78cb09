//! What the translation keeps track of.

use dana_ir::scalar::Type;
use dana_ir::{Loc, core, donsus};

use crate::front::shared::temporaries::Temporaries;
use crate::front::shared::texts::Texts;

pub type Expr = core::Expr<core::Desugared>;
pub type Stmt = core::Stmt<core::Desugared>;

/// An expression that is yet to be translated.
pub type Source = donsus::Expr<donsus::Copied>;

#[derive(Default)]
pub struct Desugar {
    pub texts: Texts,
    pub temporaries: Temporaries,
}

impl Desugar {
    /// Adds a step that computes a value of that type, and gives something to mention it by.
    pub fn hold(
        &mut self,
        purpose: &str,
        ty: donsus::Type,
        value: Expr,
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) -> Expr {
        self.temporaries.hold(purpose, scalar(ty), value, steps, loc)
    }
}

/// How the machine holds a value of that type.
pub fn scalar(ty: donsus::Type) -> Type {
    if ty.is_array() { Type::ADDRESS } else { ty.base().scalar() }
}
