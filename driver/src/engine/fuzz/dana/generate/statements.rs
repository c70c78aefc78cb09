//! Statements. Every block has `begin` and `end` here, and is laid out properly when it is printed.

use dana_ir::dana::Base;

use super::scope::{Generator, Loop, Role, SHORTEST, Signature, Variable};

impl Generator<'_> {
    pub fn statement(&mut self) -> String {
        self.place.statements_left = self.place.statements_left.saturating_sub(1);
        let may_nest = self.place.statements_left > 0;
        match self.random.u8(..20) {
            0..4 if may_nest => self.conditional(),
            4..8 if may_nest && let Some(counter) = self.place.counters.pop() => {
                self.counted_loop(counter)
            }
            8..12 if let Some(unit) = self.unit(|_| true) => self.call_statement(&unit),
            12 | 13 => {
                let base = self.base();
                print(base, &self.value(base, 3))
            }
            14 => format!("if {}: begin {} end\n", self.condition(1), self.jump()),
            15 if self.one_in(2) => self.string_statement(),
            _ => {
                let variable = self.variable(Variable::is_writable).expect("`main` has variables");
                self.assignment_to(&variable)
            }
        }
    }

    pub fn assignment_to(&mut self, variable: &Variable) -> String {
        let target = self.element(variable, 0, 1);
        let size = self.random.u32(0..4);
        let value = self.value(variable.base, size);
        // Accumulating keeps earlier values alive, so that a mistake in any of them shows at the
        // end.
        if self.one_in(3) {
            format!("{target} := {target} + {value}\n")
        } else {
            format!("{target} := {value}\n")
        }
    }

    fn block(&mut self) -> String {
        let mut text: String = (0..self.random.u32(1..4)).map(|_| self.statement()).collect();
        if !self.place.loops.is_empty() && self.one_in(8) {
            text += &self.jump();
        }
        text
    }

    fn conditional(&mut self) -> String {
        let mut text = format!("if {}: begin\n{}end\n", self.condition(2), self.block());
        while self.one_in(4) {
            text += &format!("elif {}: begin\n{}end\n", self.condition(1), self.block());
        }
        if self.one_in(2) {
            text += &format!("else: begin\n{}end\n", self.block());
        }
        text
    }

    fn counted_loop(&mut self, counter: String) -> String {
        let low = self.pick(&[0, 0, 0, 1, -2]);
        let step = self.pick(&[1, 1, 1, 2, 3]);
        let end = low + self.pick(&[0, 1, 2, 3, SHORTEST, SHORTEST, 5, 12, 13]);
        // A bound that is not a constant, but no larger than `end`.
        let bound = if end > 1 && self.one_in(4) {
            format!("{} % {}", self.value(Base::Int, 1), end + 1)
        } else {
            end.to_string()
        };
        let (start, count, is_over) = match self.one_in(4) {
            false => {
                (low, format!("{counter} := {counter} + {step}"), format!("{counter} >= {bound}"))
            }
            true => {
                (end - 1, format!("{counter} := {counter} - {step}"), format!("{counter} < {low}"))
            }
        };
        let name = self.one_in(2).then(|| self.pick(&["outer", "inner"]).to_owned());
        let counts_first = self.one_in(3);
        self.place.loops.push(Loop {
            name: name.clone(),
            counter: counter.clone(),
            values: low..=end - 1,
            may_continue: counts_first,
        });
        let body = self.block();
        self.place.loops.pop();
        self.place.counters.push(counter.clone());

        let before_start =
            if start == low && is_over.contains('>') { start - step } else { start + step };
        let (start, body) = match (counts_first, self.one_in(2)) {
            (true, _) => (before_start, format!("{count}\nif {is_over}: begin break end\n{body}")),
            (false, true) => (start, format!("if {is_over}: begin break end\n{body}{count}\n")),
            (false, false) => (
                start,
                format!("if not {is_over}: begin\n{body}{count}\nend else: begin break end\n"),
            ),
        };
        format!("{counter} := {start}\nloop {}: begin\n{body}end\n", name.unwrap_or_default())
    }

    /// A `break`, `continue`, `exit` or `return`.
    fn jump(&mut self) -> String {
        let loops = self.place.loops.clone();
        let Some(chosen) = self.random.choice(&loops).filter(|_| !self.one_in(6)) else {
            return match self.place.result {
                Some(base) => format!("return: {}\n", self.value(base, 2)),
                None => if self.one_in(4) { "exit\n" } else { "skip\n" }.into(),
            };
        };
        // A name means the innermost loop that has it, and no name the innermost of all.
        let target = loops
            .iter()
            .rfind(|other| chosen.name.is_none() || other.name == chosen.name)
            .unwrap_or(chosen);
        let keyword = if target.may_continue && self.one_in(2) { "continue" } else { "break" };
        chosen.name.as_ref().map_or(format!("{keyword}\n"), |name| format!("{keyword}: {name}\n"))
    }

    pub fn call_statement(&mut self, unit: &Signature) -> String {
        let call = self.call(unit, 2);
        self.guarded(unit, unit.result.map_or(format!("{call}\n"), |base| print(base, &call)))
    }

    /// Statements with a call of that unit, under the test that makes a recursion end.
    pub fn guarded(&self, callee: &Signature, statements: String) -> String {
        match &self.place.depth {
            Some(depth) if callee.is_recursive => {
                format!("if {depth} > 0: begin\n{statements}end\n")
            }
            _ => statements,
        }
    }

    fn string_statement(&mut self) -> String {
        let literal = self.string();
        match self.random.u8(..3) {
            0 => format!("strcpy: text, {literal}\n"),
            1 if self.takes_risk() => "strcat: text, text\n".into(),
            1 => format!("if strlen(text) < 12: begin strcat: text, {literal} end\n"),
            _ => format!("writeString: {literal}\n"),
        }
    }

    /// Prints the variable, or a sum of all its elements.
    pub fn show(&self, variable: &Variable) -> String {
        if variable.role == Role::Text {
            return format!("writeString: {}\n", variable.name);
        }
        let mut elements = vec![variable.name.clone()];
        for length in variable.lengths.iter().flatten() {
            elements = elements
                .iter()
                .flat_map(|row| (0..*length).map(move |index| format!("{row}[{index}]")))
                .collect();
        }
        let signs = [""].into_iter().chain([" - ", " + "].into_iter().cycle());
        print(
            variable.base,
            &signs
                .zip(elements)
                .map(|(sign, element)| sign.to_owned() + &element)
                .collect::<String>(),
        )
    }
}

fn print(base: Base, value: &str) -> String {
    format!(
        "{}: {value}\nwriteChar: '\\n'\n",
        if base == Base::Int { "writeInteger" } else { "writeByte" }
    )
}
