//! Room in a function for something that is costly to work out, and that the next pass may want
//! too.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

/// It is no part of the program or of its text, and so a pass may always start from an empty one.
///
/// Nothing keeps it true while the function changes. Whoever recalls a value must check that it
/// still fits.
#[derive(Clone, Default)]
pub struct Memo(Option<Arc<dyn Any + Send + Sync>>);

impl Memo {
    #[doc(hidden)]
    pub fn of<T: Any + Send + Sync>(value: Arc<T>) -> Memo {
        Memo(Some(value))
    }

    #[doc(hidden)]
    pub fn recall<T: Any + Send + Sync>(&self) -> Option<Arc<T>> {
        self.0.clone()?.downcast().ok()
    }
}

impl fmt::Debug for Memo {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("Memo")
    }
}
