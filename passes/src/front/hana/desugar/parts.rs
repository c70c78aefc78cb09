//! The parts of arrays, strings and structs: elements, fields and slices.

use dana_ir::core::Guard;
use dana_ir::hana::{self, ExprKind};
use dana_ir::scalar::Type;
use dana_ir::{Loc, Routine};

use super::context::{Desugar, Expr, Source, Stmt, not_null, widen};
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
                let mut steps = Vec::new();
                let sequence = self.value(*sequence);
                let effects = self.effects;
                let index = self.value(*index);
                let sequence = self.hold_since(effects, sequence, Type::ADDRESS, &mut steps, loc);
                let length = length(not_null(sequence.clone(), loc));
                let index = Expr::guard(Guard::InBounds { ty: Type::I32, index, length, loc });
                Expr::after(steps, element(self.scalar(place.ty), sequence, index))
            }
            _ => unreachable!("nothing else lies in an object"),
        }
    }

    /// `sequence[first...last]`, which includes `last`.
    pub fn slice(&mut self, parts: [Source; 3], steps: &mut Vec<Stmt>, loc: Loc) -> Expr {
        let Ok([sequence, first, last]) = <[_; 3]>::try_from(self.operands(parts, steps)) else {
            unreachable!("there is an operand for each part")
        };
        let ty = sequence.ty;
        let end = widen(last.value).offset(1);
        self.part_of(sequence.object(loc), ty, first.value, end, loc)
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

    /// All that the library needs to know about an array's items: their size, and whether they are
    /// addresses.
    pub fn kind_of_items(&self, sequence: hana::Type) -> [Expr; 2] {
        let item = item_of(sequence);
        let size = Expr::Int(self.scalar(item).bytes().into());
        let holds_addresses = Expr::Int(self.declared.is_reference(item).into());
        [size, holds_addresses]
    }
}
