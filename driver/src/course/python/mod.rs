//! The package `dana_ir` of the Python starter: types for a pass's two languages, and helpers.
//!
//! A language's grammar gives the [`shapes`] of its JSON, which are written as [`types`]. What x86
//! instructions read and write goes into [`tables`]. The helpers themselves are plain Python files.

mod shapes;
mod tables;
mod types;

use self::shapes::Shapes;
use super::embedded;
use super::files::Files;
use crate::engine::pipeline::Pass;

/// The files of the package that depend on the pass.
pub fn package(pass: &Pass) -> Files {
    let mut files = Files::default();
    for (module, language) in [("before", pass.input), ("after", pass.output)] {
        let title = format!("The JSON of a program {module} `{}`: {}.", pass.name, language.name());
        let shapes = Shapes::of(&(language.grammar)());
        files.add(format!("{module}.pyi"), types::stub(&title, &shapes));
        files.add(format!("{module}.py"), types::module(&title, &shapes));
        if language.name().starts_with("cfg::") {
            files.add("cfg.py", embedded::text("starters/python-flow/cfg.py"));
        }
        if language.name().starts_with("x86::") {
            files.add("x86.py", embedded::text("starters/python-flow/x86.py"));
            files.add("x86_tables.py", tables::x86());
        }
    }
    files
}
