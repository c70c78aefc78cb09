//! JSON values that remember where they stood, so that an error can point at them.
//!
//! serde_json reports no positions for values that parse. But it lends out strings without escapes
//! as slices of the input, and a slice's address tells its position. Any other value takes the
//! position of the last string before it, which is usually its key.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};

use crate::common::limits::SNAPSHOT_DEPTH;
use crate::common::loc::Loc;
use crate::framework::language::Invalid;

pub struct Json<'a> {
    pub value: Value<'a>,
    pub loc: Loc,
}

pub enum Value<'a> {
    Null,
    Flag(bool),
    Integer(i128),
    Float(f64),
    String(Cow<'a, str>),
    List(Vec<Json<'a>>),
    Object(Vec<(Cow<'a, str>, Json<'a>)>),
}

impl<'a> Json<'a> {
    pub fn parse(text: &'a str) -> Result<Json<'a>, Invalid> {
        let last = Cell::default();
        let too_deep = Cell::default();
        let mut parser = serde_json::Deserializer::from_str(text);
        parser.disable_recursion_limit();
        // An error deep inside costs time at every level on its way out. So syntax errors are found
        // first, by a reading that does not recur, and too much depth is noted rather than raised.
        let json = serde_json::from_str::<IgnoredAny>(text).and_then(|_| {
            Seed { text, last: &last, too_deep: &too_deep, depth: 0 }.deserialize(&mut parser)
        });
        if too_deep.get() {
            let message = format!("values are nested more than {SNAPSHOT_DEPTH} deep");
            return Err(Invalid::new(last.get(), message));
        }
        json.map_err(|error| not_json(text, &error))
    }

    /// The object's member of that name, unless it is missing or null.
    pub fn get(&self, name: &str) -> Option<&Json<'a>> {
        let Value::Object(members) = &self.value else { return None };
        let (_, member) = members.iter().find(|(key, _)| key == name)?;
        if matches!(member.value, Value::Null) { None } else { Some(member) }
    }

    pub fn as_str(&self) -> Option<&str> {
        if let Value::String(text) = &self.value { Some(text) } else { None }
    }
}

fn not_json(text: &str, error: &serde_json::Error) -> Invalid {
    let rows_before = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    let row_start: usize = rows_before.map(str::len).sum();
    let at = text.floor_char_boundary(row_start + error.column().saturating_sub(1));
    let message = error.to_string();
    let why = message.rsplit_once(" at line ").map_or(message.as_str(), |(why, _)| why);
    Invalid::new(Loc::new(0, at..at), format!("this is not JSON: {why}"))
}

/// What serde carries into each value that it parses.
#[derive(Clone, Copy)]
struct Seed<'a, 'b> {
    text: &'a str,
    /// Where the last string stood.
    last: &'b Cell<Loc>,
    too_deep: &'b Cell<bool>,
    depth: usize,
}

impl<'a> Seed<'a, '_> {
    fn here<E>(self, value: Value<'a>) -> Result<Json<'a>, E> {
        Ok(Json { value, loc: self.last.get() })
    }

    fn deeper(self) -> Self {
        Seed { depth: self.depth + 1, ..self }
    }
}

impl<'a> DeserializeSeed<'a> for Seed<'a, '_> {
    type Value = Json<'a>;

    fn deserialize<D: de::Deserializer<'a>>(self, parser: D) -> Result<Json<'a>, D::Error> {
        if self.depth > SNAPSHOT_DEPTH {
            self.too_deep.set(true);
            return parser.deserialize_ignored_any(IgnoredAny).and_then(|_| self.here(Value::Null));
        }
        parser.deserialize_any(self)
    }
}

impl<'a> Visitor<'a> for Seed<'a, '_> {
    type Value = Json<'a>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a value")
    }

    fn visit_unit<E>(self) -> Result<Json<'a>, E> {
        self.here(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Json<'a>, E> {
        self.here(Value::Flag(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Json<'a>, E> {
        self.here(Value::Integer(value.into()))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Json<'a>, E> {
        self.here(Value::Integer(value.into()))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Json<'a>, E> {
        self.here(Value::Float(value))
    }

    fn visit_str<E>(self, text: &str) -> Result<Json<'a>, E> {
        self.here(Value::String(text.to_owned().into()))
    }

    fn visit_borrowed_str<E>(self, text: &'a str) -> Result<Json<'a>, E> {
        let start = text.as_ptr().addr() - self.text.as_ptr().addr();
        self.last.set(Loc::new(0, start..start + text.len()));
        self.here(Value::String(text.into()))
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<Json<'a>, A::Error> {
        let loc = self.last.get();
        let mut items = Vec::new();
        while let Some(item) = list.next_element_seed(self.deeper())? {
            items.push(item);
        }
        Ok(Json { value: Value::List(items), loc })
    }

    fn visit_map<A: MapAccess<'a>>(self, mut object: A) -> Result<Json<'a>, A::Error> {
        // An object is where its first key is, which no other object shares.
        let mut loc = self.last.get();
        let mut members = Vec::new();
        while let Some((key, member)) = object.next_entry_seed(self, self.deeper())? {
            if members.is_empty() {
                loc = key.loc;
            }
            if let Value::String(key) = key.value {
                members.push((key, member));
            }
        }
        Ok(Json { value: Value::Object(members), loc })
    }
}
