//! What an allocator knows about a function, besides its lifetimes.

use dana_ir::x86::{Function, Live};

use super::registers::Registers;
use crate::analysis::cfg::Cfg;

#[derive(Clone, Copy)]
pub struct Problem<'a> {
    pub function: &'a Function<Live>,
    pub cfg: &'a Cfg,
    pub registers: &'a Registers,
}
