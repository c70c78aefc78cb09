//! Running a course: an assignment asks for one pass, and a submission is a program that stands in its place.
//!
//! | To | Read |
//! |---|---|
//! | make an assignment | [`create`], which draws on [`pool`], [`handout`] and [`starter`] |
//! | read one | [`assignment`] and its [`settings`] |
//! | judge one output | [`case`], and for an optimiser [`effect`] |
//! | grade | [`submission`], [`marks`], and for many at once [`class`] |
//! | tell someone | [`report`] |
//! | hand it out | [`export`] |
//!
//! Templates and built-in cases are ordinary files in the crate's course/ folder: see [`embedded`].
//!
//! No pass has code of its own here. All that is needed comes from its row in the pipeline table.

pub mod assignment;
mod case;
pub mod class;
pub mod create;
mod effect;
mod embedded;
pub mod export;
mod failure;
pub mod files;
mod handout;
mod journal;
pub mod marks;
mod pool;
pub mod report;
pub mod settings;
pub mod starter;
pub mod submission;
mod toml_file;
pub mod workers;
