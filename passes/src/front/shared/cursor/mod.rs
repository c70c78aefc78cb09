//! What every recursive-descent parser needs: a place in the tokens, and ways to move on from it.
//!
//! A parser of a correct program needs only `state`, which looks at the next token and consumes it,
//! and `parser`, which has the patterns that every grammar repeats. The other files are for saying
//! where things are, and for programs with mistakes.

mod depth;
mod errors;
mod expecting;
mod lookahead;
mod parser;
mod places;
mod state;

pub use self::errors::{Parse, Reported};
pub use self::parser::Parser;
pub use self::state::Cursor;
