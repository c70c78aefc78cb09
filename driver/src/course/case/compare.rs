//! Sets two answers to one case side by side.

use dana_ir::snapshot::Format;

use super::{Case, output};
use crate::course::effect::cost;
use crate::course::failure::{Failure, Kind};
use crate::engine::compiler::read_output;
use crate::engine::diff::{self, Comparison, Side, Verdict};
use crate::engine::error::Error;
use crate::engine::evidence::{Evidence, Sample};
use crate::engine::input::Input;
use crate::engine::panics;

/// What the reference is called beside a submission.
pub const REFERENCE: &str = "the reference";

/// What a submission, or the reference, made of a case.
pub struct Answer {
    /// None if it rejected the program, or gave no answer.
    pub output: Option<Input>,
    /// If it passes, the cost of running its output as a multiple of the reference's.
    pub outcome: Result<Option<f64>, Failure>,
}

impl Case {
    /// The reference is given just what a submission is given, so that a copy of it is identical.
    pub fn reference_answer(&self) -> Answer {
        let after = self.task.reference.advance(self.task.anonymous_input(), self.task.index + 1);
        Answer {
            output: after.ok().map(|after| Input::from_text("", &after.write(Format::Text))),
            outcome: Ok(self.valid().map(|_| 1.0)),
        }
    }

    /// What it costs to run the output, if it passes and the program is valid.
    pub fn cost_of(&self, answer: &Answer) -> Option<f64> {
        let multiple = answer.outcome.as_ref().ok().copied().flatten()?;
        Some(multiple * cost(self.valid()?.model.stats) as f64)
    }

    /// Gives the verdict that `diff` would give on the two outputs.
    pub fn compare(&self, names: [&str; 2], answers: [&Answer; 2]) -> Result<Comparison, Error> {
        let [first, second] = answers;
        let outputs = first.output.as_ref().zip(second.output.as_ref()).map(<[_; 2]>::from);
        let failures = failures(names, answers);
        let is_different = !first.is_valid()
            || !second.is_valid()
            || first.behaves_wrongly() != second.behaves_wrongly();
        if is_different {
            let changes =
                outputs.map(|outputs| self.changes_between(names, outputs)).unwrap_or_default();
            let explanation = failures + &changes;
            return Ok(Comparison { verdict: Verdict::Different, explanation });
        }
        let Some(outputs) = outputs else {
            let explanation = "The program is not valid, and neither lets it through.\n".into();
            return Ok(Comparison { verdict: Verdict::Equivalent, explanation });
        };
        let Comparison { verdict, explanation } = self.compare_valid(names, outputs)?;
        Ok(Comparison { verdict, explanation: failures + &explanation })
    }

    fn compare_valid(&self, names: [&str; 2], outputs: [&Input; 2]) -> Result<Comparison, Error> {
        let [first, second] = outputs
            .map(|output| read_output(self.pass(), self.before(), output, self.task.header()));
        let snapshots = [first?, second?];
        let sides = [0, 1].map(|side| Side {
            name: names[side],
            compiler: &self.task.reference,
            snapshot: &snapshots[side],
        });
        let input = Sample { name: "the case's input".into(), bytes: self.program.input.clone() };
        // An invalid program is never run.
        let step_limit = self.valid().map_or(0, |valid| valid.behaviour.step_allowance());
        diff::compare(sides, &Evidence::given(vec![input], step_limit))
    }

    /// Empty if either output cannot be read. Neither has to verify.
    fn changes_between(&self, names: [&str; 2], outputs: [&Input; 2]) -> String {
        let [Some(first), Some(second)] = outputs.map(|text| output::read(self.pass(), text))
        else {
            return String::new();
        };
        // No output, however strange, may stop the comparison.
        let show = || diff::show_changes(names, &*first, &*second, self.before().platform);
        panics::catch(show).unwrap_or_default()
    }
}

impl Answer {
    pub fn failure(&self) -> Option<&Failure> {
        self.outcome.as_ref().err()
    }

    /// Whether it is an output that verifies, or a rejection that is right.
    fn is_valid(&self) -> bool {
        self.failure().is_none_or(|failure| matches!(failure.kind, Kind::Behaviour | Kind::Effect))
    }

    fn behaves_wrongly(&self) -> bool {
        self.failure().is_some_and(|failure| failure.kind == Kind::Behaviour)
    }
}

/// Why the grader fails each of the two, if it does.
fn failures(names: [&str; 2], answers: [&Answer; 2]) -> String {
    let mut text = String::new();
    for (name, answer) in names.into_iter().zip(answers) {
        if let Some(failure) = answer.failure() {
            text += &format!("{name} fails: {}\n", failure.message);
        }
    }
    text
}
