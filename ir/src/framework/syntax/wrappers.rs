//! Boxes, options, lists and notes, which add no text of their own.

use smallvec::SmallVec;
use thin_vec::ThinVec;

use super::grammar::{Describe, Grammar};
use super::protocol::Syntax;
use super::reader::{Miss, Read, Reader, Target};
use super::to_text::print;
use super::writer::{Field, Items, Writer, write_list};
use crate::framework::stage::{Gate, Note};

macro_rules! lists {
    ($($list:ty),*) => {$(
        impl<T: Syntax> Syntax for $list {
            fn write(&self, out: &mut dyn Writer) {
                write_list(self, out);
            }

            fn read(input: &mut dyn Reader) -> Read<Self> {
                let mut items = Self::new();
                input.list(&mut items)?;
                Ok(items)
            }

            fn describe(grammar: &mut Grammar) -> String {
                describe_list(grammar, T::describe)
            }

            fn absent() -> Option<Self> {
                Some(Self::new())
            }

            fn is_absent(&self) -> bool {
                self.is_empty()
            }
        }

        impl<T: Syntax> Items for $list {
            fn item(&self, index: usize) -> Option<&dyn Field> {
                Some(self.get(index)?)
            }
        }

        impl<T: Syntax> Target for $list {
            fn read_value(&mut self, input: &mut dyn Reader) -> Read<()> {
                self.push(T::read(input)?);
                Ok(())
            }
        }
    )*};
}

lists!(Vec<T>, SmallVec<[T; 2]>, ThinVec<T>);

fn describe_list(grammar: &mut Grammar, describe_item: Describe) -> String {
    describe_item(grammar) + "…"
}

impl<T: Syntax> Syntax for Option<T> {
    fn write(&self, out: &mut dyn Writer) {
        match self {
            Some(value) => value.write(out),
            None => out.nothing(),
        }
    }

    fn read(input: &mut dyn Reader) -> Read<Self> {
        Ok(Some(T::read(input)?))
    }

    fn describe(grammar: &mut Grammar) -> String {
        T::describe(grammar)
    }

    fn absent() -> Option<Self> {
        Some(None)
    }

    fn is_absent(&self) -> bool {
        self.is_none()
    }
}

impl<G: Gate, T: Syntax + Send + Sync> Syntax for Note<G, T> {
    fn write(&self, out: &mut dyn Writer) {
        match self.get() {
            Some(note) => note.write(out),
            None => out.nothing(),
        }
    }

    fn read(input: &mut dyn Reader) -> Read<Self> {
        let note = T::read(input)?;
        if !Self::exists() {
            refuse_unless_blank(input, &note, T::describe)?;
        }
        Ok(Note::where_possible(Some(note)))
    }

    fn describe(grammar: &mut Grammar) -> String {
        if Self::exists() { T::describe(grammar) } else { String::new() }
    }

    fn absent() -> Option<Self> {
        Some(Note::where_possible(T::absent()))
    }

    fn is_absent(&self) -> bool {
        self.get().is_none_or(T::is_absent)
    }

    fn exists() -> bool {
        G::OPEN.is_some()
    }
}

/// A stage has no room for this note. But an empty list, or a form whose parts are all optional, is
/// also found where there is nothing.
fn refuse_unless_blank(input: &mut dyn Reader, note: &dyn Field, describe: Describe) -> Read<()> {
    if note.is_left_out() || print(note).is_empty() {
        return Ok(());
    }
    let name = describe(&mut Grammar::default());
    Err(input.refuse(input.last_loc(), format!("the language has no `{name}` at this point")))
}

/// What an optional hole holds in a stage that has nothing to put there.
impl Syntax for () {
    fn write(&self, out: &mut dyn Writer) {
        out.nothing();
    }

    fn read(_: &mut dyn Reader) -> Read<()> {
        Err(Miss)
    }

    fn describe(_: &mut Grammar) -> String {
        String::new()
    }

    fn absent() -> Option<()> {
        Some(())
    }

    fn is_absent(&self) -> bool {
        true
    }

    fn exists() -> bool {
        false
    }
}

impl<T: Syntax> Syntax for Box<T> {
    fn write(&self, out: &mut dyn Writer) {
        T::write(self, out);
    }

    fn read(input: &mut dyn Reader) -> Read<Self> {
        Ok(Box::new(T::read(input)?))
    }

    fn describe(grammar: &mut Grammar) -> String {
        T::describe(grammar)
    }
}
