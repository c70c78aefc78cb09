//! Knows the colon that Python puts after a header, which Dana does not.
//!
//! The parser reports it. `layout` must know it too, or it would take the unit's first statement for
//! parameters, and the one mistake would bring more errors.

use dana_ir::tokens::{Kind, LaidOut, Token};

/// Whether the tokens, which are in a header, start with a colon that has no parameters after it.
pub fn starts_with_stray_colon(tokens: &[Token<LaidOut>]) -> bool {
    let Some((colon, rest)) = tokens.split_first().filter(|(first, _)| first.is(":")) else {
        return false;
    };
    let spelling = |index: usize| rest.get(index).map_or("", Token::spelling);
    let is_type = |index| matches!(spelling(index), "int" | "byte" | "ref");
    let is_on_its_line =
        |index: usize| rest.get(index).is_some_and(|token| token.loc().line == colon.loc().line);

    let names = rest.iter().take_while(|token| matches!(token.kind, Kind::Name(_))).count();
    if is_type(names) || matches!(spelling(names), "as" | "is" | ",") {
        return false;
    }
    // On the header's own line, anything but the start of a body is more likely a faulty parameter.
    let starts_body = match (names, spelling(names)) {
        (0, word) => word.starts_with(char::is_alphabetic),
        (1, ":=") => true,
        (1, ":") => is_on_its_line(2) && !is_type(2),
        _ => false,
    };
    starts_body || !is_on_its_line(0) || matches!(rest[0].kind, Kind::AutoEnd(_))
}
