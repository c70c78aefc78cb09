//! Two rules of grading that only the languages around register allocation have.

use dana_ir::snapshot::Header;
use dana_ir::x86::{self, Allocated, Live, Program};

use super::failure::{Failure, Kind};
use crate::engine::input::Input;
use crate::engine::pipeline::{Pass, Snapshot};

/// An output that does not verify, if its only fault is to call some registers live where they are
/// not.
pub fn coarse_liveness(
    pass: &Pass,
    before: &Snapshot,
    output: &Input,
    header: Header,
) -> Option<Snapshot> {
    let program = (pass.output.read)(output.text()).ok()?;
    x86::verify_coarsely(program.get::<Program<Live>>()?).ok()?;
    Some(Snapshot { header, program, origin: output.clone(), platform: before.platform })
}

/// Any other pass than an allocator keeps to the limit.
pub fn check_limit(before: &Snapshot, after: &Snapshot, limit: u8) -> Result<(), Failure> {
    let Some((before, after)) =
        before.program::<Program<Live>>().zip(after.program::<Program<Allocated>>())
    else {
        return Ok(());
    };
    let failure = |why| Failure::new(Kind::Output, why).seen_as("too many registers");
    x86::check_register_limit(before, after, limit).map_err(failure)
}
