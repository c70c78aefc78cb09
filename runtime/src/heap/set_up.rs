//! Reserving the heap's memory, when the first object is asked for.

use super::Heap;
use super::classes::SMALLEST;
use super::spans::Pages;
use crate::fault::Fault;
use crate::machine::Machine;

impl Heap {
    /// There is room for twice the limit, because a large object may be asked for while the heap is
    /// full of garbage. Under a limit on address space, it makes do with less.
    #[cold]
    pub(super) fn set_up(&mut self, machine: &mut impl Machine) -> Result<(), Fault> {
        let options = machine.heap_options()?;
        let mut megabytes = options.megabytes;
        while megabytes > 0 {
            let limit = megabytes << 20;
            let size = 2 * limit;
            let most_objects = size / SMALLEST;
            let areas = machine.reserve([size, Pages::table_size(size), 8 * most_objects]);
            if let Some([start, table, mark_stack]) = areas {
                self.pages = Pages::new(start, size, table, machine);
                self.mark_stack = mark_stack..mark_stack;
                self.limit = limit;
                self.is_stressed = options.stress;
                self.plan_next_collection(0);
                return Ok(());
            }
            megabytes = megabytes * 7 / 8;
        }
        Err(Fault::OutOfMemory)
    }
}
