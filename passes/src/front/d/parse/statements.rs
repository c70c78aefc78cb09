//! Statements.

use dana_ir::d::{Block, Expr, ExprKind, Header, Parsed, Stmt, StmtKind, Variable};
use dana_ir::tokens::Kind;

use super::state::DParser;
use crate::front::shared::codes;
use crate::front::shared::cursor::{Parse, Parser, Reported};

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
                let error = self.tokens.error(
                    &codes::NOT_ASSIGNABLE,
                    target.loc,
                    "a call cannot be assigned to",
                );
                error.help("an array's element is written with square brackets: `a[i]`");
                Err(Reported)
            }
            ExprKind::Call(call) if !matches!(self.continuation(), "is" | "then") => {
                Ok(StmtKind::Call(call))
            }
            _ if self.tokens.eat(":=") => Ok(StmtKind::Assign {
                target: Box::new(target),
                value: Box::new(self.expression()?),
            }),
            _ => Err(self.lone_reference(&target, follows_value)),
        }
    }

    /// `"if" condition ("then" body ["else" body] "end" | "=>" statement)`
    fn conditional(&mut self) -> Parse<StmtKind<Parsed>> {
        let opening = self.opening();
        let condition = self.heading(&["then", "=>"], Self::condition);
        let (mut then, mut otherwise) = (Block { statements: Vec::new() }, None);
        if self.tokens.eat("=>") {
            self.nested(|this| this.statement(&mut then.statements))?;
        } else {
            self.tokens.eat("then");
            then = self.body();
            if self.tokens.eat("else") {
                let chained = (self.continuation() == "if").then(|| self.tokens.loc());
                otherwise = Some(self.body());
                if let Some(inner) =
                    chained.filter(|_| !self.tokens.at("end") || self.is_left_of(opening))
                {
                    self.suspect.get_or_insert((
                        opening,
                        inner,
                        "this `if` needs an `end` of its own",
                    ));
                }
            }
            self.end(opening);
        }
        Ok(match condition {
            Some(condition) => StmtKind::If { condition: Box::new(condition), then, otherwise },
            None => broken(),
        })
    }

    /// `["while" condition | "for" iteration] "loop" body "end"`
    fn repetition(&mut self) -> StmtKind<Parsed> {
        let opening = self.opening();
        let header = match opening.keyword {
            "while" => self.heading(&["loop"], |this| this.condition().map(Header::While)),
            "for" => self.heading(&["loop"], Self::iteration),
            _ => None,
        };
        if opening.keyword != "loop" {
            self.tokens.eat("loop");
        }
        StmtKind::Loop { label: (), header: header.map(Box::new), body: self.body_and_end(opening) }
    }

    /// `iteration = [name "in"] expression [".." expression]`
    fn iteration(&mut self) -> Parse<Header<Parsed>> {
        let variable =
            matches!(self.second_spelling(), "in" | ":=").then(|| self.variable()).transpose()?;
        if variable.is_some() {
            self.tokens.expect("in")?;
        }
        let first = self.expression()?;
        Ok(match self.tokens.eat("..") {
            true => Header::Range { first, last: self.expression()?, variable },
            false => Header::Elements { collection: first, variable },
        })
    }

    fn condition(&mut self) -> Parse<Expr<Parsed>> {
        let condition = self.expression()?;
        if self.tokens.at(":=") {
            return Err(self.slip(
                &codes::FOREIGN_OPERATOR,
                "`:=` assigns, and does not compare",
                "to compare, write `=`",
            ));
        }
        Ok(condition)
    }

    /// A header, up to one of the words that may end it. If it is broken, the body can still be read.
    fn heading<T>(
        &mut self,
        enders: &[&str],
        parse: impl FnOnce(&mut Self) -> Parse<T>,
    ) -> Option<T> {
        let header = self.with_lines(false, parse).ok();
        if header.is_some() && !enders.contains(&self.tokens.spelling()) {
            self.tokens.expected(&format!("`{}`", enders.join("` or `")));
        }
        self.skip_header(enders);
        header
    }
}

/// Stands for a statement that had an error, and that no later pass will see.
fn broken() -> StmtKind<Parsed> {
    StmtKind::Exit(())
}
