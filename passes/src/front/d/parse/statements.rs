//! Statements, but for those with bodies.

use dana_ir::d::{Expr, ExprKind, Parsed, Stmt, StmtKind, Variable};
use dana_ir::tokens::Kind;

use super::state::DParser;
use crate::front::shared::codes;
use crate::front::shared::cursor::Parse;

impl DParser<'_> {
    /// Adds what one statement of the source stands for.
    pub fn statement(&mut self, statements: &mut Vec<Stmt<Parsed>>) -> Parse<()> {
        let start = self.tokens.loc();
        let kind = match self.tokens.spelling() {
            "" if let Some(Kind::Name(_)) = self.tokens.kind() => self.assignment_or_call()?,
            _ if self.second_spelling() == ":=" => return Err(self.no_name()),
            "var" => return self.parts(statements, Self::definition),
            "print" => return self.parts(statements, Self::printed),
            "if" => self.conditional()?,
            "while" | "for" | "loop" => self.repetition(),
            "exit" => {
                self.tokens.advance();
                StmtKind::Exit(())
            }
            "return" => {
                self.tokens.advance();
                let has_value = !self.tokens.is_on_new_line() && self.at_expression();
                StmtKind::Return(if has_value { self.expression()? } else { self.none() })
            }
            _ => return Err(self.no_statement()),
        };
        statements.push(Stmt { kind, loc: self.tokens.since(start) });
        Ok(())
    }

    /// A keyword, and parts with commas between them. Each part becomes a statement.
    fn parts(
        &mut self,
        statements: &mut Vec<Stmt<Parsed>>,
        part: fn(&mut Self) -> Parse<StmtKind<Parsed>>,
    ) -> Parse<()> {
        let mut start = self.tokens.advance();
        loop {
            let kind = part(self)?;
            statements.push(Stmt { kind, loc: self.tokens.since(start) });
            if !self.continues_with(",") {
                return Ok(());
            }
            start = self.tokens.loc();
        }
    }

    /// `definition = name [":=" expression]`
    fn definition(&mut self) -> Parse<StmtKind<Parsed>> {
        let variable = self.variable()?;
        self.no_foreign_assignment()?;
        let value = if self.continues_with(":=") { self.expression()? } else { self.none() };
        Ok(StmtKind::Var { variable, value })
    }

    fn printed(&mut self) -> Parse<StmtKind<Parsed>> {
        self.no_foreign_print()?;
        self.expression().map(StmtKind::Print)
    }

    pub fn variable(&mut self) -> Parse<Variable> {
        let (name, loc) = self.tokens.eat_name().ok_or_else(|| self.no_name())?;
        Ok(Variable { name, loc })
    }

    /// The value that is understood where none is written.
    fn none(&self) -> Expr<Parsed> {
        Expr { kind: ExprKind::None, loc: self.tokens.previous() }
    }

    /// `reference ":=" expression`, or a reference that is a call.
    fn assignment_or_call(&mut self) -> Parse<StmtKind<Parsed>> {
        let follows_value = self.follows_value();
        let target = self.reference()?;
        self.no_foreign_assignment()?;
        match target.kind {
            ExprKind::Call(_) if self.continuation() == ":=" => {
                let message = "a call cannot be assigned to";
                let help = "an array's element is written with square brackets: `a[i]`";
                Err(self.tokens.slip(&codes::NOT_ASSIGNABLE, target.loc, message, help))
            }
            ExprKind::Call(call) if !matches!(self.continuation(), "is" | "then") => {
                Ok(StmtKind::Call(call))
            }
            _ if self.tokens.at(":=") => {
                self.tokens.advance();
                let value = Box::new(self.expression()?);
                Ok(StmtKind::Assign { target: Box::new(target), value })
            }
            _ => Err(self.lone_reference(&target, follows_value)),
        }
    }
}
