//! What is known while a Core program is being loaded.

use rustc_hash::FxHashMap;

use super::variables::Variables;
use crate::common::name::Name;
use crate::common::scalar::Type;
use crate::core::Parameter;
use crate::run::bytecode::ops::{Address, Code};
use crate::run::image::Label;

pub(super) struct Loader<'a> {
    pub code: Code<'a>,
    pub variables: Variables,
    pub parameters: FxHashMap<Name, &'a [Parameter]>,
    /// The offset of each field of each function's explicit frame.
    pub fields: FxHashMap<(Name, Name), u32>,
    /// The rest is about the function being loaded.
    pub frame: Address,
    pub result: Option<Type>,
    pub loop_ends: FxHashMap<Name, Label>,
}
