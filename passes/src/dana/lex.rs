//! Cuts the source text into tokens.
//!
//! The parser should not have to think about spaces, comments or how a number is spelled. Each token
//! keeps its line and column, because `layout` needs them and so do error messages.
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
use dana_ir::tokens::{Kind, Raw, Spelling, Tokens};
use logos::{Lexer, Logos};

use crate::front::codes;
use crate::front::scanner::{Quoted, Scanner};

pub fn lex(Source(text): Source, report: &mut Report) -> Tokens<Raw> {
    let mut scanner = Scanner::new(&text, report);
    for (lexeme, bytes) in Lexeme::lexer(&text).spanned() {
        let kind = match lexeme {
            Ok(Lexeme::Word(word)) => match KEYWORDS.iter().find(|&&keyword| keyword == word) {
                Some(keyword) => Kind::Keyword(Spelling(keyword)),
                None => scanner.name(word),
            },
            Ok(Lexeme::Symbol(symbol)) => Kind::Symbol(symbol),
            Ok(Lexeme::Digits) => scanner.integer(bytes.clone(), i32::MAX as u64),
            Ok(Lexeme::Character) => character(&mut scanner, bytes.clone()),
            Ok(Lexeme::String) => string(&mut scanner, bytes.clone()),
            Ok(Lexeme::Comment(Closed::Yes)) => continue,
            Ok(Lexeme::Comment(Closed::No)) => {
                let error = scanner.error(
                    &codes::UNCLOSED,
                    bytes.start..bytes.start + 2,
                    "this comment is never closed",
                );
                error.help("comments nest, so each `(*` needs its own `*)`");
                continue;
            }
            Err(()) => {
                scanner.stray(bytes.start);
                continue;
            }
        };
        scanner.push(kind, bytes);
    }
    scanner.finish()
}

const KEYWORDS: [&str; 24] = [
    "and", "as", "begin", "break", "byte", "continue", "decl", "def", "elif", "else", "end", "exit", "false",
    "if", "is", "int", "loop", "not", "or", "ref", "return", "skip", "true", "var",
];

const SYMBOLS: [&str; 21] = [
    "+", "-", "*", "/", "%", "!", "&", "|", "=", "<>", "<", ">", "<=", ">=", "(", ")", "[", "]", ",", ":",
    ":=",
];

/// The regular part of the job. Where two patterns match, the longer match wins.
#[derive(Logos)]
#[logos(skip r"[ \t\r\n\f]+")]
#[logos(skip(r"#[^\n]*", allow_greedy = true))]
enum Lexeme<'a> {
    #[regex("[A-Za-z][A-Za-z0-9_]*")]
    Word(&'a str),
    #[regex(r"[-+*/%!&|=<>()\[\],:]|<>|<=|>=|:=", |lexer| SYMBOLS.iter().copied().find(|&it| it == lexer.slice()).map(Spelling))]
    Symbol(Spelling),
    #[regex("[0-9]+")]
    Digits,
    #[regex(r"'([^'\\\n]|\\[^\n])*'")]
    Character,
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    String,
    #[token("(*", rest_of_comment)]
    Comment(Closed),
}

enum Closed {
    Yes,
    No,
}

/// Comments nest, and no regular expression can count.
fn rest_of_comment<'a>(lexer: &mut Lexer<'a, Lexeme<'a>>) -> Closed {
    let rest = lexer.remainder().as_bytes();
    let (mut depth, mut length) = (1, 0);
    while depth > 0 && length < rest.len() {
        (depth, length) = match rest[length..] {
            [b'(', b'*', ..] => (depth + 1, length + 2),
            [b'*', b')', ..] => (depth - 1, length + 2),
            _ => (depth, length + 1),
        };
    }
    lexer.bump(length);
    if depth == 0 { Closed::Yes } else { Closed::No }
}

fn character(scanner: &mut Scanner, bytes: Range<usize>) -> Kind<Raw> {
    let (problem, help) = match scanner.quoted(bytes.clone(), escape).as_deref() {
        None => return Kind::Char(0),
        Some(&[Quoted::Escape(code)]) => return Kind::Char(code),
        Some(&[Quoted::Plain(character)]) if character.is_ascii() => return Kind::Char(character.into()),
        Some([]) => ("this character constant is empty", "a single quote is written `'\\''`"),
        Some([_]) => (
            "this character does not fit in a byte",
            "put it in a string, where it stands for its UTF-8 bytes",
        ),
        Some(_) => ("a character constant holds just one character", "a string goes in double quotes"),
    };
    scanner.error(&codes::BAD_CHARACTER, bytes, problem).help(help);
    Kind::Char(0)
}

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

fn escape(text: &str) -> Option<(u32, usize)> {
    let mut letters = text.chars();
    let character = match letters.next()? {
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        '0' => '\0',
        same @ ('\\' | '\'' | '"') => same,
        'x' => return Some((16 * letters.next()?.to_digit(16)? + letters.next()?.to_digit(16)?, 3)),
        _ => return None,
    };
    Some((character.into(), 1))
}
