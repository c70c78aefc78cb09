//! One walk over the program, to learn what each function declares, names and calls.

use dana_ir::core::*;
use dana_ir::scalar::Type;
use dana_ir::{IndexMap, IndexSet, Name};
use rustc_hash::FxHashSet;

/// Functions and variables are known by their indices here.
#[derive(Default)]
pub struct Survey {
    /// In the order of the text, so those inside a function come right after it.
    pub functions: IndexMap<Name, Facts>,
    pub variables: Vec<Variable>,
}

#[derive(Default)]
pub struct Facts {
    pub parent: Option<usize>,
    pub depth: usize,
    pub variables: IndexMap<Name, usize>,
    /// The outer variables that it names.
    pub uses: IndexSet<usize>,
    /// The functions that it calls or makes closures of.
    refers_to: IndexSet<Name>,

    // `escapes` finds these.
    pub escapes: Option<Cause>,
    /// The outer variables that it needs, for itself or for others.
    pub needs: IndexSet<usize>,

    // `links` finds these.
    pub shares: FxHashSet<usize>,
    pub reaches: Option<usize>,
}

pub struct Variable {
    pub name: Name,
    pub owner: usize,
    ty: Type,
    can_change: bool,
    /// By an escaping function.
    pub is_kept: bool,
}

impl Variable {
    /// If it never changes, nobody can tell a copy from the variable itself.
    pub fn needs_box(&self) -> bool {
        self.is_kept && self.can_change
    }

    pub fn as_kept(&self) -> Parameter {
        Parameter { name: self.name, ty: if self.needs_box() { Type::ADDRESS } else { self.ty } }
    }
}

impl Survey {
    pub fn of(program: &Program<Jumping>) -> Survey {
        let mut walk = Surveyor::default();
        program.visit_children(&mut walk);
        walk.closures
            .iter()
            .for_each(|name| walk.survey.functions[name].escapes = Some(Cause::Closure));
        walk.survey
    }

    pub fn name(&self, function: usize) -> Name {
        self.functions.keys()[function]
    }

    /// The function, its parent, and so on.
    pub fn outwards(&self, function: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(function), |&inner| self.functions[inner].parent)
    }

    /// The functions that this one calls or makes closures of.
    pub fn callees(&self, caller: usize) -> impl Iterator<Item = usize> {
        self.functions[caller]
            .refers_to
            .iter()
            .filter_map(|callee| self.functions.get_index_of(callee))
    }

    /// For each function, those that must serve its needs: its parent and its callers.
    pub fn servers(&self) -> Vec<Vec<usize>> {
        let mut servers: Vec<_> =
            self.functions.values().map(|facts| Vec::from_iter(facts.parent)).collect();
        for caller in 0..self.functions.len() {
            self.callees(caller).for_each(|callee| servers[callee].push(caller));
        }
        servers
    }
}

#[derive(Default)]
struct Surveyor {
    survey: Survey,
    current: Option<usize>,
    closures: Vec<Name>,
}

impl<'a> Visit<'a, Jumping> for Surveyor {
    fn function(&mut self, function: &'a Function<Jumping>) {
        let (parent, functions) = (self.current, &mut self.survey.functions);
        let depth = parent.map_or(0, |parent| functions[parent].depth + 1);
        let (index, _) =
            functions.insert_full(function.name, Facts { parent, depth, ..Facts::default() });
        self.current = Some(index);
        function.parameters.iter().for_each(|parameter| self.declare(parameter.name, parameter.ty));
        function.visit_children(self);
        self.current = parent;
    }

    fn stmt(&mut self, stmt: &'a Stmt<Jumping>) {
        match *stmt {
            Stmt::Var { name, ty, .. } => self.declare(name, ty),
            Stmt::Array(_, Array { name, .. }) => self.declare(name, Type::I8),
            Stmt::Set { name, .. } => self.mention(name).can_change = true,
            _ => {}
        }
        stmt.visit_children(self);
    }

    fn expr(&mut self, expr: &'a Expr<Jumping>) {
        match *expr {
            Expr::Var(name) => _ = self.mention(name),
            Expr::Address(_, AddressOf { name }) => self.mention(name).can_change = true,
            Expr::Closure(_, ClosureOf { function, .. }) => {
                self.closures.push(function);
                self.facts().refers_to.insert(function);
            }
            _ => expr.visit_children(self),
        }
    }

    fn call(&mut self, call: &'a Call<Jumping>) {
        if let Callee::Function(callee) = call.callee {
            self.facts().refers_to.insert(callee);
        }
        call.visit_children(self);
    }
}

impl Surveyor {
    fn here(&self) -> usize {
        self.current.expect("all code is inside a function")
    }

    fn facts(&mut self) -> &mut Facts {
        let here = self.here();
        &mut self.survey.functions[here]
    }

    fn declare(&mut self, name: Name, ty: Type) {
        let (index, owner) = (self.survey.variables.len(), self.here());
        self.survey.variables.push(Variable { name, owner, ty, can_change: false, is_kept: false });
        self.facts().variables.insert(name, index);
    }

    fn mention(&mut self, name: Name) -> &mut Variable {
        if let Some(&own) = self.facts().variables.get(&name) {
            return &mut self.survey.variables[own];
        }
        let survey = &self.survey;
        let found = survey
            .outwards(self.here())
            .skip(1)
            .find_map(|it| survey.functions[it].variables.get(&name));
        let &variable = found.expect("a variable is declared before it is used");
        self.facts().uses.insert(variable);
        &mut self.survey.variables[variable]
    }
}
