//! Cells: where a thread keeps its values.
//!
//! Each register, variable, intermediate result and constant is a *cell* with one place for the
//! whole run, so an operand is just an index.

use std::ops::{Index, IndexMut};

use crate::framework::syntax;
use crate::x86::Real;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell(u32);

/// The first cells are the processor's registers. The bytecode machine uses only `rsp`.
impl Cell {
    pub const STACK_POINTER: Cell = Cell::real(Real::Rsp);
    pub const FLAGS: Cell = Cell(Real::COUNT as u32);
    pub const ZERO: Cell = Cell(Real::COUNT as u32 + 1);
    pub const FIXED: usize = Real::COUNT + 2;

    pub const fn real(real: Real) -> Cell {
        Cell(real as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn as_real(self) -> Option<Real> {
        <Real as syntax::Word>::ALL.get(self.0 as usize).copied()
    }
}

/// A value for every cell.
#[derive(Clone)]
pub struct Cells(Vec<u64>);

impl Cells {
    /// Just those that every program has.
    pub fn fixed() -> Cells {
        Cells(vec![0; Cell::FIXED])
    }

    pub fn add(&mut self, value: u64) -> Cell {
        self.0.push(value);
        Cell(self.0.len() as u32 - 1)
    }

    #[inline]
    pub fn registers(&mut self) -> &mut [u64; Real::COUNT] {
        self.0.first_chunk_mut().expect("the first cells are the registers")
    }
}

impl Index<Cell> for Cells {
    type Output = u64;

    #[inline(always)]
    fn index(&self, cell: Cell) -> &u64 {
        &self.0[cell.0 as usize]
    }
}

impl IndexMut<Cell> for Cells {
    #[inline(always)]
    fn index_mut(&mut self, cell: Cell) -> &mut u64 {
        &mut self.0[cell.0 as usize]
    }
}
