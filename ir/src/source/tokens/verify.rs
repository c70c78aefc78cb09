//! Tokens have few rules: they stand in the order of the text, each at a real position.

use super::types::{Kind, Stage, Token};
use crate::framework::language::Invalid;

pub fn verify<S: Stage>(tokens: &[Token<S>]) -> Result<(), Invalid> {
    let mut previous = (0, 0);
    for token in tokens.iter().filter(|token| !matches!(token.kind, Kind::AutoEnd(_))) {
        let line = token.loc().line;
        let column = token.at.column;
        let position = (line, column);
        if line == 0 || column == 0 {
            return Err(Invalid::new(token.loc(), "lines and columns are counted from one"));
        }
        if position < previous {
            return Err(Invalid::new(
                token.loc(),
                "this token's position is before the previous token's",
            ));
        }
        if matches!(token.kind, Kind::Name(name) if name.to_string().contains('.')) {
            return Err(Invalid::new(token.loc(), "a name in the source has no dot"));
        }
        previous = position;
    }
    Ok(())
}
