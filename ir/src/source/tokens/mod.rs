//! Tokens: what `lex` makes of the source text, in every language.
//!
//! ```text
//! 3:5    keyword "if"
//! 3:8    name n
//! 3:10   symbol "<="
//! 3:13   int 1
//! ```

mod types;
pub(crate) mod verify;

pub use types::*;
