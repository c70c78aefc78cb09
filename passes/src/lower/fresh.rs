//! New names for variables and labels, which clash with none that the program has.

use dana_ir::Name;
use dana_ir::core::{Array, Function, Loop, Stage, Stmt, Visit};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Fresh {
    /// Every name that the functions declare, or take from the functions around them.
    declared: Vec<Name>,
    /// The stems that have been asked for, each with the numbers that the program has given it.
    stems: Vec<(&'static str, Name, FxHashSet<u32>)>,
    /// The number in the latest name, and the same for each function around the current one.
    count: u32,
    outer_counts: Vec<u32>,
}

impl Fresh {
    pub fn avoiding<'a, S: Stage>(functions: impl IntoIterator<Item = &'a Function<S>>) -> Fresh {
        let mut fresh = Fresh::default();
        functions.into_iter().for_each(|function| fresh.function(function));
        fresh
    }

    /// For a pass that has a walk of its own, and finds the declarations there.
    pub fn avoiding_names(declared: Vec<Name>) -> Fresh {
        Fresh { declared, ..Fresh::default() }
    }

    /// Each function counts from zero, so that a change to one does not rename things in the others.
    pub fn enter_function(&mut self) {
        self.outer_counts.push(std::mem::take(&mut self.count));
    }

    pub fn leave_function(&mut self) {
        self.count = self.outer_counts.pop().expect("a function is entered before it is left");
    }

    /// `stem.1`, or whichever number comes next.
    pub fn name(&mut self, stem: &'static str) -> Name {
        let index = self.stems.iter().position(|known| known.0 == stem).unwrap_or_else(|| {
            let name = Name::new(stem);
            let taken = self.declared.iter().filter(|it| it.numbered(0) == name).map(|it| it.number());
            self.stems.push((stem, name, taken.collect()));
            self.stems.len() - 1
        });
        let (_, stem, taken) = &self.stems[index];
        self.count += 1;
        while taken.contains(&self.count) {
            self.count += 1;
        }
        stem.numbered(self.count)
    }

    /// The stem itself if possible: for a name that is needed once in a function.
    pub fn plain(&mut self, stem: &'static str) -> Name {
        if self.declared.contains(&Name::new(stem)) { self.name(stem) } else { Name::new(stem) }
    }
}

impl<'a, S: Stage> Visit<'a, S> for Fresh {
    fn function(&mut self, function: &'a Function<S>) {
        self.declared.extend(function.parameters.iter().map(|parameter| parameter.name));
        self.declared.extend(function.captures.get().into_iter().flat_map(|captures| &captures.uses));
        function.visit_children(self);
    }

    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        if let Stmt::Var { name, .. }
        | Stmt::Array(_, Array { name, .. })
        | Stmt::Label(_, name)
        | Stmt::Loop(_, Loop { label: name, .. }) = stmt
        {
            self.declared.push(*name);
        }
        stmt.visit_children(self);
    }
}
