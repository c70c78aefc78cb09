//! What the writer must be told about a language.
//!
//! A *form* is source text with holes between backquotes, such as ``(`int` + `int`)``.
//!
//! | The hole | Becomes |
//! |---|---|
//! | `T` | an expression of the type `T` |
//! | `one of A B …` | one of those words |
//! | `place T` | a variable, or an element or a field of one |
//! | `target T` | such a place that may be assigned |
//! | `call` | a call of any function |
//! | `result` | an expression for the function that we are in to return |
//! | `name` | a new name |
//! | `new T` | the name of a new read-only variable, which only the next four holes can see |
//! | `block` | some statements |
//! | `loop` | some statements, which may leave the loop |
//! | `body T` | the statements of a function that returns a `T` |
//! | `inner T` | an expression |
//! | `it` | the form's latest name again |
//! | `in loop` | nothing, but only inside a loop |
//!
//! If a hole cannot be filled, as `result` cannot outside a function, another form is tried. A form
//! that is listed twice is twice as likely.

pub struct Grammar {
    /// What starts a comment that ends with its line.
    pub comment: &'static str,
    /// Definitions that the forms rely on. Each may use those before it.
    pub helpers: Vec<Helper>,
    /// The first is the usual integer, which every program has variables of.
    pub types: Vec<Type>,
    /// Conditionals, loops, jumps, and whatever else belongs to no one type.
    pub statements: Vec<String>,
    /// The forms that the writer builds on, given their names and types.
    pub declaration: fn(name: &str, ty: &str) -> String,
    pub assignment: fn(ty: &str) -> String,
    pub parameter: fn(name: &str, ty: &str) -> String,
    /// Its one hole is for its body.
    pub function: fn(name: &str, parameters: &str, result: &str) -> String,
    /// Its one hole is for the statements that run if the variable is above zero.
    pub if_positive: fn(variable: &str) -> String,
    /// The one hole of each of these is for a value.
    pub print: &'static str,
    pub give_back: &'static str,
    /// The form of statements that make some objects, get the collector to run, and print the
    /// objects.
    pub collect: &'static str,
}

/// A definition that is put at the top of each program that has its name.
pub struct Helper {
    pub name: String,
    pub text: String,
}

/// A set of values. It may be narrower than a type of the language: an `index` is an integer that
/// suits every array.
#[derive(Default)]
pub struct Type {
    pub name: String,
    /// Whether it is only for holes, and no program declares a variable or a function with it.
    pub is_auxiliary: bool,
    /// The first is the plainest, and has no holes. The holes of the others are for simpler types.
    pub literals: Vec<String>,
    pub operations: Vec<String>,
    /// Operations that may well be run-time errors.
    pub risks: Vec<String>,
    pub parts: Vec<Part>,
    /// What can be done with its values.
    pub statements: Vec<String>,
}

/// An element or a field.
pub struct Part {
    /// The form that follows a place, to select the part.
    pub selector: String,
    pub ty: String,
}

impl Grammar {
    pub fn type_named(&self, name: &str) -> &Type {
        let found = self.types.iter().find(|ty| ty.name == name);
        found.unwrap_or_else(|| panic!("the grammar has no type `{name}`"))
    }
}

impl Helper {
    pub fn new(name: &str, text: &str) -> Helper {
        Helper { name: name.into(), text: text.into() }
    }
}

impl Part {
    pub fn new(selector: &str, ty: &str) -> Part {
        Part { selector: selector.into(), ty: ty.into() }
    }
}

impl Type {
    /// Gives the type its name, which takes the place of each `@` in its forms.
    pub fn named(mut self, name: &str) -> Type {
        for forms in
            [&mut self.literals, &mut self.operations, &mut self.risks, &mut self.statements]
        {
            for form in forms.iter_mut() {
                *form = form.replace('@', name);
            }
        }
        Type { name: name.into(), ..self }
    }
}

pub fn forms(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|&text| text.into()).collect()
}
