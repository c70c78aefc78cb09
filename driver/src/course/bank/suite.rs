//! A suite is one file of many small programs.
//!
//! ```text
//! What the suite is about.
//! === doubling
//! def main
//!   writeInteger: 2 * readInteger()
//! --- input
//! 21
//! === tripling hidden
//! …
//! ```

use crate::course::case::Program;
use crate::engine::error::Error;
use crate::engine::input::Input;

#[derive(Clone, Default)]
pub struct Member {
    pub name: String,
    pub is_hidden: bool,
    pub source: String,
    pub input: String,
}

impl Member {
    pub fn into_program(self, extension: &str) -> Program {
        let source = Input::from_text(&format!("{}.{extension}", self.name), &self.source);
        Program { name: self.name, source, input: self.input.into() }
    }
}

pub fn parse(text: &str) -> Result<Vec<Member>, Error> {
    format!("\n{text}").split("\n=== ").skip(1).map(member).collect()
}

fn member(text: &str) -> Result<Member, Error> {
    let (heading, body) = text.split_once('\n').unwrap_or((text, ""));
    let (name, is_hidden) = match heading.split_whitespace().collect::<Vec<_>>()[..] {
        [name] => (name, false),
        [name, "hidden"] => (name, true),
        _ => {
            return Err(Error::usage(format!(
                "`=== {heading}` should be a name, and perhaps `hidden`"
            )));
        }
    };
    let (source, input) = body.split_once("\n--- input\n").unwrap_or((body, ""));
    Ok(Member {
        name: name.into(),
        is_hidden,
        source: whole_lines(source),
        input: whole_lines(input),
    })
}

/// Without the empty lines that part it from the next.
fn whole_lines(text: &str) -> String {
    text.trim_end_matches('\n').lines().map(|line| format!("{line}\n")).collect()
}
