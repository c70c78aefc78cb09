//! Explains why a name is missing: it is not defined yet, not defined here, or not at all.

use dana_ir::dana::{Local, Parsed};
use dana_ir::diagnostic::Report;
use dana_ir::{IndexMap, Loc, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use super::symbol::Symbol;
use crate::front::shared::codes;
use crate::front::shared::scopes::Scopes;

#[derive(Default)]
pub struct Hints {
    /// For each open scope, all that it will define.
    coming: Vec<FxHashMap<Name, Coming>>,
    /// What was defined in scopes that have ended.
    gone: FxHashMap<Name, Gone>,
    /// A missing name is reported only at its first use.
    reported: FxHashSet<Name>,
}

struct Coming {
    loc: Loc,
    /// How to make it visible sooner.
    help: &'static str,
}

struct Gone {
    loc: Loc,
    unit: Name,
}

impl Hints {
    pub fn enter(&mut self, locals: &[Local<Parsed>]) {
        const MOVE_VAR: &str = "move the `var` up";
        const MOVE_DEF: &str = "move the `def` up, or put a `decl` of its header before this unit";
        let mut coming = FxHashMap::default();
        for local in locals {
            let (name, loc, help) = match local {
                Local::Var(variable) => (variable.name, variable.loc, MOVE_VAR),
                Local::Def(unit) => (unit.header.name, unit.header.loc, MOVE_DEF),
                Local::Decl(_, header) => (header.name, header.loc, MOVE_DEF),
            };
            coming.entry(name).or_insert(Coming { loc, help });
        }
        self.coming.push(coming);
    }

    pub fn leave(&mut self, unit: Name, symbols: &IndexMap<Name, Symbol>) {
        self.coming.pop();
        for (&name, symbol) in symbols {
            self.gone.insert(name, Gone { loc: symbol.loc, unit });
        }
    }

    pub fn report_missing(
        &mut self,
        name: Name,
        loc: Loc,
        scopes: &mut Scopes<Symbol>,
        report: &mut Report,
    ) {
        let is_first_use = self.reported.insert(name);
        if !is_first_use {
            return;
        }
        if let Some(later) = self.coming.iter().rev().find_map(|scope| scope.get(&name)) {
            let message = format!("`{name}` is used before its definition");
            let error = report.add(&codes::USED_TOO_EARLY, loc, message);
            error.related(later.loc, "defined here, further down").help(later.help);
            return;
        }
        let error = scopes.undefined(name, loc, report);
        if name.stem() == "while" {
            error.help("Dana has no `while`: write `loop:`, and leave it with `if …: break`");
        } else if let Some(gone) = self.gone.get(&name) {
            let label = format!("this `{name}` is visible only inside `{}`", gone.unit.short());
            error.related(gone.loc, label);
        }
    }
}
