//! A program of any language as a plain tree, which can be rearranged and then printed as before.
//!
//! The tree is what the language's own printer is told: which form comes next, and what is in its
//! holes.

use std::fmt::Arguments;

use dana_ir::syntax::{
    self, Bytes, Field, Float, Form, Grammar, Hole, Miss, Read, Reader, Syntax, Writer,
};
use dana_ir::{Name, Temps};

/// Stands for each name when a tree is printed.
pub const BLANK: char = '\u{1}';

/// Notes that are only for people, or that the verifier derives from the code.
const NOTES: [&str; 5] = ["position", "remark", "allocation", "intervals", "live_in"];

pub enum Node {
    /// A form, with a node for each of its holes.
    Form(&'static Form, Vec<Node>),
    List(Vec<Node>),
    /// A name, and the word that it stands in, with a [`BLANK`] in its place.
    Name(Name, String),
    /// An operator, a type or a register.
    Word(String),
    /// A number or a string.
    Constant(String),
    Absent,
}

impl Node {
    /// The program, without its source lines and its notes.
    pub fn of(program: &dyn Field) -> Node {
        Builder { built: Node::Absent, temps: Temps::default() }.build(program)
    }

    pub fn children(&self) -> &[Node] {
        if let Node::Form(_, children) | Node::List(children) = self { children } else { &[] }
    }

    /// Each hole of a form, with what is in it.
    pub fn parts(&self) -> impl Iterator<Item = (&'static Hole, &Node)> {
        let holes = if let Node::Form(form, _) = self { form.holes } else { &[] };
        holes.iter().zip(self.children())
    }

    pub fn part(&self, name: &str) -> Option<&Node> {
        self.parts().find(|(hole, _)| hole.name == name).map(|(_, part)| part)
    }

    /// The items of the list in that hole.
    pub fn list_mut(&mut self, name: &str) -> Option<&mut Vec<Node>> {
        let Node::Form(form, parts) = self else { return None };
        match &mut parts[form.holes.iter().position(|hole| hole.name == name)?] {
            Node::List(items) => Some(items),
            _ => None,
        }
    }

    /// Calls `each` for this node and all that are inside it, in the order of the text.
    pub fn visit<'a>(&'a self, each: &mut impl FnMut(&'a Node)) {
        each(self);
        for child in self.children() {
            child.visit(each);
        }
    }

    /// The first name in it: for a function, a block or a declaration, its own.
    pub fn name(&self) -> Option<Name> {
        if let Node::Name(name, _) = self {
            Some(*name)
        } else {
            self.children().iter().find_map(Node::name)
        }
    }

    /// Whether this is a whole program in a language that all front ends share, from Core to x86.
    pub fn is_shared_program(&self) -> bool {
        self.part("entry").is_some() && self.part("functions").is_some()
    }

    /// Its text, with a [`BLANK`] for each name.
    pub fn shape(&self) -> String {
        syntax::to_text(&Printed(self))
    }
}

struct Builder {
    built: Node,
    temps: Temps,
}

impl Builder {
    fn build(&mut self, field: &dyn Field) -> Node {
        field.write_to(self);
        std::mem::replace(&mut self.built, Node::Absent)
    }
}

impl Writer for Builder {
    fn form(&mut self, form: &'static Form, _line: u32, fields: &[&dyn Field]) {
        let parts = form.holes.iter().zip(fields).map(|(hole, &field)| {
            let is_dropped =
                hole.optional.is_some() && (field.is_left_out() || NOTES.contains(&hole.name));
            if is_dropped { Node::Absent } else { self.build(field) }
        });
        self.built = Node::Form(form, parts.collect());
    }

    fn list(&mut self, items: &mut dyn Iterator<Item = &dyn Field>) {
        self.built = Node::List(items.map(|item| self.build(item)).collect());
    }

    fn word(&mut self, word: Arguments) {
        self.built = Node::Word(word.to_string().replace(BLANK, "\\x01"));
    }

    fn word_with_name(&mut self, word: Arguments, name: Name) {
        let word = word.to_string();
        let (before, after) = word.rsplit_once(&name.to_string()).unwrap_or((&word, ""));
        self.built = Node::Name(name, format!("{before}{BLANK}{after}"));
    }

    fn integer(&mut self, value: i128) {
        self.built = Node::Constant(value.to_string());
    }

    fn float(&mut self, value: f64) {
        self.built = Node::Constant(syntax::to_text(&Float::new(value)));
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.built = Node::Constant(syntax::to_text(&Bytes::from(bytes)));
    }

    fn string(&mut self, text: &str) {
        self.bytes(text.as_bytes());
    }

    fn flag(&mut self, _: bool) {
        self.built = Node::Constant(String::new());
    }

    fn nothing(&mut self) {}

    fn temps(&mut self) -> &mut Temps {
        &mut self.temps
    }
}

impl Field for Node {
    fn write_to(&self, out: &mut dyn Writer) {
        let mut children = self.children().iter().map(|child| child as &dyn Field);
        match self {
            Node::Form(form, _) => out.form(form, 0, &children.collect::<Vec<_>>()),
            Node::List(_) => out.list(&mut children),
            Node::Name(_, text) | Node::Word(text) | Node::Constant(text) => {
                out.word(format_args!("{text}"))
            }
            Node::Absent => out.nothing(),
        }
    }

    fn is_left_out(&self) -> bool {
        matches!(self, Node::Absent)
    }

    fn is_in_stage(&self) -> bool {
        !self.is_left_out()
    }
}

/// The printer takes only a [`Syntax`]. A tree has no grammar of its own, and is never read.
struct Printed<'a>(&'a Node);

impl Syntax for Printed<'_> {
    fn write(&self, out: &mut dyn Writer) {
        self.0.write_to(out);
    }

    fn read(_: &mut dyn Reader) -> Read<Self> {
        Err(Miss)
    }

    fn describe(_: &mut Grammar) -> String {
        String::new()
    }
}
