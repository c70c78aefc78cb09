//! Optimisers of calls.

mod arguments;
mod inline;
mod tail_calls;
mod unfold;

pub use arguments::arguments;
pub use inline::inline;
pub use tail_calls::tail_calls;
pub use unfold::unfold;
