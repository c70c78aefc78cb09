//! What the translation keeps track of.

use dana_ir::scalar::Type;
use dana_ir::{Name, core};
use rustc_hash::FxHashSet;

use crate::front::shared::temporaries::Temporaries;
use crate::front::shared::texts::Texts;

pub type Expr = core::Expr<core::Desugared>;
pub type Stmt = core::Stmt<core::Desugared>;

/// The type of every value.
pub const INT: Type = Type::I32;

#[derive(Default)]
pub struct Desugar {
    pub globals: FxHashSet<Name>,
    /// What the string and list literals are copied from.
    pub literals: Texts,
    pub temporaries: Temporaries,
}

/// The global that leads from handles to lists.
pub fn list_table() -> Name {
    Name::new("_.lists")
}
