//! Compares two submissions, or one and the reference, on every case.
//!
//! The grader builds and runs them, and each case compares its two answers. The verdict is the
//! worst of those, and the smallest case that has it is the one to look at.

mod table;

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use self::table::Row;
use super::case::{Answer, Case, REFERENCE};
use super::class::progress_bar;
use super::grader::Grader;
use super::report::{distinct_names, one_line};
use super::submission::Submission;
use super::turns::Turns;
use crate::engine::diff::{Comparison, Verdict};
use crate::engine::error::Error;
use crate::host::workers;

/// There are two folders, or one, which then comes second to the reference.
pub fn compare(grader: &Grader, folders: &[PathBuf]) -> Result<Comparison, Error> {
    let bar = progress_bar(folders.len() * grader.cases.len());
    let turns = Turns::new(folders.len() > 1);
    let runs =
        workers::map(folders, None, |folder| answers(grader, folder, &turns, &|| bar.inc(1)));
    bar.finish_and_clear();
    let mut sides = runs.into_iter().collect::<Result<Vec<_>, Error>>()?;
    let mut names = distinct_names(folders);
    if folders.len() == 1 {
        sides.insert(0, workers::map(&grader.cases, None, Case::reference_answer));
        names.insert(0, REFERENCE.into());
    }
    let names = [names[0].as_str(), names[1].as_str()];

    let indices: Vec<usize> = (0..grader.cases.len()).collect();
    let rows = workers::map(&indices, None, |&index| {
        let case = &grader.cases[index];
        let entry = &grader.assignment.entries[index];
        let answers = [&sides[0][index], &sides[1][index]];
        let comparison = case.compare(names, answers)?;
        Ok(Row {
            name: one_line(&entry.name),
            is_hidden: entry.is_hidden,
            case,
            answers,
            comparison,
        })
    });
    let rows = rows.into_iter().collect::<Result<Vec<_>, Error>>()?;

    let example = rows.iter().min_by_key(|row| rank(row)).expect("an assignment has a case");
    let verdict = example.comparison.verdict;
    let mut explanation = table::write(names, &rows);
    if verdict != Verdict::Identical {
        explanation += &format!(
            "\nThe smallest case that is {verdict} is {}{}:\n{}",
            example.name,
            if example.is_hidden { ", which is hidden" } else { "" },
            example.comparison.explanation
        );
    }
    Ok(Comparison { verdict, explanation })
}

/// What the submission makes of each case.
fn answers(
    grader: &Grader,
    folder: &Path,
    turns: &Turns,
    tick: &dyn Fn(),
) -> Result<Vec<Answer>, Error> {
    let mut outputs = Vec::new();
    let marks = grader.run_cases(Submission::open(folder), turns, &mut |_, output| {
        outputs.push(output);
        tick();
    })?;
    let cases = outputs.into_iter().zip(marks.verdicts);
    Ok(cases.map(|(output, outcome)| Answer { output, outcome }).collect())
}

/// The worst verdict comes first, and then the smallest case. One that is rightly rejected comes
/// late, since it has nothing to show.
fn rank(row: &Row) -> impl Ord {
    let verdict = row.comparison.verdict;
    let lacks_output = row.answers.iter().any(|answer| answer.output.is_none());
    (Reverse(verdict), verdict == Verdict::Equivalent && lacks_output, row.case.size())
}
