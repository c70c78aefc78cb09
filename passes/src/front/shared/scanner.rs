//! The part of a lexer that no language changes: positions, words, numbers, quoted text, and stray characters.

use std::ops::Range;

use dana_ir::diagnostic::{Code, Diagnostic, Report};
use dana_ir::syntax::Float;
use dana_ir::tokens::{Kind, Position, Raw, Spelling, Token, Tokens};
use dana_ir::{Loc, Name};
use logos::{Lexer, Logos};

use super::lookalikes::lookalike;
use super::{code_points, codes};

/// Cuts the text by the patterns of `L`. `token` says what each piece is: `None` for a comment.
pub fn scan<'a, L: Logos<'a, Source = str, Extras: Default>>(
    text: &'a str,
    report: &'a mut Report,
    mut token: impl FnMut(&mut Scanner<'a>, L, Range<usize>) -> Option<Kind<Raw>>,
) -> Tokens<Raw> {
    let mut scanner = Scanner::new(text, report);
    for (lexeme, bytes) in L::lexer(text).spanned() {
        match lexeme.map(|lexeme| token(&mut scanner, lexeme, bytes.clone())) {
            Ok(Some(kind)) => scanner.push(kind, bytes),
            Ok(None) => {}
            Err(_) => scanner.stray(bytes.start),
        }
    }
    scanner.finish()
}

/// The callback for a `/*`: moves past the first `*/`, if there is one.
pub fn rest_of_comment<'a, L: Logos<'a, Source = str>>(lexer: &mut Lexer<'a, L>) -> Closed {
    let end = lexer.remainder().find("*/");
    lexer.bump(end.map_or(lexer.remainder().len(), |end| end + 2));
    if end.is_some() { Closed::Yes } else { Closed::No }
}

/// Whether a comment has an end.
pub enum Closed {
    Yes,
    No,
}

/// Something that only other languages have: what it is, and what to write instead.
pub struct Foreign(pub &'static str, pub &'static str);

/// Collects tokens, which must arrive in the order of the text.
pub struct Scanner<'a> {
    text: &'a str,
    report: &'a mut Report,
    tokens: Vec<Token<Raw>>,
    /// Some words and symbols that have occurred, each at its hash. This saves most trips to the interner.
    recent: [(&'a str, Word); 256],
    /// How far lines and columns have been counted, and what they are there.
    counted: usize,
    /// Each byte from there up to here is one column.
    plain_until: usize,
    line: u32,
    /// From zero, with tab stops every eight and every four.
    columns: [u32; 2],
    last_stray_line: u32,
}

#[derive(Clone, Copy)]
enum Word {
    Keyword(Spelling),
    Symbol(Spelling),
    Name(Name),
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, report: &'a mut Report) -> Self {
        Scanner {
            text,
            report,
            tokens: Vec::with_capacity(text.len() / 4),
            recent: [("", Word::Keyword(Spelling(""))); _],
            counted: 0,
            plain_until: 0,
            line: 1,
            columns: [0, 0],
            last_stray_line: 0,
        }
    }

    pub fn push(&mut self, kind: Kind<Raw>, bytes: Range<usize>) {
        let line = self.loc(bytes);
        let [wide, narrow] = self.columns;
        let narrow_column = if narrow == wide { 0 } else { narrow + 1 };
        self.tokens.push(Token { at: Position { line, column: wide + 1, narrow_column }, kind });
    }

    pub fn text(&self, bytes: Range<usize>) -> &'a str {
        &self.text[bytes]
    }

    /// One of the keywords, or else a name.
    pub fn word(&mut self, bytes: Range<usize>, keywords: &[&'static str]) -> Kind<Raw> {
        self.look_up(bytes, |word| match keywords.iter().find(|&&keyword| keyword == word) {
            Some(keyword) => Word::Keyword(Spelling(keyword)),
            None => Word::Name(Name::new(word)),
        })
    }

    pub fn symbol(&mut self, bytes: Range<usize>) -> Kind<Raw> {
        self.look_up(bytes, |symbol| Word::Symbol(Spelling(Name::new(symbol).stem())))
    }

    fn look_up(&mut self, bytes: Range<usize>, meaning: impl FnOnce(&str) -> Word) -> Kind<Raw> {
        let text = &self.text[bytes];
        let hash = text.bytes().fold(0, |hash: u8, byte| hash.wrapping_mul(31).wrapping_add(byte));
        let (known, word) = &mut self.recent[usize::from(hash)];
        if !known.bytes().eq(text.bytes()) {
            (*known, *word) = (text, meaning(text));
        }
        match *word {
            Word::Keyword(spelling) => Kind::Keyword(spelling),
            Word::Symbol(spelling) => Kind::Symbol(spelling),
            Word::Name(name) => Kind::Name(name),
        }
    }

    /// A comment gives no token, but one without an end is an error. `help` says how comments end.
    pub fn comment(
        &mut self,
        bytes: Range<usize>,
        closed: Closed,
        help: &str,
    ) -> Option<Kind<Raw>> {
        if let Closed::No = closed {
            self.error(
                &codes::UNCLOSED,
                bytes.start..bytes.start + 2,
                "this comment is never closed",
            )
            .help(help);
        }
        None
    }

    pub fn foreign(
        &mut self,
        bytes: Range<usize>,
        language: &str,
        Foreign(what, help): Foreign,
    ) -> Option<Kind<Raw>> {
        self.error(&codes::STRAY_CHARACTER, bytes, format!("{language} has no {what}")).help(help);
        None
    }

    /// A decimal constant, of at most `largest`.
    pub fn integer(&mut self, bytes: Range<usize>, largest: u64) -> Kind<Raw> {
        let value = self.text[bytes.clone()].parse().ok().filter(|&value| value <= largest);
        if value.is_none() {
            self.error(&codes::NUMBER_TOO_LARGE, bytes, "this number is too large")
                .label(format!("the largest is {largest}"));
        }
        Kind::Int(value.unwrap_or(0))
    }

    /// A decimal constant with a point or an exponent, which must fit in a 64-bit float.
    pub fn real(&mut self, bytes: Range<usize>) -> Kind<Raw> {
        let value =
            self.text[bytes.clone()].parse().ok().filter(|value: &Float| value.get().is_finite());
        if value.is_none() {
            self.error(&codes::NUMBER_TOO_LARGE, bytes, "this number is too large")
                .label(format!("the largest is about {:.1e}", f64::MAX));
        }
        Kind::Real(value.unwrap_or(Float::new(0.0)))
    }

    /// A character constant that holds any one code point. See [`Scanner::quoted`] for `escape`.
    pub fn character(
        &mut self,
        bytes: Range<usize>,
        escape: impl Fn(&str) -> Option<(u32, usize)>,
    ) -> Kind<Raw> {
        let (problem, help) = match self.quoted(bytes.clone(), escape).as_deref() {
            None => return Kind::Char(0),
            Some(&[character]) => return Kind::Char(character.code()),
            Some([]) => ("this character constant is empty", "a single quote is written `'\\''`"),
            Some(_) => {
                ("a character constant holds just one character", "a string goes in double quotes")
            }
        };
        self.error(&codes::BAD_CHARACTER, bytes, problem).help(help);
        Kind::Char(0)
    }

    /// A string of code points, in UTF-8. See [`Scanner::quoted`] for `escape`.
    pub fn string(
        &mut self,
        bytes: Range<usize>,
        escape: impl Fn(&str) -> Option<(u32, usize)>,
    ) -> Kind<Raw> {
        let characters = self.quoted(bytes, escape).unwrap_or_default();
        Kind::String(code_points::encode(characters.into_iter().map(Quoted::code)))
    }

    /// The characters between a pair of quotes, or `None` after an error. `escape` sees the text
    /// after a backslash, and gives the character that it stands for and the length of its spelling.
    pub fn quoted(
        &mut self,
        bytes: Range<usize>,
        escape: impl Fn(&str) -> Option<(u32, usize)>,
    ) -> Option<Vec<Quoted>> {
        let (mut at, end) = (bytes.start + 1, bytes.end - 1);
        let mut characters = Vec::new();
        while let Some(character) = self.text[at..end].chars().next() {
            let after = at + character.len_utf8();
            let (next, length) = match character {
                char::REPLACEMENT_CHARACTER => return self.unknown_encoding(at..after),
                '\\' => match escape(&self.text[after..end]) {
                    Some((code, length)) => (Quoted::Escape(code), length),
                    None => return self.bad_escape(at..self.text.ceil_char_boundary(after + 1)),
                },
                _ => (Quoted::Plain(character), 0),
            };
            characters.push(next);
            at = after + length;
        }
        Some(characters)
    }

    fn bad_escape<T>(&mut self, bytes: Range<usize>) -> Option<T> {
        let message =
            format!("`{}` does not start a valid escape sequence", &self.text[bytes.clone()]);
        self.error(&codes::BAD_ESCAPE, bytes, message).help("for a backslash itself, write `\\\\`");
        None
    }

    fn unknown_encoding<T>(&mut self, bytes: Range<usize>) -> Option<T> {
        self.error(&codes::UNKNOWN_ENCODING, bytes, "this text is not UTF-8")
            .help("save the file as UTF-8");
        None
    }

    /// Reports a character that starts no token. One for each line is enough.
    pub fn stray(&mut self, at: usize) {
        let Some(character) = self.text[at..].chars().next() else { return };
        let bytes = at..at + character.len_utf8();
        let line = self.loc(bytes.clone()).line;
        if std::mem::replace(&mut self.last_stray_line, line) == line {
            return;
        }
        let code = format!("U+{:04X}", u32::from(character));
        match (character, lookalike(character)) {
            (char::REPLACEMENT_CHARACTER, _) => drop(self.unknown_encoding::<()>(bytes)),
            ('"' | '\'', _) => {
                self.error(&codes::UNCLOSED, bytes, "this quote is not closed on its line");
            }
            (_, Some((name, plain))) => {
                let help = match plain.as_str() {
                    "" => "delete it".into(),
                    " " => "replace it with an ordinary space".into(),
                    _ => format!("replace it with `{plain}`"),
                };
                self.error(&codes::LOOKALIKE, bytes, format!("`{character}` is {name} ({code})"))
                    .help(help);
            }
            (_, None) => {
                // What Rust would escape, a backslash aside, cannot be seen between quotes.
                let message = if character == '\\' || character.escape_debug().len() == 1 {
                    format!("`{character}` ({code}) is not part of the language")
                } else {
                    format!("the character {code} is not part of the language")
                };
                self.error(&codes::STRAY_CHARACTER, bytes, message);
            }
        }
    }

    pub fn error(
        &mut self,
        code: &'static Code,
        bytes: Range<usize>,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        let loc = Loc::new(self.line, bytes);
        self.report.add(code, loc, message)
    }

    pub fn finish(self) -> Tokens<Raw> {
        Tokens { tokens: self.tokens }
    }

    /// Counts lines and columns up to the start of those bytes.
    fn loc(&mut self, bytes: Range<usize>) -> Loc {
        while self.plain_until < bytes.start {
            self.count_plain(self.plain_until);
            self.count_next_byte();
        }
        self.count_plain(bytes.start);
        Loc::new(self.line, bytes)
    }

    fn count_plain(&mut self, end: usize) {
        self.columns = self.columns.map(|column| column + (end - self.counted) as u32);
        self.counted = end;
    }

    /// Counts a byte of any kind, and sees how many plain ones follow it.
    #[inline(never)] // It runs about once a line, and `loc` for every token.
    fn count_next_byte(&mut self) {
        let ([wide, narrow], rest) = (self.columns, &self.text.as_bytes()[self.counted..]);
        self.line += u32::from(rest[0] == b'\n');
        self.columns = match rest[0] {
            b'\n' => [0, 0],
            b'\t' => [(wide + 1).next_multiple_of(8), (narrow + 1).next_multiple_of(4)],
            0x80..=0xbf => [wide, narrow], // The tail of a character that has been counted.
            _ => [wide + 1, narrow + 1],
        };
        self.counted += 1;
        self.plain_until =
            self.counted + rest[1..].iter().take_while(|byte| (b' '..0x80).contains(byte)).count();
    }
}

/// One character of a string or a character constant.
#[derive(Clone, Copy)]
pub enum Quoted {
    Plain(char),
    Escape(u32),
}

impl Quoted {
    pub fn code(self) -> u32 {
        match self {
            Quoted::Plain(character) => character.into(),
            Quoted::Escape(code) => code,
        }
    }
}
