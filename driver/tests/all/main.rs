//! Tests of the whole compiler, through its library and its command line. One binary links faster than many.

mod command_line;
mod dana_rules;
mod diagnostics;
mod examples;
mod file_forms;
mod hana;
mod hand_written;
mod heap;
mod notes;
mod outside;
mod properties;
mod seeded;
mod snapshots;
mod support;
