//! How a family of languages is declared as differences.
//!
//! Neighbouring languages share most of their forms, so each family is defined once, generic over
//! a *stage*. A form that only some stages have carries a *gate*:
//!
//! ```text
//! enum Expr<S: Stage> {
//!     Var(Name),                                    // in every stage
//!     Element(#[gate] S::Arrays, Box<Element<S>>),  // only where S::Arrays = Has
//! }
//! ```
//!
//! Each stage sets each gate to [`Has`] or [`Lacks`]. `Lacks` has no values, so a form that a pass
//! has removed cannot even be built in the pass's output type.
//!
//! A pass implements its family's `Rewrite<From, To>` trait, whose default methods copy the tree
//! by way of `#[derive(Walk)]`. For each form that `From` has and `To` lacks, the compiler insists
//! on an implementation of [`Lower`]: a forgotten case is a compile error at the pass.
//!
//! On a type that derives `Walk`, `#[hook(expr)]` sends each such node through the method `expr`
//! of `Rewrite` and `Visit`. A field of type `S::Label` goes through the method `label`.

use std::fmt::{self, Debug};

pub use dana_ir_derive::Walk;
#[doc(hidden)]
pub use map_box::Map as MapBox;

/// The stage has this form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Has;

/// The stage does not have this form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lacks {}

/// [`Has`] or [`Lacks`].
pub trait Gate: Copy + Debug + Eq + Send + Sync + 'static {
    const OPEN: Option<Self>;

    #[doc(hidden)]
    type Room<T: Send + Sync>: Room<T>;
}

impl Gate for Has {
    const OPEN: Option<Has> = Some(Has);
    type Room<T: Send + Sync> = Option<T>;
}

impl Gate for Lacks {
    const OPEN: Option<Lacks> = None;
    type Room<T: Send + Sync> = ();
}

/// What a pass does with a form that its output language lacks.
#[diagnostic::on_unimplemented(
    message = "the pass `{Self}` does not say what becomes of `{Form}`",
    note = "its output language lacks that form: add `impl Lower<{Form}> for {Self}`"
)]
pub trait Lower<Form> {
    type Into;

    fn lower(&mut self, form: Form) -> Self::Into;
}

/// Chooses, from the gates of two stages, between keeping a form and lowering it.
#[doc(hidden)]
pub trait Decide<Before, After, Form, Into> {
    fn decide(&mut self, gate: Before, form: Form) -> Fate<After, Form, Into>;
}

#[doc(hidden)]
pub enum Fate<After, Form, Into> {
    Kept(After, Form),
    Lowered(Into),
}

impl<Pass, Form, Into> Decide<Has, Has, Form, Into> for Pass {
    fn decide(&mut self, gate: Has, form: Form) -> Fate<Has, Form, Into> {
        Fate::Kept(gate, form)
    }
}

impl<Pass: Lower<Form, Into = Into>, Form, Into> Decide<Has, Lacks, Form, Into> for Pass {
    fn decide(&mut self, _: Has, form: Form) -> Fate<Lacks, Form, Into> {
        Fate::Lowered(self.lower(form))
    }
}

impl<Pass, After, Form, Into> Decide<Lacks, After, Form, Into> for Pass {
    fn decide(&mut self, gate: Lacks, _: Form) -> Fate<After, Form, Into> {
        match gate {}
    }
}

/// An annotation that only some stages have room for, such as the result of an analysis.
pub struct Note<G: Gate, T: Send + Sync>(G::Room<T>);

impl<T: Send + Sync> Note<Has, T> {
    pub fn new(note: T) -> Self {
        Note(Some(note))
    }
}

impl<G: Gate, T: Send + Sync> Note<G, T> {
    /// The note, if the stage has room for it.
    pub fn where_possible(note: Option<T>) -> Self {
        Note(Room::holding(note))
    }

    pub fn get(&self) -> Option<&T> {
        self.0.contents()
    }

    pub fn take(&mut self) -> Option<T> {
        self.0.empty()
    }

    /// Moves the note to another stage, which drops it if it has no room.
    pub fn carry<After: Gate>(mut self) -> Note<After, T> {
        Note::where_possible(self.take())
    }
}

impl<G: Gate, T: Send + Sync> Default for Note<G, T> {
    fn default() -> Self {
        Note::where_possible(None)
    }
}

impl<G: Gate, T: Send + Sync + Clone> Clone for Note<G, T> {
    fn clone(&self) -> Self {
        Note::where_possible(self.get().cloned())
    }
}

impl<G: Gate, T: Send + Sync + Debug> Debug for Note<G, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.get().fmt(f)
    }
}

/// Where a note is kept. In a stage that lacks it, that takes no memory: instructions are many.
#[doc(hidden)]
pub trait Room<T>: Send + Sync {
    fn holding(note: Option<T>) -> Self;
    fn contents(&self) -> Option<&T>;
    fn empty(&mut self) -> Option<T>;
}

impl<T: Send + Sync> Room<T> for Option<T> {
    fn holding(note: Option<T>) -> Self {
        note
    }

    fn contents(&self) -> Option<&T> {
        self.as_ref()
    }

    fn empty(&mut self) -> Option<T> {
        self.take()
    }
}

impl<T> Room<T> for () {
    fn holding(_: Option<T>) {}

    fn contents(&self) -> Option<&T> {
        None
    }

    fn empty(&mut self) -> Option<T> {
        None
    }
}
