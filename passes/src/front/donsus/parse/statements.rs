//! Blocks and statements.

use dana_ir::donsus::{Arm, BinaryOp, Block, Expr, ExprKind, Parsed, Program, Stmt};
use dana_ir::{Loc, Name};

use super::state::DonsusParser;
use crate::front::shared::braces::Braces;
use crate::front::shared::codes;
use crate::front::shared::cursor::{Parse, Parser, Reported};

/// What comes between `for` and its block.
struct ForHeading {
    name: Name,
    loc: Loc,
    /// An array, or the first number of a range.
    over: Box<Expr<Parsed>>,
    last: Option<Box<Expr<Parsed>>>,
}

impl DonsusParser<'_> {
    /// `program = {statement}`
    pub fn program(&mut self) -> Program<Parsed> {
        let statements = self.whole_file(Self::statement).into_iter().flatten().collect();
        Program { body: Block { statements } }
    }

    /// `block = "{" {statement} "}"`
    pub fn block(&mut self) -> Parse<Block<Parsed>> {
        Ok(Block { statements: self.braced(Self::statement)?.into_iter().flatten().collect() })
    }

    /// Gives `None` for a stray `;`.
    fn statement(&mut self) -> Parse<Option<Stmt<Parsed>>> {
        let loc = self.tokens.loc();
        self.no_type_first()?;
        Ok(Some(match self.tokens.spelling() {
            ";" => return self.semicolon().map(|()| None),
            "{" => Stmt::Block { body: self.block()?, loc },
            "if" => self.conditional(loc)?,
            "while" => {
                let Arm { condition, body } = self.arm()?.ok_or(Reported)?;
                Stmt::While { condition, body, loc }
            }
            "for" => self.for_loop(loc)?,
            word if word == "def" || self.at_prototype() => self.function()?,
            _ => {
                let simple = self.simple_statement(loc)?;
                self.semicolon()?;
                simple
            }
        }))
    }

    /// `"return" [expression] | "printf" "(" expressions ")" | definition | assignment | call`
    fn simple_statement(&mut self, start: Loc) -> Parse<Stmt<Parsed>> {
        if self.tokens.eat("return") {
            let is_bare = matches!(self.tokens.spelling(), ";" | "}");
            let value = if is_bare { None } else { Some(self.expression()?) };
            Ok(Stmt::Return { value, loc: self.tokens.since(start) })
        } else if self.tokens.eat("printf") {
            let values = self.parenthesised(|this| this.separated(",", Self::expression))?;
            Ok(Stmt::Print { values, loc: self.tokens.since(start) })
        } else if self.tokens.word(1) == ":" && self.tokens.is_name(0) {
            self.definition()
        } else {
            self.no_foreign_statement()?;
            self.assignment_or_call(start)
        }
    }

    /// `target ("=" | "+=" | "-=" | "*=" | "/=") expression | target ("++" | "--") | call`
    fn assignment_or_call(&mut self, start: Loc) -> Parse<Stmt<Parsed>> {
        let target = self.postfix()?;
        let symbol = self.tokens.spelling();
        let op = match symbol {
            "=" => None,
            "+=" | "++" => Some(BinaryOp::Add),
            "-=" | "--" => Some(BinaryOp::Sub),
            "*=" => Some(BinaryOp::Mul),
            "/=" => Some(BinaryOp::Div),
            _ if let ExprKind::Call(call) = target.kind => return Ok(Stmt::Call(call)),
            _ => return Err(self.tokens.expected("`=`, `:` or `(`")),
        };
        if target.variable().is_none() {
            let message = "this cannot be assigned to";
            let help = "only a variable or an element of one can";
            return Err(self.tokens.slip(&codes::NOT_ASSIGNABLE, target.loc, message, help));
        }
        self.tokens.advance();
        if let ("++" | "--", Some(op)) = (symbol, op) {
            return Ok(Stmt::Step { target, op, loc: self.tokens.since(start) });
        }
        let value = Box::new(self.expression()?);
        Ok(Stmt::Assign { target: Box::new(target), op, value, loc: self.tokens.since(start) })
    }

    /// `"if" arm {"elif" arm} ["else" block]`
    fn conditional(&mut self, loc: Loc) -> Parse<Stmt<Parsed>> {
        let mut arms = vec![self.arm()?];
        while self.tokens.at("elif") || self.at_else_if() {
            arms.push(self.arm()?);
        }
        let arms = arms.into_iter().flatten().collect();
        let otherwise = if self.tokens.eat("else") { Some(self.block()?) } else { None };
        Ok(Stmt::If { arms, otherwise, loc })
    }

    /// `arm = "(" expression ")" block`, after its keyword. If the condition is broken, the block
    /// is still parsed, and the result is `None`.
    fn arm(&mut self) -> Parse<Option<Arm<Parsed>>> {
        self.tokens.advance();
        let condition = self.heading(|this| this.condition_in_brackets(Self::expression))?;
        let body = self.block()?;
        Ok(condition.map(|condition| Arm { condition, body }))
    }

    /// `"for" heading block`
    fn for_loop(&mut self, start: Loc) -> Parse<Stmt<Parsed>> {
        self.tokens.advance();
        let heading = self.heading(|this| this.for_heading(start))?;
        let body = self.block()?;
        let ForHeading { name, loc, over, last } = heading.ok_or(Reported)?;
        Ok(Stmt::For { name, over, last, body, loc })
    }

    /// `heading = [name ":"] expression [".." expression]`
    fn for_heading(&mut self, keyword: Loc) -> Parse<ForHeading> {
        self.no_foreign_for()?;
        let mut name = Name::new("it");
        let mut loc = keyword;
        if self.tokens.word(1) == ":" {
            (name, loc) = self.tokens.name()?;
            self.tokens.advance();
        }
        let over = Box::new(self.expression()?);
        let last = if self.tokens.eat("..") { Some(Box::new(self.expression()?)) } else { None };
        Ok(ForHeading { name, loc, over, last })
    }
}
