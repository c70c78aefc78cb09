//! Tries one pass: its output must verify, pass the pass's proof, and behave as the program does.

use crate::engine::behaviour::Behaviour;
use crate::engine::compiler::{Compiler, check_output};
use crate::engine::error::{Cause, Error};
use crate::engine::pipeline::Snapshot;

/// An input, and what every version of the program must do on it.
pub struct Expectation<'a> {
    pub input: &'a [u8],
    pub behaviour: &'a Behaviour,
    /// What to call the input, unless the user knows which it is.
    pub name: Option<&'a str>,
}

impl Compiler {
    /// Runs the pass with that index, and gives its output if that meets every expectation, or else
    /// what is wrong.
    pub(super) fn try_pass_on(
        &self,
        index: usize,
        before: Snapshot,
        reference: &Compiler,
        expectations: &[Expectation],
    ) -> Result<Result<Snapshot, String>, Error> {
        let pass = &self.pipeline.passes[index];
        let attempt = || {
            let after = self.advance(before.clone(), index + 1)?;
            // Other passes have been checked already. For ours, the detour through text is needed
            // only to show an error.
            let proof = || {
                pass.proof.as_ref().map_or(Ok(()), |proof| proof(&*before.program, &*after.program))
            };
            if pass.is_reference() && after.verify().and_then(|()| proof()).is_err() {
                check_output(pass, &before, &after)?;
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

    /// Relabels the output of an added pass as that of the latest pass before it that the reference
    /// has too.
    pub(super) fn known_to(
        &self,
        reference: &Compiler,
        mut snapshot: Snapshot,
        index: usize,
    ) -> Snapshot {
        let mut names = (0..=index + 1).rev().map(|count| self.pipeline.name_after(count));
        if let Some(name) = names.find(|name| reference.pipeline.count_through(name).is_ok()) {
            snapshot.header.after = name.into();
        }
        snapshot
    }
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
pub fn fault_of_pass(error: Error) -> Result<String, Error> {
    match error.cause() {
        Cause::WrongPass(_) | Cause::Bug | Cause::Rejected => {
            Ok(error.to_string().replacen("error: ", "", 1))
        }
        Cause::Usage | Cause::ClosedPipe => Err(error),
    }
}
