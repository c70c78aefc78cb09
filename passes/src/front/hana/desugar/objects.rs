//! Making arrays and structs, and finding their parts.

use dana_ir::core::{Comparison, Guard};
use dana_ir::hana::{self, ExprKind};
use dana_ir::scalar::{Conversion, Relation, Type};
use dana_ir::{Fault, Loc, Routine};

use super::context::{Desugar, Expr, Source, Stmt, not_null};
use super::layout::{element, item_of, length};

impl Desugar {
    /// Where an element or a field is.
    pub fn address(&mut self, place: Source) -> Expr {
        let loc = place.loc;
        match place.kind {
            ExprKind::Field { object, field } => {
                let offset = self.layout(object.ty).offsets[&field.name];
                not_null(self.value(*object), loc).offset(offset)
            }
            ExprKind::Index { sequence, index } => {
                let (mut steps, sequence, effects) =
                    (Vec::new(), self.value(*sequence), self.effects);
                let index = self.value(*index);
                let sequence = self.hold_since(effects, sequence, Type::ADDRESS, &mut steps, loc);
                let length = length(not_null(sequence.clone(), loc));
                let index = Expr::guard(Guard::InBounds { ty: Type::I32, index, length, loc });
                Expr::after(steps, element(self.scalar(place.ty), sequence, index))
            }
            _ => unreachable!("nothing else lies in an object"),
        }
    }

    pub fn slice(&mut self, parts: [Source; 3], steps: &mut Vec<Stmt>, loc: Loc) -> Expr {
        let parts = self.operands(parts, steps);
        let (first, end) = (parts[1].value.clone(), widen(parts[2].value.clone()).offset(1));
        self.part_of(parts[0].clone().object(loc), parts[0].ty, first, end, loc)
    }

    /// A copy of the items from `first` up to just before `end`, which is an `i64`.
    pub fn part_of(
        &self,
        sequence: Expr,
        ty: hana::Type,
        first: Expr,
        end: Expr,
        loc: Loc,
    ) -> Expr {
        let [size, holds_addresses] = self.kind_of_items(ty);
        Expr::library(Routine::ArraySlice, vec![sequence, first, end, size, holds_addresses], loc)
    }

    /// An inner length must not be negative, even if no inner array is made.
    pub fn new_sized(
        &mut self,
        ty: hana::Type,
        lengths: Vec<Source>,
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) -> Expr {
        let lengths: Vec<_> =
            self.operands(lengths, steps).into_iter().map(|length| length.value).collect();
        steps.extend(lengths[1..].iter().map(|length| {
            let holds =
                Comparison::new(Relation::GreaterOrEqual, Type::I32, length.clone(), Expr::Int(0));
            Stmt::check(holds, Fault::NegativeLength, loc)
        }));
        self.filled_array(ty, &lengths, steps, loc)
    }

    fn filled_array(
        &mut self,
        ty: hana::Type,
        lengths: &[Expr],
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) -> Expr {
        let (length, inner, item) = (lengths[0].clone(), &lengths[1..], item_of(ty));
        let array = self.zeroed_array(ty, length.clone(), steps, loc);
        if !inner.is_empty() || item == hana::Type::STRING {
            let fill = |this: &mut Self, index| {
                let mut steps = Vec::new();
                let value = if inner.is_empty() {
                    this.default_of(item)
                } else {
                    this.filled_array(item, inner, &mut steps, loc)
                };
                steps.push(Stmt::Store {
                    ty: Type::ADDRESS,
                    address: element(Type::ADDRESS, array.clone(), index),
                    value,
                    loc,
                });
                steps
            };
            let label = self.temporaries.fresh("fill");
            steps.push(self.count(label, length, fill, loc));
        }
        array
    }

    /// The object is made first, so that each part can go straight to its place.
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
        steps.extend(fields.values().zip(parts).map(|(field, value)| {
            let address = object.clone().offset(layout.offsets[&field.name]);
            Stmt::Store { ty: self.scalar(field.ty), address, value, loc }
        }));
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
        let store = |(index, value)| Stmt::Store {
            ty,
            address: element(ty, array.clone(), Expr::Int(index)),
            value,
            loc,
        };
        steps.extend((0..).zip(items).map(store));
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

    /// All that the library needs to know about an array's type.
    fn kind_of_items(&self, sequence: hana::Type) -> [Expr; 2] {
        let item = item_of(sequence);
        [
            Expr::Int(self.scalar(item).bytes().into()),
            Expr::Int(self.declared.is_reference(item).into()),
        ]
    }
}

pub fn widen(int: Expr) -> Expr {
    Expr::convert(Conversion::SignExtend, Type::I32, Type::I64, int)
}
