//! JSON output. A form is an object with a member for each hole, `"form"` if it is one of several,
//! and `"line"` if it has a location. Rows break where they do in the text.

use std::fmt::Arguments;

use super::float::Float;
use super::protocol::Syntax;
use super::quoting::spell_float;
use super::rule::{Form, Style};
use super::to_text::DEEPEST_INDENT;
use super::writer::{Field, Writer};
use crate::common::temp::Temps;

/// The value as JSON.
pub fn to_json<T: Syntax>(value: &T) -> String {
    print_json(value)
}

pub(crate) fn print_json(value: &dyn Field) -> String {
    let mut out =
        JsonWriter { text: String::new(), indent: 0, style: Style::Plain, temps: Temps::default() };
    value.write_to(&mut out);
    out.text
}

struct JsonWriter {
    text: String,
    indent: usize,
    /// The style of the hole being filled.
    style: Style,
    temps: Temps,
}

impl JsonWriter {
    fn key(&mut self, key: &str) {
        let comma = if self.text.ends_with('{') { "" } else { ", " };
        self.text.extend([comma, "\"", key, "\": "]);
    }
}

impl Writer for JsonWriter {
    fn form(&mut self, form: &'static Form, line: u32, fields: &[&dyn Field]) {
        let is_own_object = self.style != Style::Flat;
        if is_own_object {
            self.text.push('{');
        }
        if !form.tag.is_empty() {
            self.key("form");
            self.string(form.tag);
        }
        for (hole, field) in form.holes.iter().zip(fields) {
            if !field.is_in_stage() {
                continue;
            }
            if hole.style != Style::Flat {
                self.key(hole.name);
            }
            self.style = hole.style;
            field.write_to(self);
        }
        if form.is_located {
            self.key("line");
            self.integer(line.into());
        }
        if is_own_object {
            self.text.push('}');
        }
    }

    fn list(&mut self, items: &mut dyn Iterator<Item = &dyn Field>) {
        let is_vertical = self.style.is_vertical();
        self.text.push('[');
        self.indent += 1;
        for (index, item) in items.enumerate() {
            if index > 0 {
                self.text += if is_vertical { "," } else { ", " };
            }
            if is_vertical {
                self.text.push('\n');
                self.text.extend(std::iter::repeat_n("  ", self.indent.min(DEEPEST_INDENT)));
            }
            self.style = Style::Plain;
            item.write_to(self);
        }
        self.indent -= 1;
        self.text.push(']');
    }

    fn word(&mut self, word: Arguments) {
        self.string(&word.to_string());
    }

    fn integer(&mut self, value: i128) {
        self.text += &value.to_string();
    }

    fn float(&mut self, value: f64) {
        match spell_float(value) {
            digits if value.is_finite() => self.text += &digits,
            word => self.string(&word),
        }
    }

    /// Whoever reads a JSON number takes it for an `f64`, so only a string can carry more.
    fn constant(&mut self, value: Float) {
        if value.leans() { self.string(&value.spelling()) } else { self.float(value.get()) }
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.string(&bytes.iter().map(|&byte| char::from(byte)).collect::<String>());
    }

    fn string(&mut self, text: &str) {
        self.text += &serde_json::to_string(text).expect("every string has a JSON form");
    }

    fn flag(&mut self, value: bool) {
        self.text += if value { "true" } else { "false" };
    }

    fn nothing(&mut self) {
        self.text += "null";
    }

    fn temps(&mut self) -> &mut Temps {
        &mut self.temps
    }
}
