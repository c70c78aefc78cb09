//! Binary operators by precedence climbing.
//!
//! To parse the operators of some level and above: take an operand, and as long as such an operator
//! follows, take as its right side everything that binds tighter than it does. So in
//! `a - b * c - d` the first `-` takes `b * c` and stops at the second, which gives
//! `(a - (b * c)) - d`.

use dana_ir::Loc;

use super::codes;
use super::cursor::{Parse, Parser};

pub trait Operators<'a>: Parser<'a> {
    type Operator: Copy;
    type Expr;

    /// The binary operator that comes next, if one does, and its level: higher binds tighter.
    fn operator(&mut self) -> Option<(Self::Operator, u8)>;

    /// Whether operators of that level may follow one another, as in `a - b - c`.
    fn chains(level: u8) -> bool;

    /// What stands between binary operators.
    fn operand(&mut self) -> Parse<Self::Expr>;

    fn combine(op: Self::Operator, left: Self::Expr, right: Self::Expr, loc: Loc) -> Self::Expr;

    /// An expression whose operators all have at least that level.
    fn binary(&mut self, lowest: u8) -> Parse<Self::Expr> {
        let start = self.cursor().loc();
        let mut left = self.operand()?;
        let mut previous_level = None;
        while let Some((op, level)) = self.operator()
            && level >= lowest
        {
            let cursor = self.cursor();
            let loc = cursor.advance();
            if previous_level == Some(level) && !Self::chains(level) {
                let message = "comparisons cannot be chained";
                let help = "make two comparisons, and require both";
                return Err(cursor.slip(&codes::CHAINED_COMPARISON, loc, message, help));
            }
            previous_level = Some(level);
            cursor.grow()?;
            let right = self.binary(level + 1)?;
            left = Self::combine(op, left, right, self.cursor().since(start));
        }
        Ok(left)
    }
}
