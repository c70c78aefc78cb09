//! A case, taken apart so that many bugs can be tried on it.

use dana_ir::IndexSet;

use super::outline::{Outline, Spot};
use crate::course::case::Case;
use crate::host::workers;

pub struct Subject<'a> {
    pub case: &'a Case,
    /// The reference's output, unless it rejects the program.
    pub output: Option<Outline>,
    /// The hashes of the forms in its input.
    given: IndexSet<u64>,
}

impl<'a> Subject<'a> {
    pub fn of(case: &'a Case) -> Subject<'a> {
        Subject {
            case,
            output: case.model().map(Outline::of),
            given: Outline::of(case.before()).hashes(),
        }
    }

    /// The smallest first, and sources before snapshots.
    pub fn each_of(cases: &'a [Case]) -> Vec<Subject<'a>> {
        let mut cases: Vec<&Case> = cases.iter().collect();
        cases.sort_by_key(|case| (case.program.is_snapshot(), case.size()));
        workers::map(&cases, None, |&case| Subject::of(case))
    }

    /// Where the output has that kind of form: either what the pass has written, or what it has
    /// only copied.
    pub fn spots(&self, site: &str, is_written: bool) -> impl Iterator<Item = &Spot> {
        let spots = self.output.iter().filter_map(move |output| output.sites.get(site)).flatten();
        spots.filter(move |spot| self.given.contains(&spot.hash) != is_written)
    }

    pub fn sites(&self) -> impl Iterator<Item = &String> {
        self.output.iter().flat_map(|output| output.sites.keys())
    }
}
