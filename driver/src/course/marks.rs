//! Puts one submission through every case, and turns the verdicts into points.

use serde::{Deserialize, Serialize};

use super::assignment::Assignment;
use super::case::{Case, Demand};
use super::failure::{Failure, Kind};
use super::submission::Submission;
use crate::error::Error;

/// An assignment whose cases are ready.
pub struct Grader {
    pub assignment: Assignment,
    pub(super) cases: Vec<Case>,
}

/// What a submission earned.
#[derive(Clone, Serialize, Deserialize)]
pub struct Marks {
    /// The folder, as it was named.
    pub name: String,
    pub reads_json: bool,
    /// One for each case.
    pub(super) verdicts: Vec<Verdict>,
}

/// For a case that is passed, the cost of running its output as a multiple of the reference's, if it runs.
pub(super) type Verdict = Result<Option<f64>, Failure>;

impl Grader {
    /// `only` names the cases to use; with no names, all are.
    pub fn new(mut assignment: Assignment, only: &[String]) -> Result<Grader, Error> {
        assignment.select(only)?;
        let cases = assignment.prepare()?;
        if only.is_empty() {
            assignment.check_for_work(&cases)?;
        }
        Ok(Grader { assignment, cases })
    }

    /// Builds the submission where it lies, and runs it there. Calls `tick` after each case.
    pub fn mark(&self, name: &str, submission: Result<Submission, Failure>, tick: &dyn Fn()) -> Marks {
        let settings = &self.assignment.settings;
        let reads_json = submission.as_ref().is_ok_and(|it| it.format() == dana_ir::snapshot::Format::Json);
        let built = submission.and_then(|submission| submission.build(settings).map(|()| submission));
        let verdict = |case: &Case| {
            let submission = built.as_ref().map_err(Failure::clone)?;
            let (output, remarks) = submission.run(case.pass(), case.given(submission.format()), settings)?;
            match case.judge(output.as_ref()) {
                Ok(stats) => Ok(case.relative_cost(stats)),
                Err(Failure { kind, message }) => Err(Failure::new(kind, format!("{message}\n{remarks}"))),
            }
        };
        let mut verdicts: Vec<_> = self.cases.iter().map(verdict).inspect(|_| tick()).collect();
        self.withhold_unearned(&mut verdicts);
        Marks { name: name.into(), reads_json, verdicts }
    }

    /// Copying every input would pass some cases, and so would rejecting every program. Neither is work.
    fn withhold_unearned(&self, verdicts: &mut [Verdict]) {
        let (work, rest): (Vec<_>, Vec<_>) =
            self.cases.iter().zip(verdicts).partition(|(case, _)| case.demand == Demand::Work);
        if 2 * work.iter().filter(|(_, verdict)| verdict.is_ok()).count() < work.len() {
            let why = "the answer is right, but takes no work: it counts once half of the cases that do take work pass";
            rest.into_iter()
                .filter(|(_, it)| it.is_ok())
                .for_each(|(_, it)| *it = Err(Failure::new(Kind::Unearned, why)));
        }
    }

    pub(super) fn points_per_case(&self) -> f64 {
        self.assignment.settings.points.correctness / self.cases.len() as f64
    }

    pub(super) fn correctness(&self, marks: &Marks) -> f64 {
        self.points_per_case() * marks.passed() as f64
    }

    /// Each valid case earns its share in full for output as cheap as the reference's, and half for twice the cost.
    pub(super) fn quality(&self, marks: &Marks) -> f64 {
        let valid = self.cases.iter().filter(|case| case.demand != Demand::Rejection).count();
        let earned = marks.costs().fold(0.0, |sum, cost| sum + cost.recip().min(1.0));
        self.assignment.settings.points.quality * earned / valid.max(1) as f64
    }

    /// The index of the failing case that is best to start from: one that students have, and the smallest.
    pub(super) fn smallest_failure<'a>(&self, marks: &'a Marks) -> Option<(usize, &'a Failure)> {
        let failures =
            marks.verdicts.iter().enumerate().filter_map(|(index, it)| Some((index, it.as_ref().err()?)));
        failures.min_by_key(|&(index, failure)| {
            let size = self.cases[index].size();
            (failure.kind == Kind::Unearned, self.assignment.entries[index].is_hidden, size)
        })
    }
}

impl Marks {
    pub fn passed(&self) -> usize {
        self.verdicts.iter().filter(|verdict| verdict.is_ok()).count()
    }

    pub fn is_all_passed(&self) -> bool {
        self.passed() == self.verdicts.len()
    }

    /// The geometric mean over the cases that it passes.
    pub(super) fn mean_cost(&self) -> Option<f64> {
        let count = self.costs().count();
        (count > 0).then(|| (self.costs().map(f64::ln).sum::<f64>() / count as f64).exp())
    }

    fn costs(&self) -> impl Iterator<Item = f64> {
        self.verdicts.iter().flatten().flatten().copied()
    }
}
