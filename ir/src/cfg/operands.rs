//! What each form reads, so that a pass need not spell out every form to find out.

use super::forms::*;
use crate::common::temp::Temp;

/// A form that reads operands. The index of an address counts as one.
pub trait Operands {
    fn each_operand(&self, each: &mut impl FnMut(Operand));

    /// An index can only be a temporary, so it stays as it is if it is given anything else.
    fn map_operands(&mut self, map: &mut impl FnMut(Operand) -> Operand);

    fn each_temp(&self, mut each: impl FnMut(Temp)) {
        self.each_operand(&mut |operand| {
            if let Operand::Temp(temp) = operand {
                each(temp);
            }
        });
    }

    fn map_temps(&mut self, mut map: impl FnMut(Temp) -> Temp) {
        self.map_operands(&mut |operand| {
            operand.temp().map_or(operand, |temp| Operand::Temp(map(temp)))
        });
    }
}

/// Implements [`Operands`] from a list of a type's forms, each with the parts that hold operands.
macro_rules! operands {
    ($($ty:ty { $($form:pat => $($part:ident)*,)* })*) => {$(
        impl Operands for $ty {
            fn each_operand(&self, each: &mut impl FnMut(Operand)) {
                match self { $($form => { $($part.each_operand(each);)* })* }
            }

            fn map_operands(&mut self, map: &mut impl FnMut(Operand) -> Operand) {
                match self { $($form => { $($part.map_operands(map);)* })* }
            }
        }
    )*};
}

operands! {
    Inst {
        Inst::Assign { value, .. } => value,
        Inst::Store { address, value, .. } => address value,
        Inst::Call { call, .. } => call,
        Inst::Check { holds, .. } => holds,
    }
    Value {
        Value::Binary { left, right, .. } => left right,
        Value::Copy(operand) => operand,
        Value::Unary { operand, .. } | Value::Convert { operand, .. } => operand,
        Value::Flag(comparison) => comparison,
        Value::Choose(choice) => choice,
        Value::Load(address) => address,
        Value::Call(call) => call,
    }
    Exit<Ssa> {
        Exit::Jump { target, .. } => target,
        Exit::Branch { comparison, then, otherwise, .. } => comparison then otherwise,
        Exit::Return { value, .. } => value,
        Exit::Fail { .. } =>,
    }
    Callee {
        Callee::Indirect(address) => address,
        Callee::Library(_) | Callee::Function(_) =>,
    }
    Block<Ssa> { Block { code, exit, .. } => code exit, }
    Target<Ssa> { Target { arguments, .. } => arguments, }
    Call { Call { callee, arguments } => callee arguments, }
    Choice { Choice { comparison, then, otherwise } => comparison then otherwise, }
    Comparison { Comparison { left, right, .. } => left right, }
    Address { Address { base, index, .. } => base index, }
    Option<Operand> { Some(operand) => operand, None =>, }
    Option<Scaled> { Some(index) => index, None =>, }
}

impl Operands for Operand {
    fn each_operand(&self, each: &mut impl FnMut(Operand)) {
        each(*self);
    }

    fn map_operands(&mut self, map: &mut impl FnMut(Operand) -> Operand) {
        *self = map(*self);
    }
}

impl Operands for Scaled {
    fn each_operand(&self, each: &mut impl FnMut(Operand)) {
        each(Operand::Temp(self.temp));
    }

    fn map_operands(&mut self, map: &mut impl FnMut(Operand) -> Operand) {
        self.temp = map(Operand::Temp(self.temp)).temp().unwrap_or(self.temp);
    }
}

impl<T: Operands> Operands for Vec<T> {
    fn each_operand(&self, each: &mut impl FnMut(Operand)) {
        for item in self {
            item.each_operand(each);
        }
    }

    fn map_operands(&mut self, map: &mut impl FnMut(Operand) -> Operand) {
        for item in self {
            item.map_operands(map);
        }
    }
}
