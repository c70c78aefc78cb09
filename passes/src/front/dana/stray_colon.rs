//! Knows the colon that Python puts after a header, which Dana does not.
//!
//! The parser reports it. `layout` must know it too, or it would take the unit's first statement
//! for parameters, and the one mistake would bring more errors.

use dana_ir::tokens::{Kind, Stage, Token};

/// Whether the tokens, which are in a header, start with a colon that has no parameters after it.
pub fn starts_with_stray_colon<S: Stage>(tokens: &[Token<S>]) -> bool {
    let [colon, rest @ ..] = tokens else { return false };
    if !colon.is(":") {
        return false;
    }
    let spelling = |index: usize| rest.get(index).map_or("", Token::spelling);
    let is_type = |index: usize| matches!(spelling(index), "int" | "byte" | "ref");
    let is_on_its_line =
        |index: usize| rest.get(index).is_some_and(|token| token.loc().line == colon.loc().line);

    let names = rest.iter().take_while(|token| matches!(token.kind, Kind::Name(_))).count();
    let looks_like_parameters = is_type(names) || matches!(spelling(names), "as" | "is" | ",");
    if looks_like_parameters {
        return false;
    }
    if !is_on_its_line(0) {
        return true;
    }
    // On the header's own line, anything but the start of a body is more likely a faulty parameter.
    match rest[0].kind {
        Kind::Keyword(_) | Kind::AutoEnd(_) => true,
        Kind::Name(_) => {
            let is_call = spelling(1) == ":" && is_on_its_line(2) && !is_type(2);
            is_call || spelling(1) == ":="
        }
        _ => false,
    }
}
