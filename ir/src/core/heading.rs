//! What stands at the head of a function: its parameters, and the notes that passes leave there.

use crate::common::name::Name;
use crate::common::scalar::Type;
use crate::framework::syntax::Syntax;

#[derive(Clone, Copy, Debug, Syntax)]
#[syntax("{name}: {ty}")]
pub struct Parameter {
    pub name: Name,
    pub ty: Type,
}

/// Marks a function that may run after the functions around it have returned, and so has no static
/// link.
#[derive(Clone, Debug, Syntax)]
#[syntax("\n    escapes {cause}{keeps?\n    keeps(_)}")]
pub struct Escape {
    pub cause: Cause,
    /// The outer variables that it takes along. One that has a box travels as the `i64` address of
    /// that.
    pub keeps: Vec<Parameter>,
}

/// Why a function escapes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
pub enum Cause {
    #[syntax("as a heap closure")]
    Closure,
    /// It needs outer variables, and is called from inside that function, which escapes.
    #[syntax("with {caller}")]
    With { caller: Name },
}

/// How a function is tied to the functions around it and inside it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Syntax)]
#[syntax("{shares?\n    shares(_)}{uses?\n    uses(_)}{reaches?\n    reaches _}")]
pub struct Captures {
    /// Its own variables, and those it keeps, that inner functions use through a static link.
    pub shares: Vec<Name>,
    /// The variables of outer functions that its own code names, or hands to an escaping function.
    pub uses: Vec<Name>,
    /// The outermost function whose frame it needs, for itself or for something that it calls or
    /// contains. It takes a static link exactly when there is one.
    pub reaches: Option<Name>,
}

/// One place in a frame. If the frame holds the static link, that is the field at offset zero.
#[derive(Clone, Copy, Debug, Syntax)]
#[syntax("{offset}: {name}[{size}]")]
pub struct FrameField {
    pub offset: u32,
    pub name: Name,
    pub size: u32,
}
