//! The registers of x86-64, and the jobs that the System V calling convention gives them.

use std::ops::{BitAnd, BitOr, Sub};

use crate::common::temp::Temp;
use crate::framework::syntax::{Grammar, Read, Reader, Syntax, Word, Writer};

/// In the order of their numbers in machine code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Syntax)]
#[rustfmt::skip]
pub enum Real {
    Rax, Rcx, Rdx, Rbx, Rsp, Rbp, Rsi, Rdi, R8, R9, R10, R11, R12, R13, R14, R15,
    Xmm0, Xmm1, Xmm2, Xmm3, Xmm4, Xmm5, Xmm6, Xmm7,
    Xmm8, Xmm9, Xmm10, Xmm11, Xmm12, Xmm13, Xmm14, Xmm15,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    Integer,
    Float,
}

impl Real {
    pub const COUNT: usize = 32;

    pub fn class(self) -> Class {
        if (self as u8) < 16 { Class::Integer } else { Class::Float }
    }
}

impl Class {
    /// Where the first arguments of this class go. The rest go on the stack, eight bytes each.
    pub fn arguments(self) -> &'static [Real] {
        use Real::*;
        match self {
            Class::Integer => &[Rdi, Rsi, Rdx, Rcx, R8, R9],
            Class::Float => &[Xmm0, Xmm1, Xmm2, Xmm3, Xmm4, Xmm5, Xmm6, Xmm7],
        }
    }

    pub fn result(self) -> Real {
        match self {
            Class::Integer => Real::Rax,
            Class::Float => Real::Xmm0,
        }
    }

    /// The registers that an allocator may hand out, those that cost no saving first.
    ///
    /// With a limit there are only that many. Those have no special job in any instruction, so
    /// three are enough: a base, an index and a value to store.
    pub fn allocatable(self, limit: Option<u8>) -> &'static [Real] {
        use Real::*;
        let registers: &[Real] = match (self, limit) {
            (Class::Integer, None) => {
                &[Rax, Rcx, Rdx, Rsi, Rdi, R8, R9, R10, R11, Rbx, Rbp, R12, R13, R14, R15]
            }
            (Class::Integer, Some(_)) => {
                &[R10, R11, Rbx, Rbp, R12, R13, R14, R15, Rax, Rcx, Rdx, Rsi, Rdi, R8, R9]
            }
            (Class::Float, None) => &Real::ALL[16..],
            (Class::Float, Some(count)) => &Real::ALL[Real::COUNT - usize::from(count.min(16))..],
        };
        &registers[..limit.map_or(registers.len(), usize::from).min(registers.len())]
    }
}

/// A set of real registers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RegSet(u32);

impl RegSet {
    /// A function gives these back as it found them.
    pub const CALLEE_SAVED: RegSet =
        RegSet::of(&[Real::Rbx, Real::Rbp, Real::R12, Real::R13, Real::R14, Real::R15]);
    /// A call may leave anything in these.
    pub const CALLER_SAVED: RegSet = RegSet(!RegSet::CALLEE_SAVED.0 & !(1 << Real::Rsp as u32));

    pub const fn of(registers: &[Real]) -> RegSet {
        match registers {
            [] => RegSet(0),
            [first, rest @ ..] => RegSet(1 << *first as u32 | RegSet::of(rest).0),
        }
    }

    #[inline]
    pub fn contains(self, register: Real) -> bool {
        self.0 & (1 << register as u32) != 0
    }

    pub fn insert(&mut self, register: Real) {
        self.0 |= 1 << register as u32;
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline]
    pub fn iter(self) -> impl Iterator<Item = Real> {
        let mut bits = self.0;
        std::iter::from_fn(move || {
            let lowest = Real::ALL.get(bits.trailing_zeros() as usize).copied()?;
            bits &= bits - 1;
            Some(lowest)
        })
    }
}

impl BitOr for RegSet {
    type Output = RegSet;

    fn bitor(self, other: RegSet) -> RegSet {
        RegSet(self.0 | other.0)
    }
}

impl BitAnd for RegSet {
    type Output = RegSet;

    fn bitand(self, other: RegSet) -> RegSet {
        RegSet(self.0 & other.0)
    }
}

impl Sub for RegSet {
    type Output = RegSet;

    fn sub(self, other: RegSet) -> RegSet {
        RegSet(self.0 & !other.0)
    }
}

impl FromIterator<Real> for RegSet {
    fn from_iter<I: IntoIterator<Item = Real>>(registers: I) -> RegSet {
        registers.into_iter().fold(RegSet(0), |set, register| set | RegSet::of(&[register]))
    }
}

/// A set is listed with the registers for arguments first, in the order of those arguments.
impl Syntax for RegSet {
    fn write(&self, out: &mut dyn Writer) {
        let mut registers: Vec<Real> = self.iter().collect();
        registers.sort_by_key(|real| {
            Class::Integer.arguments().iter().position(|argument| argument == real).unwrap_or(6)
        });
        registers.write(out);
    }

    fn read(input: &mut dyn Reader) -> Read<RegSet> {
        Vec::<Real>::read(input).map(RegSet::from_iter)
    }

    fn describe(grammar: &mut Grammar) -> String {
        Vec::<Real>::describe(grammar)
    }

    fn absent() -> Option<RegSet> {
        Some(RegSet(0))
    }

    fn is_absent(&self) -> bool {
        self.is_empty()
    }
}

/// One of an unlimited supply of registers: `%name` for an integer, `~name` for a float.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Virtual {
    pub temp: Temp,
    pub class: Class,
}

impl Syntax for Virtual {
    fn write(&self, out: &mut dyn Writer) {
        self.temp.write_with(if self.class == Class::Integer { '%' } else { '~' }, out);
    }

    fn read(input: &mut dyn Reader) -> Read<Virtual> {
        let (sigil, temp) = Temp::read_with(&['%', '~'], "a virtual register", input)?;
        Ok(Virtual { temp, class: if sigil == '%' { Class::Integer } else { Class::Float } })
    }

    fn describe(_: &mut Grammar) -> String {
        "%Name|~Name".into()
    }
}
