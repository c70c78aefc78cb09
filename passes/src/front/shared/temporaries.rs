//! Variables that `desugar` makes up, and the Core that needs them.

use dana_ir::core::{Condition, Desugared, Expr, Stmt};
use dana_ir::scalar::Type;
use dana_ir::{Loc, Name};

use crate::unique::UniqueNames;

/// Their names start with `_.`, which sets them apart from whatever `scope` gives.
#[derive(Default)]
pub struct Temporaries {
    unique: UniqueNames,
}

impl Temporaries {
    pub fn fresh(&mut self, purpose: &str) -> Name {
        self.unique.claim(Name::new(&format!("_.{purpose}")))
    }

    /// Adds a statement that computes the value, and gives an expression to use many times.
    pub fn hold(
        &mut self,
        purpose: &str,
        ty: Type,
        value: Expr<Desugared>,
        statements: &mut Vec<Stmt<Desugared>>,
        loc: Loc,
    ) -> Expr<Desugared> {
        if matches!(value, Expr::Int(_) | Expr::Float(_) | Expr::Global(_)) {
            return value;
        }
        let name = self.fresh(purpose);
        statements.push(Stmt::Var { name, ty, value, loc });
        Expr::Var(name)
    }

    /// C's `condition ? then : otherwise`, of that type. Only the chosen side is evaluated.
    pub fn choose(
        &mut self,
        condition: impl Into<Condition<Desugared>>,
        ty: Type,
        then: Expr<Desugared>,
        otherwise: Expr<Desugared>,
        loc: Loc,
    ) -> Expr<Desugared> {
        let name = self.fresh("choice");
        let set = |value| Stmt::Set { name, value, loc };
        let declare = Stmt::Var { name, ty, value: Expr::zero(ty), loc };
        let choose = Stmt::when(condition, set(then), Some(set(otherwise)), loc);
        Expr::after(vec![declare, choose], Expr::Var(name))
    }

    /// An `i8`: one if the condition holds, and zero if not.
    pub fn flag(&mut self, condition: Condition<Desugared>, loc: Loc) -> Expr<Desugared> {
        match condition {
            Condition::Compare(comparison) => Expr::flag(comparison),
            _ => self.choose(condition, Type::I8, Expr::Int(1), Expr::Int(0), loc),
        }
    }
}
