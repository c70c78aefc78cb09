//! What a case demands of a run-time error, besides which one it is.
//!
//! Until `traps` puts them in the code, source lines are only marks, which an output may leave out.
//! But a program that leaves a division by zero to the processor could not name a line even with
//! its marks.

use crate::engine::behaviour::Behaviour;

#[derive(Default)]
pub struct ErrorReport {
    is_by_a_check: bool,
    line: Option<u32>,
}

impl ErrorReport {
    /// As much as the reference's output does.
    pub fn like(model: &Behaviour, has_lines_in_code: bool) -> ErrorReport {
        ErrorReport {
            is_by_a_check: !model.is_signalled && !model.has_run_out_of_room(),
            line: model.error_line().filter(|_| has_lines_in_code),
        }
    }

    pub fn fault_in(&self, behaviour: &Behaviour) -> Option<String> {
        if self.is_by_a_check && behaviour.is_signalled {
            return Some(
                "no check stops it: the processor does, and so the error can name no line".into(),
            );
        }
        let line = self.line.filter(|&line| behaviour.error_line() != Some(line))?;
        let found = behaviour.error_line().map_or("none".into(), |line| line.to_string());
        Some(format!("its run-time error should name line {line}, and names {found}"))
    }
}
