//! Cuts the source text into tokens.
//!
//! The parser should not have to think about spaces, comments or how a number is spelled. Where two
//! tokens could start at one place the longer wins, so `a+++b` is `a ++ + b`, and `1...3` is three
//! tokens.
//!
//! ```text
//! π = '\41;'; // a letter      1:1   name π
//!                              1:3   symbol "="
//!                              1:5   char 65
//!                              1:11  symbol ";"
//! ```

use std::ops::Range;

use dana_ir::Source;
use dana_ir::diagnostic::Report;
use dana_ir::syntax::Float;
use dana_ir::tokens::{Kind, Raw, Tokens};
use logos::Logos;

use crate::front::shared::codes;
use crate::front::shared::scanner::{Closed, Scanner, rest_of_comment, scan};

pub fn lex(Source(text): Source, report: &mut Report) -> Tokens<Raw> {
    scan(&text, report, |scanner, lexeme, bytes| match lexeme {
        Lexeme::Word => Some(word(scanner, bytes)),
        Lexeme::Symbol => Some(scanner.symbol(bytes)),
        Lexeme::Digits => Some(scanner.integer(bytes, i32::MAX as u64)),
        Lexeme::Real => scanner.text(bytes).parse().ok().map(|value| Kind::Real(Float::new(value))),
        Lexeme::Character | Lexeme::String if !is_well_quoted(scanner, &bytes) => None,
        Lexeme::Character => Some(scanner.character(bytes, escape)),
        Lexeme::String => Some(scanner.string(bytes, escape)),
        Lexeme::BlockComment(_) => {
            let opening = bytes.start..bytes.start + 2;
            let error = scanner.error(&codes::FORM_FROM_C, opening, "Hana has no `/*`");
            error.help("start each line of a comment with `//`");
            None
        }
    })
}

const KEYWORDS: [&str; 27] = [
    "boolean", "break", "char", "const", "continue", "die", "else", "enum", "false", "for", "if",
    "int", "new", "null", "real", "return", "start", "stream", "string", "struct", "thread",
    "true", "unless", "until", "void", "volatile", "while",
];

#[derive(Logos)]
#[logos(skip r"[ \t\r\n]+")]
#[logos(skip(r"//[^\r\n]*", allow_greedy = true))]
enum Lexeme {
    #[regex(r"[\p{L}_][\p{L}\p{Nd}_]*")]
    Word,
    #[regex(r"[-+*/%|^&~!#$=<>?:.,;(){}\[\]]|[=!<>]=|\.\.\.|::|\|\||&&|<<|>>|\+\+|--")]
    Symbol,
    #[regex("[0-9]+")]
    Digits,
    #[regex(r"[0-9]+\.[0-9]+([Ee][+-]?[0-9]+)?")]
    Real,
    #[regex(r"'([^'\\\n]|\\[^\n])*'|'''")]
    Character,
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    String,
    /// Not Hana, but what is inside should not be taken for code.
    #[token("/*", rest_of_comment)]
    BlockComment(#[expect(dead_code)] Closed),
}

fn word(scanner: &mut Scanner, bytes: Range<usize>) -> Kind<Raw> {
    if scanner.text(bytes.clone()).starts_with('_') {
        scanner.error(&codes::STRAY_CHARACTER, bytes.clone(), "a name must start with a letter");
    }
    scanner.word(bytes, &KEYWORDS)
}

/// Reports the first control character or faulty escape sequence, with the way to write it.
fn is_well_quoted(scanner: &mut Scanner, bytes: &Range<usize>) -> bool {
    let text = scanner.text(bytes.clone());
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        let place = bytes.start + at..bytes.start + at + character.len_utf8();
        if character.is_control() {
            let code = u32::from(character);
            let spelling = if character == '\t' { "t".into() } else { format!("{code:X};") };
            let message = format!("a control character (U+{code:04X}) cannot stand between quotes");
            scanner
                .error(&codes::CONTROL_CHARACTER, place, message)
                .help(format!("write `\\{spelling}`"));
            return false;
        }
        if character == '\\' {
            let after = &text[at + 1..];
            if escape(after).is_none() {
                bad_escape(scanner, place, after);
                return false;
            }
            characters.next();
        }
    }
    true
}

fn bad_escape(scanner: &mut Scanner, backslash: Range<usize>, after: &str) {
    let and_next = |length| backslash.start..backslash.end + length;
    if let Some((code, length)) = code_point(after) {
        let message = format!("no character has the code {code:X}");
        let error = scanner.error(&codes::BAD_ESCAPE, and_next(length), message);
        error.help("codes go up to 10FFFF, and leave out D800 to DFFF");
    } else {
        let place = and_next(after.ceil_char_boundary(1));
        let error = scanner.error(&codes::BAD_ESCAPE, place, "Hana has no such escape sequence");
        error.help(concat!(
            r#"it has `\n`, `\t`, `\"`, `\'`, `\\`, "#,
            r"and up to eight hex digits with a semicolon: `\41;` is `A`",
        ));
    }
}

/// The character that a backslash and the start of this text stand for, and the length of that
/// start.
fn escape(text: &str) -> Option<(u32, usize)> {
    match text.chars().next()? {
        'n' => Some(('\n'.into(), 1)),
        't' => Some(('\t'.into(), 1)),
        same @ ('\\' | '\'' | '"') => Some((same.into(), 1)),
        _ => code_point(text).filter(|&(code, _)| char::from_u32(code).is_some()),
    }
}

/// Up to eight hexadecimal digits and a semicolon: their value, and their length.
fn code_point(text: &str) -> Option<(u32, usize)> {
    let digits = text.bytes().take(8).take_while(u8::is_ascii_hexdigit).count();
    let code = u32::from_str_radix(&text[..digits], 16).ok()?;
    if text[digits..].starts_with(';') { Some((code, digits + 1)) } else { None }
}
