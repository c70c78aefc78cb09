//! New names for variables and labels, which clash with none that the program has.

use dana_ir::Name;
use dana_ir::core::{Array, Function, Loop, Program, Stage, Stmt, Visit};
use rustc_hash::FxHashSet;

pub struct Fresh {
    taken: FxHashSet<Name>,
    /// The number in the latest name. Each function starts again from zero, so that a change to one
    /// function does not rename things in the others.
    pub count: u32,
}

impl Fresh {
    pub fn avoiding<S: Stage>(program: &Program<S>) -> Fresh {
        let mut fresh = Fresh { taken: FxHashSet::default(), count: 0 };
        program.visit_children(&mut fresh);
        fresh
    }

    /// `stem.1`, or whichever number comes next.
    pub fn name(&mut self, stem: &str) -> Name {
        let stem = Name::new(stem);
        loop {
            self.count += 1;
            if !self.taken.contains(&stem.numbered(self.count)) {
                return stem.numbered(self.count);
            }
        }
    }

    /// The stem itself if possible: for a name that is needed once in a function.
    pub fn plain(&mut self, stem: &str) -> Name {
        if self.taken.contains(&Name::new(stem)) { self.name(stem) } else { Name::new(stem) }
    }
}

impl<'a, S: Stage> Visit<'a, S> for Fresh {
    fn function(&mut self, function: &'a Function<S>) {
        self.taken.extend(function.parameters.iter().map(|parameter| parameter.name));
        function.visit_children(self);
    }

    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        if let Stmt::Var { name, .. }
        | Stmt::Array(_, Array { name, .. })
        | Stmt::Label(_, name)
        | Stmt::Loop(_, Loop { label: name, .. }) = stmt
        {
            self.taken.insert(*name);
        }
        stmt.visit_children(self);
    }
}
