//! What each name means at the point that the walk has reached.

use rustc_hash::FxHashMap;

use super::captures::Nest;
use crate::common::limits::ARRAY_SIZE;
use crate::common::name::Name;
use crate::common::scalar::Global;
use crate::core::FrameField;
use crate::core::escapes::Escapes;
use crate::core::outline::{Declaration, Storage};
use crate::framework::verify::{
    Declarations, Locate, Signature, Verdict, distinct, ensure, frame_fits, invalid,
};

pub struct Scopes {
    pub declarations: Declarations<Known>,
    pub nest: Nest,
    pub escapes: Escapes,
    /// The functions that the walk is inside, outermost first, by their numbers in the nest.
    open: Vec<usize>,
    variables: Vec<Variable>,
    /// The variables of the open functions that have each name, outermost first.
    by_name: FxHashMap<Name, Vec<usize>>,
    /// The variables whose declarations the open blocks have passed.
    declared: Vec<usize>,
}

/// What is known about a function.
pub struct Known {
    pub number: usize,
    pub signature: Signature,
    fields: FxHashMap<Name, FrameField>,
    has_link_field: bool,
}

struct Variable {
    name: Name,
    owner: usize,
    storage: Storage,
    is_visible: bool,
}

/// What a variable's name stands for where it is used.
pub struct Resolved {
    pub storage: Storage,
    /// Its number, if it is the function's own.
    pub own: Option<usize>,
}

impl Scopes {
    pub fn new(globals: &[Global], escapes: Escapes) -> Verdict<Scopes> {
        Ok(Scopes {
            declarations: Declarations::new(globals)?,
            nest: Nest::default(),
            escapes,
            open: Vec::new(),
            variables: Vec::new(),
            by_name: FxHashMap::default(),
            declared: Vec::new(),
        })
    }

    /// Makes a function known, as a member of the one that is open.
    pub fn add_function(
        &mut self,
        name: Name,
        signature: Signature,
        fields: &[FrameField],
    ) -> Verdict<usize> {
        distinct("fields of the frame", fields.iter().map(|field| field.name))?;
        let mut in_order = fields.to_vec();
        in_order.sort_by_key(|field| (field.offset, field.size));
        for pair in in_order.windows(2) {
            ensure!(
                end(&pair[0]) <= pair[1].offset.into(),
                "the fields `{}` and `{}` overlap",
                pair[0].name,
                pair[1].name
            );
        }
        let has_link_field = fields.iter().any(|field| field.offset == 0 && field.size == 8);
        let fields = fields.iter().map(|field| (field.name, *field)).collect();
        let number = self.nest.add(name, self.open.last().copied(), self.escapes.escapes(name));
        self.declarations
            .add_function(name, Known { number, signature, fields, has_link_field })?;
        Ok(number)
    }

    /// Steps into a function. From here on its variables hide outer ones, even before they are
    /// declared.
    pub fn enter(&mut self, function: Name, variables: &[Declaration]) -> Verdict {
        let known = self.declarations.function(function)?;
        let owner = known.number;
        let frame = known.fields.values().map(end).max();
        self.open.push(owner);
        for &Declaration { name, storage, loc } in variables {
            let namesakes = self.by_name.entry(name).or_default();
            if namesakes.last().is_some_and(|&other| self.variables[other].owner == owner) {
                return Err(invalid!("two variables of `{function}` are called `{name}`")).at(loc);
            }
            if storage.bytes() > ARRAY_SIZE {
                let error =
                    invalid!("`{name}` takes more than the {ARRAY_SIZE} bytes that an array may");
                return Err(error).at(loc);
            }
            namesakes.push(self.variables.len());
            self.variables.push(Variable { name, owner, storage, is_visible: false });
        }
        frame_fits(variables.iter().map(|variable| variable.storage.bytes()).chain(frame)).map(drop)
    }

    pub fn leave(&mut self, variables: &[Declaration]) {
        self.open.pop();
        for variable in variables {
            self.by_name.get_mut(&variable.name).and_then(Vec::pop);
        }
    }

    /// Gives what [`Scopes::close_block`] needs.
    pub fn open_block(&self) -> usize {
        self.declared.len()
    }

    pub fn close_block(&mut self, opened: usize) {
        for variable in self.declared.drain(opened..) {
            self.variables[variable].is_visible = false;
        }
    }

    /// Makes one of the function's variables visible, and gives its number.
    pub fn declare(&mut self, name: Name) -> usize {
        let variable = *self.by_name[&name].last().expect("the outline lists every declaration");
        self.variables[variable].is_visible = true;
        self.declared.push(variable);
        variable
    }

    pub fn variable(&mut self, name: Name) -> Verdict<Resolved> {
        let number = self.by_name.get(&name).and_then(|namesakes| namesakes.last()).copied();
        let number = number.ok_or_else(|| invalid!("there is no variable `{name}` here"))?;
        let Variable { owner, storage, is_visible, .. } = self.variables[number];
        ensure!(
            is_visible,
            "`{name}` is used before its declaration, or after the end of its block"
        );
        if owner == self.current() {
            return Ok(Resolved { storage, own: Some(number) });
        }
        self.nest.add_use(self.current(), name, owner);
        Ok(Resolved { storage, own: None })
    }

    /// Hands an escaping function the variables that it keeps, and gives the numbers of those that
    /// are our own.
    pub fn supply(&mut self, function: Name) -> Verdict<Vec<usize>> {
        let mut own = Vec::new();
        if !self.escapes.escapes(function) {
            return Ok(own);
        }
        let here = self.nest.name(self.current());
        for kept in self.escapes.needs(function).to_vec() {
            let name = kept.name;
            let is_same_variable = self.escapes.resolve(here, name) == Some(kept);
            match self.variable(name) {
                Ok(found) if is_same_variable => own.extend(found.own),
                _ => {
                    return Err(invalid!(
                        "`{function}` escapes with the variable `{name}`, which is not visible here"
                    ));
                }
            }
        }
        Ok(own)
    }

    pub fn name_of(&self, variable: usize) -> Name {
        self.variables[variable].name
    }

    pub fn callee(&mut self, name: Name) -> Verdict<Signature> {
        let known = self.declarations.function(name)?;
        let parent = self.nest.parent(known.number);
        let is_visible =
            parent.is_none_or(|parent| self.open.get(self.nest.depth(parent)) == Some(&parent));
        ensure!(is_visible, "`{name}` is nested in another function, and is not visible here");
        self.nest.add_call(self.current(), known.number);
        Ok(known.signature.clone())
    }

    pub fn outermost(&self, name: Name) -> Verdict<&Signature> {
        let known = self.declarations.function(name)?;
        ensure!(self.nest.parent(known.number).is_none(), "`{name}` must be an outermost function");
        Ok(&known.signature)
    }

    pub fn field(&self, owner: Name, field: Name) -> Verdict {
        let fields = &self.declarations.function(owner)?.fields;
        ensure!(fields.contains_key(&field), "the frame of `{owner}` has no field `{field}`");
        Ok(())
    }

    pub fn static_link(&self, owner: Name) -> Verdict {
        let has_link = self.declarations.function(owner)?.has_link_field;
        ensure!(
            has_link,
            "the frame of `{owner}` has no static link: no field of eight bytes at offset 0"
        );
        Ok(())
    }

    fn current(&self) -> usize {
        *self.open.last().expect("code stands inside a function")
    }
}

fn end(field: &FrameField) -> u64 {
    u64::from(field.offset) + u64::from(field.size)
}
