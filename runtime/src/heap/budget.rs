//! Deciding when to collect: once a budget of bytes has been handed out.

use super::Heap;

/// The least that is handed out between two collections. It is small enough to stay in a cache.
const SMALLEST_BUDGET: u64 = 1 << 20;

impl Heap {
    pub(super) fn spend(&mut self, size: u64) {
        self.budget = self.budget.saturating_sub(size);
        self.is_due = self.budget == 0;
    }

    /// Allows twice as much allocation as this collection had to scan, so that the cost of
    /// collecting stays in proportion to the program's own work. Close to the limit, collections
    /// come sooner.
    pub(super) fn plan_next_collection(&mut self, live: u64) {
        let work = live + core::mem::take(&mut self.roots_scanned);
        let affordable = self.limit.saturating_sub(self.occupied).max(self.limit / 16);
        self.budget =
            if self.is_stressed { 0 } else { (2 * work).max(SMALLEST_BUDGET).min(affordable) };
        self.is_due = self.is_stressed;
    }
}
