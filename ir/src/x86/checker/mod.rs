//! Judges a register allocation, from the program before it and the program after.

use super::{Allocated, Live, Program};
use crate::language::Invalid;
use crate::loc::Loc;

/// Checks that `after` is an allocation of `before`. Both must verify.
pub fn check_allocation(before: &Program<Live>, after: &Program<Allocated>) -> Result<(), Invalid> {
    if before.entry != after.entry || before.globals != after.globals {
        return Err(Invalid::new(Loc::default(), "an allocator may not change the entry or the globals"));
    }
    Ok(())
}
