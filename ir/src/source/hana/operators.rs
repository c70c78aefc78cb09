//! Hana's operators. Where one symbol has two meanings, or starts a comment in a snapshot, it gets
//! a word.

use crate::framework::syntax::Syntax;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
pub enum UnaryOp {
    /// `-`
    Minus,
    /// `!`
    Not,
    /// `~`
    Complement,
    /// `#`
    Length,
    /// `$`
    Text,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
pub enum BinaryOp {
    /// On numbers, and on strings.
    #[syntax("+")]
    Add,
    #[syntax("-")]
    Sub,
    #[syntax("*")]
    Mul,
    #[syntax("/")]
    Div,
    #[syntax("%")]
    Rem,
    #[syntax("<<")]
    ShiftLeft,
    #[syntax(">>")]
    ShiftRight,
    #[syntax("&")]
    BitAnd,
    #[syntax("|")]
    BitOr,
    #[syntax("^")]
    BitXor,
    #[syntax("==")]
    Equal,
    #[syntax("!=")]
    NotEqual,
    #[syntax("<")]
    Less,
    #[syntax("<=")]
    LessOrEqual,
    #[syntax(">")]
    Greater,
    #[syntax(">=")]
    GreaterOrEqual,
    #[syntax("&&")]
    And,
    #[syntax("||")]
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
pub enum StepOp {
    /// `++v`
    PreIncrement,
    /// `--v`
    PreDecrement,
    /// `v++`
    PostIncrement,
    /// `v--`
    PostDecrement,
}

/// The word in `statement WORD condition;`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
pub enum Modifier {
    If,
    Unless,
    /// Tests first.
    While,
    /// Runs the statement first.
    Until,
}
