//! The rules of Core, in all its stages: one walk over the tree, which keeps three tables.
//!
//! `scopes` knows what each name means, `paths` where control can go, and `captures` what each
//! function really needs from those around it.

mod captures;
mod expressions;
mod paths;
mod scopes;
mod statements;

pub use statements::verify;
