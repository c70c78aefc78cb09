//! Grades a pass whose output language is its input language, where a mere copy would be right.
//!
//! Such a pass must get at least half as far as the reference does, by any one of three measures: how much
//! cheaper the program runs, how many forms are gone, or how close its text has come to the reference's.
//! No single measure suits every optimiser: inlining adds forms, and reordering blocks saves no steps.

use dana_ir::run::Stats;

use super::failure::{Failure, Kind};
use crate::diff::{Census, census, distance};
use crate::pipeline::Snapshot;

/// A program, and what running it took.
type Measured<'a> = (&'a Snapshot, Stats);

pub struct Effect {
    /// For the input, and for the reference's output.
    costs: [u64; 2],
    forms: [Census; 2],
    /// The lines in which they differ.
    distance: usize,
}

/// Executed instructions, with one more for each access to memory: that is what a spill costs.
pub fn cost(stats: Stats) -> u64 {
    (stats.instructions + stats.loads + stats.stores).max(1)
}

impl Effect {
    /// What the reference achieves, unless it changes nothing but names.
    pub fn of(before: Measured, after: Measured) -> Option<Effect> {
        let distance = distance(&*before.0.program, &*after.0.program);
        let (costs, forms) =
            ([before, after].map(|it| cost(it.1)), [before, after].map(|it| census(&*it.0.program)));
        (distance > 0).then_some(Effect { costs, forms, distance })
    }

    pub fn check(&self, (output, stats): Measured, model: &Snapshot) -> Result<(), Failure> {
        let ([before, after], own) = (&self.forms, census(&*output.program));
        let removals = before.forms.iter().filter(|&(form, &count)| after.count_of(form) < count);
        let (mut forms, mut removed, mut wanted) = (Vec::new(), 0, 0);
        for (form, &count) in removals {
            forms.push(format!("`{form}`"));
            wanted += count - after.count_of(form);
            removed += count.saturating_sub(own.count_of(form).max(after.count_of(form)));
        }
        let saved = |cost: u64| self.costs[0].saturating_sub(cost);
        let closed = self.distance.saturating_sub(distance(&*output.program, &*model.program));
        let measures = [
            ("steps and memory accesses saved".to_owned(), saved(cost(stats)), saved(self.costs[1])),
            (format!("forms removed, among {}", forms.join(", ")), removed, wanted),
            ("lines changed as the reference changes them".to_owned(), closed as u64, self.distance as u64),
        ];
        let measures = measures.iter().filter(|&&(_, _, wanted)| wanted > 0);
        if measures.clone().any(|&(_, got, wanted)| 2 * got >= wanted) {
            return Ok(());
        }
        let rows: String =
            measures.map(|(what, got, wanted)| format!("\n  {got} of {wanted} {what}")).collect();
        let why =
            "the output is right, but must get half as far as the reference's, by one of these measures:";
        Err(Failure::new(Kind::Effect, format!("{why}{rows}")))
    }
}
