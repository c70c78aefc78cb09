//! The sizes past which a program is refused. They lie well above what real programs need.

/// Bytes in a source file.
pub const SOURCE_SIZE: usize = 32 << 20;

/// Bytes in a snapshot.
pub const SNAPSHOT_SIZE: usize = 1 << 30;

/// Blocks, functions, brackets and prefix operators inside one another, in a source file.
pub const NESTING: usize = 1_000;

/// The depth of an expression's tree, which grows by one with each operator of `a + b + c + …`.
pub const EXPRESSION_DEPTH: usize = 25_000;

/// Forms inside one another, in a snapshot. One operator of the source may become several forms.
pub const SNAPSHOT_DEPTH: usize = 8 * EXPRESSION_DEPTH;

/// Bytes in one array.
pub const ARRAY_SIZE: u64 = 512 << 20;

/// Bytes in all the variables of one function.
pub const FRAME_SIZE: u64 = 768 << 20;

/// Bytes of stack that a thread needs to take the deepest program through any pass.
pub const COMPILER_STACK: usize = 1 << 30;

/// Bytes in a stack frame: room for [`FRAME_SIZE`] and for what the passes add to it.
pub const STACK_FRAME_SIZE: u64 = 896 << 20;

/// Bytes of arguments that one call passes on the stack.
pub const STACK_ARGUMENTS_SIZE: u64 = 64 << 20;

/// Bytes in all of a program's globals.
pub const GLOBALS_SIZE: u64 = 1 << 30;

/// More calls than the stack can hold at once, since each takes at least 16 bytes.
pub const CALL_DEPTH: u64 = dana_runtime::STACK_SIZE / 16;
