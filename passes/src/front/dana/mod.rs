//! The Dana front end.

mod desugar;
mod layout;
mod lex;
mod loop_labels;
mod parse;
mod scope;
mod stray_colon;
mod typecheck;

pub use desugar::desugar;
pub use layout::layout;
pub use lex::lex;
pub use loop_labels::loop_labels;
pub use parse::parse;
pub use scope::scope;
pub use typecheck::typecheck;
