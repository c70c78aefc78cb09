//! Decodes files as people save them. Every text that the driver reads comes through here.

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// How the name starts of a text that a pass has written.
const OUTPUT_OF: &str = "<output of ";

/// A source file or a snapshot, decoded.
#[derive(Clone, Debug)]
pub struct Input {
    name: Arc<str>,
    text: Arc<str>,
}

impl Input {
    /// `name` stands for the file's path: in messages, and to choose the language.
    pub fn from_text(name: &str, text: &str) -> Input {
        Input { name: name.into(), text: normalise(text).into() }
    }

    pub(crate) fn from_bytes(name: &str, bytes: &[u8]) -> Input {
        Input::from_text(name, &decode(bytes))
    }

    pub(crate) fn output_of(pass: &str, bytes: &[u8]) -> Input {
        Input::from_bytes(&format!("{OUTPUT_OF}{pass}>"), bytes)
    }

    pub(crate) fn is_output_of_pass(&self) -> bool {
        self.name.starts_with(OUTPUT_OF)
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text, with a line feed at the end of every line.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The file's name without its folders.
    pub(crate) fn base_name(&self) -> &str {
        Path::new(self.name()).file_name().and_then(|name| name.to_str()).unwrap_or(self.name())
    }

    /// In lower case, and without its dot.
    pub(crate) fn extension(&self) -> String {
        self.base_name()
            .rsplit_once('.')
            .map_or(String::new(), |(_, extension)| extension.to_ascii_lowercase())
    }

    /// The line and the column of a byte, both counted from one.
    pub(crate) fn position(&self, byte: usize) -> (usize, usize) {
        let before = &self.text[..self.text.floor_char_boundary(byte)];
        (
            before.matches('\n').count() + 1,
            before.chars().rev().take_while(|&letter| letter != '\n').count() + 1,
        )
    }
}

/// Bytes of some legacy code page become U+FFFD. Comments may hold that, and the lexers refuse it
/// elsewhere.
fn decode(bytes: &[u8]) -> Cow<'_, str> {
    // Without a byte-order mark, UTF-16 shows by the zero in each ASCII character.
    let zeros_at = |first: usize| {
        bytes.iter().take(64).skip(first).step_by(2).filter(|&&byte| byte == 0).count()
    };
    let guess: &'static Encoding = match (zeros_at(0), zeros_at(1)) {
        (0, odd) if odd > bytes.len().min(64) / 8 => UTF_16LE,
        (even, 0) if even > bytes.len().min(64) / 8 => UTF_16BE,
        _ => UTF_8,
    };
    match std::str::from_utf8(bytes) {
        // The decoder would start by asking the processor for its features, which a virtual machine
        // is slow to tell.
        Ok(text) if guess == UTF_8 => text.into(),
        _ => guess.decode(bytes).0,
    }
}

/// Whether a file that starts with these bytes is not text.
pub fn is_binary(start: &[u8]) -> bool {
    let start = decode(start);
    let is_odd = |letter: &char| {
        letter.is_ascii_control() && !matches!(letter, '\t'..='\r' | '\x1a' | '\x1b')
    };
    start.contains('\0') || start.chars().filter(is_odd).count() > 2 + start.len() / 32
}

fn normalise(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}');
    // DOS marks the end of a text file with Ctrl-Z.
    let text = text
        .trim_ascii_end()
        .strip_suffix('\x1a')
        .map_or(text, |text| text.trim_end_matches('\x1a'));
    let mut text = Cow::from(text);
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    if !text.is_empty() && !text.ends_with('\n') {
        text.to_mut().push('\n');
    }
    text
}
