//! The ways in which a program stops early.

/// Why a routine did not return to the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The program asked to end with this status.
    Exit(u8),
    Fault(Fault),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Stop {
        Stop::Fault(fault)
    }
}

macro_rules! faults {
    ($($variant:ident $name:literal $message:literal,)*) => {
        /// A run-time error. Assembly names one by its number, so new ones go at the end.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Fault {
            $(#[doc = $message] $variant,)*
        }

        impl Fault {
            /// Every fault, by number.
            pub const ALL: &[Fault] = &[$(Fault::$variant),*];

            /// How snapshots spell it.
            pub fn name(self) -> &'static str {
                match self { $(Fault::$variant => $name,)* }
            }

            /// What the program's user reads.
            pub fn message(self) -> &'static str {
                match self { $(Fault::$variant => $message,)* }
            }
        }
    };
}

faults! {
    OutOfBounds "out-of-bounds" "array index out of bounds",
    ZeroDivisor "zero-divisor" "division by zero",
    MissingReturn "missing-return" "function reached its end without returning a value",
    StackExhausted "stack-exhausted" "stack exhausted: the recursion is too deep",
    InvalidAccess "invalid-access" "invalid memory access",
    NoNumber "no-number" "expected a number in the input",
    NumberOutOfRange "number-out-of-range" "the number in the input is out of range",
    UnterminatedString "unterminated-string"
        "array index out of bounds: the string has no final '\\0'",
    StringTooLong "string-too-long"
        "array index out of bounds: the string does not fit in the array",
    Overflow "overflow" "integer overflow",
    NullReference "null-reference" "use of null",

    // The heap and threads.
    OutOfMemory "out-of-memory" "out of memory",
    BadHeapOption "bad-heap-option"
        "DANA_HEAP_MB must be a number from 1 to 2047, and DANA_GC_STRESS 0 or 1",
    TooManyThreads "too-many-threads" "too many threads are running at once",
    Deadlock "deadlock" "deadlock: every thread is waiting for another",

    // Lists and characters.
    BadHandle "bad-handle" "no list has this handle",
    NegativeLength "negative-length" "the length is negative",
    NoCharacter "no-character" "no character has this code",

    // Conversions, patterns and streams.
    NoInteger "no-integer" "this real number does not fit in an integer",
    BadPattern "bad-pattern" "in a format, each % must be followed by s or by %",
    PatternCount "pattern-count" "the format does not have one %s for each argument",
    ClosedStream "closed-stream" "the stream is closed",
    NotReadable "not-readable" "the stream is not open for reading",
    NotWritable "not-writable" "the stream is not open for writing",
    WriteFailed "write-failed" "the file cannot be written",

    // Dynamic values. The routines that find these say more.
    WrongType "wrong-type" "a value has the wrong type",
    ArgumentCount "argument-count" "a call has the wrong number of arguments",
    NoElement "no-element" "there is no such element",
}
