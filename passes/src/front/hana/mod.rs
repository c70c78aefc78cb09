//! The Hana front end.

mod declarations;
mod desugar;
mod hoist_variables;
mod lex;
mod loop_labels;
mod parse;
mod scope;
mod typecheck;

pub use desugar::desugar;
pub use hoist_variables::hoist_variables;
pub use lex::lex;
pub use loop_labels::loop_labels;
pub use parse::parse;
pub use scope::scope;
pub use typecheck::typecheck;
