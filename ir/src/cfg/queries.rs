//! Simple questions about the forms, and small changes to them.

use super::forms::*;
use crate::common::name::Name;
use crate::common::scalar::{Relation, Type};
use crate::common::temp::Temp;
use crate::framework::prefetch::{self, HasLists};

impl Operand {
    pub fn temp(self) -> Option<Temp> {
        if let Operand::Temp(temp) = self { Some(temp) } else { None }
    }
}

impl From<i64> for Operand {
    fn from(value: i64) -> Operand {
        Operand::Int(value)
    }
}

impl Address {
    /// That many bytes further on, if the offset stays small enough to be added to any object's
    /// own.
    pub fn moved_by(self, bytes: i64) -> Option<Address> {
        let offset = bytes.checked_add(self.offset.into())?;
        if offset.unsigned_abs() >= 1 << 28 {
            return None;
        }
        Some(Address { offset: offset as i32, ..self })
    }
}

impl Comparison {
    /// The same comparison with its operands exchanged.
    pub fn swapped(self) -> Option<Comparison> {
        Some(Comparison {
            left: self.right,
            relation: self.relation.swapped()?,
            right: self.left,
            ..self
        })
    }

    /// The comparison that holds just when this one does not. Because of NaN, an order of floats
    /// has none.
    pub fn negated(self) -> Option<Comparison> {
        let has_opposite =
            !self.ty.is_float() || matches!(self.relation, Relation::Equal | Relation::NotEqual);
        if !has_opposite {
            return None;
        }
        Some(Comparison { relation: self.relation.negated()?, ..self })
    }
}

impl Inst {
    /// Where it loads or stores, and what type.
    pub fn access(&self) -> Option<(Address, Type)> {
        let (Inst::Assign { ty, value: Value::Load(address), .. }
        | Inst::Store { ty, address, .. }) = *self
        else {
            return None;
        };
        Some((address, ty))
    }

    pub fn address_mut(&mut self) -> Option<&mut Address> {
        let (Inst::Assign { value: Value::Load(address), .. } | Inst::Store { address, .. }) = self
        else {
            return None;
        };
        Some(address)
    }

    /// The temporary that it assigns, with its type.
    pub fn dest(&self) -> Option<Parameter> {
        if let Inst::Assign { dest, ty, .. } = *self {
            Some(Parameter { temp: dest, ty })
        } else {
            None
        }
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
    pub fn comparison(&self) -> Option<Comparison> {
        if let Exit::Branch { comparison, .. } = *self { Some(comparison) } else { None }
    }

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
        for parameter in &mut self.parameters {
            parameter.temp = map(parameter.temp);
        }
        for inst in &mut self.code {
            if let Inst::Assign { dest, .. } = inst {
                *dest = map(*dest);
            }
        }
    }
}

impl<S: Stage> Function<S> {
    /// The same as `blocks.iter()`, but quicker in a large function.
    pub fn each_block(&self) -> impl Iterator<Item = &Block<S>> {
        prefetch::each_block(&self.blocks)
    }

    /// Likewise for `blocks.iter_mut()`.
    pub fn each_block_mut(&mut self) -> impl Iterator<Item = &mut Block<S>> {
        prefetch::each_block_mut(&mut self.blocks)
    }

    /// The same as `&mut blocks[index]`.
    pub fn block_mut(&mut self, index: usize) -> &mut Block<S> {
        &mut self.blocks[index]
    }

    /// All its instructions, block by block.
    pub fn code(&self) -> impl Iterator<Item = &Inst> {
        self.each_block().flat_map(|block| &block.code)
    }

    /// How many of its instructions call that function.
    pub fn calls_of(&self, callee: Name) -> usize {
        self.code()
            .filter_map(Inst::call)
            .filter(|call| call.callee == Callee::Function(callee))
            .count()
    }

    pub fn code_mut(&mut self) -> impl Iterator<Item = &mut Inst> {
        self.each_block_mut().flat_map(|block| &mut block.code)
    }
}

impl<S: Stage> HasLists for Block<S> {
    fn fetch_lists(&self) {
        prefetch::start_of(&self.code);
        prefetch::start_of(self.parameters.items());
        for target in self.exit.targets() {
            prefetch::start_of(target.arguments.items());
        }
    }
}
