//! What the translation remembers, and the small pieces of Core that all of it is made from.

use dana_ir::core::{self, Comparison, Desugared, Guard};
use dana_ir::hana::{self, Hoisted};
use dana_ir::scalar::{BinaryOp, Relation, Type};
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
    pub layouts: FxHashMap<Name, std::rc::Rc<Layout>>,
    pub volatile: FxHashSet<Name>,
    pub texts: Texts,
    pub temporaries: Temporaries,
    /// How many expressions so far might have changed a variable.
    pub effects: usize,
    /// The parameter in which the function that we are in gets its extra arguments.
    pub extras: Option<Name>,
    /// For each loop with a step, the label that leads to the step, once a `continue` has needed one.
    pub steps: FxHashMap<Name, Option<Name>>,
    /// The types that need a function for `$`, each with that function's name and its first use.
    pub shown: IndexMap<hana::Type, (Name, Loc)>,
}

/// A value that has been computed, so that it can be mentioned in any order and any number of times.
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

impl Desugar {
    /// Adds steps that evaluate the expressions from left to right. Any checks on them come afterwards.
    pub fn operands(
        &mut self,
        sources: impl IntoIterator<Item = Source>,
        steps: &mut Vec<Stmt>,
    ) -> Vec<Operand> {
        let translate = |source: Source| {
            let (ty, loc, may_be_null) = (source.ty, source.loc, self.may_be_null(&source));
            (Operand { value: self.value(source), ty, may_be_null }, loc, self.effects)
        };
        let translated: Vec<_> = sources.into_iter().map(translate).collect();
        let hold = |(operand, loc, effects): (Operand, Loc, usize)| Operand {
            value: self.hold_since(effects, operand.value, self.scalar(operand.ty), steps, loc),
            ..operand
        };
        translated.into_iter().map(hold).collect()
    }

    /// Puts the value in a temporary, unless it is a variable that nothing has had the chance to change.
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

pub fn not_null(address: Expr, loc: Loc) -> Expr {
    Expr::guard(Guard::NotNull { address, loc })
}

pub fn is_null(address: Expr) -> Comparison<Desugared> {
    Comparison::new(Relation::Equal, Type::ADDRESS, address, Expr::Int(0))
}

pub fn plus(int: Expr, amount: i64) -> Expr {
    Expr::binary(BinaryOp::Add, Type::I32, int, Expr::Int(amount))
}

pub fn call_of(function: Name, arguments: Vec<Expr>, loc: Loc) -> Box<core::Call<Desugared>> {
    Box::new(core::Call { callee: core::Callee::Function(function), arguments, loc })
}

/// Where a struct's fields are.
pub struct Layout {
    pub offsets: FxHashMap<Name, i64>,
    pub size: i64,
}
