//! Finds the first pass that is wrong.
//!
//! Every language after the type checker can be run, so a wrong pass is one whose output does not
//! verify, or does not behave as its input did. Output that is too early to run is taken on by our
//! own passes until it can, so that whatever goes wrong is still the fault of the pass under test.

use std::fmt;

use crate::behaviour::Behaviour;
use crate::compiler::{Compiler, STEP_LIMIT, judge};
use crate::error::{Cause, Error};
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

impl Compiler {
    /// Verifies and runs the program after every pass, with that standard input.
    pub fn blame(&self, input: &[u8]) -> Result<Blame, Error> {
        self.blame_by(Trial { step_limit: self.step_limit, ..Trial::on(input) })
    }

    pub(crate) fn blame_by(&self, trial: Trial) -> Result<Blame, Error> {
        let reference = self.reference()?;
        let expected = reference.expected_behaviour(trial)?;
        let mut blame = Blame::default();
        let mut snapshot = self.start.clone();
        for (index, pass) in self.pipeline.passes.iter().enumerate().skip(self.position(&snapshot)?) {
            match self.try_pass(index, snapshot, &reference, &expected, trial)? {
                Ok(after) => snapshot = after,
                Err(why) => return Ok(Blame { wrong: Some((pass.name.clone(), why)), ..blame }),
            }
            blame.cleared.push((pass.name.clone(), evidence(pass)));
        }
        if trial.native.is_some() && expected.writes_files {
            blame.cleared.push(("(native)".into(), "is not run, since it would change files"));
        } else if let Some(limits) = trial.native.filter(|_| HOST_RUNS_X86) {
            match Behaviour::native(&snapshot, trial.input, limits)?.difference_from(&expected) {
                Some(why) => blame.wrong = Some((snapshot.pass().into(), format!("run natively, {why}"))),
                None => blame.cleared.push(("(native)".into(), "behaves the same")),
            }
        }
        Ok(blame)
    }

    /// What the program does, by the first interpreter that can run it.
    pub(crate) fn expected_behaviour(&self, trial: Trial) -> Result<Behaviour, Error> {
        let expected =
            Behaviour::interpreted(&self.runnable(self.start.clone())?, trial.input, trial.step_limit)?;
        match &expected.status {
            Ok(_) => Ok(expected),
            Err(why) => Err(Error::new(
                Cause::Rejected,
                format!("the program does not run to an end, so there is nothing to compare: {why}"),
            )),
        }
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
        let pass = &self.pipeline.passes[index];
        let attempt = || {
            let after = self.advance(before.clone(), index + 1)?;
            // Other passes have been judged already. For ours, the detour through text is needed only to show an error.
            let proof =
                || pass.proof.as_ref().map_or(Ok(()), |proof| proof(&*before.program, &*after.program));
            if pass.is_reference() && after.verify().and_then(|()| proof()).is_err() {
                judge(pass, &before, &after)?;
            }
            let behaviour = match (pass.output.runs, pass.is_reference()) {
                (true, _) => Behaviour::interpreted(&after, trial.input, expected.step_allowance())?,
                (false, true) => return Ok(Ok(after)),
                (false, false) => {
                    let runnable = reference.runnable(self.known_to(reference, after.clone(), index))?;
                    Behaviour::interpreted(&runnable, trial.input, expected.step_allowance())?
                }
            };
            Ok::<_, Error>(behaviour.difference_from(expected).map_or(Ok(after), Err))
        };
        attempt().or_else(|error| match error.cause() {
            Cause::Rejected => Ok(Err(format!(
                "a valid program was rejected, by this pass or because of what it gave\n{error}"
            ))),
            Cause::WrongPass(_) | Cause::Bug => Ok(Err(error.to_string().replacen("error: ", "", 1))),
            Cause::Usage | Cause::ClosedPipe => Err(error),
        })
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
        match &self.wrong {
            Some((pass, why)) => write!(f, "{pass:16} is wrong\n\n{why}\n\nfirst wrong pass: {pass}"),
            None => write!(f, "all passes agree"),
        }
    }
}
