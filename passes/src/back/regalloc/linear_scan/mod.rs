//! The top rung: linear scan with splitting, after Wimmer and Mössenböck.
//!
//! The scan sweeps once along the code, stopping where each interval starts. At every stop, each
//! interval is in one of four sets:
//!
//! ```text
//!                         position
//! handled     ━━━━━━         │                    it is over, or is in memory
//! active          ━━━━━━━━━━━┿━━━━━━              it is live here, and holds its register
//! inactive      ━━━━━        │       ━━━━━━       it is in a hole, so its register can be borrowed
//! current                    ┝━━━━━━━━━━━━━━━
//! unhandled                  │   ━━━━━━━━         it has yet to start
//! ```
//!
//! The current interval gets a free register if there is one (`free`). Otherwise it or some others
//! are spilled (`blocked`). Either way an interval may be split (`split`): its first part is
//! settled, and the rest is unhandled again. The rest always starts later, so the scan ends. Then
//! *resolution* adds the moves that carry each value from one of its intervals to the next.
//!
//! That is the whole algorithm. Four more files only make the code better, and can be read last:
//! `hints` saves `mov`s, `loops` keeps loads and stores out of loops, `stores` saves stores, and
//! `webs` parts a variable's unrelated values.

mod blocked;
mod free;
mod hints;
mod loops;
mod resolve;
mod sets;
mod split;
mod stores;
mod webs;

use self::loops::Loops;
use self::sets::Scan;
use super::common::allocation::{Allocation, Locations};
use super::common::lifetimes::Lifetime;
use super::common::problem::Problem;

pub fn allocate<'a>(lifetimes: &'a [Lifetime], problem: Problem) -> Allocation<'a> {
    let loops = Loops::of(problem);
    let mut scan = Scan::new(webs::webs(lifetimes, problem, &loops), problem, &loops);

    while let Some(current) = scan.next_unhandled() {
        scan.advance_to(scan.intervals[current].start);
        if !scan.try_allocate_free_register(current) {
            scan.allocate_blocked_register(current);
        }
    }

    let intervals = scan.intervals.values().copied();
    let locations = Locations::new(lifetimes, intervals, &problem.function.temps);
    let mut moves = resolve::resolve(lifetimes, &locations, problem, &loops);
    stores::store_where_cheapest(&mut moves, lifetimes, &locations, problem, &loops);
    Allocation { table: locations.table(), locations, moves }
}
