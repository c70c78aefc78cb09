//! Tests of the whole compiler, through its library and its command line. One binary links faster than many.

mod assignments;
mod command_line;
mod d;
mod dana_rules;
mod deeplingo_rules;
mod diagnostics;
mod diff;
mod donsus_numbers;
mod donsus_rules;
mod encoding;
mod examples;
mod file_forms;
mod grading;
mod hana;
mod hand_written;
mod heap;
mod linking;
mod notes;
mod optimisers;
mod outside;
mod properties;
mod reports;
mod rules;
mod seeded;
mod snapshots;
mod support;
