//! Every kind of error and warning. A code keeps its number and its meaning for good.
//!
//! The hundreds group them: 1 characters and tokens, 2 syntax, 3 names, 4 types, 5 limits.

use dana_ir::diagnostic::Code;

/// The comment on each code is its explanation, as `dana-driver explain` prints it.
macro_rules! codes {
    ($($(#[doc = $line:literal])* $constant:ident = $name:literal;)*) => {
        $(pub static $constant: Code = Code { name: $name, explanation: concat!($($line, "\n"),*) };)*

        /// Every code that a front end can report.
        pub static ALL: &[&Code] = &[$(&$constant),*];
    };
}

codes! {
    /// A character that is not part of the language
    ///
    /// Outside strings and comments, a program is made of names, numbers and the language's own
    /// symbols. Remove the character, or put it in a string or a comment.
    STRAY_CHARACTER = "E0101";

    /// A character that only looks like the right one
    ///
    /// Word processors and PDF files turn quotes, minus signs and spaces into typographic ones, and
    /// a Greek or Cyrillic keyboard has letters that look Latin. Type the plain character instead.
    LOOKALIKE = "E0102";

    /// A comment or a string that never ends
    ///
    /// A string ends on the line where it starts; write `\n` for a line break inside it. Where
    /// comments nest, as Dana's do, each `(*` needs its own `*)`.
    UNCLOSED = "E0103";

    /// An escape sequence that the language does not have
    ///
    /// A backslash starts an escape sequence, such as `\n`. For a backslash itself, write `\\`.
    BAD_ESCAPE = "E0104";

    /// A character constant that is not one character
    ///
    /// Single quotes hold exactly one character or escape sequence. For text, use double quotes.
    /// In Dana the character must be ASCII, because a `byte` cannot hold a longer UTF-8 sequence.
    BAD_CHARACTER = "E0105";

    /// A number too large for its type
    ///
    /// Dana's largest constant is 2147483647. The smallest `int` is written `-2147483647 - 1`.
    /// DeepLingo has the same range, and also allows `-2147483648`.
    NUMBER_TOO_LARGE = "E0106";

    /// Text in an unknown encoding
    ///
    /// The file is not UTF-8, and nothing in it says which code page it uses. In a comment that does
    /// no harm, but in a string we would have to guess. Save the file as UTF-8.
    UNKNOWN_ENCODING = "E0107";

    /// A control character between quotes
    ///
    /// A tab or another invisible character in a Hana string is easy to miss, and editors change
    /// them. Write `\t`, `\n`, or the character's code in hexadecimal: `\1B;`.
    CONTROL_CHARACTER = "E0145";

    /// A comment from another language
    ///
    /// In D a comment starts with `//` and runs to the end of its line. There is no other kind.
    FOREIGN_COMMENT = "E0170";

    /// Something that the grammar does not allow here
    ///
    /// The message says what could have come next. The mistake is at that place or just before it.
    UNEXPECTED = "E0201";

    /// A block that its indentation ends too soon
    ///
    /// Without `begin`, a block ends at the first line that does not start to the right of the
    /// block's leader: its `def`, `if`, `elif`, `else` or `loop`. Indent the line further.
    ///
    ///     if x > 0:
    ///         y := x +
    ///           1
    OFF_SIDE = "E0202";

    /// A block with no statement
    ///
    /// Every block needs at least one statement. In Dana, `skip` is the one that does nothing.
    EMPTY_BLOCK = "E0203";

    /// One half of a pair
    ///
    /// Each `begin` needs an `end`, each bracket its partner, and an `elif` or `else` must come
    /// straight after the block of an `if` or `elif`.
    UNMATCHED = "E0204";

    /// An operator from another language
    ///
    /// Dana assigns with `:=`, compares with `=` and `<>`, and joins conditions with `and` and `or`.
    /// DeepLingo and Donsus assign with `=` and compare with `==`. The message says what to write.
    FOREIGN_OPERATOR = "E0205";

    /// A call written in the wrong form
    ///
    /// A procedure is called with a colon, and a function with parentheses:
    ///
    ///     writeInteger: gcd(a, b)
    CALL_FORM = "E0206";

    /// A missing colon
    ///
    /// A colon follows the condition of `if` and `elif`, and the words `else`, `loop` and `return`.
    MISSING_COLON = "E0207";

    /// A statement from another language
    ///
    /// The message says what to write instead. Dana, say, has only a loop that repeats until a `break`:
    ///
    ///     loop:
    ///         if not (i < n): break
    ///         i := i + 1
    FOREIGN_STATEMENT = "E0208";

    /// A definition among the statements
    ///
    /// Variables and inner units are defined between a unit's header and its first statement.
    /// In DeepLingo, `var` comes before a function's first statement, and functions do not nest.
    MISPLACED_DEFINITION = "E0209";

    /// Comparisons in a chain
    ///
    /// `a < b < c` does not test that `b` lies between the others. Compare twice: `a < b and b < c`.
    CHAINED_COMPARISON = "E0210";

    /// A missing semicolon
    ///
    /// In this language a statement ends with `;`, even at the end of a line or just before a `}`.
    MISSING_SEMICOLON = "E0220";

    /// A form that C or Java has, and Hana does not
    ///
    /// Hana looks like C, but has no `+=`, casts, pointers, prototypes, `switch`, `do`, `/* */`, empty
    /// statement or bare block, and a declaration declares one name. The message says what to write.
    FORM_FROM_C = "E0245";

    /// An expression that must be taken in two steps
    ///
    /// Hana allows one prefix operator at a time, so `!!b` is written `!(!b)`. And `[` and `.` can
    /// follow only a variable, a call, or a part of one: not a literal, a `new` or a parenthesis.
    NEEDS_GROUPING = "E0246";

    /// Something that is not a reference, where one is needed
    ///
    /// In D, only a variable, an element or a call may be followed by `is`, an index, arguments or a
    /// dot. Put any other value in a variable first. A sign or `not` takes just the reference after
    /// it, so to negate a test, write `not (x is int)`.
    NOT_A_REFERENCE = "E0270";

    /// A name that is not defined
    ///
    /// A name can be used only where its definition is visible. Capital and small letters differ.
    UNDEFINED = "E0301";

    /// A name used before its definition
    ///
    /// A name is visible from its definition onward. Move the definition up. Two Dana units that
    /// call each other need a `decl` for the one that comes second:
    ///
    ///     decl odd is byte: n as int
    USED_TOO_EARLY = "E0302";

    /// A name defined twice
    ///
    /// Within one scope each name has one meaning. A unit's parameters and locals share a scope.
    DUPLICATE = "E0303";

    /// A name of the wrong kind
    ///
    /// The name is defined, but as something else than this place needs: a variable is being called,
    /// say, or a function is used without the parentheses that call it.
    WRONG_KIND = "E0304";

    /// A declaration without a matching definition
    ///
    /// A declaration promises a definition later in the same scope, with the same result type,
    /// parameter types and ways of passing them.
    BROKEN_DECLARATION = "E0305";

    /// A jump with no loop to go to
    ///
    /// `break` and `continue` belong inside a loop of their own function. If they name a loop, they
    /// must be inside that one.
    NO_LOOP = "E0306";

    /// A program without `main`
    ///
    /// A DeepLingo program starts by calling its function `main`, which has no parameters.
    NO_MAIN = "E0320";

    /// A `return` outside any function
    ///
    /// The statements of a D program are not in a function, so there is nothing to return from. Put
    /// the rest in an `else`, or move the whole into a function and call that.
    NO_FUNCTION = "E0370";

    /// A value of the wrong type
    ///
    /// The message gives the type that this place needs and the type that it found. Dana never
    /// converts by itself: `extend` turns a `byte` into an `int`, and `shrink` does the opposite.
    /// Donsus only widens a number, to a type that has room for every value of its own.
    MISMATCH = "E0401";

    /// An operator used on a type that it does not take
    ///
    /// In Dana, arithmetic and comparisons take two `int`s or two `byte`s, a sign takes an `int`,
    /// and `!`, `&` and `|` take `byte`s. Only an array can be indexed. In Donsus, one operand must
    /// widen to the other's type, strings have only `+`, `==` and `!=`, and arrays have no operators.
    BAD_OPERAND = "E0402";

    /// Something that is not a condition
    ///
    /// Compare the value with something: `if n <> 0:`. In Dana a `byte` is also a condition, true
    /// unless it is zero, except under `--strict-conditions`.
    NOT_A_CONDITION = "E0403";

    /// The wrong number of arguments
    ///
    /// A call gives exactly one argument for each parameter.
    ARGUMENT_COUNT = "E0404";

    /// Something that cannot be assigned to
    ///
    /// An assignment and a `ref` parameter need a variable or an array element. A Dana array cannot
    /// be assigned as a whole: copy a string with `strcpy`, and any other array in a loop.
    NOT_ASSIGNABLE = "E0405";

    /// A result that is missing, or not wanted
    ///
    /// A function gives a value, so its call is an expression, and it ends with `return`. A procedure
    /// gives none, so its call is a statement, and in Dana it ends early with `exit`.
    RESULT_MISUSE = "E0406";

    /// A main unit with parameters or a result
    ///
    /// Nothing could pass it arguments, or receive its result. Read input with the library instead.
    BAD_MAIN = "E0407";

    /// An array with no elements
    ///
    /// An array's length is a constant of at least one.
    EMPTY_ARRAY = "E0408";

    /// A function that can reach its end without a result
    ///
    /// In Donsus every path through a function that is not `void` must end in a `return`. Conditions
    /// are not evaluated, so a `return` in a loop, or in an `if` without `else`, is not enough.
    MISSING_RETURN = "E0430";

    /// Something that can only be read
    ///
    /// In Donsus, a loop's variable cannot be assigned to. Nor can a static array, whose type ends in
    /// a dot, as `int[3].` does: it gets its elements where it is defined, and keeps them.
    READ_ONLY = "E0431";

    /// A literal that does not fit its type
    ///
    /// A Donsus literal takes the type of the operand beside it, or else that of the variable,
    /// parameter or result that it goes to. With neither, it is an `int` or an `f32`.
    ///
    ///     big: int64 = 3000000000;
    LITERAL_OUT_OF_RANGE = "E0432";

    /// A field or a literal that the type does not have
    ///
    /// After `.` comes a field of a struct, and after `::` a literal of an enum. Arrays and strings
    /// have no fields: in Hana the length of `a` is `#a`.
    NO_MEMBER = "E0445";

    /// A call that no overload matches
    ///
    /// Only the functions in the innermost block that declares the name count: they hide all the outer
    /// ones, and the library's. One of them must have a parameter that fits each argument.
    NO_OVERLOAD = "E0446";

    /// A call that several overloads match
    ///
    /// Exactly one must match, and Hana does not prefer the closest. An `int` fits a `real`, so with
    /// both `f(int)` and `f(real)` the call `f(2)` is an error. Likewise `null` fits every reference.
    AMBIGUOUS_CALL = "E0447";

    /// A `new` with the wrong things in its braces
    ///
    /// Braces follow an array type, with any number of elements, or a struct, with all its fields:
    ///
    ///     new int[]{1, 2, 3}
    ///     new Point{1, 2}
    BAD_NEW = "E0448";

    /// Something outside the kind of function that it needs
    ///
    /// `return` belongs in a function. `varargs()` belongs in one whose own parameters end with `...`.
    WRONG_FUNCTION = "E0449";

    /// A program nested too deeply
    ///
    /// Blocks and brackets may nest 1,000 deep, and an expression may chain 25,000 operators. Move a
    /// part into a variable or a function of its own.
    TOO_DEEP = "E0501";

    /// Variables too large for the stack
    ///
    /// One array may take 512 MiB, and all the variables of one function 768 MiB.
    TOO_LARGE = "E0502";

    /// Assembly that only the system's assembler knows
    ///
    /// The `encode` pass knows the instructions and directives that our own `emit` writes. If yours
    /// writes others, build with `--linker system`, which hands the assembly to `cc`.
    UNKNOWN_ASSEMBLY = "E0590";

    /// Layout that depends on the width of a tab
    ///
    /// A tab moves to the next multiple of 8 columns. An editor that shows tabs 4 wide shows this
    /// program with other blocks than it has. Indent with spaces only, or with tabs only.
    TAB_WIDTH = "W0201";

    /// An `else` that is not under its `if`
    ///
    /// An `elif` or `else` goes to the innermost `if` that can take it, whatever its indentation
    /// suggests. Line it up with the `if` that you mean.
    MISALIGNED_ELSE = "W0202";

    /// A name that is never used
    ///
    /// Nothing mentions it after its definition. Remove it, or see if another name took its place.
    UNUSED = "W0301";

    /// Code that can never run
    ///
    /// Every way to this statement passes a `return`, `exit`, `break` or `continue`, or a loop that
    /// never ends.
    UNREACHABLE = "W0401";

    /// A function that may reach its end
    ///
    /// If it does, the program stops with a run-time error. End every path with a `return`.
    MAY_NOT_RETURN = "W0402";

    /// A constant index outside its array
    ///
    /// An array of length `n` has the indices 0 to `n - 1`. This one stops the program if it runs.
    INDEX_OUT_OF_RANGE = "W0403";

    /// A check that can only fail
    ///
    /// D checks types and keys as the program runs, so this is an error only if it is reached. A
    /// condition must be a boolean, the ends of a range integers, and an array's key at least 1.
    CERTAIN_FAILURE = "W0470";
}
