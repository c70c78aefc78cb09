//! A program's types and functions, by name. Names are unique after `scope`, so flat tables serve
//! all scopes.

use std::rc::Rc;

use dana_ir::hana::*;
use dana_ir::syntax::Word;
use dana_ir::{IndexMap, IndexSet, Loc, Name};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Declarations {
    pub structs: FxHashMap<Name, Rc<IndexMap<Name, Field>>>,
    pub enums: FxHashMap<Name, Rc<IndexSet<Name>>>,
    /// The library's as well as the program's.
    pub functions: FxHashMap<Name, Rc<Header>>,
    /// Where each type is declared.
    pub places: FxHashMap<Name, Loc>,
}

impl Declarations {
    pub fn of<S: Stage>(program: &Program<S>) -> Self {
        let functions = Builtin::ALL
            .iter()
            .map(|builtin| (builtin.name(), Rc::new(builtin.header())))
            .collect();
        let mut declarations = Declarations { functions, ..Declarations::default() };
        program.visit_children(&mut declarations);
        declarations
    }

    pub fn fields(&self, ty: Type) -> Option<Rc<IndexMap<Name, Field>>> {
        self.structs.get(&ty.name()?).cloned()
    }

    pub fn literals(&self, ty: Type) -> Option<Rc<IndexSet<Name>>> {
        self.enums.get(&ty.name()?).cloned()
    }

    /// Whether its values are null, or else refer to an object.
    pub fn is_reference(&self, ty: Type) -> bool {
        !matches!(ty, Type::BOOLEAN | Type::CHAR | Type::INT | Type::REAL)
            && self.literals(ty).is_none()
    }

    /// False for a type that `scope` has found fault with.
    pub fn is_sound(&self, ty: Type) -> bool {
        !matches!(ty.base, Base::Named(name) if !self.places.contains_key(&name))
    }
}

impl<'a, S: Stage> Visit<'a, S> for Declarations {
    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        match &stmt.kind {
            StmtKind::Struct(Struct { name, fields, loc }) => {
                let by_name: IndexMap<_, _> =
                    fields.iter().map(|field| (field.name, *field)).collect();
                // A struct with a repeated field is left out, so nothing more is said about it.
                if by_name.len() == fields.len() {
                    self.structs.insert(*name, Rc::new(by_name));
                    self.places.insert(*name, *loc);
                }
            }
            StmtKind::Enum(Enum { name, literals, loc }) => {
                let literals = literals.iter().map(|literal| literal.name).collect();
                self.enums.insert(*name, Rc::new(literals));
                self.places.insert(*name, *loc);
            }
            _ => stmt.visit_children(self),
        }
    }

    fn function(&mut self, function: &'a Function<S>) {
        self.functions.insert(function.header.name, Rc::new(function.header.clone()));
        function.visit_children(self);
    }

    /// No expression holds a declaration.
    fn expr(&mut self, _: &'a Expr<S>) {}
}
