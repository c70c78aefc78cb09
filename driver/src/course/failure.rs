//! Why a submission did not pass a case.

use serde::{Deserialize, Serialize};

use crate::render::printable;

/// A message longer than this helps nobody, and would bloat a whole class's report.
const LONGEST: usize = 6000;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Failure {
    pub kind: Kind,
    /// Free of control characters, whatever the submission wrote.
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Submission,
    Build,
    Command,
    Limit,
    Output,
    Behaviour,
    Effect,
    Rejected,
    Accepted,
    Unearned,
}

impl Failure {
    pub fn new(kind: Kind, message: impl ToString) -> Failure {
        let message = printable(message.to_string().trim_end());
        let mut message = message.strip_prefix("error: ").unwrap_or(&message).to_owned();
        if message.len() > LONGEST {
            let end = message.ceil_char_boundary(message.len() - LONGEST / 2);
            message.replace_range(message.floor_char_boundary(LONGEST / 2)..end, "\n…\n");
        }
        Failure { kind, message }
    }
}

impl Kind {
    pub fn summary(self) -> &'static str {
        match self {
            Kind::Submission => "not a submission",
            Kind::Build => "does not build",
            Kind::Command => "the command fails",
            Kind::Limit => "goes over a limit",
            Kind::Output => "the output does not verify",
            Kind::Behaviour => "the output behaves wrongly",
            Kind::Effect => "does too little",
            Kind::Rejected => "rejects a valid program",
            Kind::Accepted => "accepts an invalid program",
            Kind::Unearned => "does not count yet",
        }
    }
}
