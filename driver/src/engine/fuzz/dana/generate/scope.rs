//! What the generator knows about the place that it is writing in.

use std::ops::RangeInclusive;
use std::rc::Rc;

use dana_ir::dana::Base;
use fastrand::Rng;

/// Every array has at least this many elements, so an open one can be indexed below it.
pub const SHORTEST: i32 = 4;

pub struct Generator<'a> {
    pub random: &'a mut Rng,
    /// One in this many indices and divisors may be illegal; none if it is zero.
    risk: u32,
    /// Innermost last. Names repeat, and a later one hides an earlier.
    pub variables: Vec<Variable>,
    pub units: Vec<Rc<Signature>>,
    pub place: Place,
    /// Counts up, for names that must not be hidden.
    pub serial: u32,
    pub units_left: u32,
}

/// The unit that we are in.
#[derive(Clone, Default)]
pub struct Place {
    pub result: Option<Base>,
    /// The nearest `depth` parameter, of this unit or one around it.
    pub depth: Option<String>,
    pub loops: Vec<Loop>,
    /// The counters that no loop is using.
    pub counters: Vec<String>,
    pub statements_left: u32,
}

#[derive(Clone)]
pub struct Loop {
    pub name: Option<String>,
    pub counter: String,
    /// What the counter is, in the body.
    pub values: RangeInclusive<i32>,
    /// Whether it counts first, so that `continue` does not skip the counting.
    pub may_continue: bool,
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub base: Base,
    /// `None` for an open dimension.
    pub lengths: Vec<Option<i32>>,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Plain,
    Ref,
    /// A counter or a depth.
    ReadOnly,
    /// A byte array that only the string library writes, so that it always has its zero.
    Text,
}

pub struct Signature {
    pub name: String,
    pub result: Option<Base>,
    /// Whether its first parameter is a depth, which is not among the others here.
    pub is_recursive: bool,
    pub parameters: Vec<Variable>,
}

impl<'a> Generator<'a> {
    pub fn new(random: &'a mut Rng, may_fail: bool) -> Self {
        let risk = if may_fail && random.u8(..5) == 0 { random.u32(4..30) } else { 0 };
        let units_left = random.u32(0..8);
        let place = Place::default();
        Generator {
            random,
            risk,
            variables: Vec::new(),
            units: Vec::new(),
            place,
            serial: 0,
            units_left,
        }
    }

    pub fn one_in(&mut self, count: u32) -> bool {
        self.random.u32(..count) == 0
    }

    pub fn takes_risk(&mut self) -> bool {
        self.risk > 0 && self.one_in(self.risk)
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    pub fn base(&mut self) -> Base {
        if self.one_in(4) { Base::Byte } else { Base::Int }
    }

    pub fn unique(&mut self, stem: &str) -> String {
        self.serial += 1;
        format!("{stem}{}", self.serial)
    }

    /// A visible variable that suits, if there is one.
    pub fn variable(&mut self, suits: impl Fn(&Variable) -> bool) -> Option<Variable> {
        let is_visible = |index: usize| {
            self.variables[index + 1..].iter().all(|later| later.name != self.variables[index].name)
        };
        let choices: Vec<_> = (0..self.variables.len())
            .filter(|&index| suits(&self.variables[index]) && is_visible(index))
            .collect();
        self.random.choice(choices).map(|index| self.variables[index].clone())
    }

    pub fn unit(&mut self, suits: impl Fn(&Signature) -> bool) -> Option<Rc<Signature>> {
        // The latest units are the likeliest, or else few inner ones would ever be called.
        let choices: Vec<_> = self.units.iter().filter(|unit| suits(unit)).cloned().collect();
        let earliest = if self.one_in(2) { choices.len().saturating_sub(2) } else { 0 };
        self.random.choice(&choices[earliest..]).cloned()
    }
}

impl Variable {
    pub fn scalar(name: String, base: Base, role: Role) -> Variable {
        Variable { name, base, lengths: Vec::new(), role }
    }

    pub fn is_writable(&self) -> bool {
        matches!(self.role, Role::Plain | Role::Ref)
    }

    /// Its type, as a definition spells it.
    pub fn ty(&self) -> String {
        let dimension =
            |length: &Option<i32>| length.map_or("[]".into(), |length| format!("[{length}]"));
        let passing = if self.role == Role::Ref { "ref " } else { "" };
        format!("{passing}{} {}", self.base, self.lengths.iter().map(dimension).collect::<String>())
    }
}
