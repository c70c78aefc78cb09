//! The state of one function's selection. The other files each add methods to it.

use dana_ir::scalar::Type;
use dana_ir::stage::Has;
use dana_ir::x86::*;
use dana_ir::{Loc, Name, Temp, Temps};

use crate::analysis::Signatures;
use crate::unique::highest_numbered;

pub struct Selector<'a> {
    pub temps: Temps,
    pub signatures: &'a Signatures,
    /// The instructions of the current block so far.
    pub code: Vec<Inst<Selected>>,
    pub loc: Loc,
    last_scratch: Name,
}

impl<'a> Selector<'a> {
    pub fn new(temps: Temps, signatures: &'a Signatures, loc: Loc) -> Self {
        let last_scratch = highest_numbered("_", temps.iter().map(|temp| temps.name(temp)));
        Selector { temps, signatures, code: Vec::new(), loc, last_scratch }
    }

    pub fn emit(&mut self, op: Op<Selected>) {
        self.code.push(Inst::new(op, self.loc));
    }

    /// A new virtual register: `%_.1`, `%_.2` and so on.
    pub fn scratch(&mut self, ty: Type) -> Reg<Selected> {
        self.last_scratch = self.last_scratch.numbered(self.last_scratch.number() + 1);
        virtual_register(self.temps.add(self.last_scratch), ty)
    }
}

pub fn virtual_register(temp: Temp, ty: Type) -> Reg<Selected> {
    Reg::Virtual(Has, Virtual { temp, class: class_of(ty) })
}

pub fn class_of(ty: Type) -> Class {
    if ty.is_float() { Class::Float } else { Class::Integer }
}

/// Narrow integers are computed at 32 bits, which is as fast and spares x86 some merging.
pub fn working_size(ty: Type) -> Size {
    Size::from(ty).max(Size::Dword)
}
