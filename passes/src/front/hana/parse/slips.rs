//! The mistakes that people bring from C, Java and Python, each with what Hana has instead.

use dana_ir::Loc;
use dana_ir::diagnostic::Code;

use super::state::HanaParser;
use crate::front::shared::codes::{FORM_FROM_C, NEEDS_GROUPING, UNEXPECTED, UNMATCHED};
use crate::front::shared::cursor::{Parse, Reported};

/// Declares `Slip`, from a table of each one's code, message and help.
macro_rules! slips {
    ($($slip:ident: $code:ident, $message:literal, $help:literal;)*) => {
        #[derive(Clone, Copy)]
        pub enum Slip { $($slip,)* }

        impl Slip {
            fn words(self) -> (&'static Code, &'static str, &'static str) {
                match self { $(Slip::$slip => (&$code, $message, $help),)* }
            }
        }
    };
}

slips! {
    SeveralNames: FORM_FROM_C,
        "a declaration declares just one name",
        "give each name a declaration of its own";
    LengthInType: FORM_FROM_C,
        "an array's type is written `T[]`, with no length",
        "write it like `int[] a = new int[10];`";
    Pointer: FORM_FROM_C,
        "Hana has no pointers",
        "structs, arrays and strings are references already";
    StructAsType: FORM_FROM_C,
        "`struct` only declares a type",
        "to use the type, write just its name";
    Prototype: FORM_FROM_C,
        "a function needs its body",
        "no prototype is needed: a function is visible in its whole block";
    VoidParameters: FORM_FROM_C,
        "`void` is not a parameter",
        "for no parameters, write `()`";
    NoResultType: UNEXPECTED,
        "a block cannot follow a call",
        "to declare a function, start with its result type or `void`";

    EmptyStatement: FORM_FROM_C,
        "Hana has no empty statement",
        "remove this `;`: none follows a `}`";
    BareBlock: FORM_FROM_C,
        "a block cannot stand by itself",
        "remove the braces, or write `if (true) { … }`";
    LoneElse: UNMATCHED,
        "this `else` has no `if`",
        "it must come straight after the `}` of an `if`";
    ElseIf: FORM_FROM_C,
        "this is not a word of Hana",
        "write `else if`";
    Switch: FORM_FROM_C,
        "Hana has no `switch`",
        "use `if` and `else if`";
    Do: FORM_FROM_C,
        "Hana has no `do`",
        "write `statement until condition;`, or leave `while (true)` by `break`";
    LeadingModifier: UNEXPECTED,
        "this word goes after a statement",
        "write it like `x++ unless done;`";
    BareCondition: UNEXPECTED,
        "expected `(`",
        "before a block, the condition goes in parentheses";
    ForWithoutType: FORM_FROM_C,
        "a `for` declares its own variable",
        "give it a type, or assign before the loop and write `for (; …`";
    ForEach: FORM_FROM_C,
        "this is not how Hana goes through an array",
        "write `for element (array) { … }`";
    StartAsStatement: UNEXPECTED,
        "`start` is an expression, and not a statement",
        "keep its result: `thread t = start f();`";
    CallWithoutParentheses: UNEXPECTED,
        "expected `(`",
        "a call puts its arguments in parentheses";

    CompoundAssignment: FORM_FROM_C,
        "Hana has no compound assignment",
        "write it in full, like `x = x + 1`";
    ChainedAssignment: FORM_FROM_C,
        "an assignment has no value",
        "make each assignment a statement of its own";
    AssignmentAsTest: FORM_FROM_C,
        "`=` assigns, and does not compare",
        "to compare, write `==`";
    TestAsAssignment: FORM_FROM_C,
        "`==` compares, and does not assign",
        "to assign, write `=`";
    Cast: FORM_FROM_C,
        "Hana has no casts",
        "use `truncate(x)`, `codepoint(c)`, `character(n)` or `$e`; \
         an `int` becomes a `real` by itself";
    Method: FORM_FROM_C,
        "Hana has no methods",
        "call a function, as in `f(object)`; the length of `a` is `#a`";
    Arrow: FORM_FROM_C,
        "Hana has no `->`",
        "reach a field with `.`";
    Slice: FORM_FROM_C,
        "this is not how Hana writes a slice",
        "write `a[first...last]`, which includes `last`";
    BareList: FORM_FROM_C,
        "a list of values needs `new` and a type",
        "write it like `new int[]{1, 2, 3}`";
    NewWithoutParts: UNEXPECTED,
        "expected `{` or `[`",
        "write `new Point{1, 2}` for a struct, or `new int[10]` for an array";
    OpenLength: FORM_FROM_C,
        "empty brackets go before the lengths",
        "`new int[][n]` makes `n` elements of type `int[]`";
    Real: UNEXPECTED,
        "this is not a number in Hana",
        "numbers are decimal, and a real has digits on both sides of its point: `0.5`, `1.0e6`";

    TwoPrefixes: NEEDS_GROUPING,
        "two prefix operators cannot stand together",
        "put the second in parentheses, as in `$(#a)`";
    ChoiceInTheMiddle: NEEDS_GROUPING,
        "between `?` and `:`, another `?` needs parentheses",
        "write `a ? (b ? c : d) : e`";
    Selector: NEEDS_GROUPING,
        "only a variable or a call can be indexed, or have a field taken",
        "put the value in a variable first";
}

impl HanaParser<'_> {
    /// Reports the slip at the next token.
    pub fn slip(&mut self, slip: Slip) -> Reported {
        self.slip_at(self.tokens.loc(), slip)
    }

    pub fn slip_at(&mut self, loc: Loc, slip: Slip) -> Reported {
        let (code, message, help) = slip.words();
        self.tokens.error(code, loc, message).help(help);
        Reported
    }

    /// Reports the slip if that keyword or symbol comes next.
    pub fn refuse(&mut self, spelling: &str, slip: Slip) -> Parse<()> {
        if self.tokens.at(spelling) { Err(self.slip(slip)) } else { Ok(()) }
    }
}
