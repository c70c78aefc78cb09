//! Makes a program smaller for as long as it still shows a bug.
//!
//! The cuts know nothing of any language. One that breaks the program is simply rejected by the
//! compiler, which is quick, and then it does not show the bug.

use std::collections::HashSet;

use super::piece::{Kind, Piece};

/// A kind of cut. It gives the smaller pieces that could take the place of one, the smallest first.
type Cut = fn(&Piece) -> Vec<Piece>;

/// Large cuts come first.
const CUTS: [Cut; 3] = [drop_statements, unwrap_statement, simplify_expression];

pub fn shrink(mut program: Piece, shows: impl Fn(&str) -> bool) -> Piece {
    // Trying a program may start processes, so none is tried twice.
    let mut tried = HashSet::new();
    let mut accepts = |program: &Piece| {
        let source = program.to_string();
        tried.insert(source.clone()) && shows(&source)
    };
    loop {
        let before = program.clone();
        for cut in CUTS {
            cut_below(&mut program, &mut Vec::new(), cut, &mut accepts);
        }
        if program == before {
            return program;
        }
    }
}

/// Cuts the piece at the end of that path for as long as that is accepted, and then each of its
/// parts.
fn cut_below(
    program: &mut Piece,
    path: &mut Vec<usize>,
    cut: Cut,
    accepts: &mut impl FnMut(&Piece) -> bool,
) {
    loop {
        let mut smaller = cut(piece_at(program, path)).into_iter().map(|replacement| {
            let mut smaller = program.clone();
            *piece_at(&mut smaller, path) = replacement;
            smaller
        });
        match smaller.find(&mut *accepts) {
            Some(smaller) => *program = smaller,
            None => break,
        }
    }
    // From the end, since uses must go before the definitions that they need.
    for index in (0..piece_at(program, path).parts.len()).rev() {
        path.push(index);
        cut_below(program, path, cut, accepts);
        path.pop();
    }
}

fn piece_at<'a>(program: &'a mut Piece, path: &[usize]) -> &'a mut Piece {
    path.iter().fold(program, |piece, &index| &mut piece.parts[index])
}

/// A block without all its statements, or a half of them, or a quarter, and so on down to one.
fn drop_statements(block: &Piece) -> Vec<Piece> {
    let count = if block.kind == Kind::Block { block.parts.len() } else { 0 };
    let lengths = std::iter::successors(Some(count), |length| Some(length / 2));
    let mut smaller = Vec::new();
    for length in lengths.take_while(|&length| length > 0) {
        for end in (length..=count).rev().step_by(length) {
            smaller
                .push(Piece::block([&block.parts[..end - length], &block.parts[end..]].concat()));
        }
    }
    smaller
}

/// A block in which one statement has given way to the statements of a block inside it.
fn unwrap_statement(block: &Piece) -> Vec<Piece> {
    let statements = if block.kind == Kind::Block { &block.parts[..] } else { &[] };
    let mut smaller = Vec::new();
    for (index, statement) in statements.iter().enumerate() {
        for inner in outermost(statement, &Kind::Block) {
            smaller.push(Piece::block(
                [&statements[..index], &inner.parts, &statements[index + 1..]].concat(),
            ));
        }
    }
    smaller
}

/// The plainest literal of an expression's type, and its operands of that type.
fn simplify_expression(expression: &Piece) -> Vec<Piece> {
    let Kind::Expression { plainest } = expression.kind else { return Vec::new() };
    let operands = outermost(expression, &expression.kind).into_iter().cloned();
    // The literal is mere text, so it is never simplified again.
    std::iter::once(Piece::text(plainest)).chain(operands).collect()
}

/// The pieces of that kind inside this one, but not inside one another.
fn outermost<'a>(piece: &'a Piece, kind: &Kind) -> Vec<&'a Piece> {
    let within =
        |part: &'a Piece| if part.kind == *kind { vec![part] } else { outermost(part, kind) };
    piece.parts.iter().flat_map(within).collect()
}
