//! The arithmetic of a relocation.

use dana_ir::assembly::Symbol;
use dana_ir::machine::{Address, Relocation, RelocationKind};
use rustc_hash::FxHashMap;

/// In bytes that will lie at `start`, fills each hole whose symbol has an address.
pub fn fill(
    bytes: &mut [u8],
    start: Address,
    holes: &[Relocation],
    addresses: &FxHashMap<Symbol, u32>,
) {
    for &Relocation { kind, offset, symbol, addend } in holes {
        let Some(address) = addresses.get(&symbol) else { continue };
        let target = address.wrapping_add_signed(addend);
        let hole = start.0 + offset;
        let value = match kind {
            RelocationKind::Absolute => target,
            RelocationKind::Relative => target.wrapping_sub(hole),
        };
        bytes[offset as usize..][..4].copy_from_slice(&value.to_le_bytes());
    }
}
