//! Cuts the source text into tokens.
//!
//! The parser should not have to think about spaces, comments or how a number is spelled. Each
//! token keeps its line and column, because `layout` needs them and so do error messages.
//!
//! ```text
//! x := 'a'  # a letter      1:1  name x
//!                           1:3  symbol ":="
//!                           1:6  char 97
//! ```

use std::ops::Range;

use dana_ir::Source;
use dana_ir::diagnostic::Report;
use dana_ir::syntax::Bytes;
use dana_ir::tokens::{Kind, Raw, Tokens};
use logos::{Lexer, Logos};

use crate::front::shared::codes;
use crate::front::shared::scanner::{Closed, Quoted, Scanner, scan};

pub fn lex(Source(text): Source, report: &mut Report) -> Tokens<Raw> {
    scan(&text, report, |scanner, lexeme, bytes| match lexeme {
        Lexeme::Word => Some(scanner.word(bytes, &KEYWORDS)),
        Lexeme::Symbol => Some(scanner.symbol(bytes)),
        Lexeme::Digits => Some(scanner.integer(bytes, i32::MAX as u64)),
        Lexeme::Character => Some(character(scanner, bytes)),
        Lexeme::String => Some(string(scanner, bytes)),
        Lexeme::Comment(closed) => {
            scanner.comment(bytes, closed, "comments nest, so each `(*` needs its own `*)`")
        }
    })
}

const KEYWORDS: [&str; 24] = [
    "and", "as", "begin", "break", "byte", "continue", "decl", "def", "elif", "else", "end",
    "exit", "false", "if", "is", "int", "loop", "not", "or", "ref", "return", "skip", "true",
    "var",
];

/// The regular part of the job. Where two patterns match, the longer match wins.
#[derive(Logos)]
#[logos(skip r"[ \t\r\n\f]+")]
#[logos(skip(r"#[^\n]*", allow_greedy = true))]
enum Lexeme {
    #[regex("[A-Za-z][A-Za-z0-9_]*")]
    Word,
    #[regex(r"[-+*/%!&|=<>()\[\],:]|<>|<=|>=|:=")]
    Symbol,
    #[regex("[0-9]+")]
    Digits,
    #[regex(r"'([^'\\\n]|\\[^\n])*'")]
    Character,
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    String,
    #[token("(*", rest_of_comment)]
    Comment(Closed),
}

/// Comments nest, and no regular expression can count.
fn rest_of_comment(lexer: &mut Lexer<Lexeme>) -> Closed {
    let rest = lexer.remainder().as_bytes();
    let mut depth = 1;
    let mut length = 0;
    while depth > 0 && length < rest.len() {
        if rest[length..].starts_with(b"(*") {
            depth += 1;
            length += 2;
        } else if rest[length..].starts_with(b"*)") {
            depth -= 1;
            length += 2;
        } else {
            length += 1;
        }
    }
    lexer.bump(length);
    if depth == 0 { Closed::Yes } else { Closed::No }
}

/// An escape sequence may spell any byte, but a plain character must be ASCII.
fn character(scanner: &mut Scanner, bytes: Range<usize>) -> Kind<Raw> {
    let kind = scanner.character(bytes.clone(), escape);
    if matches!(kind, Kind::Char(0x80..)) && !scanner.text(bytes.clone()).is_ascii() {
        let help = "put it in a string, where it stands for its UTF-8 bytes";
        let message = "this character does not fit in a byte";
        scanner.error(&codes::BAD_CHARACTER, bytes, message).help(help);
    }
    kind
}

/// A plain character stands for its UTF-8 bytes, and an escape sequence for one byte.
fn string(scanner: &mut Scanner, bytes: Range<usize>) -> Kind<Raw> {
    let mut contents = Vec::new();
    for character in scanner.quoted(bytes, escape).unwrap_or_default() {
        match character {
            Quoted::Plain(character) => contents.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            Quoted::Escape(code) => contents.push(code as u8),
        }
    }
    Kind::String(Bytes(contents.into()))
}

/// The escape sequence that the text after a backslash starts with: its code, and its length.
fn escape(text: &str) -> Option<(u32, usize)> {
    let mut letters = text.chars();
    let character = match letters.next()? {
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        '0' => '\0',
        same @ ('\\' | '\'' | '"') => same,
        'x' => {
            let high = letters.next()?.to_digit(16)?;
            let low = letters.next()?.to_digit(16)?;
            return Some((16 * high + low, 3));
        }
        _ => return None,
    };
    Some((character.into(), 1))
}
