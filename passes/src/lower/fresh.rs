//! New names for variables and labels, which clash with none that are in use.

use dana_ir::Name;
use dana_ir::core::{Array, Function, Loop, Program, Stage, Stmt, Visit};
use rustc_hash::FxHashSet;

/// One count serves all prefixes: `done.1`, `then.2`, `done.3`. A pass starts it again in each
/// function, so that a change to one function does not rename things in the others.
#[derive(Default)]
pub struct Fresh {
    taken: FxHashSet<Name>,
    /// The number in the latest name.
    pub count: u32,
}

impl Fresh {
    pub fn avoiding(taken: impl IntoIterator<Item = Name>) -> Fresh {
        Fresh { taken: taken.into_iter().collect(), count: 0 }
    }

    /// Names for use in the function itself, and not in those inside it.
    pub fn within<S: Stage>(function: &Function<S>) -> Fresh {
        let mut names = Names::new();
        names.add(function);
        Fresh::avoiding(names.variables.into_iter().chain(names.labels))
    }

    /// Names that the functions inside will see too, and so must not hide one that they use.
    pub fn around<S: Stage>(function: &Function<S>) -> Fresh {
        let names = Names::at_any_depth([function]);
        Fresh::avoiding(names.variables.into_iter().chain(names.labels))
    }

    /// Names that no variable of the program has.
    pub fn for_variables<S: Stage>(program: &Program<S>) -> Fresh {
        Fresh::avoiding(Names::at_any_depth(&program.functions).variables)
    }

    /// `stem.1`, or whichever number comes next.
    pub fn name(&mut self, stem: &str) -> Name {
        let stem = Name::new(stem);
        self.count += 1;
        while self.taken.contains(&stem.numbered(self.count)) {
            self.count += 1;
        }
        stem.numbered(self.count)
    }

    /// The stem itself if possible: for a name that is needed once in a function.
    pub fn plain(&mut self, stem: &str) -> Name {
        let plain = Name::new(stem);
        if self.taken.contains(&plain) { self.name(stem) } else { plain }
    }
}

/// The names that some functions declare, or take from the functions around them.
struct Names<'a, S: Stage> {
    variables: Vec<Name>,
    labels: Vec<Name>,
    /// The inner functions that have been met, but not looked into.
    unread: Vec<&'a Function<S>>,
}

impl<'a, S: Stage> Names<'a, S> {
    fn new() -> Self {
        Names { variables: Vec::new(), labels: Vec::new(), unread: Vec::new() }
    }

    fn at_any_depth(functions: impl IntoIterator<Item = &'a Function<S>>) -> Self {
        let mut names = Names::new();
        names.unread.extend(functions);
        while let Some(function) = names.unread.pop() {
            names.add(function);
        }
        names
    }

    fn add(&mut self, function: &'a Function<S>) {
        self.variables.extend(function.parameters.iter().map(|parameter| parameter.name));
        if let Some(captures) = function.captures.get() {
            self.variables.extend(&captures.uses);
        }
        function.visit_children(self);
    }
}

impl<'a, S: Stage> Visit<'a, S> for Names<'a, S> {
    fn function(&mut self, inner: &'a Function<S>) {
        self.unread.push(inner);
    }

    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        match *stmt {
            Stmt::Var { name, .. } | Stmt::Array(_, Array { name, .. }) => {
                self.variables.push(name);
            }
            Stmt::Label(_, label) | Stmt::Loop(_, Loop { label, .. }) => self.labels.push(label),
            _ => {}
        }
        stmt.visit_children(self);
    }
}
