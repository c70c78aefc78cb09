//! The symbol table, and what it has to say when a name is missing, repeated or unused.

use dana_ir::dana::{Header, Local, Parsed};
use dana_ir::diagnostic::Report;
use dana_ir::{Loc, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::front::shared::codes;
use crate::front::shared::scopes::{Scopes, report_duplicate};
use crate::unique::UniqueNames;

pub struct Table<'a> {
    scopes: Scopes<Meaning>,
    unique: UniqueNames,
    report: &'a mut Report,
    /// For each open scope, all that it will define: an error can then say "not yet".
    coming: Vec<Hints<(Loc, bool)>>,
    /// Where names were defined in scopes that have ended: an error can then say "not here".
    gone: Hints<(Loc, Name)>,
    /// A missing name is reported only at its first use.
    missing: FxHashSet<Name>,
}

/// What only an error message will ask about a name. It is indexed when one does.
struct Hints<T> {
    listed: Vec<(Name, T)>,
    indexed: FxHashMap<Name, T>,
}

impl<T: Copy> Hints<T> {
    fn find(&mut self, name: Name) -> Option<T> {
        self.indexed.extend(self.listed.drain(..));
        self.indexed.get(&name).copied()
    }
}

struct Meaning {
    unique: Name,
    kind: Kind,
    loc: Loc,
    is_used: bool,
}

pub enum Kind {
    Variable,
    Parameter,
    Unit,
    /// A unit that has had its `decl` but not yet its `def`.
    Declared(Box<Header>),
}

impl Kind {
    fn is_unit(&self) -> bool {
        matches!(self, Kind::Unit | Kind::Declared(_))
    }
}

impl<'a> Table<'a> {
    pub fn new(report: &'a mut Report) -> Self {
        let mut unique = UniqueNames::default();
        unique.claim(Name::new("library"));
        let (gone, missing) =
            (Hints { listed: Vec::new(), indexed: FxHashMap::default() }, FxHashSet::default());
        Table { scopes: Scopes::new(), unique, report, coming: Vec::new(), gone, missing }
    }

    pub fn predefine(&mut self, name: Name, unique: Name) {
        self.define(name, unique, Kind::Unit, Loc::default());
    }

    pub fn enter(&mut self, locals: &[Local<Parsed>]) {
        let definitions = locals.iter().rev().map(|local| match local {
            Local::Var(variable) => (variable.name, (variable.loc, false)),
            Local::Def(unit) => (unit.header.name, (unit.header.loc, true)),
            Local::Decl(_, header) => (header.name, (header.loc, true)),
        });
        self.coming.push(Hints { listed: definitions.collect(), indexed: FxHashMap::default() });
        self.scopes.enter();
    }

    pub fn leave(&mut self, unit: Name) {
        self.coming.pop();
        for (name, Meaning { kind, loc, is_used, .. }) in self.scopes.leave() {
            self.gone.listed.push((name, (loc, unit)));
            let (code, message) = match kind {
                Kind::Declared(_) => (
                    &codes::BROKEN_DECLARATION,
                    format!("`{name}` has a `decl`, but no `def` in the same unit"),
                ),
                Kind::Variable if !is_used => {
                    (&codes::UNUSED, format!("the variable `{name}` is never used"))
                }
                Kind::Unit if !is_used => {
                    (&codes::UNUSED, format!("the unit `{name}` is never called"))
                }
                _ => continue,
            };
            self.report.add(code, loc, message);
        }
    }

    pub fn define_variable(&mut self, name: Name, owner: Name, kind: Kind, loc: Loc) -> Name {
        let unique = self.unique.claim(name.within(owner));
        self.define(name, unique, kind, loc)
    }

    pub fn declare_unit(&mut self, header: Header) {
        let (name, loc, unique) = (header.name, header.loc, self.unique.claim(header.name));
        self.define(name, unique, Kind::Declared(Box::new(header)), loc);
    }

    pub fn define_unit(&mut self, header: &Header) -> Name {
        let Some(meaning @ Meaning { kind: Kind::Declared(_), .. }) =
            self.scopes.innermost().get_mut(&header.name)
        else {
            let unique = self.unique.claim(header.name);
            return self.define(header.name, unique, Kind::Unit, header.loc);
        };
        if let Kind::Declared(declared) = std::mem::replace(&mut meaning.kind, Kind::Unit)
            && !have_same_types(&declared, header)
        {
            self.report
                .add(
                    &codes::BROKEN_DECLARATION,
                    header.loc,
                    format!("`{}` does not match its `decl`", header.name),
                )
                .related(declared.loc, "declared here")
                .help("the result type, the parameters' types and each `ref` must be the same");
        }
        meaning.unique
    }

    fn define(&mut self, name: Name, unique: Name, kind: Kind, loc: Loc) -> Name {
        if let Some(first) = self.scopes.innermost().get_mut(&name) {
            report_duplicate(name, loc, first.loc, self.report);
            first.unique = unknown(); // Either may be the one that later uses mean.
            first.is_used = true;
        } else {
            self.scopes.innermost().insert(name, Meaning { unique, kind, loc, is_used: false });
        }
        unique
    }

    pub fn variable(&mut self, name: Name, loc: Loc) -> Name {
        self.look_up(name, loc, false)
    }

    /// `call` is the place of the whole call, which starts with the name.
    pub fn unit(&mut self, name: Name, call: Loc) -> Name {
        self.look_up(name, call, true)
    }

    fn look_up(&mut self, name: Name, place: Loc, wants_unit: bool) -> Name {
        let loc = || Loc { end: place.end.min(place.start + name.stem().len() as u32), ..place };
        let Some(meaning) = self.scopes.find(name) else {
            self.report_missing(name, loc());
            return unknown();
        };
        meaning.is_used = true;
        if meaning.kind.is_unit() == wants_unit || meaning.unique == unknown() {
            return meaning.unique;
        }
        let (message, help) = match wants_unit {
            true => (
                format!("`{name}` is a variable, and cannot be called"),
                format!("to assign to it, write `{name} := …`"),
            ),
            false => (
                format!("`{name}` is a unit, and not a variable"),
                format!("to call a function, write `{name}(…)`"),
            ),
        };
        let error = self.report.add(&codes::WRONG_KIND, loc(), message).help(help);
        if meaning.loc != Loc::default() {
            error.related(meaning.loc, "defined here");
        }
        unknown()
    }

    fn report_missing(&mut self, name: Name, loc: Loc) {
        if !self.missing.insert(name) {
            return;
        }
        if let Some((later, is_unit)) =
            self.coming.iter_mut().rev().find_map(|scope| scope.find(name))
        {
            let help = if is_unit {
                "move the `def` up, or put a `decl` of its header before this unit"
            } else {
                "move the `var` up"
            };
            let error = self.report.add(
                &codes::USED_TOO_EARLY,
                loc,
                format!("`{name}` is used before its definition"),
            );
            error.related(later, "defined here, further down").help(help);
            return;
        }
        let error = self.scopes.undefined(name, loc, self.report);
        if name.stem() == "while" {
            error.help("Dana has no `while`: write `loop:`, and leave it with `if …: break`");
        } else if let Some((hidden, unit)) = self.gone.find(name) {
            error.related(
                hidden,
                format!("this `{name}` is visible only inside `{}`", unit.short()),
            );
        }
    }
}

fn have_same_types(a: &Header, b: &Header) -> bool {
    let types = |header: &Header| {
        header.parameters.iter().map(|it| (it.is_ref, it.ty.clone())).collect::<Vec<_>>()
    };
    a.result == b.result && types(a) == types(b)
}

/// Stands for a name that had an error. It has no definition, so `typecheck` says nothing more about it.
fn unknown() -> Name {
    Name::new("?")
}
