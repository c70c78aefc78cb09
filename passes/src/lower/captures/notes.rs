//! Writes what the other steps have found at the head of each function.

use dana_ir::Name;
use dana_ir::core::*;
use dana_ir::stage::Note;
use rustc_hash::FxHashSet;

use super::escapes::Escapes;
use super::links::Links;
use super::nest::{FunctionId, Nest, VariableId};

pub fn write(
    program: Program<Jumping>,
    nest: &Nest,
    links: &Links,
    escapes: &Escapes,
) -> Program<Captured> {
    program.walk(&mut Notes { nest, links, escapes })
}

struct Notes<'a> {
    nest: &'a Nest,
    links: &'a Links,
    escapes: &'a Escapes,
}

impl Rewrite<Jumping, Captured> for Notes<'_> {
    fn function(&mut self, function: Function<Jumping>) -> Function<Captured> {
        let id = self.nest.by_name[&function.name];
        let mut function = function.walk(self);
        let mut captures = self.captures(id);

        // The rest is for programs with closures.
        if let Some(escaping) = self.escapes.functions.get(id) {
            function.escape = Note::new(escaping.note.clone());
            captures.uses = self.names(&escaping.uses);
        }
        function.boxes = Note::new(self.own_among(id, &self.escapes.boxed));
        function.captures = Note::new(captures);
        function
    }
}

impl Notes<'_> {
    fn captures(&self, function: FunctionId) -> Captures {
        let reach = self.links.reach[function];
        Captures {
            shares: self.own_among(function, &self.links.captured),
            uses: self.names(&self.nest.functions[function].free),
            reaches: if reach == function { None } else { Some(self.nest.functions[reach].name) },
        }
    }

    /// The function's own variables that are in the set.
    fn own_among(&self, function: FunctionId, set: &FxHashSet<VariableId>) -> Vec<Name> {
        let own = &self.nest.functions[function].variables;
        self.names(own.iter().filter(|variable| set.contains(variable)))
    }

    fn names<'v>(&self, variables: impl IntoIterator<Item = &'v VariableId>) -> Vec<Name> {
        variables.into_iter().map(|&variable| self.nest.variables[variable].name).collect()
    }
}
