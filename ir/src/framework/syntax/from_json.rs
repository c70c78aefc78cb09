//! JSON input. Members may come in any order, and unknown ones are ignored. A form without a
//! `"line"` takes the line of the form before it.

use std::ops::RangeInclusive;

use super::float::Float;
use super::json_value::{Json, Value};
use super::protocol::Syntax;
use super::reader::{FormTarget, Miss, Read, Reader, Target, TempNames};
use super::rule::{Form, Hole, Rule, Style};
use crate::common::loc::Loc;
use crate::framework::language::Invalid;

/// Reads a value from its JSON.
pub fn from_json<T: Syntax>(text: &str) -> Result<T, Invalid> {
    from_value(&Json::parse(text)?)
}

pub fn from_value<T: Syntax>(json: &Json) -> Result<T, Invalid> {
    let mut value = None;
    read_json(json, &mut value)?;
    Ok(value.expect("a reading that succeeds fills its target"))
}

fn read_json(json: &Json, target: &mut dyn Target) -> Result<(), Invalid> {
    let mut reader = JsonReader { json, line: 0, temps: TempNames::default(), error: None };
    if target.read_value(&mut reader).is_ok() {
        return Ok(());
    }
    Err(reader.error.unwrap_or_else(|| Invalid::new(json.loc, "a member is not of this language")))
}

struct JsonReader<'a> {
    /// The value to read next.
    json: &'a Json<'a>,
    line: u32,
    temps: TempNames,
    error: Option<Invalid>,
}

impl<'a> JsonReader<'a> {
    fn inside(&mut self, json: &'a Json<'a>, target: &mut dyn Target) -> Read<()> {
        let outer = self.json;
        self.json = json;
        target.read_value(self)?;
        self.json = outer;
        Ok(())
    }

    fn expected(&mut self, what: &str) -> Miss {
        let found = match &self.json.value {
            Value::Null => "null".into(),
            Value::Flag(value) => value.to_string(),
            Value::Integer(value) => value.to_string(),
            Value::Float(value) => format!("{value:?}"),
            Value::String(text) => format!("{text:?}"),
            Value::List(_) => "a list".into(),
            Value::Object(_) => "an object".into(),
        };
        self.refuse(self.json.loc, format!("expected {what}, found {found}"))
    }

    fn own_line(&self) -> Option<u32> {
        if let Value::Integer(line) = self.json.get("line")?.value {
            line.try_into().ok()
        } else {
            None
        }
    }
}

impl Reader for JsonReader<'_> {
    fn choose(&mut self, rule: &'static Rule, target: &mut dyn FormTarget) -> Read<()> {
        if !matches!(self.json.value, Value::Object(_)) {
            return Err(self.expected(&format!("an object for a {}", rule.name)));
        }
        self.line = self.own_line().unwrap_or(self.line);
        let tag = self.json.get("form").and_then(Json::as_str);
        match rule.forms.iter().position(|form| form.tag.is_empty() || Some(form.tag) == tag) {
            Some(index) => target.read_form(index, self),
            None => {
                let name = rule.name;
                let tags = Vec::from_iter(rule.forms.iter().map(|form| form.tag)).join(", ");
                let found = tag.map_or("none".into(), |tag| format!("{tag:?}"));
                let message = format!("a {name} needs a \"form\" among {tags}; found {found}");
                Err(self.refuse(self.json.loc, message))
            }
        }
    }

    fn field(&mut self, hole: &'static Hole, target: &mut dyn Target) -> Read<bool> {
        let is_flat = hole.style == Style::Flat;
        let member = if is_flat { Some(self.json) } else { self.json.get(hole.name) };
        match member {
            Some(member) => self.inside(member, target).map(|()| true),
            None if hole.optional.is_some() => Ok(false),
            None => {
                let message = format!("this object needs a member \"{}\"", hole.name);
                Err(self.refuse(self.json.loc, message))
            }
        }
    }

    fn finish(&mut self, _: &'static Form) -> Read<Loc> {
        Ok(Loc { line: self.own_line().unwrap_or(self.line), ..self.json.loc })
    }

    fn list(&mut self, target: &mut dyn Target) -> Read<()> {
        let Value::List(items) = &self.json.value else { return Err(self.expected("a list")) };
        items.iter().try_for_each(|item| self.inside(item, target))
    }

    fn word(
        &mut self,
        what: &'static str,
        scan: &mut dyn FnMut(&str) -> Option<usize>,
    ) -> Read<&str> {
        match self.json.as_str() {
            Some(word) if scan(word) == Some(word.len()) => Ok(word),
            _ => Err(self.expected(what)),
        }
    }

    fn integer(&mut self, range: RangeInclusive<i128>) -> Read<i128> {
        match self.json.value {
            Value::Integer(value) if range.contains(&value) => Ok(value),
            _ => {
                let what = format!("a whole number from {} to {}", range.start(), range.end());
                Err(self.expected(&what))
            }
        }
    }

    fn float(&mut self) -> Read<f64> {
        self.constant().map(Float::get)
    }

    fn constant(&mut self) -> Read<Float> {
        match &self.json.value {
            Value::Float(value) => Ok(Float::new(*value)),
            Value::Integer(value) => Ok(Float::new(*value as f64)),
            Value::String(word) => word.parse().map_err(|_| self.expected("a number")),
            _ => Err(self.expected("a number")),
        }
    }

    fn bytes(&mut self) -> Read<Vec<u8>> {
        const WHAT: &str = "a string with one character from 0 to 255 for each byte";
        let Some(text) = self.json.as_str() else { return Err(self.expected(WHAT)) };
        let bytes: Result<Vec<u8>, _> = text.chars().map(u8::try_from).collect();
        bytes.map_err(|_| self.expected(WHAT))
    }

    fn string(&mut self) -> Read<String> {
        self.json.as_str().map(String::from).ok_or_else(|| self.expected("a string"))
    }

    fn flag(&mut self) -> Read<bool> {
        if let Value::Flag(value) = self.json.value {
            Ok(value)
        } else {
            Err(self.expected("true or false"))
        }
    }

    fn last_loc(&self) -> Loc {
        self.json.loc
    }

    fn refuse(&mut self, loc: Loc, message: String) -> Miss {
        self.error.get_or_insert(Invalid::new(loc, message));
        Miss
    }

    fn ignores_leftovers(&self) -> bool {
        true
    }

    fn temps(&mut self) -> &mut TempNames {
        &mut self.temps
    }
}
