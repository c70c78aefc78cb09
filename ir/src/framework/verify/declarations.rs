//! The names that Core, the CFG and x86 all declare: globals, functions, slots and temporaries.

use rustc_hash::{FxHashMap, FxHashSet};

use super::verdict::{Verdict, ensure, invalid};
use crate::Routine;
use crate::common::limits::{GLOBALS_SIZE, STACK_FRAME_SIZE};
use crate::common::name::Name;
use crate::common::scalar::{Global, Slot, Type};
use crate::common::temp::{Temp, Temps};

/// What a function's code may name. `F` is what the language knows about a function.
pub struct Declarations<F> {
    globals: FxHashSet<Name>,
    functions: FxHashMap<Name, F>,
    slots: FxHashSet<Name>,
}

impl<F> Declarations<F> {
    pub fn new(globals: &[Global]) -> Verdict<Self> {
        for Global { name, size, bytes } in globals {
            let count = bytes.0.len();
            ensure!(
                count <= *size as usize,
                "the global `{name}` has room for {size} bytes, but is given {count}"
            );
        }
        let total: u64 =
            globals.iter().map(|global| u64::from(global.size).next_multiple_of(8)).sum();
        ensure!(
            total <= GLOBALS_SIZE,
            "the globals take {total} bytes, and the limit is {GLOBALS_SIZE}"
        );
        let globals = distinct("globals", globals.iter().map(|global| global.name))?;
        Ok(Declarations { globals, functions: FxHashMap::default(), slots: FxHashSet::default() })
    }

    pub fn add_function(&mut self, name: Name, function: F) -> Verdict {
        ensure!(
            self.functions.insert(name, function).is_none(),
            "two functions are called `{name}`"
        );
        Ok(())
    }

    /// Replaces the slots by those of another function, and tells how many bytes they take.
    pub fn set_slots(&mut self, slots: &[Slot]) -> Verdict<u64> {
        self.slots = distinct("slots", slots.iter().map(|slot| slot.name))?;
        frame_fits(slots.iter().map(|slot| slot.size.into()))
    }

    pub fn function(&self, name: Name) -> Verdict<&F> {
        self.functions.get(&name).ok_or_else(|| invalid!("there is no function `{name}` here"))
    }

    pub fn global(&self, name: Name) -> Verdict {
        ensure!(self.globals.contains(&name), "there is no global `{name}`");
        Ok(())
    }

    pub fn slot(&self, name: Name) -> Verdict {
        ensure!(self.slots.contains(&name), "this function has no slot `{name}`");
        Ok(())
    }
}

/// What a call must pass, and what it gets back.
#[derive(Clone)]
pub struct Signature {
    pub parameters: Vec<Type>,
    pub result: Option<Type>,
}

impl Signature {
    pub fn of(routine: Routine) -> Signature {
        let parameters = routine.parameters().iter().map(|&scalar| scalar.into()).collect();
        Signature { parameters, result: routine.result().map(Type::from) }
    }

    /// That of whatever is called through an address.
    pub fn indirect(arguments: usize) -> Signature {
        Signature { parameters: vec![Type::I64; arguments], result: Some(Type::I64) }
    }

    pub fn suits_entry(&self, name: Name) -> Verdict {
        let is_bare = self.parameters.is_empty() && self.result.is_none();
        ensure!(is_bare, "the entry function `{name}` may have no parameters and no result");
        Ok(())
    }

    pub fn suits_address(&self, name: Name) -> Verdict {
        let is_uniform =
            self.parameters.iter().all(|&ty| ty == Type::I64) && self.result == Some(Type::I64);
        ensure!(
            is_uniform,
            "`{name}` has an address only if its parameters and its result are all i64"
        );
        Ok(())
    }

    pub fn takes(&self, arguments: usize) -> Verdict {
        let wanted = self.parameters.len();
        ensure!(
            arguments == wanted,
            "the call passes {arguments} argument(s) to a function that takes {wanted}"
        );
        Ok(())
    }

    /// The type of a call whose value is used.
    pub fn value(&self) -> Verdict<Type> {
        self.result.ok_or_else(|| {
            invalid!("a value is needed, but the function that is called has no result")
        })
    }
}

/// The names as a set, provided that none comes twice.
pub fn distinct(plural: &str, names: impl Iterator<Item = Name>) -> Verdict<FxHashSet<Name>> {
    let mut set = FxHashSet::default();
    for name in names {
        ensure!(set.insert(name), "two {plural} are called `{name}`");
    }
    Ok(set)
}

/// The size of a frame with these parts, provided that it is within the limit.
pub fn frame_fits(sizes: impl Iterator<Item = u64>) -> Verdict<u64> {
    let total: u64 = sizes.map(|size| size.next_multiple_of(8)).sum();
    ensure!(
        total <= STACK_FRAME_SIZE,
        "the frame takes {total} bytes, and the limit is {STACK_FRAME_SIZE}"
    );
    Ok(total)
}

/// Text cannot break this rule or the next, but a pass in Rust can.
pub fn temps_differ(temps: &Temps) -> Verdict {
    distinct("temporaries", temps.iter().map(|temp| temps.name(temp))).map(drop)
}

pub fn temp_exists(temp: Temp, temps: &Temps) -> Verdict {
    ensure!(
        temp.index() < temps.len(),
        "temporary number {} is not in the function's `temps`",
        temp.index()
    );
    Ok(())
}
