//! The symbol table, and what it has to say when a name is missing, repeated or unused.

use dana_ir::diagnostic::Report;
use dana_ir::hana::{Builtin, Identifier, PROGRAM};
use dana_ir::syntax::Word;
use dana_ir::{Loc, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use super::hints::Hints;
use crate::front::shared::codes;
use crate::front::shared::scopes::{Scopes, report_duplicate};
use crate::front::shared::suggest::closest;
use crate::unique::UniqueNames;

pub struct Table<'a> {
    scopes: Scopes<Meaning>,
    unique: UniqueNames,
    report: &'a mut Report,
    pub hints: Hints,
    /// For each open scope, the variables that it will declare: an error can then say "not yet".
    coming: Vec<FxHashMap<Name, Loc>>,
    /// A missing name is reported only at its first use.
    missing: FxHashSet<Name>,
}

struct Meaning {
    /// Only functions have more than one. A name that was declared twice in error has none.
    declarations: Vec<Name>,
    kind: Kind,
    loc: Loc,
    is_used: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Type,
    Function,
    Variable,
    /// A variable that is handed its value, and so may well go unused: a parameter, or an array's element.
    Given,
}

impl Kind {
    fn noun(self) -> &'static str {
        match self {
            Kind::Type => "type",
            Kind::Function => "function",
            Kind::Variable | Kind::Given => "variable",
        }
    }
}

impl<'a> Table<'a> {
    pub fn new(report: &'a mut Report) -> Self {
        let (unique, hints, coming, missing) = Default::default();
        let mut table = Table { scopes: Scopes::new(), unique, report, hints, coming, missing };
        for taken in ["library", PROGRAM] {
            table.unique.claim(Name::new(taken));
        }
        for builtin in Builtin::ALL {
            let spelled = Identifier { name: Name::new(builtin.word()), loc: Loc::default() };
            table.declare(builtin.name(), spelled, Kind::Function);
        }
        table
    }

    pub fn enter(&mut self) {
        self.coming.push(FxHashMap::default());
        self.scopes.enter();
    }

    /// Notes a variable that the innermost scope will declare further down.
    pub fn announce(&mut self, name: Name, loc: Loc) {
        self.coming.last_mut().map(|coming| coming.entry(name).or_insert(loc));
    }

    pub fn leave(&mut self) {
        self.coming.pop();
        for (name, Meaning { kind, loc, is_used, .. }) in self.scopes.leave() {
            self.hints.gone.insert(name, loc);
            if !is_used && matches!(kind, Kind::Variable | Kind::Function) {
                let warning = self.report.add(
                    &codes::UNUSED,
                    loc,
                    format!("the {} `{name}` is never used", kind.noun()),
                );
                if kind == Kind::Function && name.stem() == "main" {
                    warning.help("a program runs from its first line, so add the call `main();`");
                }
            }
        }
    }

    /// Gives the declaration a unique name, as like `wanted` as can be.
    pub fn declare(
        &mut self,
        wanted: Name,
        Identifier { name, loc }: Identifier,
        kind: Kind,
    ) -> Name {
        let unique = self.unique.claim(wanted);
        match self.scopes.innermost().get_mut(&name) {
            None => {
                self.scopes.innermost().insert(
                    name,
                    Meaning { declarations: vec![unique], kind, loc, is_used: false },
                );
            }
            Some(first) if kind == Kind::Function && first.kind == kind => {
                first.declarations.push(unique)
            }
            Some(first) => {
                let (earlier, later) =
                    if first.loc.start < loc.start { (first.loc, loc) } else { (loc, first.loc) };
                report_duplicate(name, later, earlier, self.report);
                first.declarations.clear(); // Either may be the one that later uses mean.
            }
        }
        unique
    }

    /// Fields and literals are in no scope, and need only differ among themselves.
    pub fn members(&mut self, members: impl Iterator<Item = Identifier>) {
        let mut seen = FxHashMap::default();
        for Identifier { name, loc } in members {
            if let Some(first) = seen.insert(name, loc) {
                report_duplicate(name, loc, first, self.report);
            }
        }
    }

    /// What the name stands for. After an error that is `?`, about which `typecheck` says nothing more.
    pub fn find(&mut self, name: Name, wanted: Kind, loc: Loc) -> Vec<Name> {
        match self.scopes.find(name) {
            None => self.report_missing(name, wanted, loc),
            Some(meaning) if meaning.declarations.is_empty() => {}
            Some(meaning) if meaning.kind.noun() == wanted.noun() => {
                meaning.is_used = true;
                return meaning.declarations.clone();
            }
            Some(meaning) => {
                let message =
                    format!("`{name}` is a {}, and not a {}", meaning.kind.noun(), wanted.noun());
                let error = self.report.add(&codes::WRONG_KIND, loc, message);
                if meaning.loc != Loc::default() {
                    error.related(meaning.loc, "defined here");
                }
                match (meaning.kind, wanted) {
                    (Kind::Function, _) => error.help(format!("to call it, write `{name}(…)`")),
                    (Kind::Type, Kind::Function) => {
                        error.help(format!("to make a struct, write `new {name}{{…}}`"))
                    }
                    (Kind::Type, _) => {
                        error.help(format!("a literal of an enum is written `{name}::…`"))
                    }
                    _ => error,
                };
            }
        }
        vec![Name::new("?")]
    }

    fn report_missing(&mut self, name: Name, wanted: Kind, loc: Loc) {
        if !self.missing.insert(name) {
            return;
        }
        let later = self.coming.iter().rev().find_map(|scope| scope.get(&name));
        if let Some(&later) = later.filter(|_| wanted == Kind::Variable) {
            let error = self.report.add(
                &codes::USED_TOO_EARLY,
                loc,
                format!("`{name}` is used before its definition"),
            );
            error.related(later, "defined here, further down");
            error.help("move the variable up: even a function sees only the variables above it");
            return;
        }
        let error = self.scopes.undefined(name, loc, self.report);
        if wanted == Kind::Type {
            error.message = format!("the type `{name}` is not defined");
            error.label(format!("declared with the type `{name}`"));
            // A misspelt keyword before a name looks like a declaration.
            let keywords =
                ["boolean", "char", "int", "real", "string", "stream", "thread", "void", "return"];
            closest(name.stem(), keywords)
                .map(|keyword| error.help(format!("did you mean `{keyword}`?")));
        }
        self.hints.add(name, error);
    }
}
