//! What can be used at one point of a program.

use super::grammar::{Grammar, Type};

#[derive(Clone, Default)]
pub struct Scope {
    pub variables: Vec<Variable>,
    /// A function comes into scope after its body, so only one that counts down its depth can
    /// recur.
    pub functions: Vec<Function>,
    /// How many blocks are around us.
    pub level: u32,
    /// What the function that we are in returns.
    pub result: Option<&'static Type>,
    pub is_in_loop: bool,
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub ty: &'static Type,
    /// Counters and depths are not, so that loops and recursion end.
    pub is_writable: bool,
    /// The level of the block that declares it.
    pub level: u32,
}

#[derive(Clone)]
pub struct Function {
    /// The form of a call.
    pub call: String,
    pub result: &'static Type,
}

/// A variable, or a part of one.
pub struct Place {
    pub form: String,
    pub ty: &'static Type,
    pub is_writable: bool,
}

/// How many elements and fields a place may select, one after another.
const LONGEST_PATH: u32 = 2;

impl Scope {
    pub fn places(&self, grammar: &'static Grammar) -> Vec<Place> {
        let mut places = Vec::new();
        for Variable { name, ty, is_writable, .. } in &self.variables {
            let whole = Place { form: name.clone(), ty, is_writable: *is_writable };
            whole.add_with_parts(LONGEST_PATH, grammar, &mut places);
        }
        places
    }
}

impl Place {
    fn add_with_parts(self, steps: u32, grammar: &'static Grammar, places: &mut Vec<Place>) {
        if steps > 0 {
            for part in &self.ty.parts {
                let form = format!("{}{}", self.form, part.selector);
                let place = Place { form, ty: grammar.type_named(&part.ty), is_writable: true };
                place.add_with_parts(steps - 1, grammar, places);
            }
        }
        places.push(self);
    }
}
