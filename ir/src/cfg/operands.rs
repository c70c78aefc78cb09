//! What each form reads and writes, so that a pass need not spell out every form to find out.

use super::forms::*;
use crate::temp::Temp;

/// A form that reads operands. The index of an address counts as one.
pub trait Operands {
    fn each_operand(&self, each: &mut impl FnMut(Operand));

    /// An index can only be a temporary, so it stays as it is if it is given anything else.
    fn map_operands(&mut self, map: &mut impl FnMut(Operand) -> Operand);

    fn each_temp(&self, mut each: impl FnMut(Temp)) {
        self.each_operand(&mut |operand| operand.temp().into_iter().for_each(&mut each));
    }

    fn map_temps(&mut self, mut map: impl FnMut(Temp) -> Temp) {
        self.map_operands(&mut |operand| operand.temp().map_or(operand, |temp| Operand::Temp(map(temp))));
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
        Value::Copy(operand) | Value::Unary { operand, .. } | Value::Convert { operand, .. } => operand,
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
        self.iter().for_each(|item| item.each_operand(each));
    }

    fn map_operands(&mut self, map: &mut impl FnMut(Operand) -> Operand) {
        self.iter_mut().for_each(|item| item.map_operands(map));
    }
}

impl Operand {
    pub fn temp(self) -> Option<Temp> {
        if let Operand::Temp(temp) = self { Some(temp) } else { None }
    }
}

impl Inst {
    /// The temporary that it assigns, with its type.
    pub fn dest(&self) -> Option<Parameter> {
        if let Inst::Assign { dest, ty, .. } = *self { Some(Parameter { temp: dest, ty }) } else { None }
    }

    /// The call that it makes, whether or not it keeps the result.
    pub fn call(&self) -> Option<&Call> {
        let (Inst::Call { call, .. } | Inst::Assign { value: Value::Call(call), .. }) = self else {
            return None;
        };
        Some(call)
    }

    pub fn call_mut(&mut self) -> Option<&mut Call> {
        let (Inst::Call { call, .. } | Inst::Assign { value: Value::Call(call), .. }) = self else {
            return None;
        };
        Some(call)
    }
}

impl<S: Stage> Exit<S> {
    pub fn targets_mut(&mut self) -> impl Iterator<Item = &mut Target<S>> {
        let targets = match self {
            Exit::Jump { target, .. } => [Some(target), None],
            Exit::Branch { then, otherwise, .. } => [Some(then), Some(otherwise)],
            Exit::Return { .. } | Exit::Fail { .. } => [None, None],
        };
        targets.into_iter().flatten()
    }

    /// The same exit in another stage, given what becomes of its targets.
    pub fn map_targets<T: Stage>(self, mut map: impl FnMut(Target<S>) -> Target<T>) -> Exit<T> {
        match self {
            Exit::Jump { target, loc } => Exit::Jump { target: map(target), loc },
            Exit::Branch { comparison, then, otherwise, loc } => {
                Exit::Branch { comparison, then: map(then), otherwise: map(otherwise), loc }
            }
            Exit::Return { value, loc } => Exit::Return { value, loc },
            Exit::Fail { fault, loc } => Exit::Fail { fault, loc },
        }
    }
}

impl<S: Stage> Block<S> {
    /// The temporaries that it assigns: its parameters, and then those of its instructions.
    pub fn dests(&self) -> impl Iterator<Item = Parameter> {
        self.parameters.items().iter().copied().chain(self.code.iter().filter_map(Inst::dest))
    }
}

impl Block<Ssa> {
    pub fn map_dests(&mut self, mut map: impl FnMut(Temp) -> Temp) {
        self.parameters.iter_mut().for_each(|parameter| parameter.temp = map(parameter.temp));
        for inst in &mut self.code {
            if let Inst::Assign { dest, .. } = inst {
                *dest = map(*dest);
            }
        }
    }
}

impl<S: Stage> Function<S> {
    /// All its instructions, block by block.
    pub fn code(&self) -> impl Iterator<Item = &Inst> {
        self.blocks.iter().flat_map(|block| &block.code)
    }

    pub fn code_mut(&mut self) -> impl Iterator<Item = &mut Inst> {
        self.blocks.iter_mut().flat_map(|block| &mut block.code)
    }
}
