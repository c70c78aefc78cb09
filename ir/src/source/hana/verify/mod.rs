//! The rules of the Hana tree. Each stage keeps those of the one before, and adds a group.

mod hoisted;
mod labels;
mod names;
mod shape;
mod types;

use super::stages::{Hoisted, Labelled, Named, Parsed, Typed};
use super::tree::Program;
use crate::framework::language::{Invalid, Ir};

macro_rules! rules {
    ($($stage:ty: $($group:path),*;)*) => {$(
        impl Ir for Program<$stage> {
            fn verify(&self) -> Result<(), Invalid> {
                $($group(self)?;)*
                Ok(())
            }
        }
    )*};
}

rules! {
    Parsed:   shape::shape, names::source_names;
    Named:    shape::shape, names::names;
    Labelled: shape::shape, names::names, labels::labels;
    Typed:    shape::shape, names::names, labels::labels, types::types;
    Hoisted:  shape::shape, names::names, labels::labels, types::types, hoisted::hoisted;
}
