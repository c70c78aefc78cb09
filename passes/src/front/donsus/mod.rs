//! The Donsus front end.

mod copies;
mod desugar;
mod lex;
mod parse;
mod scope;
mod typecheck;

pub use copies::copies;
pub use desugar::desugar;
pub use lex::lex;
pub use parse::parse;
pub use scope::scope;
pub use typecheck::typecheck;
