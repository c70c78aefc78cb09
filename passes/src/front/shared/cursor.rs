//! A parser's place in the tokens, with the means to report errors and to bound nesting.

use dana_ir::diagnostic::{Code, Diagnostic, Report};
use dana_ir::limits::{EXPRESSION_DEPTH, NESTING};
use dana_ir::tokens::{Kind, Stage, Token};
use dana_ir::{Loc, Name};

use super::codes;

/// The error is in the report already. Whoever can find a good place to carry on does so.
pub struct Reported;

pub type Parse<T> = Result<T, Reported>;

pub struct Cursor<'a, S: Stage> {
    tokens: &'a [Token<S>],
    next: usize,
    report: &'a mut Report,
    /// Takes the errors that would only be echoes of an earlier one.
    echoes: Report,
    last_error_line: Option<u32>,
    has_given_up: bool,
    nesting: usize,
    /// An upper bound on the height of the tree built at this level of nesting.
    height: usize,
    /// The first `{` whose `}` stands left of its line, and that `}`: the suspect if one is missing.
    pub misaligned: Option<(Loc, Loc)>,
}

impl<'a, S: Stage> Cursor<'a, S> {
    pub fn new(tokens: &'a [Token<S>], report: &'a mut Report) -> Self {
        let echoes = Report::default();
        Cursor {
            tokens,
            next: 0,
            report,
            echoes,
            last_error_line: None,
            has_given_up: false,
            nesting: 0,
            height: 0,
            misaligned: None,
        }
    }

    pub fn peek(&self) -> Option<&'a Token<S>> {
        self.ahead(0)
    }

    pub fn ahead(&self, count: usize) -> Option<&'a Token<S>> {
        self.tokens.get(self.next + count)
    }

    /// The tokens that have not been consumed.
    pub fn rest(&self) -> &'a [Token<S>] {
        &self.tokens[self.next..]
    }

    /// Whether the next two tokens touch, as the halves of another language's operator do.
    pub fn at_pair(&self) -> bool {
        let [first, second, ..] = self.rest() else { return false };
        first.loc().line == second.loc().line
            && first.at.column as usize + first.spelling().len() == second.at.column as usize
    }

    /// The text of the last consumed token if it is a keyword or a symbol, and otherwise nothing.
    pub fn previous_spelling(&self) -> &'static str {
        self.tokens[..self.next].last().map_or("", Token::spelling)
    }

    pub fn kind(&self) -> Option<&'a Kind<S>> {
        self.peek().map(|token| &token.kind)
    }

    /// The next token's text if it is a keyword or a symbol, and otherwise nothing.
    pub fn spelling(&self) -> &'static str {
        self.peek().map_or("", Token::spelling)
    }

    pub fn at(&self, spelling: &str) -> bool {
        self.spelling() == spelling
    }

    /// The text of the keyword, symbol or name that many tokens ahead, and otherwise nothing.
    pub fn word(&self, count: usize) -> &'static str {
        self.ahead(count).map_or("", |token| {
            if let Kind::Name(name) = token.kind { name.stem() } else { token.spelling() }
        })
    }

    pub fn is_name(&self, count: usize) -> bool {
        matches!(self.ahead(count), Some(Token { kind: Kind::Name(_), .. }))
    }

    /// The spelling of what comes after the `( … )`, if any, that starts that many tokens ahead.
    /// It gives up on a long one, since a file full of unclosed brackets must not take for ever.
    pub fn after_brackets(&self, count: usize) -> &'static str {
        let (mut depth, mut spellings) =
            (0, self.tokens.iter().skip(self.next + count).map(Token::spelling).take(200));
        let outside = spellings.find(|&spelling| {
            let is_outside = depth == 0 && spelling != "(";
            depth += i32::from(spelling == "(") - i32::from(spelling == ")");
            is_outside
        });
        outside.unwrap_or("")
    }

    /// How many tokens have been consumed.
    pub fn consumed(&self) -> usize {
        self.next
    }

    /// Where the next token is; at the end, just past the last one.
    pub fn loc(&self) -> Loc {
        self.peek().map_or_else(|| self.just_after(), Token::loc)
    }

    /// Where the last consumed token is.
    pub fn previous(&self) -> Loc {
        self.tokens[..self.next].last().map_or(Loc::new(1, 0..0), Token::loc)
    }

    /// The place for something that should have followed the last consumed token.
    pub fn just_after(&self) -> Loc {
        let previous = self.previous();
        Loc { start: previous.end, ..previous }
    }

    /// From `start` to the end of the last consumed token.
    pub fn since(&self, start: Loc) -> Loc {
        start.to(self.previous())
    }

    pub fn is_on_new_line(&self) -> bool {
        self.peek().is_none_or(|token| token.loc().line != self.previous().line)
    }

    /// The column at which the line of the next token starts.
    pub fn indentation(&self) -> u32 {
        let line = self.loc().line;
        let first = self.tokens[..self.next].partition_point(|token| token.loc().line < line);
        self.tokens.get(first).map_or(0, |token| token.at.column)
    }

    /// Consumes a token, and tells where it was.
    pub fn advance(&mut self) -> Loc {
        let loc = self.loc();
        self.next = self.tokens.len().min(self.next + 1);
        loc
    }

    pub fn eat(&mut self, spelling: &str) -> bool {
        let is_there = self.at(spelling);
        self.next += usize::from(is_there);
        is_there
    }

    pub fn expect(&mut self, spelling: &str) -> Parse<Loc> {
        if self.at(spelling) {
            Ok(self.advance())
        } else {
            Err(self.expected(&format!("`{spelling}`")))
        }
    }

    /// Expects the partner of the bracket at `opening`.
    pub fn close(&mut self, spelling: &str, opening: Loc) -> Parse<Loc> {
        if self.at(spelling) {
            return Ok(self.advance());
        }
        let (found, place) = (self.found(), self.just_after());
        self.error(&codes::UNMATCHED, place, format!("expected `{spelling}`, found {found}"))
            .label(format!("`{spelling}` is missing here"))
            .related(opening, "this is not closed");
        Err(Reported)
    }

    pub fn eat_name(&mut self) -> Option<(Name, Loc)> {
        if let Some(&Kind::Name(name)) = self.kind() { Some((name, self.advance())) } else { None }
    }

    pub fn name(&mut self) -> Parse<(Name, Loc)> {
        self.eat_name().ok_or_else(|| self.expected("a name"))
    }

    /// Reports that the next token is not what the grammar needs.
    pub fn expected(&mut self, what: &str) -> Reported {
        // If the line stopped short, the gap at its end is a better place than the next line's start.
        let loc =
            if self.is_on_new_line() && self.next > 0 { self.just_after() } else { self.loc() };
        self.expected_at(loc, what)
    }

    pub fn expected_at(&mut self, loc: Loc, what: &str) -> Reported {
        let message = format!("expected {what}, found {}", self.found());
        self.error(&codes::UNEXPECTED, loc, message).label(format!("expected {what}"));
        Reported
    }

    pub fn found(&self) -> String {
        self.kind().map_or("the end of the file".into(), Kind::to_string)
    }

    /// Reports an error, unless its line has one already.
    pub fn error(
        &mut self,
        code: &'static Code,
        loc: Loc,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        let is_echo = self.last_error_line.replace(loc.line) == Some(loc.line) || self.has_given_up;
        if is_echo { &mut self.echoes } else { &mut *self.report }.add(code, loc, message)
    }

    /// Reports a mistake whose cure we know.
    pub fn slip(
        &mut self,
        code: &'static Code,
        loc: Loc,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Reported {
        self.error(code, loc, message).help(help);
        Reported
    }

    /// Reports a slip if that keyword or symbol comes next.
    pub fn refuse(
        &mut self,
        spelling: &str,
        code: &'static Code,
        message: &str,
        help: &str,
    ) -> Parse<()> {
        if self.at(spelling) { Err(self.slip(code, self.loc(), message, help)) } else { Ok(()) }
    }

    pub fn has_errors(&self) -> bool {
        self.last_error_line.is_some()
    }

    /// Notes that the tree being built has gained a node on top, as it does with each operator of a sum.
    pub fn grow(&mut self) -> Parse<()> {
        self.height += 1;
        if self.height > EXPRESSION_DEPTH {
            return Err(self
                .give_up(format!("an expression may chain at most {EXPRESSION_DEPTH} operators")));
        }
        Ok(())
    }

    fn give_up(&mut self, message: String) -> Reported {
        self.error(&codes::TOO_DEEP, self.loc(), message);
        (self.has_given_up, self.next) = (true, self.tokens.len());
        Reported
    }
}

/// What every parser gets for having a cursor.
pub trait Parser<'a>: Sized {
    type Stage: Stage;

    fn cursor(&mut self) -> &mut Cursor<'a, Self::Stage>;

    /// Parses something inside something else. Every cycle in the grammar must pass through here.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        let cursor = self.cursor();
        if cursor.nesting >= NESTING + SLACK {
            return Err(cursor.give_up(format!("a program may nest at most {NESTING} deep")));
        }
        cursor.nesting += 1;
        let beside = std::mem::take(&mut cursor.height);
        let result = parse(self);
        let cursor = self.cursor();
        cursor.nesting -= 1;
        cursor.height = beside.max(cursor.height + 1);
        result
    }

    /// One or more items, with the separator between them.
    fn separated<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Parse<T>,
    ) -> Parse<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.cursor().eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// `"(" inner ")"`
    fn parenthesised<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        let opening = self.cursor().expect("(")?;
        let inner = inner(self)?;
        self.cursor().close(")", opening)?;
        Ok(inner)
    }

    /// Any number of items with commas between them, in brackets.
    fn bracketed<T>(
        &mut self,
        open: &str,
        close: &str,
        item: impl FnMut(&mut Self) -> Parse<T>,
    ) -> Parse<Vec<T>> {
        let opening = self.cursor().expect(open)?;
        let items = if self.cursor().at(close) { Vec::new() } else { self.separated(",", item)? };
        self.cursor().close(close, opening)?;
        Ok(items)
    }
}

/// The levels that any program uses just to hold one statement, which do not count against the limit.
const SLACK: usize = 8;
