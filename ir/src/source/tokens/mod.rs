//! Tokens: what `lex` makes of the source text, in every language.
//!
//! ```text
//! 3:5    keyword "if"
//! 3:8    name n
//! 3:10   symbol "<="
//! 3:13   int 1
//! ```

mod types;
mod verify;

pub use types::*;

use crate::framework::language::{Invalid, Ir};

impl<S: Stage> Ir for Tokens<S> {
    fn verify(&self) -> Result<(), Invalid> {
        verify::verify(&self.tokens)
    }
}
