//! Cuts the source text into tokens.
//!
//! Line ends give no tokens: each token keeps its line, and the parser looks at that where it
//! matters. Only one thing depends on what came before. Digits after a dot are a position in a
//! tuple, so they never start a real number.
//!
//! ```text
//! t.1.2 + 1.2       1:1 name t   1:2 symbol "."   1:3 int 1   1:4 symbol "."   1:5 int 2
//!                   1:7 symbol "+"   1:9 real 1.2
//! ```

use dana_ir::Source;
use dana_ir::diagnostic::Report;
use dana_ir::tokens::{Raw, Tokens};
use logos::{Lexer, Logos};

use crate::front::shared::codes;
use crate::front::shared::scanner::{rest_of_comment, scan};

pub fn lex(Source(text): Source, report: &mut Report) -> Tokens<Raw> {
    scan(&text, report, |scanner, lexeme, bytes| {
        Some(match lexeme {
            Lexeme::Word => scanner.word(bytes, &KEYWORDS),
            Lexeme::Symbol | Lexeme::Dot | Lexeme::ForeignSymbol => scanner.symbol(bytes),
            Lexeme::Number if scanner.text(bytes.clone()).contains('.') => scanner.real(bytes),
            Lexeme::Number => scanner.integer(bytes, i64::MAX as u64),
            Lexeme::String => scanner.string(bytes, escape),
            Lexeme::ForeignComment => {
                let start = bytes.start..bytes.start + 1;
                let message = "this is not how D starts a comment";
                let error = scanner.error(&codes::FOREIGN_COMMENT, start, message);
                error.help("put `//` before each line of the comment");
                return None;
            }
        })
    })
}

const KEYWORDS: [&str; 25] = [
    "and", "bool", "else", "end", "exit", "false", "for", "func", "if", "in", "int", "is", "loop",
    "none", "not", "or", "print", "real", "return", "string", "then", "true", "var", "while",
    "xor",
];

/// The regular part of the job. Where two patterns match, the longer match wins.
#[derive(Logos)]
#[logos(extras = Option<usize>)]
#[logos(skip r"[ \t\r\n\f]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
enum Lexeme {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Word,
    #[regex(r"[-+*/=<>()\[\]{},;]|<=|>=|/=|:=|=>|\.\.")]
    Symbol,
    /// The lexer's extras are where the token after the latest dot starts.
    #[token(".", |lexer| lexer.extras = Some(next_token(lexer)))]
    Dot,
    #[regex("[0-9]+", fraction)]
    Number,
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    #[regex(r"'([^'\\\n]|\\[^\n])*'")]
    String,
    /// No program has these, but the parser can tell what was meant.
    #[regex(r"==|!=|<>|&&|\|\||[-+*]=|->|[!%:]")]
    ForeignSymbol,
    #[token("/*", foreign_comment)]
    #[regex(r"#[^\n]*", allow_greedy = true)]
    ForeignComment,
}

/// Where the next token starts, past any spaces and comments.
fn next_token(lexer: &Lexer<Lexeme>) -> usize {
    let mut rest = lexer.remainder().trim_ascii_start();
    while rest.starts_with("//") {
        rest = rest.split_once('\n').map_or("", |(_, after)| after.trim_ascii_start());
    }
    lexer.source().len() - rest.len()
}

/// Takes in a point and the digits after it, unless the digits so far are a position.
fn fraction(lexer: &mut Lexer<Lexeme>) {
    let Some(after_point) = lexer.remainder().strip_prefix('.') else { return };
    let digits = after_point.bytes().take_while(u8::is_ascii_digit).count();
    let is_position = lexer.extras == Some(lexer.span().start);
    if digits > 0 && !is_position {
        lexer.bump(1 + digits);
    }
}

/// It is an error whether or not it has an end.
fn foreign_comment(lexer: &mut Lexer<Lexeme>) {
    rest_of_comment(lexer);
}

/// A backslash that starts no escape sequence stands for itself.
fn escape(text: &str) -> Option<(u32, usize)> {
    let (character, length) = match text.chars().next()? {
        'n' => ('\n', 1),
        't' => ('\t', 1),
        'r' => ('\r', 1),
        same @ ('\\' | '\'' | '"') => (same, 1),
        _ => ('\\', 0),
    };
    Some((character.into(), length))
}
