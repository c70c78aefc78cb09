//! The symbol table of a language in which a variable and a function may have the same name, and
//! what it has to say when a name is missing, repeated or unused.

use dana_ir::diagnostic::Report;
use dana_ir::{Loc, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use super::codes;
use super::scopes::{Scopes, report_duplicate};
use crate::unique::UniqueNames;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Variable,
    Function,
}

pub struct Namespaces<'a> {
    pub report: &'a mut Report,
    /// The scopes of each kind.
    spaces: [Scopes<Meaning>; 2],
    unique: [UniqueNames; 2],
    /// For each open scope, the variables that it will define: an error can then say "not yet".
    coming: Vec<FxHashMap<Name, Loc>>,
    /// Where names were defined in scopes that have ended: an error can then say "not here".
    gone: FxHashMap<(Kind, Name), Loc>,
    /// A missing name is reported only at its first use.
    missing: FxHashSet<(Kind, Name)>,
    /// What to tell someone who uses a name that they know from another language.
    advice: fn(&str) -> Option<&'static str>,
    /// What to say of a missing name when there is nothing better.
    pub last_advice: Option<&'static str>,
}

struct Meaning {
    unique: Name,
    loc: Loc,
    is_used: bool,
}

/// Stands for a name that had an error. It has no definition, so later passes say nothing more about it.
pub fn unknown() -> Name {
    Name::new("?")
}

impl<'a> Namespaces<'a> {
    pub fn new(advice: fn(&str) -> Option<&'static str>, report: &'a mut Report) -> Self {
        let (mut unique, coming, gone, missing): ([UniqueNames; 2], _, _, _) = Default::default();
        // The variables of a function called `_` would look like those that `desugar` makes up.
        unique[Kind::Function as usize].claim(Name::new("_"));
        Namespaces {
            report,
            spaces: [Scopes::new(), Scopes::new()],
            unique,
            coming,
            gone,
            missing,
            advice,
            last_advice: None,
        }
    }

    /// Opens a scope, in which these variables will be defined as we get to them.
    pub fn enter(
        &mut self,
        coming: impl IntoIterator<Item = (Name, Loc), IntoIter: DoubleEndedIterator>,
    ) {
        self.coming.push(coming.into_iter().rev().collect());
        self.spaces.iter_mut().for_each(Scopes::enter);
    }

    pub fn leave(&mut self) {
        self.coming.pop();
        for kind in [Kind::Variable, Kind::Function] {
            for (name, Meaning { loc, is_used, .. }) in self.spaces[kind as usize].leave() {
                self.gone.insert((kind, name), loc);
                let message = match kind {
                    _ if is_used => continue,
                    Kind::Variable => format!("the variable `{name}` is never used"),
                    Kind::Function => format!("the function `{name}` is never called"),
                };
                self.report.add(&codes::UNUSED, loc, message);
            }
        }
    }

    /// Gives the variable its unique name, `owner.name`.
    pub fn define_variable(&mut self, name: Name, owner: Name, loc: Loc) -> Name {
        self.define(Kind::Variable, name, name.within(owner), loc)
    }

    /// The same, for a variable that need not be used.
    pub fn define_parameter(&mut self, name: Name, owner: Name, loc: Loc) -> Name {
        let unique = self.define_variable(name, owner, loc);
        self.mention(Kind::Variable, name);
        unique
    }

    /// Gives the function its unique name: its own, if that is free.
    pub fn define_function(&mut self, name: Name, loc: Loc) -> Name {
        self.define(Kind::Function, name, name, loc)
    }

    fn define(&mut self, kind: Kind, name: Name, wanted: Name, loc: Loc) -> Name {
        let unique = self.unique[kind as usize].claim(wanted);
        let scope = self.spaces[kind as usize].innermost();
        if let Some(first) = scope.get_mut(&name) {
            report_duplicate(name, loc, first.loc, self.report);
            first.unique = unknown(); // Either may be the one that later uses mean.
        } else {
            scope.insert(name, Meaning { unique, loc, is_used: false });
        }
        unique
    }

    /// Counts as a use of the name, if it is visible, and gives its unique name.
    pub fn mention(&mut self, kind: Kind, name: Name) -> Option<Name> {
        let meaning = self.spaces[kind as usize].find(name)?;
        meaning.is_used = true;
        Some(meaning.unique)
    }

    /// The unique name for a use. `place` starts with the name.
    pub fn look_up(&mut self, kind: Kind, name: Name, place: Loc) -> Name {
        self.mention(kind, name).unwrap_or_else(|| {
            if self.missing.insert((kind, name)) {
                let end = place.end.min(place.start + name.stem().len() as u32);
                self.report_missing(kind, name, Loc { end, ..place });
            }
            unknown()
        })
    }

    fn report_missing(&mut self, kind: Kind, name: Name, loc: Loc) {
        let (other, message, help) = match kind {
            Kind::Variable => {
                (Kind::Function, "a function, and not a variable", "a call needs its parentheses")
            }
            Kind::Function => {
                (Kind::Variable, "a variable, and not a function", "only a function is called")
            }
        };
        let later = self.coming.iter().rev().find_map(|scope| scope.get(&name));
        if let Some(&later) = later.filter(|_| kind == Kind::Variable) {
            let error = self
                .report
                .add(&codes::USED_TOO_EARLY, loc, format!("`{name}` is used before its definition"))
                .related(later, "visible only after this definition");
            error.help = self.last_advice.map(String::from);
        } else if let Some(meaning) = self.spaces[other as usize].find(name) {
            let error = self
                .report
                .add(&codes::WRONG_KIND, loc, format!("`{name}` is {message}"))
                .help(help);
            if meaning.loc != Loc::default() {
                error.related(meaning.loc, "defined here");
            }
        } else {
            let error = self.spaces[kind as usize].undefined(name, loc, self.report);
            if let Some(&hidden) = self.gone.get(&(kind, name)) {
                error.related(hidden, format!("this `{name}` is visible only in its own block"));
            } else if let Some(advice) = (self.advice)(name.stem()) {
                error.help(advice);
            } else if error.help.is_none() {
                error.help = self.last_advice.map(String::from);
            }
        }
    }
}
