//! The eleven functions that every DeepLingo program can call.

use crate::common::name::Name;
use crate::framework::syntax::{Syntax, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
pub enum Builtin {
    Printi,
    Printc,
    Prints,
    Println,
    Readi,
    Reads,
    New,
    Size,
    Add,
    Get,
    Set,
}

impl Builtin {
    /// The program may not define these names, so they need no prefix to keep them apart.
    pub fn named(name: Name) -> Option<Builtin> {
        if name.number() != 0 {
            return None;
        }
        Builtin::from_word(name.stem())
    }

    /// How many arguments it takes.
    pub fn arity(self) -> usize {
        use Builtin::*;
        match self {
            Println | Readi | Reads => 0,
            Printi | Printc | Prints | New | Size => 1,
            Add | Get => 2,
            Set => 3,
        }
    }
}
