//! Decides what each function's frame holds, and where.
//!
//! The static link comes first, and only if an inner function will hop through it. Then come the
//! shared variables, small ones first so that they are near, each at a multiple of its alignment.

use dana_ir::core::*;
use dana_ir::scalar::Type;
use dana_ir::{IndexMap, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::lower::fresh::Fresh;
use crate::unique::UniqueNames;

pub struct Layout {
    pub function: Name,
    /// How many functions are around it, counting from the nearest that escapes.
    pub depth: usize,
    /// The outer variables that it takes along, if it escapes.
    pub keeps: Vec<Parameter>,
    /// Whether the program calls it by name, or takes its `code`.
    pub is_called: bool,
    pub takes_link: bool,
    pub link_field: Option<Name>,
    pub fields: Vec<FrameField>,
    pub shared: FxHashMap<Name, Shared>,
    /// The outer variables that it names.
    pub uses: FxHashSet<Name>,
}

pub struct Shared {
    pub field: Name,
    /// Not meaningful for an array, which is only ever used by its address.
    pub ty: Type,
}

/// The layout of every function, in the order of the text, and a supply of names that no variable has.
pub fn layouts(program: &Program<Boxed>) -> (IndexMap<Name, Layout>, Fresh) {
    let mut planner = Planner::default();
    program.visit_children(&mut planner);
    planner.called.iter().for_each(|function| planner.layouts[function].is_called = true);
    (planner.layouts, Fresh::avoiding(planner.declared))
}

#[derive(Default)]
struct Planner {
    layouts: IndexMap<Name, Layout>,
    /// For each function that we are in, outermost first, what has been found in it so far.
    nest: Vec<Contents>,
    called: Vec<Name>,
    declared: Vec<Name>,
}

#[derive(Default)]
struct Contents {
    depth: usize,
    /// The type and the size of each shared variable, once it has been declared.
    shared: FxHashMap<Name, (Type, u32)>,
    /// The frames that its inner functions reach.
    reached: Vec<Name>,
}

impl<'a> Visit<'a, Boxed> for Planner {
    fn function(&mut self, function: &'a Function<Boxed>) {
        let Captures { shares, uses, reaches } =
            function.captures.get().cloned().unwrap_or_default();
        let escape = function.escape.get();
        let keeps = escape.map_or(&[][..], |escape| &escape.keeps);
        let depth =
            self.nest.last().filter(|_| escape.is_none()).map_or(0, |parent| parent.depth + 1);
        let layout = Layout {
            function: function.name,
            depth,
            keeps: keeps.to_vec(),
            is_called: false,
            takes_link: reaches.is_some(),
            link_field: None,
            fields: Vec::new(),
            shared: FxHashMap::default(),
            uses: uses.into_iter().collect(),
        };
        self.layouts.insert(function.name, layout);
        if let Some(parent) = self.nest.last_mut() {
            parent.reached.extend(reaches);
        }

        let arriving = keeps.iter().chain(&function.parameters);
        let shared = shares.iter().map(|&name| (name, (Type::I8, 0))).collect();
        self.nest.push(Contents { depth, shared, reached: Vec::new() });
        arriving.for_each(|it| self.declare(it.name, it.ty, it.ty.bytes()));
        function.visit_children(self);
        let contents = self.nest.pop().unwrap_or_default();
        self.layouts[&function.name].fill(shares, &contents);
    }

    fn stmt(&mut self, stmt: &'a Stmt<Boxed>) {
        match *stmt {
            Stmt::Var { name, ty, .. } => self.declare(name, ty, ty.bytes()),
            Stmt::Array(_, array) => self.declare(array.name, Type::I8, array.size),
            _ => {}
        }
        stmt.visit_children(self);
    }

    fn expr(&mut self, expr: &'a Expr<Boxed>) {
        match *expr {
            Expr::Code(function) => self.called.push(function),
            _ => expr.visit_children(self),
        }
    }

    fn call(&mut self, call: &'a Call<Boxed>) {
        if let Callee::Function(function) = call.callee {
            self.called.push(function);
        }
        call.visit_children(self);
    }
}

impl Planner {
    fn declare(&mut self, name: Name, ty: Type, size: u32) {
        self.declared.push(name);
        if let Some(shared) =
            self.nest.last_mut().and_then(|contents| contents.shared.get_mut(&name))
        {
            *shared = (ty, size);
        }
    }
}

impl Layout {
    fn fill(&mut self, mut shares: Vec<Name>, contents: &Contents) {
        let mut names = UniqueNames::default();
        if contents.reached.iter().any(|&frame| frame != self.function) {
            self.link_field =
                Some(self.add_field(names.claim(Name::new("link")), Type::ADDRESS.bytes()));
        }
        shares.sort_by_key(|variable| contents.shared[variable].1);
        for variable in shares {
            let (ty, size) = contents.shared[&variable];
            let field = self.add_field(names.claim(variable.shortened()), size);
            self.shared.insert(variable, Shared { field, ty });
        }
    }

    fn add_field(&mut self, name: Name, size: u32) -> Name {
        let end = self.fields.last().map_or(0, |last| last.offset + last.size);
        let alignment = size.next_power_of_two().min(8);
        self.fields.push(FrameField { offset: end.next_multiple_of(alignment), name, size });
        name
    }
}
