//! What the translation remembers, and the small pieces of Core that all of it is made from.

use std::rc::Rc;

use dana_ir::core::{self, Comparison, Desugared, Guard};
use dana_ir::hana::{self, Hoisted};
use dana_ir::scalar::{BinaryOp, Conversion, Relation, Type};
use dana_ir::{IndexMap, Loc, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::front::hana::declarations::Declarations;
use crate::front::shared::temporaries::Temporaries;
use crate::front::shared::texts::Texts;

pub type Expr = core::Expr<Desugared>;
pub type Stmt = core::Stmt<Desugared>;
pub type Condition = core::Condition<Desugared>;

/// An expression that is yet to be translated.
pub type Source = hana::Expr<Hoisted>;

#[derive(Default)]
pub struct Desugar {
    pub declared: Declarations,
    pub layouts: FxHashMap<Name, Rc<Layout>>,
    pub volatile: FxHashSet<Name>,
    pub texts: Texts,
    pub temporaries: Temporaries,
    /// How many expressions so far might have changed a variable.
    pub effects: usize,
    /// The parameter in which the function that we are in gets its extra arguments.
    pub extras: Option<Name>,
    /// For each loop with a step, the label that leads to the step, once a `continue` has needed
    /// one.
    pub step_labels: FxHashMap<Name, Option<Name>>,
    /// The types that need a function for `$`.
    pub shown: IndexMap<hana::Type, ShowFunction>,
}

/// Where a struct's fields are.
pub struct Layout {
    pub offsets: FxHashMap<Name, i64>,
    pub size: i64,
}

#[derive(Clone, Copy)]
pub struct ShowFunction {
    pub name: Name,
    pub first_use: Loc,
}

pub fn not_null(address: Expr, loc: Loc) -> Expr {
    Expr::guard(Guard::NotNull { address, loc })
}

pub fn is_null(address: Expr) -> Comparison<Desugared> {
    Comparison::new(Relation::Equal, Type::ADDRESS, address, Expr::Int(0))
}

pub fn plus(int: Expr, amount: i64) -> Expr {
    Expr::binary(BinaryOp::Add, Type::I32, int, Expr::Int(amount))
}

/// An `i32` as an `i64`.
pub fn widen(int: Expr) -> Expr {
    Expr::convert(Conversion::SignExtend, Type::I32, Type::I64, int)
}
