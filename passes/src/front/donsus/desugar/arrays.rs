//! An array of any of the three kinds lies on the heap: a 64-bit length, and then its elements.
//!
//! No array has as many as 2³¹ elements, so the low half of the length is all that is ever read.

use dana_ir::core::Guard;
use dana_ir::donsus::{self, Base, ExprKind};
use dana_ir::scalar::{BinaryOp, Conversion, Type};
use dana_ir::{Loc, Routine};

use super::context::{Desugar, Expr, Source, Stmt};
use super::expressions::widen;

/// The bytes before the first element.
const HEADER: i64 = 8;

impl Desugar {
    /// What a variable holds until it is given something.
    pub fn zero(&mut self, ty: donsus::Type, loc: Loc) -> Expr {
        match ty {
            // An empty array is the same eight zeros as an empty string.
            donsus::Type::Dynamic(_) | donsus::Type::Scalar(Base::String) => self.texts.text(b""),
            donsus::Type::Scalar(base) => Expr::zero(base.scalar()),
            donsus::Type::Static(..) | donsus::Type::Fixed(..) => {
                let mut steps = Vec::new();
                let array = self.allocate_sized(ty, &mut steps, loc);
                if ty.base() == Base::String {
                    steps.push(self.each_element(array.clone(), ty, loc, |this, address| {
                        Stmt::Store { ty: Type::ADDRESS, address, value: this.texts.text(b""), loc }
                    }));
                }
                Expr::after(steps, array)
            }
        }
    }

    pub fn array(&mut self, items: Vec<Source>, ty: donsus::Type, loc: Loc) -> Expr {
        let mut steps = Vec::new();
        let array = self.allocate_sized(ty, &mut steps, loc);
        for (index, item) in (0..).zip(items) {
            let loc = item.loc;
            let address = address_of(array.clone(), ty, Expr::Int(index));
            let value = self.value(item);
            steps.push(Stmt::Store { ty: ty.base().scalar(), address, value, loc });
        }
        Expr::after(steps, array)
    }

    pub fn copy(&mut self, original: Source) -> Expr {
        let Source { ty, loc, .. } = original;
        let mut steps = Vec::new();
        let original = self.value(original);
        let original = self.hold("original", ty, original, &mut steps, loc);
        let count = widen(Base::U32, Type::I64, length(&original, ty));
        let element_size = Expr::Int(ty.base().scalar().bytes().into());
        let bytes = Expr::binary(BinaryOp::Mul, Type::I64, count, element_size);
        let size = self.temporaries.hold("size", Type::I64, bytes.offset(HEADER), &mut steps, loc);
        let copy = self.allocate(ty, size.clone(), &mut steps, loc);
        steps.push(Stmt::library(Routine::Copy, vec![copy.clone(), original, size], loc));
        Expr::after(steps, copy)
    }

    /// Evaluates the operands of `array[index]`. The result checks the index and gives the
    /// element's address. If the array is a variable, that is for whatever array it holds at the
    /// time.
    pub fn element(
        &mut self,
        array: Source,
        index: Source,
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) -> Expr {
        let ty = array.ty;
        let is_variable = matches!(array.kind, ExprKind::Var(_));
        let array = self.value(array);
        let array = if is_variable { array } else { self.hold("array", ty, array, steps, loc) };

        let index_type = index.ty;
        let index = self.value(index);
        let index = self.hold("index", index_type, index, steps, loc);

        let length = length(&array, ty);
        let in_bounds = |ty, index, length| Expr::guard(Guard::InBounds { ty, index, length, loc });
        let index = match index_type.base() {
            Base::Int64 | Base::U64 => {
                let checked = in_bounds(Type::I64, index, widen(Base::U32, Type::I64, length));
                Expr::convert(Conversion::Truncate, Type::I64, Type::I32, checked)
            }
            narrow => in_bounds(Type::I32, widen(narrow, Type::I32, index), length),
        };
        address_of(array, ty, index)
    }

    /// A new array of zeros, whose type tells its length.
    fn allocate_sized(&mut self, ty: donsus::Type, steps: &mut Vec<Stmt>, loc: Loc) -> Expr {
        let array = self.allocate(ty, Expr::Int(HEADER + ty.size() as i64), steps, loc);
        let value = length(&array, ty);
        steps.push(Stmt::Store { ty: Type::I64, address: array.clone(), value, loc });
        array
    }

    /// The collector has to look inside only an array of strings.
    fn allocate(&mut self, ty: donsus::Type, size: Expr, steps: &mut Vec<Stmt>, loc: Loc) -> Expr {
        let routine =
            if ty.base() == Base::String { Routine::Allocate } else { Routine::AllocateBytes };
        self.hold("new", ty, Expr::library(routine, vec![size], loc), steps, loc)
    }
}

pub fn length(array: &Expr, ty: donsus::Type) -> Expr {
    match ty.length() {
        Some(length) => Expr::Int(length.into()),
        None => Expr::load(Type::I32, array.clone()),
    }
}

/// The address of an element, whose index is known to be in bounds.
pub fn address_of(array: Expr, ty: donsus::Type, index: Expr) -> Expr {
    Expr::element(ty.base().scalar().bytes(), array, index).offset(HEADER)
}
