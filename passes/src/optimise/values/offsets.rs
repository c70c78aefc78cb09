//! An address can add a constant by itself.

use dana_ir::cfg::Address;
use dana_ir::scalar::BinaryOp;

use crate::analysis::definitions::Definitions;

/// Makes `[%q]` into `[%p + 8]`, if `%q` is `%p + 8`.
pub fn with_constant_in_offset(old: Address, definitions: &Definitions) -> Option<Address> {
    let (base, constant) = definitions.with_constant(old.base, BinaryOp::Add)?;
    Address { base, ..old }.moved_by(constant)
}
