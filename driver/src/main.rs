//! The `dana-driver` command.

/// The passes make and drop many small nodes, which this allocator does much faster than the
/// system's.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    // An ordinary exit would let the allocator hand its memory back piece by piece, which the
    // system does faster all at once. All output has been flushed.
    signal_hook::low_level::exit(dana_driver::main().into())
}
