//! A program as lines of text, in which every name is a blank that knows what it refers to.
//!
//! `%t.1` in one function has nothing to do with `%t.1` in the next, while a call and the function
//! that it calls must be renamed together. Which is which shows in the templates: see
//! [`Place::role`].

use dana_ir::syntax::{Form, Hole};
use dana_ir::{IndexSet, Name};

use super::tree::{BLANK, Node};

pub struct Listing {
    /// What stands outside the functions, and then each function.
    pub sections: Vec<Section>,
    /// The names that the program defines. Any others, such as the library's, cannot be changed.
    pub defined: IndexSet<Referent>,
}

pub struct Section {
    pub name: Option<Name>,
    pub lines: Vec<Line>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Line {
    pub shape: String,
    /// What fills its blanks.
    pub names: Vec<Referent>,
}

/// The thing that a name stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Referent {
    pub name: Name,
    pub kind: Kind,
    /// The number of its function, or zero if the whole program sees it.
    pub scope: usize,
}

/// Names of different kinds never clash.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Temporary,
    Label,
    Spill,
    Other,
}

enum Role {
    /// It belongs to the function that it stands in, and needs no definition.
    Local(Kind),
    Global {
        is_definition: bool,
    },
    /// It belongs to the innermost function that defines it.
    Nested {
        is_definition: bool,
    },
}

impl Listing {
    pub fn of(mut program: Node) -> Listing {
        let is_shared = program.is_shared_program();
        let functions = program.list_mut("functions").filter(|_| is_shared).map(std::mem::take);
        let mut resolver = Resolver { is_shared, ..Resolver::default() };
        let mut sections = vec![resolver.section(None, &program)];
        sections.extend(
            functions.iter().flatten().map(|function| resolver.section(function.name(), function)),
        );
        Listing { sections, defined: resolver.defined }
    }
}

impl Line {
    pub fn text(&self, mut spell: impl FnMut(Referent) -> String) -> String {
        let mut pieces = self.shape.split(BLANK);
        let start = pieces.next().unwrap_or_default().to_owned();
        pieces.zip(&self.names).fold(start, |text, (piece, &name)| text + &spell(name) + piece)
    }
}

#[derive(Default)]
struct Resolver {
    is_shared: bool,
    defined: IndexSet<Referent>,
    /// For each function, the one around it.
    parents: Vec<usize>,
    /// The names of the section so far, each with whether to look for it in the functions around
    /// it.
    found: Vec<(Referent, bool)>,
}

impl Resolver {
    fn section(&mut self, name: Option<Name>, node: &Node) -> Section {
        self.gather(node, None, 0);
        let found = std::mem::take(&mut self.found);
        let mut names = found.into_iter().map(|(mut referent, is_nested)| {
            while is_nested && referent.scope > 0 && !self.defined.contains(&referent) {
                referent.scope = self.parents[referent.scope - 1];
            }
            referent
        });
        let text = node.shape();
        let lines = text.lines().filter(|shape| !shape.is_empty()).map(|shape| Line {
            shape: shape.into(),
            names: names.by_ref().take(shape.matches(BLANK).count()).collect(),
        });
        Section { name, lines: lines.collect() }
    }

    fn gather(&mut self, node: &Node, place: Option<Place>, mut scope: usize) {
        match (node, place) {
            (Node::Form(form, _), _) => {
                if is_function(form) {
                    self.parents.push(scope);
                    scope = self.parents.len();
                }
                let outer = place.map_or("", |place| place.hole.name);
                for (hole, part) in node.parts() {
                    self.gather(part, Some(Place { form, hole, outer }), scope);
                }
            }
            (Node::Name(name, word), Some(place)) => {
                let (kind, scope, is_definition, is_nested) = match place.role(word) {
                    Role::Local(kind) => (kind, scope, true, false),
                    Role::Nested { is_definition } if self.is_shared => {
                        (Kind::Other, scope, is_definition, true)
                    }
                    Role::Nested { is_definition } | Role::Global { is_definition } => {
                        (Kind::Other, 0, is_definition, false)
                    }
                };
                let referent = Referent { name: *name, kind, scope };
                if is_definition {
                    self.defined.insert(referent);
                }
                self.found.push((referent, is_nested));
            }
            _ => {
                for item in node.children() {
                    self.gather(item, place, scope);
                }
            }
        }
    }
}

/// Where a name stands: in which hole of which form, and in which hole that form stands.
#[derive(Clone, Copy)]
struct Place {
    form: &'static Form,
    hole: &'static Hole,
    outer: &'static str,
}

impl Place {
    fn role(self, word: &str) -> Role {
        let Place { form, hole, outer } = self;
        match (form.tag, hole.name) {
            _ if word.starts_with(['%', '~']) => Role::Local(Kind::Temporary),
            _ if hole.before.ends_with("spill:") => Role::Local(Kind::Spill),
            (_, "label" | "then" | "otherwise") => Role::Local(Kind::Label),
            ("label", _) => Role::Global { is_definition: true },
            ("", "name") if is_function(form) || outer == "frame" => {
                Role::Global { is_definition: true }
            }
            ("function" | "global" | "code", _) | (_, "field" | "owner" | "reaches") => {
                Role::Global { is_definition: false }
            }
            // A declaration says something about its name, such as a type or a size.
            (tag, name) => Role::Nested {
                is_definition: matches!(tag, "" | "var") && name == "name" && form.holes.len() > 1,
            },
        }
    }
}

fn is_function(form: &Form) -> bool {
    form.holes.first().is_some_and(|hole| opens_function(hole.before))
}

pub fn opens_function(text: &str) -> bool {
    ["function ", "def "].iter().any(|word| text.starts_with(word))
}
