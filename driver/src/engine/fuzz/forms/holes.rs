//! Fills the holes of a form, which [`super::grammar`] lists.
//!
//! A `size` bounds how deep expressions nest. At zero there are only places and literals.

use super::grammar::Type;
use super::piece::Piece;
use super::scope::{Function, Variable};
use super::writer::Writer;

/// The names that the form at hand has brought in so far.
#[derive(Default)]
struct Bound {
    latest: String,
    variables: Vec<Variable>,
}

/// How many forms are tried before the writer makes do with something simpler.
const TRIES: usize = 4;

impl Writer<'_> {
    /// Fills one of the forms, if it soon finds one that suits this scope.
    pub fn fill_any(&mut self, forms: &[String], size: u32) -> Option<Piece> {
        (0..TRIES).find_map(|_| {
            let form = self.choose(forms)?;
            self.fill(form, size)
        })
    }

    pub fn fill(&mut self, form: &str, size: u32) -> Option<Piece> {
        let mut bound = Bound::default();
        let pieces = form.split('`').enumerate().map(|(index, text)| match index % 2 {
            0 => Some(Piece::text(text)),
            _ => self.hole(text, size, &mut bound),
        });
        pieces.collect::<Option<_>>().map(Piece::phrase)
    }

    fn hole(&mut self, hole: &str, size: u32, bound: &mut Bound) -> Option<Piece> {
        let grammar = self.grammar;
        match hole.split(' ').collect::<Vec<_>>()[..] {
            ["one", "of", ref words @ ..] => self.choose(words).copied().map(Piece::text),
            ["place", ty] => self.place(grammar.type_named(ty), false, size),
            ["target", ty] => self.place(grammar.type_named(ty), true, size),
            ["call"] => self.call(|_| true, size),
            ["result"] => Some(self.value(self.scope.result?, size)),
            ["name"] => {
                bound.latest = self.new_name("t");
                Some(Piece::text(&bound.latest))
            }
            ["new", ty] => {
                let variable = self.inner_variable("i", grammar.type_named(ty), false);
                bound.latest = variable.name.clone();
                bound.variables.push(variable);
                Some(Piece::text(&bound.latest))
            }
            ["block" | "loop"] | ["body", _] if !self.may_nest() => None,
            ["block"] => Some(self.within(&bound.variables, Writer::block)),
            ["loop"] => Some(self.within(&bound.variables, |writer| {
                writer.scope.is_in_loop = true;
                writer.block()
            })),
            ["body", ty] => Some(
                self.within(&bound.variables, |writer| writer.body(grammar.type_named(ty), None)),
            ),
            ["inner", ty] => Some(
                self.within(&bound.variables, |writer| writer.value(grammar.type_named(ty), size)),
            ),
            ["it"] => Some(Piece::text(&bound.latest)),
            ["in", "loop"] => self.scope.is_in_loop.then(|| Piece::text("")),
            _ => Some(self.value(grammar.type_named(hole), size)),
        }
    }

    pub fn value(&mut self, ty: &'static Type, size: u32) -> Piece {
        let compound = match size.checked_sub(1) {
            None => None,
            Some(smaller) if self.takes_risk() => self.fill_any(&ty.risks, smaller),
            Some(smaller) => match self.random.u8(..10) {
                0 | 1 => None,
                2 if let Some(call) =
                    self.call(|function| function.result.name == ty.name, smaller) =>
                {
                    Some(call)
                }
                _ => self.fill_any(&ty.operations, smaller),
            },
        };
        let piece = compound
            .or_else(|| if self.one_in(4) { None } else { self.place(ty, false, size.min(1)) })
            .or_else(|| self.fill_any(&ty.literals, 0))
            .expect("a literal can be written anywhere");
        Piece::expression(&ty.literals[0], piece)
    }

    fn place(&mut self, ty: &Type, must_be_writable: bool, size: u32) -> Option<Piece> {
        let mut places = self.scope.places(self.grammar);
        places.retain(|place| place.ty.name == ty.name && (place.is_writable || !must_be_writable));
        let place = self.choose_recent(&places)?;
        self.fill(&place.form, size.min(1))
    }

    pub fn call(&mut self, suits: impl Fn(&Function) -> bool, size: u32) -> Option<Piece> {
        let functions: Vec<_> =
            self.scope.functions.iter().filter(|function| suits(function)).cloned().collect();
        let function = self.choose_recent(&functions)?;
        self.fill(&function.call, size.min(1))
    }
}
