//! The heap, as routines and programs see it.
//!
//! Garbage is collected only on entry to a routine that `allocates`, whose arguments count as roots.
//! So a routine may keep addresses in its own variables for as long as it runs.

use super::Library;
use crate::fault::Fault;
use crate::machine::Machine;

const LIMIT: u64 = 1 << 30;

impl<M: Machine> Library<M> {
    /// Gives `size` bytes of zeros, at a multiple of eight. Addresses stored there keep their objects alive.
    pub fn allocate(&mut self, size: u64) -> Result<u64, Fault> {
        if self.heap.end == 0 {
            let start = self.machine.reserve(LIMIT).ok_or(Fault::OutOfMemory)?;
            self.heap = start..start + LIMIT;
        }
        if size >= self.heap.end - self.heap.start {
            return Err(Fault::OutOfMemory);
        }
        let address = self.heap.start;
        self.heap.start += (size + 1).next_multiple_of(8);
        Ok(address)
    }

    /// As [`Self::allocate`], for contents that the collector need not search for addresses.
    pub fn allocate_bytes(&mut self, size: u64) -> Result<u64, Fault> {
        self.allocate(size)
    }
}
