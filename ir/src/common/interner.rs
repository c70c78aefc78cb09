//! The interner behind every [`Name`](crate::Name). There is one for the whole process, so that a
//! name means the same in every IR and thread.

use std::sync::{LazyLock, Mutex, PoisonError};

use lasso::{Key, Rodeo, Spur};
use rustc_hash::FxBuildHasher;

static KEYS: LazyLock<Mutex<Rodeo<Spur, FxBuildHasher>>> =
    LazyLock::new(|| Mutex::new(Rodeo::with_hasher(FxBuildHasher)));

/// What each key stands for. Reading this takes no lock, so threads do not wait for one another.
static STRINGS: boxcar::Vec<InternedString> = boxcar::Vec::new();

pub struct InternedString {
    pub text: &'static str,
    /// The key of its last word, if that was at hand.
    pub last_word: Option<Spur>,
}

pub fn intern(text: &str, last_word: Option<Spur>) -> Spur {
    let mut keys = KEYS.lock().unwrap_or_else(PoisonError::into_inner);
    keys.get(text).unwrap_or_else(|| {
        let text = Box::leak(text.into());
        STRINGS.push(InternedString { text, last_word });
        keys.get_or_intern_static(text)
    })
}

pub fn resolve(key: Spur) -> &'static InternedString {
    &STRINGS[key.into_usize()]
}
