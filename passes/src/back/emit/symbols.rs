//! The assembler's name for each function, global and label.
//!
//! ```text
//! function gcd       fn.gcd
//! global table       data.table
//! label loop.2       .Lgcd.loop.2, in the function gcd
//! ```

use std::borrow::Cow;

use dana_ir::Name;
use dana_ir::assembly::Symbol;
use rustc_hash::FxHashMap;

/// Making a symbol takes a new string, so each is made once.
#[derive(Default)]
pub struct Symbols {
    functions: FxHashMap<Name, Name>,
    globals: FxHashMap<Name, Name>,
    /// The current function's, by the label's stem: a number can be added without a new string.
    labels: FxHashMap<Name, Name>,
    current: Cow<'static, str>,
}

impl Symbols {
    /// From now on, labels are those of this function, and bear its name.
    pub fn enter(&mut self, function: Name) {
        self.current = function.text();
        self.labels.clear();
    }

    pub fn label(&mut self, label: Name) -> Symbol {
        let stem = label.numbered(0);
        let stem =
            self.labels.entry(stem).or_insert_with(|| stem.after(&[".L", &self.current, "."]));
        Symbol(stem.numbered(label.number()))
    }

    pub fn function(&mut self, name: Name) -> Symbol {
        Symbol(*self.functions.entry(name).or_insert_with(|| name.after(&["fn."])))
    }

    pub fn global(&mut self, name: Name) -> Symbol {
        Symbol(*self.globals.entry(name).or_insert_with(|| name.after(&["data."])))
    }
}
