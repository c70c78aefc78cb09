//! Applies the off-side rule, by adding an `auto-end` token wherever indentation ends a block.
//!
//! After this the parser can ignore columns. A block belongs to a *leader*: its `def`, `if`, `elif`,
//! `else` or `loop`. Unless it starts with `begin`, it ends before the first token that starts a line
//! and is not to the right of the leader, or at an `end`, an `elif` or `else`, or the end of the file.
//!
//! ```text
//! if x < 0:              if x < 0 :
//!     x := -x            x := - x auto-end
//! y := x                 y := x
//! ```

use dana_ir::diagnostic::Report;
use dana_ir::tokens::{Kind, LaidOut, Position, Raw, Token, Tokens};
use dana_ir::{Loc, stage::Has};

use super::stray_colon::starts_with_stray_colon;
use crate::front::shared::codes;

pub fn layout(Tokens { tokens }: Tokens<Raw>, report: &mut Report) -> Tokens<LaidOut> {
    let mut has_tabs = false;
    let tokens = tokens.into_iter().inspect(|token| has_tabs |= token.at.narrow_column != 0);
    let mut tokens: Vec<Token<LaidOut>> = tokens.map(Token::from).collect();
    let ends = block_ends(&tokens, |at| at.column, report);
    if has_tabs {
        warn_if_tabs_matter(&tokens, &ends, report);
    }

    // An `auto-end` takes the position of the token that caused it, or column zero at the end of the file.
    let last = tokens.last().map(Token::loc).unwrap_or_default();
    let end_of_file = Position { line: Loc { start: last.end, ..last }, ..Position::default() };
    let mut unmoved = tokens.len();
    // Tokens are too many to copy. So the new ones are added at the end, and sink to their places.
    tokens.resize(unmoved + ends.len(), Token { at: end_of_file, kind: Kind::AutoEnd(Has) });
    for (earlier_ends, &end) in ends.iter().enumerate().rev() {
        (end..unmoved).rev().for_each(|index| tokens.swap(index, index + earlier_ends + 1));
        let place = end + earlier_ends;
        tokens[place].at = tokens.get(place + 1).map_or(end_of_file, |next| next.at);
        unmoved = end;
    }
    Tokens { tokens }
}

/// A leader whose block has not ended.
#[derive(Clone, Copy)]
struct Open<'a> {
    leader: &'a Token<LaidOut>,
    state: State,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// Between `if` and its colon, say.
    Heading,
    /// The block starts at the next token, unless that is a unit's local definition.
    Waiting,
    Indented,
    Bracketed,
}

/// For each `auto-end`, the index of the token that it goes before.
fn block_ends(
    tokens: &[Token<LaidOut>],
    column: fn(Position) -> u32,
    report: &mut Report,
) -> Vec<usize> {
    let mut ends = Vec::new();
    let mut open: Vec<Open> = Vec::new();
    // Whether the last thing to end was the block of an `if` or `elif`.
    let mut can_take_else = false;
    let mut index = 0;
    while let Some(token) = tokens.get(index) {
        let previous = &tokens[index.saturating_sub(1)];
        let starts_line = previous.loc().line != token.loc().line;
        let word = token.spelling();
        // Within the line of a statement, only a keyword can start or end a block.
        let is_in_block =
            open.last().is_some_and(|top| matches!(top.state, State::Indented | State::Bracketed));
        if is_in_block && !starts_line && !matches!(token.kind, Kind::Keyword(_)) {
            (can_take_else, index) = (false, index + 1);
            continue;
        }

        // Close what this token is off-side of. That may uncover a unit, whose body starts here.
        let opens_bracket = loop {
            let Some(top) = open.last_mut() else { break false };
            let is_local_definition =
                || top.leader.is("def") && matches!(word, "def" | "decl" | "var");
            if top.state == State::Waiting && !is_local_definition()
                || top.state == State::Heading && lacks_colon(previous, token)
            {
                top.state = if word == "begin" { State::Bracketed } else { State::Indented };
                if word == "begin" {
                    break true;
                }
            }
            if top.state != State::Indented
                || !starts_line
                || column(token.at) > column(top.leader.at)
            {
                break false;
            }
            can_take_else = top.is_if();
            open.pop();
            ends.push(index);
        };

        // `else` and `end` close the indented blocks that lie between them and their partner.
        let indented =
            || open.iter().rposition(|it| it.state != State::Indented).map_or(0, |outer| outer + 1);
        let keep = match word {
            "elif" | "else" if !can_take_else => {
                open.iter().rposition(Open::is_if).filter(|&it| it >= indented())
            }
            "end" => {
                open.iter().rposition(|it| it.state == State::Bracketed).map(|begin| begin + 1)
            }
            _ => None,
        };
        if let Some(keep) = keep {
            if word != "end" && starts_line {
                let warning = report.add(
                    &codes::MISALIGNED_ELSE,
                    token.loc(),
                    format!("this `{word}` is not under its `if`"),
                );
                warning.related(open[keep].leader.loc(), "it belongs to this");
            }
            ends.extend(open.drain(keep..).map(|_| index));
        }
        can_take_else =
            word == "end" && keep.is_some() && open.pop().is_some_and(|begin| begin.is_if());

        match (word, open.last_mut()) {
            ("def", _) => open.push(Open { leader: token, state: State::Waiting }),
            ("if" | "elif" | "else" | "loop", _) => {
                open.push(Open { leader: token, state: State::Heading })
            }
            ("begin", _) if !opens_bracket => {
                open.push(Open { leader: token, state: State::Bracketed })
            }
            (":", Some(top)) if top.state == State::Heading => top.state = State::Waiting,
            _ => {}
        }
        index += definition_length(&tokens[index..]).unwrap_or(1);
    }
    ends.extend(open.iter().filter(|it| it.state != State::Bracketed).map(|_| tokens.len()));
    ends
}

impl Open<'_> {
    fn is_if(&self) -> bool {
        self.leader.is("if") || self.leader.is("elif")
    }
}

/// Whether a statement starts although the colon has not come. That is the parser's to report, and
/// it will find no more than one error if the block is where the programmer meant it.
fn lacks_colon(previous: &Token<LaidOut>, token: &Token<LaidOut>) -> bool {
    let ends_heading = matches!(previous.spelling(), "" | ")" | "]" | "true" | "false" | "else");
    match token.spelling() {
        "" => ends_heading,
        "skip" | "exit" | "return" | "if" | "elif" | "else" | "loop" | "break" | "continue"
        | "begin" | "end" => true,
        other => matches!(other, ":=" | "def" | "decl" | "var"),
    }
}

/// If the tokens start with a header or a `var`, its length: what follows may be a unit's body.
///
/// Each ends with a type, unless it is a bare name. For errors the parser has the whole grammar.
fn definition_length(tokens: &[Token<LaidOut>]) -> Option<usize> {
    let is_var = match tokens[0].spelling() {
        "var" => true,
        "def" | "decl" => false,
        _ => return None,
    };
    let mut wants_names = is_var;
    let belongs = |pair: &[Token<LaidOut>]| {
        let [before, token] = pair else { return false };
        let is_same_line = before.loc().line == token.loc().line;
        match (token.spelling(), &token.kind) {
            (":" | ",", _) => wants_names = true,
            ("is" | "as" | "int" | "byte", _) => wants_names = false,
            ("ref" | "[" | "]", _) | (_, Kind::Int(_)) => {}
            ("(" | ")" | "=" | ":=", _) => return is_same_line,
            (_, Kind::Name(_)) => {
                return wants_names
                    || matches!(before.spelling(), "def" | "decl" | "is" | "as" | "(");
            }
            _ => return false,
        }
        true
    };
    let length = 1 + tokens.windows(2).map(belongs).take_while(|&belongs| belongs).count();
    let stray_colon =
        (1..length).find(|&index| !is_var && starts_with_stray_colon(&tokens[index..]));
    Some(stray_colon.map_or(length, |index| index + 1))
}

fn warn_if_tabs_matter(tokens: &[Token<LaidOut>], ends: &[usize], report: &mut Report) {
    let narrow = |at: Position| if at.narrow_column == 0 { at.column } else { at.narrow_column };
    let other_ends = block_ends(tokens, narrow, &mut Report::default());
    let difference = ends.iter().zip(&other_ends).find(|(ours, theirs)| ours != theirs);
    if let Some(token) = difference.and_then(|(&ours, &theirs)| tokens.get(ours.min(theirs))) {
        report
            .add(
                &codes::TAB_WIDTH,
                token.loc(),
                "which block this line is in depends on the width of a tab",
            )
            .help("a tab counts as 8 columns here; indent with spaces only, or with tabs only");
    }
}
