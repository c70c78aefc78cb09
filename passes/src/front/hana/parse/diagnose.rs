//! Where the grammar fails, works out which slip the writer may have made.

use dana_ir::hana::{Expr, ExprKind, Parsed};
use dana_ir::tokens::Kind;

use super::slips::Slip;
use super::state::HanaParser;
use crate::front::shared::cursor::{Parse, Reported};

impl HanaParser<'_> {
    /// `(a + b)[0]` or `new Point{1, 2}.x`
    pub fn no_selector(&mut self) -> Parse<()> {
        self.refuse("[", Slip::Selector)?;
        self.refuse(".", Slip::Selector)
    }

    /// After an integer: `1.`, `1e6`, `0xFF` and `1..2` are cut into several tokens.
    pub fn no_rest_of_real(&mut self) -> Parse<()> {
        let is_glued = self.is_name_ahead(0) && self.touches_previous();
        match (self.ahead(0), self.ahead(1)) {
            (".", ".") => Err(self.slip(Slip::Slice)),
            (next, _) if next == "." || is_glued => {
                Err(self.slip_at(self.tokens.previous().to(self.tokens.loc()), Slip::Real))
            }
            _ => Ok(()),
        }
    }

    /// Whether the next token follows the one before with no space between.
    fn touches_previous(&self) -> bool {
        self.tokens.consumed() > 0 && self.tokens.loc().start == self.tokens.previous().end
    }

    /// The next token should have started an expression.
    pub fn not_an_expression(&mut self) -> Reported {
        let touches_minus = self.touches_previous() && self.tokens.previous_spelling() == "-";
        let slip = match (self.ahead(0), self.ahead(1)) {
            _ if self.tokens.is_on_new_line() => return self.tokens.expected("an expression"),
            (_, "(" | ")") if self.keyword_type().is_some() => Slip::Cast,
            ("{" | "[", _) => Slip::BareList,
            (".", "") => Slip::Real,
            (">", _) if touches_minus && self.is_name_ahead(1) => Slip::Arrow,
            _ => return self.tokens.expected("an expression"),
        };
        self.slip(slip)
    }

    /// The next token cannot start a statement.
    pub fn not_a_statement(&mut self) -> Reported {
        let slip = match self.ahead(0) {
            ";" => Slip::EmptyStatement,
            "{" => Slip::BareBlock,
            "else" => Slip::LoneElse,
            "unless" | "until" => Slip::LeadingModifier,
            "start" if self.is_name_ahead(1) => Slip::StartAsStatement,
            _ => return self.tokens.expected_at(self.tokens.loc(), "a statement"),
        };
        self.slip(slip)
    }

    /// A statement began with this, and no `=` follows.
    pub fn not_an_assignment(&mut self, start: &Expr<Parsed>) -> Reported {
        let first_word = match &start.kind {
            ExprKind::Var(name) => name.stem(),
            ExprKind::Call(call) => call.callee.stem(),
            _ => "",
        };
        let is_operator =
            |symbol| matches!(symbol, "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "<<" | ">>");
        let is_literal = matches!(self.tokens.kind(), Some(Kind::String(_) | Kind::Int(_)));
        let slip = match (first_word, self.ahead(0), self.ahead(1)) {
            ("switch", "{", _) => return self.slip_at(start.loc, Slip::Switch),
            ("elif" | "elsif" | "elseif", "{", _) => return self.slip_at(start.loc, Slip::ElseIf),
            ("do", "{", _) => return self.slip_at(start.loc, Slip::Do),
            (_, "{", _) if matches!(start.kind, ExprKind::Call(_)) => Slip::NoResultType,
            (_, symbol, "=") if is_operator(symbol) => Slip::CompoundAssignment,
            (_, "==", _) => Slip::TestAsAssignment,
            (_, "-", ">") if self.tokens.at_pair() => Slip::Arrow,
            ("print", ..) if is_literal => Slip::CallWithoutParentheses,
            _ => return self.tokens.expected("`=`, `++` or `--`"),
        };
        self.slip(slip)
    }
}
