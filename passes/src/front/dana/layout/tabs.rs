//! Warns if the blocks that the programmer sees may not be the ones that we find.
//!
//! For us a tab moves to the next multiple of 8 columns, and in many editors to one of 4. So the
//! blocks are found again with the narrow tabs, and the two results are compared.

use dana_ir::diagnostic::Report;
use dana_ir::tokens::{Position, Raw, Token};

use super::{blocks, warnings};

pub fn warn_if_width_matters(tokens: &[Token<Raw>], ends: &[usize], report: &mut Report) {
    if tokens.iter().all(|token| narrow_column(token.at) == token.at.column) {
        return;
    }
    let narrow_ends = blocks::find_ends(tokens, narrow_column, &mut Report::default());
    let first_difference = ends.iter().zip(&narrow_ends).find(|(wide, narrow)| wide != narrow);
    if let Some((&wide, &narrow)) = first_difference {
        warnings::tab_width(&tokens[wide.min(narrow)], report);
    }
}

/// A position records its narrow column only if that differs from the usual one.
fn narrow_column(position: Position) -> u32 {
    if position.narrow_column == 0 { position.column } else { position.narrow_column }
}
