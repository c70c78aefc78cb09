//! The heap, as routines and programs see it.
//!
//! Garbage is collected only on entry to a routine that `allocates`, whose arguments count as
//! roots. So a routine may keep addresses in its own variables for as long as it runs.

use core::ops::Range;

use super::Library;
use crate::fault::Fault;
use crate::heap::Heap;
use crate::machine::Machine;

impl<M: Machine> Library<M> {
    /// Gives `size` bytes of zeros, at a multiple of eight. Addresses stored there keep their
    /// objects alive.
    #[inline(always)]
    pub fn allocate(&mut self, size: u64) -> Result<u64, Fault> {
        self.heap.allocate_from_run(size, true).map_or_else(|| self.allocate_anew(size, true), Ok)
    }

    /// As [`Self::allocate`], for contents that the collector need not search for addresses.
    #[inline(always)]
    pub fn allocate_bytes(&mut self, size: u64) -> Result<u64, Fault> {
        self.heap.allocate_from_run(size, false).map_or_else(|| self.allocate_anew(size, false), Ok)
    }

    #[cold]
    #[inline(never)]
    fn allocate_anew(&mut self, size: u64, holds_addresses: bool) -> Result<u64, Fault> {
        let object = self.heap.allocate_anew(size, holds_addresses, &mut self.machine);
        let megabytes = self.heap.limit() >> 20;
        match object {
            Err(fault) if megabytes > 0 => {
                let what = fault.message();
                Err(self
                    .explain(fault, format_args!("{what}: the heap is limited to {megabytes} MB")))
            }
            _ => object,
        }
    }

    /// For assembly code: where [`Self::wants_collection`] finds its answer.
    #[cfg_attr(not(native), allow(dead_code))]
    pub(crate) const IS_DUE_OFFSET: usize = core::mem::offset_of!(Self, heap) + Heap::IS_DUE_OFFSET;

    /// Whether to collect before the next routine that allocates. Whatever runs the program does
    /// that, since it alone knows the roots: it marks every one, and then calls [`Self::collect`].
    pub fn wants_collection(&self) -> bool {
        self.heap.is_due()
    }

    /// Marks values that are not in memory, such as those of registers.
    pub fn mark_values(&mut self, values: &[u64]) {
        self.heap.mark_values(values, &mut self.machine);
    }

    /// Marks the words of a stack, or of globals.
    pub fn mark_memory(&mut self, addresses: Range<u64>) {
        self.heap.mark_memory(addresses, &mut self.machine);
    }

    /// Frees every object that can be reached neither from what was marked nor from the library's
    /// own roots.
    pub fn collect(&mut self) {
        self.heap.mark_values(&self.roots, &mut self.machine);
        self.mark_values(&self.scheduler.roots());
        self.heap.trace(&mut self.machine);
        self.heap.sweep(&mut self.machine);
    }
}
