//! The wording of this pass's warnings. It has no errors: those are left to the parser.

use dana_ir::diagnostic::Report;
use dana_ir::tokens::{Raw, Token};

use crate::front::shared::codes;

pub fn misaligned_else(keyword: &Token<Raw>, its_if: &Token<Raw>, report: &mut Report) {
    let message = format!("this `{}` is not under its `if`", keyword.spelling());
    let warning = report.add(&codes::MISALIGNED_ELSE, keyword.loc(), message);
    warning.related(its_if.loc(), "it belongs to this");
}

pub fn tab_width(token: &Token<Raw>, report: &mut Report) {
    let message = "which block this line is in depends on the width of a tab";
    let help = "a tab counts as 8 columns here; indent with spaces only, or with tabs only";
    report.add(&codes::TAB_WIDTH, token.loc(), message).help(help);
}
