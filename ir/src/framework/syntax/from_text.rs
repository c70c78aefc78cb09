//! The reader: matches templates against the text, and backs up when a form does not fit.
//!
//! Spacing is free, with one exception: something that may be left out, and has no words of its own
//! in front, must start on the same row. So `return` can tell the next statement from a value.
//!
//! When nothing fits, the error is at the furthest point that any attempt reached.

use std::ops::RangeInclusive;

use super::float::Float;
use super::marks::{LineMarks, mark};
use super::protocol::Syntax;
use super::quoting::{scan_number, unquote};
use super::reader::{FormTarget, Miss, Read, Reader, Target, TempNames};
use super::rule::{Form, Hole, Rule, Style};
use super::words::starts_with_word;
use crate::IndexSet;
use crate::common::limits::SNAPSHOT_DEPTH;
use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::framework::language::Invalid;

/// Reads a value from its text.
pub fn from_text<T: Syntax>(text: &str) -> Result<T, Invalid> {
    let mut value = None;
    read_text(text, &mut value)?;
    Ok(value.expect("a reading that succeeds fills its target"))
}

fn read_text(text: &str, target: &mut dyn Target) -> Result<(), Invalid> {
    let mut scanner = Scanner::new(text);
    let is_read = target.read_value(&mut scanner).is_ok() && scanner.refusal.is_none();
    if is_read && scanner.next_start() == text.len() { Ok(()) } else { Err(scanner.error()) }
}

/// In a template's fixed text, each of these is a word by itself.
const PUNCTUATION: [char; 7] = ['(', ')', '[', ']', '{', '}', ','];

#[derive(Clone, Copy, PartialEq)]
enum Expected {
    Literal(&'static str),
    Kind(&'static str),
}

impl Expected {
    fn spelling(&self) -> String {
        match self {
            Expected::Literal(word) => format!("`{word}`"),
            Expected::Kind(kind) => (*kind).into(),
        }
    }
}

struct Scanner<'a> {
    text: &'a str,
    marks: LineMarks,
    /// The end of what has been read.
    position: usize,
    /// The start of the last word or number.
    last_start: usize,
    /// Where each form that is being read started.
    starts: Vec<usize>,
    style: Style,
    temps: TempNames,
    /// The furthest point at which an attempt failed, and what would have fitted there.
    furthest: usize,
    expected: Vec<Expected>,
    /// An error that no other attempt can mend.
    refusal: Option<Invalid>,
}

impl<'a> Scanner<'a> {
    fn new(text: &'a str) -> Self {
        Scanner {
            text,
            marks: LineMarks::find(text),
            position: 0,
            last_start: 0,
            starts: Vec::new(),
            style: Style::Plain,
            temps: TempNames::default(),
            furthest: 0,
            expected: Vec::new(),
            refusal: None,
        }
    }

    /// The first position past spaces, comments and line marks.
    fn next_start(&self) -> usize {
        let mut rest = &self.text[self.position..];
        loop {
            rest = rest.trim_ascii_start();
            rest = match mark(rest) {
                Some((_, length)) => &rest[length..],
                None if rest.starts_with('#') => &rest[rest.find('\n').unwrap_or(rest.len())..],
                None => return self.text.len() - rest.len(),
            };
        }
    }

    fn is_at_row_end(&self) -> bool {
        self.text[self.position..self.next_start()].contains('\n')
    }

    fn take(
        &mut self,
        what: Expected,
        scan: impl FnOnce(&'a str) -> Option<usize>,
    ) -> Read<&'a str> {
        let start = self.next_start();
        let Some(length) = scan(&self.text[start..]) else { return Err(self.expect(start, what)) };
        self.last_start = start;
        self.position = start + length;
        Ok(&self.text[start..self.position])
    }

    fn expect(&mut self, position: usize, what: Expected) -> Miss {
        if position > self.furthest {
            self.furthest = position;
            self.expected.clear();
        }
        if position == self.furthest {
            self.expected.push(what);
        }
        Miss
    }

    /// Matches a template's fixed text, a word or a sign at a time.
    fn literal(&mut self, literal: &'static str) -> Read<()> {
        let mut rest = literal.trim_ascii_start();
        while !rest.is_empty() {
            let ends_word = |letter| matches!(letter, ' ' | '\n') || PUNCTUATION.contains(&letter);
            let length = rest.find(ends_word).unwrap_or(rest.len()).max(1);
            let word = &rest[..length];
            self.take(Expected::Literal(word), |text| {
                starts_with_word(text, word).then_some(length)
            })?;
            rest = rest[length..].trim_ascii_start();
        }
        Ok(())
    }

    /// Reads something that may not be there, and tells whether it was.
    fn attempt(&mut self, read: impl FnOnce(&mut Self) -> Read<()>) -> Read<bool> {
        let start = self.position;
        match read(self) {
            Ok(()) => Ok(true),
            Err(miss) if self.refusal.is_some() => Err(miss),
            Err(_) => {
                self.position = start;
                Ok(false)
            }
        }
    }

    /// Tries the rule's forms in order, and tells whether one was read.
    fn first_form_that_fits(&mut self, rule: &Rule, target: &mut dyn FormTarget) -> Read<bool> {
        for index in 0..rule.forms.len() {
            if self.attempt(|this| target.read_form(index, this))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn error(mut self) -> Invalid {
        if let Some(refusal) = self.refusal {
            return refusal;
        }
        self.expect(self.next_start(), Expected::Kind("the end"));
        let rest = &self.text[self.furthest..];
        let length =
            Name::scan(rest).or(scan_number(rest)).or(rest.chars().next().map(char::len_utf8));
        let found = length.map_or("the end".into(), |length| quoted(&rest[..length]));
        let choices: IndexSet<String> = self.expected.iter().map(Expected::spelling).collect();
        let choices = Vec::from_iter(choices).join(" or ");
        let loc = Loc::new(0, self.furthest..self.furthest + length.unwrap_or(0));
        Invalid::new(loc, format!("expected {choices}, found {found}"))
    }
}

impl Reader for Scanner<'_> {
    fn choose(&mut self, rule: &'static Rule, target: &mut dyn FormTarget) -> Read<()> {
        let start = self.next_start();
        if self.starts.len() >= SNAPSHOT_DEPTH {
            let message = format!("forms are nested more than {SNAPSHOT_DEPTH} deep");
            return Err(self.refuse(Loc::new(0, start..start), message));
        }
        let expected_before = if self.furthest == start { self.expected.len() } else { 0 };
        self.starts.push(start);
        let found = self.first_form_that_fits(rule, target);
        self.starts.pop();
        if found? {
            return Ok(());
        }
        // If no form got past its first word, the rule's name says more than a list of those words.
        if self.furthest == start {
            self.expected.truncate(expected_before);
        }
        Err(self.expect(start, Expected::Kind(rule.name)))
    }

    fn field(&mut self, hole: &'static Hole, target: &mut dyn Target) -> Read<bool> {
        self.literal(hole.before)?;
        self.style = hole.style;
        let Some((prefix, suffix)) = hole.optional else {
            target.read_value(self)?;
            return Ok(true);
        };
        if prefix == " " && self.is_at_row_end() {
            return Ok(false);
        }
        self.attempt(|this| {
            this.literal(prefix)?;
            target.read_value(this)?;
            this.literal(suffix)
        })
    }

    fn finish(&mut self, form: &'static Form) -> Read<Loc> {
        self.literal(form.end)?;
        let start = self.starts.last().copied().unwrap_or(0);
        let line = if form.is_located { self.marks.line_at(start) } else { 0 };
        Ok(Loc::new(line, start..self.position.max(start)))
    }

    fn list(&mut self, target: &mut dyn Target) -> Read<()> {
        let style = self.style;
        if style == Style::Block {
            self.literal("{")?;
        }
        let mut separator = "";
        while self.attempt(|this| this.literal(separator).and_then(|()| target.read_value(this)))? {
            if matches!(style, Style::Plain | Style::Padded(_)) {
                separator = ",";
            }
        }
        if style == Style::Block {
            self.literal("}")?;
        }
        Ok(())
    }

    fn word(
        &mut self,
        what: &'static str,
        scan: &mut dyn FnMut(&str) -> Option<usize>,
    ) -> Read<&str> {
        self.take(Expected::Kind(what), scan)
    }

    fn integer(&mut self, range: RangeInclusive<i128>) -> Read<i128> {
        let is_whole = |digits: &str| !digits.contains(['.', 'e', 'n']);
        let scan = |text: &str| scan_number(text).filter(|&length| is_whole(&text[..length]));
        let digits = self.take(Expected::Kind("Integer"), scan)?;
        match digits.parse() {
            Ok(value) if range.contains(&value) => Ok(value),
            _ => {
                let message =
                    format!("expected a number from {} to {}", range.start(), range.end());
                Err(self.refuse(self.last_loc(), message))
            }
        }
    }

    fn float(&mut self) -> Read<f64> {
        self.constant().map(Float::get)
    }

    fn constant(&mut self) -> Read<Float> {
        self.take(Expected::Kind("Float"), scan_number)?.parse().map_err(|_| Miss)
    }

    fn bytes(&mut self) -> Read<Vec<u8>> {
        let mut bytes = Vec::new();
        self.take(Expected::Kind("String"), |text| {
            let (contents, length) = unquote(text)?;
            bytes = contents;
            Some(length)
        })?;
        Ok(bytes)
    }

    fn string(&mut self) -> Read<String> {
        String::from_utf8(self.bytes()?)
            .map_err(|_| self.refuse(self.last_loc(), "this is not UTF-8".into()))
    }

    fn flag(&mut self) -> Read<bool> {
        Ok(true)
    }

    fn last_loc(&self) -> Loc {
        Loc::new(0, self.last_start..self.position.max(self.last_start))
    }

    fn refuse(&mut self, loc: Loc, message: String) -> Miss {
        self.refusal.get_or_insert(Invalid::new(loc, message));
        Miss
    }

    fn temps(&mut self) -> &mut TempNames {
        &mut self.temps
    }
}

/// A word or a character as it was written, unless it is one that cannot be seen.
fn quoted(text: &str) -> String {
    match text.chars().next() {
        Some(first) if !first.is_ascii_graphic() && first.escape_debug().len() > 1 => {
            format!("the character U+{:04X}", u32::from(first))
        }
        _ => format!("`{text}`"),
    }
}
