//! New names for variables and labels, which clash with none that a function has.

use dana_ir::Name;
use dana_ir::core::{Array, Function, Loop, Stage, Stmt, Visit};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Fresh {
    /// The names to avoid.
    declared: Vec<Name>,
    /// The stems that have been asked for, each with the numbers that it has among those.
    stems: Vec<(&'static str, Name, FxHashSet<u32>)>,
    /// The number in the latest name.
    count: u32,
}

impl Fresh {
    /// Names for use in the function itself, and not in those inside it. Each function counts from zero,
    /// so that a change to one does not rename things in the others.
    pub fn within<S: Stage>(function: &Function<S>) -> Fresh {
        let mut declarations = Declarations { names: Vec::new(), takes_inner_functions: false };
        declarations.add(function);
        Fresh::avoiding(declarations.names)
    }

    /// Names for variables that the functions inside will see too, and so must not hide one that they use.
    pub fn around<S: Stage>(function: &Function<S>) -> Fresh {
        let mut declarations = Declarations { names: Vec::new(), takes_inner_functions: true };
        declarations.add(function);
        Fresh::avoiding(declarations.names)
    }

    pub fn avoiding(declared: Vec<Name>) -> Fresh {
        Fresh { declared, ..Fresh::default() }
    }

    /// Counts on from there, and tells how far it had got.
    pub fn restart(&mut self, count: u32) -> u32 {
        std::mem::replace(&mut self.count, count)
    }

    /// `stem.1`, or whichever number comes next.
    pub fn name(&mut self, stem: &'static str) -> Name {
        let index = self.stems.iter().position(|known| known.0 == stem).unwrap_or_else(|| {
            let name = Name::new(stem);
            let taken =
                self.declared.iter().filter(|it| it.numbered(0) == name).map(|it| it.number());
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

/// Finds the names that a function declares, or takes from the functions around it.
struct Declarations {
    names: Vec<Name>,
    takes_inner_functions: bool,
}

impl Declarations {
    fn add<S: Stage>(&mut self, function: &Function<S>) {
        self.names.extend(function.parameters.iter().map(|parameter| parameter.name));
        self.names.extend(function.captures.get().into_iter().flat_map(|captures| &captures.uses));
        function.visit_children(self);
    }
}

impl<'a, S: Stage> Visit<'a, S> for Declarations {
    fn function(&mut self, inner: &'a Function<S>) {
        if self.takes_inner_functions {
            self.add(inner);
        }
    }

    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        if let Stmt::Var { name, .. }
        | Stmt::Array(_, Array { name, .. })
        | Stmt::Label(_, name)
        | Stmt::Loop(_, Loop { label: name, .. }) = stmt
        {
            self.names.push(*name);
        }
        stmt.visit_children(self);
    }
}
