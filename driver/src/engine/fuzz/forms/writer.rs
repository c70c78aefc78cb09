//! What the programs of every language have in common: blocks, variables, functions and recursion.

use fastrand::Rng;

use super::grammar::{Grammar, Type};
use super::piece::Piece;
use super::scope::{Function, Scope, Variable};

pub struct Writer<'a> {
    pub grammar: &'static Grammar,
    pub random: &'a mut Rng,
    pub scope: Scope,
    /// The types of this program's variables. With only a few, its statements have to do with one
    /// another.
    types: Vec<&'static Type>,
    /// One in this many operations may be a run-time error.
    risk: Option<u32>,
    /// When none are left, no more blocks are opened.
    statements_left: u32,
    names_made: u32,
}

const DEEPEST_LEVEL: u32 = 5;

impl<'a> Writer<'a> {
    pub fn new(grammar: &'static Grammar, random: &'a mut Rng, takes_risks: bool) -> Self {
        let mut types: Vec<_> = grammar.types[1..].iter().filter(|ty| !ty.is_auxiliary).collect();
        random.shuffle(&mut types);
        types.truncate(random.usize(2..6));
        types.push(&grammar.types[0]);
        let risk = takes_risks.then(|| random.u32(8..40));
        let statements_left = random.u32(15..60);
        Writer {
            grammar,
            random,
            scope: Scope::default(),
            types,
            risk,
            statements_left,
            names_made: 0,
        }
    }

    pub fn program(mut self) -> Piece {
        let mut statements: Vec<_> =
            self.types.clone().into_iter().map(|ty| self.declaration(ty)).collect();
        while self.statements_left > 0 {
            statements.extend(self.statements());
        }
        if self.one_in(2) {
            statements.extend(self.fill(self.grammar.collect, 2));
        }
        statements.extend(self.print_own_variables());

        let mut program = Piece::block(statements);
        for helper in self.grammar.helpers.iter().rev() {
            if program.to_string().contains(&helper.name) {
                program.parts.insert(0, Piece::text(&helper.text));
            }
        }
        program
    }

    /// One statement, or two that belong together.
    fn statements(&mut self) -> Vec<Piece> {
        self.statements_left = self.statements_left.saturating_sub(1);
        let grammar = self.grammar;
        loop {
            let ty = self.some_type();
            let size = self.random.u32(1..4);
            let statement = match self.random.u8(..20) {
                0..2 => Some(self.declaration(ty)),
                2..4 if self.may_nest() => return self.function(ty),
                4..6 => self.call(|_| true, size).map(|call| call.inside(grammar.print)),
                6..11 => self.fill_any(&grammar.statements, size.min(2)),
                11..15 => self.fill_any(&ty.statements, size.min(2)),
                _ => self.fill(&(grammar.assignment)(&ty.name), size),
            };
            if let Some(statement) = statement {
                return vec![statement];
            }
        }
    }

    pub fn block(&mut self) -> Piece {
        let mut statements: Vec<_> =
            (0..self.random.u32(1..4)).flat_map(|_| self.statements()).collect();
        statements.extend(self.print_own_variables());
        Piece::block(statements)
    }

    /// A mistake in any of the block's variables then shows.
    fn print_own_variables(&self) -> Vec<Piece> {
        let own = self.scope.variables.iter().filter(|variable| variable.level == self.scope.level);
        let assignable = own.filter(|variable| variable.is_writable);
        assignable.map(|variable| Piece::text(&variable.name).inside(self.grammar.print)).collect()
    }

    fn declaration(&mut self, ty: &'static Type) -> Piece {
        // The languages differ on which variable a name means in its own initialiser, so it has
        // neither.
        let name = self.hide_outer_variable().unwrap_or_else(|| self.new_name("v"));
        let statement = self.fill(&(self.grammar.declaration)(&name, &ty.name), 2);
        self.scope.variables.push(Variable {
            name,
            ty,
            is_writable: true,
            level: self.scope.level,
        });
        statement.expect("a variable can be declared anywhere")
    }

    /// Now and then, takes a variable of an outer block out of scope, and gives its name.
    fn hide_outer_variable(&mut self) -> Option<String> {
        let index = self.random.choice(0..self.scope.variables.len())?;
        let Variable { level, is_writable, .. } = self.scope.variables[index];
        let hides = is_writable && level < self.scope.level && self.one_in(3);
        hides.then(|| self.scope.variables.remove(index).name)
    }

    /// A definition, and a call so that it is not in vain.
    fn function(&mut self, result: &'static Type) -> Vec<Piece> {
        let grammar = self.grammar;
        let name = self.new_name("fn");
        // A few have more parameters than there are registers for.
        let count = if self.one_in(10) { self.random.u32(7..14) } else { self.random.u32(0..4) };
        let mut parameters = Vec::new();
        for _ in 0..count {
            let ty = self.some_type();
            parameters.push(self.inner_variable("p", ty, true));
        }
        let holes: Vec<_> =
            parameters.iter().map(|parameter| format!("`{}`", parameter.ty.name)).collect();
        let called_with = |depth: Option<String>| {
            let arguments: Vec<_> = depth.into_iter().chain(holes.clone()).collect();
            Function { call: format!("{name}({})", arguments.join(", ")), result }
        };

        let depth = self.one_in(3).then(|| self.inner_variable("depth", &grammar.types[0], false));
        let recursion = depth.as_ref().map(|depth| Recursion {
            guard: (grammar.if_positive)(&depth.name),
            function: called_with(Some(format!("{} - 1", depth.name))),
        });
        let function = called_with(depth.as_ref().map(|_| "`one of 0 1 2 3`".into()));
        parameters.splice(0..0, depth);

        let body = self.within(&parameters, |writer| writer.body(result, recursion));
        let declared: Vec<_> = parameters
            .iter()
            .map(|parameter| (grammar.parameter)(&parameter.name, &parameter.ty.name))
            .collect();
        let definition =
            body.inside(&(grammar.function)(&name, &declared.join(", "), &result.name));
        let call = self.fill(&function.call, 1).expect("arguments can be written anywhere");
        self.scope.functions.push(function);
        vec![definition, call.inside(grammar.print)]
    }

    pub fn body(&mut self, result: &'static Type, recursion: Option<Recursion>) -> Piece {
        self.scope.result = Some(result);
        self.scope.is_in_loop = false;
        let mut body = self.block();
        if let Some(Recursion { guard, function }) = recursion {
            body.parts
                .push(self.within(&[], |writer| writer.recursive_block(function)).inside(&guard));
        }
        body.parts.push(self.value(result, 2).inside(self.grammar.give_back));
        body
    }

    /// Statements that can call the function that they are in, and that end by doing so.
    fn recursive_block(&mut self, function: Function) -> Piece {
        self.scope.functions.push(function.clone());
        let mut block = self.block();
        let call = self.fill(&function.call, 1).expect("arguments can be written anywhere");
        let form = if self.one_in(2) { self.grammar.give_back } else { self.grammar.print };
        block.parts.push(call.inside(form));
        block
    }

    /// Writes something one level further in, where those variables are in scope too.
    pub fn within(
        &mut self,
        variables: &[Variable],
        write: impl FnOnce(&mut Self) -> Piece,
    ) -> Piece {
        let outer = self.scope.clone();
        self.scope.level += 1;
        self.scope.variables.extend_from_slice(variables);
        let piece = write(self);
        self.scope = outer;
        piece
    }

    /// A variable for [`Self::within`].
    pub fn inner_variable(&mut self, stem: &str, ty: &'static Type, is_writable: bool) -> Variable {
        Variable { name: self.new_name(stem), ty, is_writable, level: self.scope.level + 1 }
    }

    pub fn new_name(&mut self, stem: &str) -> String {
        self.names_made += 1;
        format!("{stem}{}", self.names_made)
    }

    pub fn may_nest(&self) -> bool {
        self.statements_left > 0 && self.scope.level < DEEPEST_LEVEL
    }

    fn some_type(&mut self) -> &'static Type {
        self.types[self.random.usize(..self.types.len())]
    }

    pub fn takes_risk(&mut self) -> bool {
        self.risk.is_some_and(|risk| self.one_in(risk))
    }

    pub fn one_in(&mut self, count: u32) -> bool {
        self.random.u32(..count) == 0
    }

    pub fn choose<'c, T>(&mut self, choices: &'c [T]) -> Option<&'c T> {
        self.random.choice(choices)
    }

    /// Favours the last few, or else inner definitions would seldom be used.
    pub fn choose_recent<'c, T>(&mut self, choices: &'c [T]) -> Option<&'c T> {
        let earliest = if self.one_in(2) { choices.len().saturating_sub(2) } else { 0 };
        self.choose(&choices[earliest..])
    }
}

/// How a function calls itself.
pub struct Recursion {
    /// The form of the test that some depth is left.
    guard: String,
    function: Function,
}
