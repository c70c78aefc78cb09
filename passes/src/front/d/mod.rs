//! The D front end.

mod desugar;
mod lex;
mod loop_labels;
mod parse;
mod scope;
mod tags;

pub use desugar::desugar;
pub use lex::lex;
pub use loop_labels::loop_labels;
pub use parse::parse;
pub use scope::scope;
pub use tags::tags;
