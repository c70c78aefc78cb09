//! A test for each rule of Hana that course-notes/reference/languages/hana.md states.

mod check;
mod declarations;
mod expressions;
mod library;
mod limits;
mod statements;
mod syntax;
mod threads;
mod trees;
