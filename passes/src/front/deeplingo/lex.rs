//! Cuts the source text into tokens.
//!
//! The parser should not have to think about spaces, comments or escape sequences. A minus sign is
//! always a token of its own, or else `n-1` would be a name followed by a number.
//!
//! ```text
//! n-'\u000041' // a letter      1:1  name n
//!                               1:2  symbol "-"
//!                               1:3  char 65
//! ```

use std::ops::Range;

use dana_ir::Source;
use dana_ir::diagnostic::Report;
use dana_ir::tokens::{Kind, Raw, Tokens};
use logos::Logos;

use crate::front::shared::scanner::{Closed, Foreign, Scanner, rest_of_comment, scan};

pub fn lex(Source(text): Source, report: &mut Report) -> Tokens<Raw> {
    scan(&text, report, |scanner, lexeme, bytes| match lexeme {
        Lexeme::Word => Some(scanner.word(bytes, &KEYWORDS)),
        Lexeme::Symbol => Some(scanner.symbol(bytes)),
        Lexeme::Digits => Some(integer(scanner, bytes)),
        Lexeme::Character => Some(scanner.character(bytes, escape)),
        Lexeme::String => Some(scanner.string(bytes, escape)),
        Lexeme::Comment(closed) => scanner.comment(bytes, closed, "end it with `*/`"),
        Lexeme::Foreign(foreign) => scanner.foreign(bytes, "DeepLingo", foreign),
    })
}

const KEYWORDS: [&str; 7] = ["break", "else", "elseif", "if", "loop", "return", "var"];

/// Where two patterns match, the longer match wins.
#[derive(Logos)]
#[logos(skip r"[ \t\r\n\f]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
enum Lexeme {
    #[regex("[A-Za-z][A-Za-z0-9_]*")]
    Word,
    #[regex(r"[-+*/%!=<>(){}\[\],;]|\+\+|--|&&|\|\||[=!<>]=")]
    Symbol,
    #[regex("[0-9]+")]
    Digits,
    #[regex(r"'([^'\\\n]|\\[^\n])*'")]
    Character,
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    String,
    #[token("/*", rest_of_comment)]
    Comment(Closed),
    #[regex("_[A-Za-z0-9_]*", |_| Foreign("names that start with `_`", "start it with a letter"))]
    #[regex(r"[0-9]+\.[0-9]+", |_| Foreign("fractions", "every value is a 32-bit integer"))]
    #[regex(
        r"#[^\n]*",
        |_| Foreign("`#` comments", "start a comment with `//`"),
        allow_greedy = true
    )]
    #[token("&", |_| Foreign("`&`", "write `&&`"))]
    #[token("|", |_| Foreign("`|`", "write `||`"))]
    #[token(":=", |_| Foreign("`:=`", "to assign, write `=`"))]
    Foreign(Foreign),
}

/// 2147483648 is in range after a minus sign, which only the parser can tell.
fn integer(scanner: &mut Scanner, bytes: Range<usize>) -> Kind<Raw> {
    match scanner.text(bytes.clone()).parse() {
        Ok(value @ 0x8000_0000) => Kind::Int(value),
        _ => scanner.integer(bytes, i32::MAX as u64),
    }
}

/// The code that a backslash and the start of this text stand for, and the length of that start.
fn escape(text: &str) -> Option<(u32, usize)> {
    let character = match text.chars().next()? {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        same @ ('\\' | '\'' | '"') => same,
        'u' => {
            let mut code = 0;
            for digit in text.get(1..7)?.chars() {
                code = 16 * code + digit.to_digit(16)?;
            }
            return if code <= char::MAX.into() { Some((code, 7)) } else { None };
        }
        _ => return None,
    };
    Some((character.into(), 1))
}
