//! Cuts the source text into tokens.
//!
//! The parser should not have to think about spaces, comments or escape sequences. A float has
//! digits on both sides of its point, which is what tells `2.5` from the start of `2..5`.
//!
//! ```text
//! 2..n # a range      1:1  int 2
//!                     1:2  symbol ".."
//!                     1:4  name n
//! ```

use dana_ir::Source;
use dana_ir::diagnostic::Report;
use dana_ir::tokens::{Raw, Tokens};
use logos::Logos;

use crate::front::shared::scanner::{Closed, Foreign, rest_of_comment, scan};

pub fn lex(Source(text): Source, report: &mut Report) -> Tokens<Raw> {
    scan(&text, report, |scanner, lexeme, bytes| match lexeme {
        Lexeme::Word => Some(scanner.word(bytes, &KEYWORDS)),
        Lexeme::Symbol => Some(scanner.symbol(bytes)),
        Lexeme::Digits => Some(scanner.integer(bytes, u64::MAX)),
        Lexeme::Float => Some(scanner.real(bytes)),
        Lexeme::String => Some(scanner.string(bytes, escape)),
        Lexeme::Comment(closed) => scanner.comment(bytes, closed, "end it with `*/`"),
        Lexeme::Foreign(foreign) => scanner.foreign(bytes, "Donsus", foreign),
    })
}

const KEYWORDS: [&str; 23] = [
    "def", "elif", "else", "false", "for", "if", "printf", "return", "true", "while", "bool",
    "f32", "f64", "float", "int", "int8", "int16", "int32", "int64", "string", "u32", "u64",
    "void",
];

/// Where two patterns match, the longer match wins.
#[derive(Logos)]
#[logos(skip r"[ \t\r\n\f]+")]
#[logos(skip(r"#[^\n]*", allow_greedy = true))]
enum Lexeme {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Word,
    #[regex(r"[-+*/=<>]=?|!=|\+\+|--|->|\.\.?|[(){}\[\],:;]")]
    Symbol,
    #[regex("[0-9]+")]
    Digits,
    #[regex(r"[0-9]+\.[0-9]+")]
    Float,
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    String,
    #[token("/*", rest_of_comment)]
    Comment(Closed),
    #[regex(
        r"//[^\n]*",
        |_| Foreign("`//` comments", "start a comment with `#`"),
        allow_greedy = true
    )]
    #[regex(
        r"'([^'\\\n]|\\[^\n])*'",
        |_| Foreign("single quotes", "a string goes in double quotes")
    )]
    #[regex(r"[0-9]+(\.[0-9]+)?[eE][-+]?[0-9]+", |_| Foreign("exponents", "write all the digits"))]
    #[token("%", |_| Foreign("`%`", "the remainder of `a / b` is `a - a / b * b`"))]
    #[token("%=", |_| Foreign("`%=`", "the remainder of `a / b` is `a - a / b * b`"))]
    #[token("&&", |_| Foreign("`&&`", "put one `if` inside another"))]
    #[token("||", |_| Foreign("`||`", "test the second condition in an `elif`"))]
    #[token("&", |_| Foreign(
        "`&`",
        "it has no operators on bits; for two conditions, put one `if` inside another",
    ))]
    #[token("|", |_| Foreign(
        "`|`",
        "it has no operators on bits; for a second condition, use an `elif`",
    ))]
    #[token("!", |_| Foreign("`!`", "compare with `false`"))]
    Foreign(Foreign),
}

/// The code that a backslash and the start of this text stand for, and the length of that start.
fn escape(text: &str) -> Option<(u32, usize)> {
    let character = match text.chars().next()? {
        'a' => '\x07',
        'b' => '\x08',
        't' => '\t',
        'n' => '\n',
        'v' => '\x0b',
        'f' => '\x0c',
        'r' => '\r',
        'e' => '\x1b',
        same @ ('\\' | '\'' | '"') => same,
        _ => return None,
    };
    Some((character.into(), 1))
}
