//! A submission's output as a person wants to see it: as text, and against the expected one.
//!
//! Neither has any part in the marks, so both make the best of an output that does not verify.

use dana_ir::snapshot::Format;

use crate::engine::diff;
use crate::engine::input::Input;
use crate::engine::panics;
use crate::engine::pipeline::{Pass, Program, Snapshot};
use crate::engine::render::printable;

/// An output that is so many times as long as the expected JSON has little in common with it, and
/// would take long to compare.
const LONGEST: usize = 20;

/// A diff has few lines, but a submission may make each as long as it likes.
const LONGEST_LINE: usize = 300;

/// The output as a program, if it has the grammar of one.
pub fn read(pass: &Pass, output: &Input) -> Option<Program> {
    let mut languages = vec![pass.output];
    // An unfinished pass leaves forms behind that only its input language has.
    if pass.input.rust_type.split('<').next() == pass.output.rust_type.split('<').next() {
        languages.push(pass.input);
    }
    let read = || languages.iter().find_map(|language| (language.read)(output.text()).ok());
    panics::catch(read).ok().flatten()
}

/// The lines that differ after renaming, if any do.
pub fn changes(pass: &Pass, expected: &Snapshot, output: &Input) -> Option<String> {
    if output.text().len() > LONGEST * expected.write(Format::Json).len() {
        return None;
    }
    let found = read(pass, output)?;
    let names = ["one right answer", "this output"];
    let show = || diff::show_changes(names, &*expected.program, &*found, expected.platform);
    let coloured = panics::catch(show).ok()?;
    let plain = anstream::adapter::strip_str(coloured.trim()).to_string();
    if plain.is_empty() {
        None
    } else {
        Some(printable(&plain).lines().map(shortened).collect::<Vec<_>>().join("\n"))
    }
}

fn shortened(line: &str) -> String {
    match line.char_indices().nth(LONGEST_LINE) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line.into(),
    }
}
