//! Making arrays and structs.

use dana_ir::core::Comparison;
use dana_ir::scalar::{Relation, Type};
use dana_ir::{Fault, Loc, Routine, hana};

use super::context::{Desugar, Expr, Source, Stmt};
use super::layout::{element, item_of};

impl Desugar {
    /// `new T[m][n]`. An inner length must not be negative, even if no inner array is made.
    pub fn new_sized(
        &mut self,
        ty: hana::Type,
        lengths: Vec<Source>,
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) -> Expr {
        let lengths: Vec<_> =
            self.operands(lengths, steps).into_iter().map(|length| length.value).collect();
        for length in &lengths[1..] {
            let holds =
                Comparison::new(Relation::GreaterOrEqual, Type::I32, length.clone(), Expr::Int(0));
            steps.push(Stmt::check(holds, Fault::NegativeLength, loc));
        }
        self.filled_array(ty, &lengths, steps, loc)
    }

    /// Zero bits will do for the elements, unless they are inner arrays or strings.
    fn filled_array(
        &mut self,
        ty: hana::Type,
        lengths: &[Expr],
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) -> Expr {
        let (length, inner) = lengths.split_first().expect("`new` has at least one length");
        let item = item_of(ty);
        let array = self.zeroed_array(ty, length.clone(), steps, loc);
        if inner.is_empty() && item != hana::Type::STRING {
            return array;
        }
        let fill = |this: &mut Self, index| {
            let mut steps = Vec::new();
            let value = if inner.is_empty() {
                this.default_of(item)
            } else {
                this.filled_array(item, inner, &mut steps, loc)
            };
            let address = element(Type::ADDRESS, array.clone(), index);
            steps.push(Stmt::Store { ty: Type::ADDRESS, address, value, loc });
            steps
        };
        let label = self.temporaries.fresh("fill");
        steps.push(self.count(label, length.clone(), fill, loc));
        array
    }

    /// `new T{a, b}`. The object is made first, so that each part can go straight to its place.
    pub fn new_listed(
        &mut self,
        ty: hana::Type,
        parts: Vec<Source>,
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) -> Expr {
        let parts: Vec<_> = parts.into_iter().map(|part| self.value(part)).collect();
        let Some(fields) = self.declared.fields(ty) else {
            return self.array_of(ty, parts, steps, loc);
        };
        let holds_addresses = fields.values().any(|field| self.declared.is_reference(field.ty));
        let routine = if holds_addresses { Routine::Allocate } else { Routine::AllocateBytes };
        let layout = self.layout(ty);
        // Even a struct with no fields needs an address of its own.
        let object = Expr::library(routine, vec![Expr::Int(layout.size.max(1))], loc);
        let object = self.temporaries.hold("object", Type::ADDRESS, object, steps, loc);
        for (field, value) in fields.values().zip(parts) {
            let address = object.clone().offset(layout.offsets[&field.name]);
            steps.push(Stmt::Store { ty: self.scalar(field.ty), address, value, loc });
        }
        object
    }

    pub fn array_of(
        &mut self,
        ty: hana::Type,
        items: Vec<Expr>,
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) -> Expr {
        let array = self.zeroed_array(ty, Expr::Int(items.len() as i64), steps, loc);
        let ty = self.scalar(item_of(ty));
        for (index, value) in (0..).zip(items) {
            let address = element(ty, array.clone(), Expr::Int(index));
            steps.push(Stmt::Store { ty, address, value, loc });
        }
        array
    }

    fn zeroed_array(
        &mut self,
        ty: hana::Type,
        length: Expr,
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) -> Expr {
        let [size, holds_addresses] = self.kind_of_items(ty);
        let array = Expr::library(Routine::ArrayNew, vec![length, size, holds_addresses], loc);
        self.temporaries.hold("array", Type::ADDRESS, array, steps, loc)
    }
}
