//! Boxes, options, lists and notes, which add no text of their own.

use smallvec::SmallVec;
use thin_vec::ThinVec;

use super::protocol::{Field, Grammar, Miss, Read, Reader, Syntax, Writer};
use crate::framework::stage::{Gate, Note};

macro_rules! lists {
    ($($list:ty),*) => {$(
        impl<T: Syntax> Syntax for $list {
            fn write(&self, out: &mut dyn Writer) {
                out.list(&mut self.iter().map(|item| item as &dyn Field));
            }

            fn read(input: &mut dyn Reader) -> Read<Self> {
                let mut items = Self::new();
                input.list(&mut |input| T::read(input).map(|item| items.push(item)))?;
                Ok(items)
            }

            fn describe(grammar: &mut Grammar) -> String {
                T::describe(grammar) + "…"
            }

            fn absent() -> Option<Self> {
                Some(Self::new())
            }

            fn is_absent(&self) -> bool {
                self.is_empty()
            }
        }
    )*};
}

lists!(Vec<T>, SmallVec<[T; 2]>, ThinVec<T>);

impl<T: Syntax> Syntax for Option<T> {
    fn write(&self, out: &mut dyn Writer) {
        match self {
            Some(value) => value.write(out),
            None => out.nothing(),
        }
    }

    fn read(input: &mut dyn Reader) -> Read<Self> {
        T::read(input).map(Some)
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
        // An empty list, or a form whose parts are all optional, is also found where there is nothing.
        if !Self::exists() && !note.is_absent() && !super::to_text::to_text(&note).is_empty() {
            let name = T::describe(&mut Grammar::default());
            return Err(input
                .refuse(input.last_loc(), format!("the language has no `{name}` at this point")));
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
        T::read(input).map(Box::new)
    }

    fn describe(grammar: &mut Grammar) -> String {
        T::describe(grammar)
    }
}
