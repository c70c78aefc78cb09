//! What every language is made of: names, places in the source, numbers and temporaries.

pub mod diagnostic;
pub mod interner;
pub mod limits;
pub mod loc;
pub mod name;
pub mod options;
pub mod scalar;
pub mod temp;
