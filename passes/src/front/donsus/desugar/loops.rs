//! `while`, and the two kinds of `for`.

use dana_ir::core::{Comparison, Desugared};
use dana_ir::donsus::{self, BinaryOp, Copied};
use dana_ir::scalar::{self, Relation, Type};
use dana_ir::{Loc, Name};

use super::arrays::{address_of, length};
use super::context::{Desugar, Expr, Source, Stmt};
use super::expressions::compare;
use crate::front::shared::control::{break_if, break_unless, repeat};

impl Desugar {
    pub fn repeat_while(
        &mut self,
        condition: Comparison<Desugared>,
        body: Vec<Stmt>,
        loc: Loc,
    ) -> Stmt {
        let label = self.temporaries.fresh("while");
        let exit = break_unless(condition, label, loc);
        repeat(label, [exit, Stmt::block(body)], loc)
    }

    /// `for counter: first..last`. The test comes before the increment, because `last` may be the
    /// largest number of its type.
    ///
    /// ```text
    /// if counter <= last { loop { body; if counter >= last { break }; counter += 1 } }
    /// ```
    pub fn for_range(
        &mut self,
        counter: Name,
        first: Source,
        last: Source,
        body: donsus::Block<Copied>,
        loc: Loc,
    ) -> Stmt {
        let ty = first.ty;
        let base = ty.base();
        let first = self.value(first);
        let mut steps = vec![Stmt::Var { name: counter, ty: base.scalar(), value: first, loc }];
        let last = self.value(last);
        let last = self.hold("last", ty, last, &mut steps, loc);
        let counter_is = |op| compare(op, base, Expr::Var(counter), last.clone(), loc);

        let body = Stmt::Block(self.block(body));
        let label = self.temporaries.fresh("for");
        let exit = break_if(counter_is(BinaryOp::GreaterOrEqual), label, loc);
        let whole = repeat(label, [body, exit, increment(counter, base.scalar(), loc)], loc);
        steps.push(Stmt::when(counter_is(BinaryOp::LessOrEqual), whole, None, loc));
        Stmt::block(steps)
    }

    /// `for name: array`
    pub fn for_array(
        &mut self,
        name: Name,
        array: Source,
        body: donsus::Block<Copied>,
        loc: Loc,
    ) -> Stmt {
        let array_type = array.ty;
        let mut steps = Vec::new();
        let array = self.value(array);
        let array = self.hold("array", array_type, array, &mut steps, loc);
        steps.push(self.each_element(array, array_type, loc, |this, address| {
            let ty = array_type.base().scalar();
            let variable = Stmt::Var { name, ty, value: Expr::load(ty, address), loc };
            Stmt::block([variable, Stmt::Block(this.block(body))])
        }));
        Stmt::block(steps)
    }

    /// Runs what `visit` makes of each element's address. The array is mentioned many times.
    pub fn each_element(
        &mut self,
        array: Expr,
        ty: donsus::Type,
        loc: Loc,
        visit: impl FnOnce(&mut Self, Expr) -> Stmt,
    ) -> Stmt {
        let index = self.temporaries.fresh("at");
        let mut steps = vec![Stmt::Var { name: index, ty: Type::I32, value: Expr::Int(0), loc }];
        let length =
            self.temporaries.hold("length", Type::I32, length(&array, ty), &mut steps, loc);
        let has_more = Comparison::new(Relation::Less, Type::I32, Expr::Var(index), length);
        let address = address_of(array, ty, Expr::Var(index));
        let body = vec![visit(self, address), increment(index, Type::I32, loc)];
        steps.push(self.repeat_while(has_more, body, loc));
        Stmt::block(steps)
    }
}

fn increment(name: Name, ty: Type, loc: Loc) -> Stmt {
    let value = Expr::binary(scalar::BinaryOp::Add, ty, Expr::Var(name), Expr::Int(1));
    Stmt::Set { name, value, loc }
}
