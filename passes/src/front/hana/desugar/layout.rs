//! How values lie in memory.
//!
//! ```text
//! array    | length: i32 | spare: i32 | element | element | …
//! string   | length: i32 | spare: i32 | code point: i32 | …
//! struct   | field | field | …
//! ```

use std::cmp::Reverse;
use std::rc::Rc;

use dana_ir::array_layout::HEADER;
use dana_ir::hana;
use dana_ir::scalar::Type;
use rustc_hash::FxHashMap;

use super::context::{Desugar, Expr, Layout};

impl Desugar {
    /// How the machine holds a value of that type.
    pub fn scalar(&self, ty: hana::Type) -> Type {
        match ty {
            hana::Type::BOOLEAN => Type::I8,
            hana::Type::REAL => Type::F64,
            _ if self.declared.is_reference(ty) => Type::ADDRESS,
            _ => Type::I32,
        }
    }

    /// The widest fields go first, which aligns them all without a gap.
    pub fn layout(&mut self, ty: hana::Type) -> Rc<Layout> {
        let name = ty.name().expect("only a struct has fields");
        if !self.layouts.contains_key(&name) {
            let size = |field: &hana::Field| self.scalar(field.ty).bytes();
            let mut fields: Vec<_> = self.declared.structs[&name].values().collect();
            fields.sort_by_key(|field| Reverse(size(field)));
            let mut layout = Layout { offsets: FxHashMap::default(), size: 0 };
            for field in fields {
                layout.offsets.insert(field.name, layout.size);
                layout.size += i64::from(size(field));
            }
            self.layouts.insert(name, Rc::new(layout));
        }
        self.layouts[&name].clone()
    }

    /// A string that is a global. No one can tell it from one on the heap.
    pub fn string(&mut self, text: &str) -> Expr {
        let header = (text.chars().count() as u64).to_le_bytes();
        let codes = text.chars().flat_map(|character| u32::from(character).to_le_bytes());
        self.texts.constant(header.into_iter().chain(codes).collect())
    }

    /// What a variable or an element starts as. For all but strings, that is zero bits.
    pub fn default_of(&mut self, ty: hana::Type) -> Expr {
        if ty == hana::Type::STRING { self.string("") } else { Expr::zero(self.scalar(ty)) }
    }
}

/// The type of what an array or a string holds.
pub fn item_of(sequence: hana::Type) -> hana::Type {
    sequence.element().unwrap_or(hana::Type::CHAR)
}

pub fn length(sequence: Expr) -> Expr {
    Expr::load(Type::I32, sequence)
}

/// The address of an element, whose index is known to be in bounds.
pub fn element(ty: Type, sequence: Expr, index: Expr) -> Expr {
    Expr::element(ty.bytes(), sequence, index).offset(HEADER as i64)
}
