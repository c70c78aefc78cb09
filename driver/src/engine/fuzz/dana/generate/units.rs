//! Units, with their parameters and their local definitions.

use std::rc::Rc;

use dana_ir::dana::Base;

use super::scope::{Generator, Place, Role, SHORTEST, Signature, Variable};

/// The shapes of arrays. Each parameter's shape fits one of `main`'s arrays, so every call can be
/// made.
const SHAPES: [&[Option<i32>]; 6] = [
    &[Some(SHORTEST)],
    &[Some(13)],
    &[Some(5), Some(SHORTEST)],
    &[None],
    &[None],
    &[None, Some(SHORTEST)],
];
const CLOSED_SHAPES: usize = 3;

impl Generator<'_> {
    pub fn main(&mut self) -> String {
        let mut globals = vec![
            Variable::scalar("g".into(), Base::Int, Role::Plain),
            Variable::scalar("h".into(), Base::Byte, Role::Plain),
            Variable {
                name: "text".into(),
                base: Base::Byte,
                lengths: vec![Some(24)],
                role: Role::Text,
            },
        ];
        for base in [Base::Int, Base::Byte] {
            for shape in &SHAPES[..CLOSED_SHAPES] {
                globals.push(Variable {
                    name: self.unique("m"),
                    base,
                    lengths: shape.to_vec(),
                    role: Role::Plain,
                });
            }
        }
        let definitions: String = globals.into_iter().map(|global| self.define(global)).collect();
        format!("def main\n{definitions}{}", self.unit_body(None, 0))
    }

    fn define(&mut self, variable: Variable) -> String {
        let text = format!("var {} is {}\n", variable.name, variable.ty());
        self.variables.push(variable);
        text
    }

    /// One unit, or two that call each other.
    fn inner_units(&mut self, nesting: u32) -> String {
        self.units_left -= 1;
        if let Some(callee) = self.unit(|unit| !unit.is_recursive).filter(|_| self.one_in(6)) {
            return self.relay(&callee);
        }
        let is_recursive = self.one_in(3);
        let first = self.signature(is_recursive);
        if !is_recursive || !self.one_in(3) {
            return self.definition(&first, nesting);
        }
        let second = self.signature(true);
        self.units.push(second.clone());
        format!(
            "decl {}\n{}{}",
            header(&second, "d"),
            self.definition(&first, nesting),
            self.definition(&second, nesting)
        )
    }

    /// A unit that only hands its arguments on. It names no outer variable, but its callee may.
    fn relay(&mut self, callee: &Signature) -> String {
        let relay = Signature {
            name: self.unique("relay"),
            parameters: callee.parameters.clone(),
            ..*callee
        };
        let arguments = callee
            .parameters
            .iter()
            .map(|parameter| parameter.name.as_str())
            .collect::<Vec<_>>()
            .join(", ");
        let call = match callee.result {
            Some(_) => format!("return: {}({arguments})", callee.name),
            None if arguments.is_empty() => callee.name.clone(),
            None => format!("{}: {arguments}", callee.name),
        };
        let text = format!("def {}\nbegin {call} end\n", header(&relay, ""));
        self.units.push(Rc::new(relay));
        text
    }

    fn signature(&mut self, is_recursive: bool) -> Rc<Signature> {
        let count = if self.one_in(5) { self.random.usize(6..12) } else { self.random.usize(0..4) };
        let parameter = |index| {
            let name = format!("p{index}");
            let base = self.base();
            match self.random.u8(..8) {
                0 | 1 => Variable::scalar(name, base, Role::Ref),
                2 | 3 => {
                    Variable { name, base, lengths: self.pick(&SHAPES).to_vec(), role: Role::Plain }
                }
                _ => Variable::scalar(name, base, Role::Plain),
            }
        };
        let parameters = (0..count).map(parameter).collect();
        let result = self.random.bool().then(|| self.base());
        Rc::new(Signature {
            name: self.unique(if result.is_some() { "f" } else { "do" }),
            result,
            is_recursive,
            parameters,
        })
    }

    fn definition(&mut self, signature: &Rc<Signature>, nesting: u32) -> String {
        let outer_place = self.place.clone();
        let outer_variables = self.variables.len();
        let outer_units = self.units.len();
        let depth = self.unique("depth");
        if signature.is_recursive {
            self.units.push(signature.clone());
            self.variables.push(Variable::scalar(depth.clone(), Base::Int, Role::ReadOnly));
            self.place.depth = Some(depth.clone());
        }
        self.variables.extend(signature.parameters.iter().cloned());
        let body = self.unit_body(signature.result, nesting + 1);

        self.place = outer_place;
        self.variables.truncate(outer_variables);
        self.units.truncate(outer_units);
        self.units.push(signature.clone());
        format!("def {}\n{body}", header(signature, &depth))
    }

    /// Local definitions, and then the block.
    fn unit_body(&mut self, result: Option<Base>, nesting: u32) -> String {
        let first_variable = if nesting == 0 { 0 } else { self.variables.len() };
        let first_unit = self.units.len();
        let counters: Vec<_> = (0..2).map(|_| self.unique("i")).collect();
        let mut text: String = counters
            .iter()
            .map(|name| self.define(Variable::scalar(name.clone(), Base::Int, Role::ReadOnly)))
            .collect();

        // Many variables, all read at the end, keep more values live than there are registers.
        let is_crowded = self.one_in(6);
        for index in 0..if is_crowded { self.random.u32(14..22) } else { self.random.u32(1..5) } {
            let mut variable = Variable::scalar(format!("v{index}"), self.base(), Role::Plain);
            if self.one_in(7) {
                variable.lengths = self.pick(&SHAPES[..CLOSED_SHAPES]).to_vec();
            }
            text += &self.define(variable);
            while self.units_left > 0 && self.one_in(if is_crowded { 20 } else { 3 }) {
                text += &self.inner_units(nesting);
            }
        }

        let own = self.variables[first_variable..].to_vec();
        let statements_left = self.random.u32(2..if nesting == 0 { 16 } else { 9 });
        self.place = Place {
            result,
            depth: self.place.depth.take(),
            loops: Vec::new(),
            counters,
            statements_left,
        };
        text += "begin\n";
        for variable in own.iter().filter(|variable| variable.is_writable()) {
            if is_crowded || self.one_in(2) {
                text += &self.assignment_to(variable);
            }
        }
        while self.place.statements_left > 0 {
            text += &self.statement();
        }
        let inner_units = self.units[first_unit..].to_vec();
        for unit in inner_units {
            text += &self.call_statement(&unit);
        }
        for variable in own.iter().filter(|variable| variable.role != Role::ReadOnly) {
            if nesting == 0 || is_crowded || self.one_in(2) {
                text += &self.show(variable);
            }
        }
        text + &self.ending(result) + "end\n"
    }

    fn ending(&mut self, result: Option<Base>) -> String {
        if self.takes_risk() {
            return "skip\n".into();
        }
        // A call at the very end is a tail call, if the optimiser can see it.
        let callee = self
            .unit(|unit| unit.is_recursive && unit.result == result)
            .filter(|_| self.place.depth.is_some());
        let tail_call = callee.map_or(String::new(), |callee| {
            let call = self.call(&callee, 1);
            self.guarded(
                &callee,
                if result.is_some() { format!("return: {call}\n") } else { call + "\n" },
            )
        });
        tail_call
            + &result.map_or("exit\n".into(), |base| format!("return: {}\n", self.value(base, 2)))
    }
}

fn header(signature: &Signature, depth: &str) -> String {
    let depth = signature.is_recursive.then(|| format!("{depth} as int"));
    let parameters: Vec<_> = depth
        .into_iter()
        .chain(
            signature
                .parameters
                .iter()
                .map(|parameter| format!("{} as {}", parameter.name, parameter.ty())),
        )
        .collect();
    let result = signature.result.map_or(String::new(), |base| format!(" is {base}"));
    format!(
        "{}{result}{} {}",
        signature.name,
        if parameters.is_empty() { "" } else { ":" },
        parameters.join(", ")
    )
}
