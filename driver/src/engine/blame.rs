//! Finds the first pass that is wrong.
//!
//! Every language after the type checker can be run, so a wrong pass is one whose output does not
//! verify, or does not behave as its input did. Output that is too early to run is taken on by our
//! own passes until it can, so that whatever goes wrong is still the fault of the pass under test.
//!
//! An invalid program cannot be run. There a pass is right if it rejects the program where ours does.

use std::fmt;

use crate::behaviour::Behaviour;
use crate::compiler::{Compiler, Rejection, STEP_LIMIT, judge};
use crate::error::{Cause, Error};
use crate::evidence::Evidence;
use crate::native::HOST_RUNS_X86;
use crate::outside::process::Limits;
use crate::pipeline::{Pass, Snapshot};

/// The verdict of [`Compiler::blame`]. It displays as `dana-driver blame` prints it.
#[derive(Clone, Debug, Default)]
pub struct Blame {
    /// The passes that were found right, each with what was checked.
    cleared: Vec<(String, &'static str)>,
    /// The first wrong pass, and what is wrong with it.
    wrong: Option<(String, String)>,
    /// What agreement on these inputs does not show, a line for each thing.
    remarks: String,
}

/// How a program is put to the test.
#[derive(Clone, Copy)]
pub struct Trial<'a> {
    pub input: &'a [u8],
    /// For the program as it was given. Later versions of it get an allowance in proportion.
    pub step_limit: u64,
    /// Whether to run the executable as well, under these limits.
    pub native: Option<Limits>,
}

impl<'a> Trial<'a> {
    pub fn on(input: &'a [u8]) -> Self {
        Trial { input, step_limit: STEP_LIMIT, native: None }
    }
}

/// An input, and what every version of the program must do on it.
struct Expectation<'a> {
    input: &'a [u8],
    behaviour: &'a Behaviour,
    /// What to call the input, unless the user knows which it is.
    name: Option<&'a str>,
}

impl Compiler {
    /// Verifies and runs the program after every pass, with that standard input.
    pub fn blame(&self, input: &[u8]) -> Result<Blame, Error> {
        self.blame_by(Trial { step_limit: self.step_limit, ..Trial::on(input) })
    }

    pub(crate) fn blame_by(&self, trial: Trial) -> Result<Blame, Error> {
        let reference = self.reference()?;
        let behaviour = &reference.expected_behaviour(trial)?;
        self.try_all(
            &reference,
            &[Expectation { input: trial.input, behaviour, name: None }],
            trial.native,
        )
    }

    /// Does so on the given inputs and on made-up ones, and also judges passes on an invalid program.
    pub(crate) fn blame_on(
        &self,
        evidence: &Evidence,
        native: Option<Limits>,
    ) -> Result<Blame, Error> {
        let reference = self.reference()?;
        let survey = match reference.runnable_or_rejected(self.start.clone())? {
            Ok(program) => evidence.survey(&program)?,
            Err(rejection) => return self.blame_invalid(&reference, rejection),
        };
        let mut expectations = Vec::new();
        for run in &survey.given {
            require_end(&run.behaviour)
                .map_err(|error| error.with_appendix(survey.remarks_on_input()))?;
            expectations.push(Expectation {
                input: &run.sample.bytes,
                behaviour: &run.behaviour,
                name: None,
            });
        }
        expectations.extend(survey.made_up.iter().map(|run| Expectation {
            input: &run.sample.bytes,
            behaviour: &run.behaviour,
            name: Some(&run.sample.name),
        }));
        let blame = self.try_all(&reference, &expectations, native)?;
        let remarks =
            if blame.wrong.is_some() { survey.remarks_on_input() } else { survey.remarks() };
        Ok(Blame { remarks, ..blame })
    }

    /// The executable is run only on the first input: unlike an interpreter, it has real files and a real clock.
    fn try_all(
        &self,
        reference: &Compiler,
        expectations: &[Expectation],
        native: Option<Limits>,
    ) -> Result<Blame, Error> {
        let mut blame = Blame::default();
        let mut snapshot = self.start.clone();
        for (index, pass) in self.pipeline.passes.iter().enumerate().skip(self.position(&snapshot)?)
        {
            match self.try_pass_on(index, snapshot, reference, expectations)? {
                Ok(after) => snapshot = after,
                Err(why) => return Ok(Blame { wrong: Some((pass.name.clone(), why)), ..blame }),
            }
            blame.cleared.push((pass.name.clone(), evidence(pass)));
        }
        let Expectation { input, behaviour: expected, .. } = expectations[0];
        if native.is_some() && expected.writes_files {
            blame.cleared.push(("(native)".into(), "is not run, since it would change files"));
        } else if let Some(limits) = native.filter(|_| HOST_RUNS_X86) {
            match Behaviour::native(&snapshot, input, limits)?.difference_from(expected) {
                Some(why) => {
                    blame.wrong = Some((snapshot.pass().into(), format!("run natively, {why}")))
                }
                None => blame.cleared.push(("(native)".into(), "behaves the same")),
            }
        }
        Ok(blame)
    }

    /// What the program does, by the first interpreter that can run it.
    pub(crate) fn expected_behaviour(&self, trial: Trial) -> Result<Behaviour, Error> {
        let expected = Behaviour::interpreted(
            &self.runnable(self.start.clone())?,
            trial.input,
            trial.step_limit,
        )?;
        require_end(&expected)?;
        Ok(expected)
    }

    /// Runs the pass with that index, and gives its output if that is right, or else what is wrong.
    pub(crate) fn try_pass(
        &self,
        index: usize,
        before: Snapshot,
        reference: &Compiler,
        expected: &Behaviour,
        trial: Trial,
    ) -> Result<Result<Snapshot, String>, Error> {
        let expectation = Expectation { input: trial.input, behaviour: expected, name: None };
        self.try_pass_on(index, before, reference, &[expectation])
    }

    fn try_pass_on(
        &self,
        index: usize,
        before: Snapshot,
        reference: &Compiler,
        expectations: &[Expectation],
    ) -> Result<Result<Snapshot, String>, Error> {
        let pass = &self.pipeline.passes[index];
        let attempt = || {
            let after = self.advance(before.clone(), index + 1)?;
            // Other passes have been judged already. For ours, the detour through text is needed only to show an error.
            let proof = || {
                pass.proof.as_ref().map_or(Ok(()), |proof| proof(&*before.program, &*after.program))
            };
            if pass.is_reference() && after.verify().and_then(|()| proof()).is_err() {
                judge(pass, &before, &after)?;
            }
            let difference = match (pass.output.runs, pass.is_reference()) {
                (true, _) => first_unmet(&after, expectations)?,
                (false, true) => None,
                (false, false) => {
                    let runnable =
                        reference.runnable(self.known_to(reference, after.clone(), index))?;
                    first_unmet(&runnable, expectations)?
                }
            };
            Ok::<_, Error>(difference.map_or(Ok(after), Err))
        };
        attempt().or_else(|error| match error.cause() {
            Cause::Rejected => Ok(Err(format!(
                "a valid program was rejected, by this pass or because of what it gave\n{error}"
            ))),
            _ => fault_of_pass(error).map(Err),
        })
    }

    /// Takes an invalid program as far as the pass that must reject it. If only our own passes lie on
    /// that way, there is nothing to judge, and the program's errors are all that there is to say.
    fn blame_invalid(&self, reference: &Compiler, rejection: Rejection) -> Result<Blame, Error> {
        let way = self.position(&self.start)?..self.pipeline.count_through(&rejection.pass)?;
        if self.pipeline.passes[way.clone()].iter().all(Pass::is_reference) {
            return Err(reference.runnable(self.start.clone()).err().unwrap_or(rejection.error));
        }
        let Rejection { pass: judge, error: errors } = &rejection;
        let mut blame = Blame::default();
        let mut snapshot = self.start.clone();
        for index in way {
            let pass = &self.pipeline.passes[index];
            let must_reject = pass.name == *judge;
            let why = match self.advance(snapshot, index + 1) {
                Err(error) if error.is_rejection() && must_reject => {
                    blame.cleared.push((pass.name.clone(), "rejects the program, as it must"));
                    break;
                }
                Err(error) if error.is_rejection() => {
                    format!(
                        "this pass rejects the program, whose errors are for `{judge}` to find\n{error}"
                    )
                }
                Err(error) if must_reject => {
                    format!(
                        "the program is not valid, and this pass does not reject it\n{}",
                        fault_of_pass(error)?
                    )
                }
                Err(error) => fault_of_pass(error)?,
                Ok(_) if must_reject => "the program is not valid, and this pass accepts it".into(),
                Ok(after) => {
                    match reference.runnable_or_rejected(self.known_to(
                        reference,
                        after.clone(),
                        index,
                    ))? {
                        Err(later) if later.is_like(&rejection) => {
                            blame.cleared.push((
                                pass.name.clone(),
                                "verifies, and keeps the program's errors",
                            ));
                            snapshot = after;
                            continue;
                        }
                        Err(later) => {
                            format!(
                                "what this pass gave has other errors than the program\n{}",
                                later.error
                            )
                        }
                        Ok(_) => "the program is not valid, and what this pass gave is".into(),
                    }
                }
            };
            blame.wrong =
                Some((pass.name.clone(), format!("{why}\n\nour own `{judge}` says:\n{errors}")));
            return Ok(blame);
        }
        blame.remarks =
            format!("The program is not valid, so no pass after `{judge}` was tried.\n{errors}\n");
        Ok(blame)
    }

    /// Relabels the output of an added pass as that of the latest pass before it that the reference has too.
    fn known_to(&self, reference: &Compiler, mut snapshot: Snapshot, index: usize) -> Snapshot {
        let mut names = (0..=index + 1).rev().map(|count| self.pipeline.after(count).0);
        if let Some(name) = names.find(|name| reference.pipeline.count_through(name).is_ok()) {
            snapshot.header.after = name.into();
        }
        snapshot
    }
}

fn require_end(behaviour: &Behaviour) -> Result<(), Error> {
    let Err(why) = &behaviour.status else { return Ok(()) };
    let summary =
        format!("the program does not run to an end, so there is nothing to compare: {why}");
    Err(Error::new(Cause::Rejected, summary))
}

/// How the program differs from the first expectation that it does not meet.
fn first_unmet(program: &Snapshot, expectations: &[Expectation]) -> Result<Option<String>, Error> {
    for Expectation { input, behaviour: expected, name } in expectations {
        let behaviour = Behaviour::interpreted(program, input, expected.step_allowance())?;
        if let Some(why) = behaviour.difference_from(expected) {
            return Ok(Some(name.map_or(String::new(), |name| format!("on {name},\n")) + &why));
        }
    }
    Ok(None)
}

/// The error as a reason to blame a pass, unless it is no fault of the pass.
fn fault_of_pass(error: Error) -> Result<String, Error> {
    match error.cause() {
        Cause::WrongPass(_) | Cause::Bug | Cause::Rejected => {
            Ok(error.to_string().replacen("error: ", "", 1))
        }
        Cause::Usage | Cause::ClosedPipe => Err(error),
    }
}

fn evidence(pass: &Pass) -> &'static str {
    match (pass.proof.is_some(), pass.output.runs || !pass.is_reference()) {
        (true, _) => "verifies, is proved right, and behaves the same",
        (false, true) => "verifies and behaves the same",
        (false, false) => "verifies",
    }
}

impl Blame {
    /// The name of the first wrong pass, or `None` if all agree.
    pub fn wrong_pass(&self) -> Option<&str> {
        self.wrong.as_ref().map(|(pass, _)| pass.as_str())
    }

    /// What is wrong with that pass.
    pub fn reason(&self) -> Option<&str> {
        self.wrong.as_ref().map(|(_, why)| why.as_str())
    }
}

impl fmt::Display for Blame {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.cleared.iter().try_for_each(|(pass, evidence)| writeln!(f, "{pass:16} {evidence}"))?;
        if let Some((pass, why)) = &self.wrong {
            writeln!(f, "{pass:16} is wrong\n\n{why}")?;
        }
        if !self.remarks.is_empty() {
            writeln!(f, "\n{}", self.remarks)?;
        } else if self.wrong.is_some() {
            writeln!(f)?;
        }
        match self.wrong_pass() {
            Some(pass) => write!(f, "first wrong pass: {pass}"),
            None => write!(f, "all passes agree"),
        }
    }
}
