//! Gates: the two types by which a stage lets a form in, or keeps it out.

use std::fmt::Debug;

/// The stage has this form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Has;

/// The stage does not have this form. There is no value of this type, so the form cannot be built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lacks {}

/// [`Has`] or [`Lacks`].
pub trait Gate: Copy + Debug + Eq + Send + Sync + 'static {
    /// The gate's value, if it has one. By this, generic code can tell whether its stage has a form.
    const OPEN: Option<Self>;

    /// Where a note behind this gate is kept.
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

/// Room for one `T`, or for none. The second takes no memory, which matters: instructions are many.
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
