//! Expressions and conditions. `size` bounds how deep they nest.

use dana_ir::dana::Base;

use super::scope::{Generator, Role, SHORTEST, Signature, Variable};

/// Where arithmetic goes wrong, if it does.
const EDGES: [&str; 14] = [
    "0",
    "1",
    "(-1)",
    "(-1)",
    "2",
    "8",
    "(-8)",
    "127",
    "128",
    "255",
    "256",
    "65537",
    "2147483647",
    "(-2147483647 - 1)",
];

impl Generator<'_> {
    pub fn value(&mut self, base: Base, size: u32) -> String {
        let Some(smaller) = size.checked_sub(1) else { return self.leaf(base) };
        let may_recur = self.place.depth.is_none();
        match (self.random.u8(..16), base) {
            (0..2, _)
                if let Some(unit) = self.unit(|unit| {
                    unit.result == Some(base) && (may_recur || !unit.is_recursive)
                }) =>
            {
                self.call(&unit, smaller)
            }
            (2..4, _)
                if let Some(array) = self
                    .variable(|variable| variable.base == base && !variable.lengths.is_empty()) =>
            {
                self.element(&array, 0, smaller)
            }
            (4 | 5, _) => format!(
                "({} {} {})",
                self.value(base, smaller),
                self.pick(&["/", "%"]),
                self.divisor(base, smaller)
            ),
            (6, Base::Int) => format!("extend({})", self.value(Base::Byte, smaller)),
            (6, _) => format!("shrink({})", self.value(Base::Int, smaller)),
            (7, Base::Int) if self.one_in(4) => {
                format!("(strcmp(text, {}) + strlen(text))", self.string())
            }
            (7, Base::Int) => {
                format!("({}{})", self.pick(&["-", "-", "+"]), self.value(base, smaller))
            }
            (7, _) => format!("(!{})", self.value(base, smaller)),
            (8, Base::Byte) => format!(
                "({} {} {})",
                self.value(base, smaller),
                self.pick(&["&", "|"]),
                self.value(base, smaller)
            ),
            (9, _) => self.leaf(base),
            _ => format!(
                "({} {} {})",
                self.value(base, smaller),
                self.pick(&["+", "+", "-", "-", "*"]),
                self.value(base, smaller)
            ),
        }
    }

    fn leaf(&mut self, base: Base) -> String {
        match self.variable(|variable| variable.base == base && variable.lengths.is_empty()) {
            Some(variable) if !self.one_in(3) => variable.name,
            _ => self.constant(base),
        }
    }

    fn constant(&mut self, base: Base) -> String {
        match (base, self.random.u8(..4)) {
            (Base::Int, 0) => self.pick(&EDGES).into(),
            (Base::Int, 1) if self.one_in(2) => self.random.i32(0..).to_string(),
            (Base::Int, _) => self.random.i32(1..20).to_string(),
            (_, 0) => self.pick(&["true", "false", "'\\x80'", "'\\xff'"]).into(),
            _ => format!("'\\x{:02x}'", self.random.u8(..)),
        }
    }

    fn divisor(&mut self, base: Base, size: u32) -> String {
        if self.takes_risk() {
            return self.value(base, size);
        }
        // An odd number is never zero, however it wraps.
        match (base, self.random.u8(..4)) {
            (Base::Int, 0) => format!("({} * 2 + 1)", self.value(base, size)),
            (Base::Int, 1) => format!("({} % 3 * 2 - 1)", self.value(base, size)),
            (Base::Int, 2) => self.pick(&EDGES[1..]).into(),
            (Base::Int, _) => self.pick(&[3, 5, 7, 10, 12, 100, 641, 1_000_000_007]).to_string(),
            (_, 0 | 1) => format!("({} * '\\x02' + true)", self.value(base, size)),
            _ => format!("'\\x{:02x}'", self.random.u8(1..)),
        }
    }

    /// The variable with an index for each dimension but the last `kept`.
    pub fn element(&mut self, variable: &Variable, kept: usize, size: u32) -> String {
        let indexed = &variable.lengths[..variable.lengths.len() - kept];
        let indices: String = indexed
            .iter()
            .map(|length| format!("[{}]", self.index(length.unwrap_or(SHORTEST), size)))
            .collect();
        format!("{}{indices}", variable.name)
    }

    fn index(&mut self, length: i32, size: u32) -> String {
        let loops = self.place.loops.clone();
        let is_risky = self.takes_risk();
        if let Some(counted) = self.random.choice(&loops).filter(|_| !self.one_in(3)) {
            let counter = &counted.counter;
            let offset = self.pick(&[0, 0, 0, 1, -1, 2]);
            if is_risky
                || (counted.values.start() + offset >= 0 && counted.values.end() + offset < length)
            {
                return match (offset, self.one_in(4)) {
                    (0, false) => counter.clone(),
                    (_, false) => format!("{counter} + {offset}"),
                    (_, true) => format!("{} - {counter}", length - 1 - offset),
                };
            }
        }
        match self.random.u8(..3) {
            0 if is_risky => self.pick(&[-1, length]).to_string(),
            _ if is_risky => format!("{} % {}", self.value(Base::Int, size), length + 1),
            0 if size > 0 => {
                format!("({} % {length} + {length}) % {length}", self.value(Base::Int, size - 1))
            }
            1 if size > 0 => format!("extend({}) % {length}", self.value(Base::Byte, size - 1)),
            _ => self.random.i32(0..length).to_string(),
        }
    }

    /// A call, in the form that the unit's kind needs.
    pub fn call(&mut self, unit: &Signature, size: u32) -> String {
        let depth = unit.is_recursive.then(|| {
            self.place
                .depth
                .clone()
                .map_or(self.random.u8(0..4).to_string(), |depth| depth + " - 1")
        });
        let size = if unit.parameters.len() > 4 { size.min(1) } else { size };
        let arguments: Vec<_> = depth
            .into_iter()
            .chain(unit.parameters.iter().map(|parameter| self.argument(parameter, size)))
            .collect();
        match (unit.result, arguments.join(", ")) {
            (Some(_), arguments) => format!("{}({arguments})", unit.name),
            (None, arguments) if arguments.is_empty() => unit.name.clone(),
            (None, arguments) => format!("{}: {arguments}", unit.name),
        }
    }

    fn argument(&mut self, parameter: &Variable, size: u32) -> String {
        let rank = parameter.lengths.len();
        if rank == 0 && parameter.role != Role::Ref {
            return self.value(parameter.base, size);
        }
        if parameter.base == Base::Byte && parameter.lengths == [None] && self.one_in(4) {
            return self.string();
        }
        let fits = |variable: &Variable| {
            let last_ones =
                variable.lengths.len().checked_sub(rank).map(|extra| &variable.lengths[extra..]);
            let matches = |given: &[Option<i32>]| {
                given
                    .iter()
                    .zip(&parameter.lengths)
                    .all(|(given, wanted)| wanted.is_none() || given == wanted)
            };
            variable.base == parameter.base
                && variable.is_writable()
                && last_ones.is_some_and(matches)
        };
        let variable = self.variable(fits).expect("`main` has a variable of every shape");
        self.element(&variable, rank, size)
    }

    pub fn condition(&mut self, size: u32) -> String {
        match (self.random.u8(..6), size.checked_sub(1)) {
            (0 | 1, Some(smaller)) => format!(
                "({} {} {})",
                self.condition(smaller),
                self.pick(&["and", "or"]),
                self.condition(smaller)
            ),
            (2, Some(smaller)) => format!("(not {})", self.condition(smaller)),
            _ => {
                let base = self.base();
                let relation = self.pick(&["=", "<>", "<", "<=", ">", ">="]);
                let left_size = self.random.u32(0..3);
                let right_size = self.random.u32(0..2);
                format!(
                    "{} {relation} {}",
                    self.value(base, left_size),
                    self.value(base, right_size)
                )
            }
        }
    }

    /// A literal that is long enough to be any open array.
    pub fn string(&mut self) -> String {
        self.pick(&["\"abc\"", "\"abcd\"", "\"eight ch\"", "\"a\\tb\\\\\\n\"", "\"\\xff01\""])
            .into()
    }
}
