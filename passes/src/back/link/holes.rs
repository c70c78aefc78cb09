//! The arithmetic of a relocation.

use dana_ir::assembly::Symbol;
use dana_ir::machine::{Address, Relocation, RelocationKind};

/// In bytes that will lie at `start`, fills each hole whose symbol has an address.
pub fn fill(
    bytes: &mut [u8],
    start: Address,
    holes: &[Relocation],
    address_of: impl Fn(Symbol) -> Option<u32>,
) {
    for &Relocation { kind, offset, symbol, addend } in holes {
        let Some(address) = address_of(symbol) else { continue };
        let value = match kind {
            RelocationKind::Absolute => address.wrapping_add_signed(addend),
            RelocationKind::Relative => {
                address.wrapping_add_signed(addend).wrapping_sub(start.0 + offset)
            }
        };
        bytes[offset as usize..][..4].copy_from_slice(&value.to_le_bytes());
    }
}
