//! What each place holds, in symbols.

use rustc_hash::FxHashMap;

use crate::common::name::Name;
use crate::common::temp::Temps;
use crate::framework::syntax;
use crate::x86::opcodes::{BinaryOp, Size};
use crate::x86::registers::{Real, Virtual};

/// Something that holds a value: the first two in the old program, the others in the new.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Holder {
    Virtual(Virtual),
    OldReal(Real),
    Real(Real),
    Spill(Name),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Value {
    /// Nothing is known of it but that it equals itself.
    Symbol(usize),
    /// At least that many bits of it are this number.
    Number(u64, Size),
    Address(Object, i32),
    /// A stack argument, as that instruction loads it.
    Argument {
        offset: i32,
        op: BinaryOp,
        size: Size,
    },
    /// These two equal nothing, not even themselves.
    Clobbered,
    Undefined,
}

/// Something whose address stays the same while the function runs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Object {
    Global(Name),
    Code(Name),
    Slot(Name),
}

impl Value {
    /// What a `mov` of that width leaves in a register.
    pub fn number(value: i64, size: Size) -> Value {
        Value::Number(
            low_bits(value as u64, size),
            if size == Size::Dword { Size::Qword } else { size },
        )
    }

    /// Whether an instruction that reads so many bits of each is sure to see the same.
    pub fn matches(self, other: Value, size: Size) -> bool {
        match (self, other) {
            (Value::Number(one, known), Value::Number(other, also_known))
                if known.min(also_known) >= size =>
            {
                low_bits(one ^ other, size) == 0
            }
            _ => self == other && self.is_defined(),
        }
    }

    fn is_defined(self) -> bool {
        !matches!(self, Value::Clobbered | Value::Undefined)
    }
}

fn low_bits(value: u64, size: Size) -> u64 {
    value & u64::MAX >> (64 - 8 * size.bytes())
}

/// The state of both programs at one point.
#[derive(Clone, Default)]
pub struct State {
    values: FxHashMap<Holder, Value>,
    next_symbol: usize,
}

impl State {
    /// The state at the start of a block, from what [`State::merge_into`] left for it.
    pub fn resume(holders: &[Holder], values: &[Value]) -> State {
        let known = holders.iter().copied().zip(values.iter().copied());
        State {
            values: known.filter(|&(_, value)| value != Value::Undefined).collect(),
            next_symbol: values.len(),
        }
    }

    pub fn get(&self, holder: Holder) -> Value {
        self.values.get(&holder).copied().unwrap_or(Value::Undefined)
    }

    pub fn set(&mut self, holder: Holder, value: Value) {
        self.values.insert(holder, value);
    }

    /// Gives both a value that nothing else has.
    pub fn define(&mut self, old: Holder, new: Holder) {
        self.set(old, Value::Symbol(self.next_symbol));
        self.set(new, Value::Symbol(self.next_symbol));
        self.next_symbol += 1;
    }

    /// Adds one more path to what is known of these holders, and tells whether that changed
    /// anything.
    pub fn merge_into(&self, holders: &[Holder], known: &mut Option<Vec<Value>>) -> bool {
        // A group is named after its first member, so that the same groups always look the same.
        let mut groups = FxHashMap::default();
        let merged = holders.iter().enumerate().map(|(index, &holder)| {
            let here = self.get(holder);
            match (known.as_ref().map_or(here, |values| values[index]), here) {
                (lost @ (Value::Clobbered | Value::Undefined), _)
                | (_, lost @ (Value::Clobbered | Value::Undefined)) => lost,
                (Value::Number(..) | Value::Address(..) | Value::Argument { .. }, _)
                    if known.as_ref().is_none_or(|values| values[index] == here) =>
                {
                    here
                }
                pair => Value::Symbol(*groups.entry(pair).or_insert(index)),
            }
        });
        let merged = Some(merged.collect());
        let is_changed = merged != *known;
        *known = merged;
        is_changed
    }

    /// What a place of the new program holds, in the old program's words.
    pub fn describe(&self, value: Value, temps: &Temps) -> String {
        let holders = self
            .values
            .iter()
            .filter(|&(holder, held)| *held == value && matches!(holder, Holder::Virtual(_)));
        let mut names: Vec<String> =
            holders.map(|(holder, _)| format!("`{}`", holder.spell(temps))).collect();
        names.sort();
        names.truncate(3);
        match value {
            Value::Undefined => "nothing: on some path it has not been written".into(),
            Value::Clobbered => "nothing: on some path a call has clobbered it".into(),
            _ if !names.is_empty() => names.join(" and "),
            Value::Number(number, _) => format!("the constant {}", number as i64),
            Value::Address(Object::Global(name) | Object::Code(name) | Object::Slot(name), _) => {
                format!("an address in `{name}`")
            }
            Value::Argument { offset, .. } => format!("the stack argument at {offset}"),
            Value::Symbol(_) => {
                "another value: an older one, or one that is not the same on every path".into()
            }
        }
    }
}

impl Holder {
    pub fn spell(self, temps: &Temps) -> String {
        match self {
            Holder::Virtual(register) => syntax::excerpt(&register, temps),
            Holder::OldReal(real) | Holder::Real(real) => real.to_string(),
            Holder::Spill(name) => format!("[spill:{name}]"),
        }
    }
}
