//! Makes explicit where a value gets its type tag, and where that tag is checked.
//!
//! A variable may hold anything, so its value carries a tag. But `a < b` can only give a boolean,
//! and an `if` can only take one: between those two the value can travel bare. So we compare the
//! form that each expression gives with the form that its place takes, and only where they differ
//! put in a `tag`, or an `untag`, which stops the program if it finds another type. Arithmetic,
//! comparisons and indexing take several types, so they get tagged operands and look at the tags
//! themselves.
//!
//! ```text
//! var small := (< n 10)             var small := (tag bool (< n (tag int 10)))
//! if (and small (> n 0)) {          if (and (untag bool small) (> n (tag int 0))) {
//!   (call f n)                        (call (untag func f) n)
//! }                                 }
//! ```

use dana_ir::d::*;
use dana_ir::diagnostic::Report;
use dana_ir::stage::Has;
use dana_ir::syntax::Word;
use dana_ir::{Loc, Name};

use crate::front::shared::codes;

pub fn tags(program: Program<Labelled>, report: &mut Report) -> Program<Tagged> {
    Program { body: Tags { report }.block(program.body) }
}

struct Tags<'a> {
    report: &'a mut Report,
}

/// A place takes a tagged value, unless it is one of those that ask for a bare one here.
impl Rewrite<Labelled, Tagged> for Tags<'_> {
    fn expr(&mut self, expr: Expr<Labelled>) -> Expr<Tagged> {
        let bare = bare_type(&expr.kind);
        let expr = self.operands(expr);
        match bare {
            Some(ty) => cast(ExprKind::Tag, ty, expr),
            None => expr,
        }
    }

    fn stmt(&mut self, stmt: Stmt<Labelled>) -> Stmt<Tagged> {
        let StmtKind::If { condition, then, otherwise } = stmt.kind else { return stmt.walk(self) };
        let condition = Box::new(self.bare(Type::Bool, *condition));
        let then = self.block(then);
        let otherwise = otherwise.map(|block| self.block(block));
        Stmt { kind: StmtKind::If { condition, then, otherwise }, loc: stmt.loc }
    }

    fn header(&mut self, header: Header<Labelled>) -> Header<Tagged> {
        match header {
            Header::While(condition) => Header::While(self.bare(Type::Bool, condition)),
            Header::Range { first, last, variable } => Header::Range {
                first: self.bare(Type::Int, first),
                last: self.bare(Type::Int, last),
                variable,
            },
            Header::Elements { .. } => header.walk(self),
        }
    }

    fn call(&mut self, Call { callee, arguments }: Call<Labelled>) -> Call<Tagged> {
        let callee = Box::new(self.bare(Type::Func, *callee));
        let arguments = arguments.into_iter().map(|argument| self.expr(argument)).collect();
        Call { callee, arguments }
    }

    fn title(&mut self, title: Name) -> Name {
        title
    }

    fn label(&mut self, label: Name) -> Name {
        label
    }
}

impl Tags<'_> {
    /// The expression, for a place that takes a bare value of that type.
    fn bare(&mut self, wanted: Type, expr: Expr<Labelled>) -> Expr<Tagged> {
        match bare_type(&expr.kind) {
            Some(given) if given == wanted => return self.operands(expr),
            Some(given) => {
                let message =
                    format!("expected `{}`, but this is always `{}`", wanted.word(), given.word());
                self.warn(expr.loc, &message);
            }
            None => {}
        }
        cast(ExprKind::Untag, wanted, self.expr(expr))
    }

    /// Gives the expression's operands the forms that it takes, and leaves its own form alone.
    fn operands(&mut self, Expr { kind, loc }: Expr<Labelled>) -> Expr<Tagged> {
        if let ExprKind::Index { key, .. } = &kind
            && let ExprKind::Int(..1) = key.kind
        {
            self.warn(key.loc, "an array's keys start at 1");
        }
        let mut truth = |operand: Box<_>| Box::new(self.bare(Type::Bool, *operand));
        let kind = match kind {
            ExprKind::Unary { op: op @ UnaryOp::Not, operand } => {
                ExprKind::Unary { op, operand: truth(operand) }
            }
            ExprKind::Binary {
                op: op @ (BinaryOp::And | BinaryOp::Or | BinaryOp::Xor),
                left,
                right,
            } => ExprKind::Binary { op, left: truth(left), right: truth(right) },
            _ => kind.walk(self),
        };
        Expr { kind, loc }
    }

    fn warn(&mut self, loc: Loc, message: &str) {
        self.report.add(&codes::CERTAIN_FAILURE, loc, message).label("an error, if it runs");
    }
}

/// The type of an expression that can have only one, and so needs no tag to tell.
fn bare_type(kind: &ExprKind<Labelled>) -> Option<Type> {
    use BinaryOp::{Add, Div, Mul, Sub};
    match kind {
        ExprKind::None => Some(Type::None),
        ExprKind::Int(_) => Some(Type::Int),
        ExprKind::Real(_) => Some(Type::Real),
        ExprKind::String(_) => Some(Type::String),
        ExprKind::Array(_) => Some(Type::Array),
        ExprKind::Tuple(_) => Some(Type::Tuple),
        ExprKind::Function(_) => Some(Type::Func),
        ExprKind::Var(_) | ExprKind::Index { .. } | ExprKind::Field { .. } => None,
        ExprKind::Call(_) => None,
        ExprKind::Unary { op: UnaryOp::Plus | UnaryOp::Minus, .. } => None,
        ExprKind::Binary { op: Add | Sub | Mul | Div, .. } => None,
        ExprKind::True | ExprKind::False | ExprKind::Is { .. } => Some(Type::Bool),
        ExprKind::Unary { .. } | ExprKind::Binary { .. } => Some(Type::Bool),
        ExprKind::Tag(lacks, _) | ExprKind::Untag(lacks, _) => match *lacks {},
    }
}

/// Wraps the operand in a `tag` or an `untag`.
fn cast(
    form: fn(Has, Cast<Tagged>) -> ExprKind<Tagged>,
    ty: Type,
    operand: Expr<Tagged>,
) -> Expr<Tagged> {
    Expr { loc: operand.loc, kind: form(Has, Cast { ty, operand: Box::new(operand) }) }
}
