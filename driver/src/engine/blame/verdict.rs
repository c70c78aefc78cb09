//! Which passes were found right, and which was the first wrong one.

use std::fmt;

/// The verdict of [`Compiler::blame`](crate::Compiler::blame). It displays as `dana-driver blame`
/// prints it.
#[derive(Clone, Debug, Default)]
pub struct Blame {
    cleared: Vec<RightPass>,
    wrong: Option<WrongPass>,
    /// What agreement on these inputs does not show, a line for each thing.
    pub(super) remarks: String,
}

#[derive(Clone, Debug)]
struct RightPass {
    name: String,
    /// What was checked.
    checks: &'static str,
}

#[derive(Clone, Debug)]
struct WrongPass {
    name: String,
    reason: String,
}

impl Blame {
    pub(super) fn clear(&mut self, pass: &str, checks: &'static str) {
        self.cleared.push(RightPass { name: pass.into(), checks });
    }

    pub(super) fn with_wrong_pass(self, pass: &str, reason: String) -> Blame {
        Blame { wrong: Some(WrongPass { name: pass.into(), reason }), ..self }
    }

    /// The name of the first wrong pass, or `None` if all agree.
    pub fn wrong_pass(&self) -> Option<&str> {
        self.wrong.as_ref().map(|pass| pass.name.as_str())
    }

    /// What is wrong with that pass.
    pub fn reason(&self) -> Option<&str> {
        self.wrong.as_ref().map(|pass| pass.reason.as_str())
    }
}

impl fmt::Display for Blame {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for RightPass { name, checks } in &self.cleared {
            writeln!(f, "{name:16} {checks}")?;
        }
        if let Some(WrongPass { name, reason }) = &self.wrong {
            writeln!(f, "{name:16} is wrong\n\n{reason}")?;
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
