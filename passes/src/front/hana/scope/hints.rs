//! Why a name might be missing, where that is something better than a slip of the fingers.

use dana_ir::diagnostic::Diagnostic;
use dana_ir::{Loc, Name};
use rustc_hash::FxHashMap;

use crate::front::shared::lookalikes::lookalike;

#[derive(Default)]
pub struct Hints {
    /// Where names were declared in scopes that have ended.
    pub gone: FxHashMap<Name, Loc>,
    /// For each literal so far, an enum that has it.
    pub enums: FxHashMap<Name, Name>,
}

impl Hints {
    pub fn add(&self, name: Name, error: &mut Diagnostic) {
        if let Some(&hidden) = self.gone.get(&name) {
            error.related(hidden, format!("this `{name}` is visible only in its own block"));
            error.help = None;
        } else if let Some(ty) = self.enums.get(&name) {
            error.help(format!("a literal needs its enum's name: `{ty}::{name}`"));
        } else if let Some(help) = from_another_language(name.stem()) {
            error.help(help);
        } else if let Some(help) = from_another_alphabet(name.stem()) {
            error.help(help);
        }
    }
}

fn from_another_language(name: &str) -> Option<&'static str> {
    Some(match name {
        "bool" | "Boolean" => "the type is called `boolean`",
        "float" | "double" => "the type is called `real`",
        "long" | "short" | "byte" | "Integer" | "integer" => "the one integer type is `int`",
        "String" | "str" => "the type is called `string`",
        "var" | "let" | "auto" => "a declaration starts with the variable's type",
        "def" | "fn" | "func" | "function" => {
            "a function starts with its result type, or with `void`"
        }
        "True" | "False" => "write `true` or `false`",
        "NULL" | "nil" | "None" | "nullptr" => "write `null`",
        "println" | "printf" | "puts" => {
            "use `print(…)`, which takes any values and adds no line break"
        }
        "length" | "len" | "strlen" | "sizeof" => "the length of an array or a string `a` is `#a`",
        "toString" => "the text of any value `e` is `$e`",
        "exit" => "`die \"why\";` ends a thread",
        _ => return None,
    })
}

/// A letter that only looks Latin, in a name that is otherwise Latin or has no other letter.
fn from_another_alphabet(name: &str) -> Option<String> {
    let has_latin = name.chars().any(|letter| letter.is_ascii_alphabetic());
    if !has_latin && name.chars().count() != 1 {
        return None;
    }
    name.chars().find_map(|letter| {
        let (what, plain) = lookalike(letter)?;
        Some(format!("`{letter}` is {what}, which only looks like `{plain}`"))
    })
}
