//! What the checker knows. Names are unique by now, so one flat table serves all scopes.

use std::rc::Rc;

use dana_ir::Name;
use dana_ir::diagnostic::Report;
use dana_ir::donsus::{Expr, Header, Type, Typed, Variable};
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Checker<'a> {
    pub variables: FxHashMap<Name, Variable>,
    pub loop_variables: FxHashSet<Name>,
    pub functions: FxHashMap<Name, Rc<Header>>,
    /// The function whose body is being checked.
    pub current: Option<Rc<Header>>,
    pub report: &'a mut Report,
}

impl<'a> Checker<'a> {
    pub fn new(report: &'a mut Report) -> Self {
        Checker {
            variables: FxHashMap::default(),
            loop_variables: FxHashSet::default(),
            functions: FxHashMap::default(),
            current: None,
            report,
        }
    }
}

/// An expression whose place has not had its say yet.
pub struct Inferred {
    pub expr: Expr<Typed>,
    /// It is arithmetic on literals alone, and its type, `int` or `f32`, is only a default.
    pub is_open: bool,
}

impl Inferred {
    pub fn guess(&self) -> Guess {
        Guess { ty: self.expr.ty, is_open: self.is_open }
    }
}

/// All that is known so far of an expression's type.
#[derive(Clone, Copy)]
pub struct Guess {
    pub ty: Type,
    pub is_open: bool,
}
