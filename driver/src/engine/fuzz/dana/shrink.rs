//! Makes a program smaller for as long as it still shows a bug.
//!
//! The cuts know nothing of scopes or types. One that breaks the program is simply rejected by the
//! compiler, which is quick, and then it does not show the bug. Large cuts are tried first.

use dana_ir::Name;
use dana_ir::dana::*;

type Tree = Program<Parsed>;

/// A kind of cut. It tries to make its `n`th cut, counting `n` down, and tells whether it had that
/// many.
type Cut = fn(&mut Tree, &mut usize) -> bool;

const CUTS: [Cut; 8] = [
    drop_unit,
    |tree, n| drop_statements(tree, n, 64),
    |tree, n| drop_statements(tree, n, 6),
    |tree, n| drop_statements(tree, n, 1),
    unwrap_statement,
    drop_local,
    drop_parameter,
    simplify_expression,
];

pub fn shrink(mut tree: Tree, shows: impl Fn(&Tree) -> bool) -> Tree {
    loop {
        let mut has_shrunk = false;
        for cut in CUTS {
            let mut index = 0;
            while let mut smaller = tree.clone()
                && cut(&mut smaller, &mut index.clone())
            {
                if shows(&smaller) {
                    tree = smaller;
                    has_shrunk = true;
                } else {
                    index += 1;
                }
            }
        }
        if !has_shrunk {
            return tree;
        }
    }
}

/// Counts off that many possible cuts, and tells which of them is the wanted one, if any is.
fn among(n: &mut usize, count: usize) -> Option<usize> {
    let wanted = *n;
    *n = n.saturating_sub(count);
    (wanted < count).then_some(wanted)
}

/// Removes a unit, with each statement that calls it.
fn drop_unit(tree: &mut Tree, n: &mut usize) -> bool {
    let mut dropped = None;
    any_unit(&mut tree.main, &mut |unit| {
        let names: Vec<_> = unit
            .locals
            .iter()
            .filter(|local| matches!(local, Local::Def(_)))
            .filter_map(header_name)
            .collect();
        dropped = among(n, names.len()).map(|index| names[index]);
        unit.locals.retain(|local| dropped.is_none() || header_name(local) != dropped);
        dropped.is_some()
    });
    let Some(name) = dropped else { return false };
    any_block(tree, &mut |block| {
        block.statements.retain_mut(|stmt| !any_call_in(stmt, &mut |call| call.callee == name));
        false
    });
    true
}

fn header_name(local: &Local<Parsed>) -> Option<Name> {
    match local {
        Local::Def(Unit { header, .. }) | Local::Decl(_, header) => Some(header.name),
        Local::Var(_) => None,
    }
}

/// Removes a run of statements, the last first: what comes after the bug shows is least likely to
/// matter.
fn drop_statements(tree: &mut Tree, n: &mut usize, run: usize) -> bool {
    any_block(tree, &mut |Block { statements }| {
        let count =
            if run > 1 && statements.len() == 1 { 0 } else { statements.len().div_ceil(run) };
        let end = among(n, count).map(|index| statements.len() - index * run);
        end.map(|end| statements.drain(end.saturating_sub(run)..end)).is_some()
    })
}

/// Puts one of a statement's blocks in its place, or takes a part away from an `if`.
fn unwrap_statement(tree: &mut Tree, n: &mut usize) -> bool {
    any_block(tree, &mut |Block { statements }| {
        (0..statements.len()).any(|index| {
            if let Some(inner) =
                blocks_of(&mut statements[index]).into_iter().find(|_| among(n, 1).is_some())
            {
                let inner = std::mem::take(&mut inner.statements);
                statements.splice(index..=index, inner);
                return true;
            }
            let StmtKind::If { arms, otherwise } = &mut statements[index].kind else {
                return false;
            };
            let spare_arms = if arms.len() > 1 { arms.len() } else { 0 };
            among(n, spare_arms).map(|arm| arms.remove(arm)).is_some()
                || otherwise.take_if(|_| among(n, 1).is_some()).is_some()
        })
    })
}

fn drop_local(tree: &mut Tree, n: &mut usize) -> bool {
    any_unit(&mut tree.main, &mut |unit| {
        among(n, unit.locals.len()).map(|index| unit.locals.remove(index)).is_some()
    })
}

/// Removes a parameter, with its argument in every call.
fn drop_parameter(tree: &mut Tree, n: &mut usize) -> bool {
    let mut dropped = None;
    any_unit(&mut tree.main, &mut |Unit { header, .. }| {
        dropped = among(n, header.parameters.len()).map(|index| (header.name, index));
        dropped.is_some()
    });
    let Some((name, index)) = dropped else { return false };
    any_unit(&mut tree.main, &mut |unit| {
        for local in &mut unit.locals {
            if let Local::Def(Unit { header, .. }) | Local::Decl(_, header) = local
                && header.name == name
            {
                header.parameters.remove(index);
            }
        }
        false
    });
    let mut drop_argument = |call: &mut Call<Parsed>| {
        if call.callee == name && index < call.arguments.len() {
            call.arguments.remove(index);
        }
        false
    };
    any_block(tree, &mut |block| {
        block.statements.iter_mut().any(|stmt| any_call_in(stmt, &mut drop_argument))
    });
    true
}

/// Replaces an expression by a constant, or by one of its own parts.
fn simplify_expression(tree: &mut Tree, n: &mut usize) -> bool {
    let mut simplify = |expr: &mut Expr<Parsed>| {
        let constants = match expr.kind {
            ExprKind::Int(_) | ExprKind::Byte(_) => vec![],
            _ => vec![ExprKind::Int(0), ExprKind::Int(1), ExprKind::Byte(1)],
        };
        let simpler = among(n, constants.len()).map(|index| constants[index].clone());
        let simpler = simpler.or_else(|| {
            parts_of(expr).into_iter().find(|_| among(n, 1).is_some()).map(|part| part.kind.clone())
        });
        simpler.map(|kind| expr.kind = kind).is_some()
    };
    any_block(tree, &mut |block| {
        block
            .statements
            .iter_mut()
            .flat_map(expressions_of)
            .any(|expr| any_expr(expr, &mut simplify))
    })
}

// Each of these searches outermost first, and stops when `found` says so.

fn any_unit(unit: &mut Unit<Parsed>, found: &mut impl FnMut(&mut Unit<Parsed>) -> bool) -> bool {
    found(unit)
        || unit
            .locals
            .iter_mut()
            .any(|local| if let Local::Def(inner) = local { any_unit(inner, found) } else { false })
}

fn any_block(tree: &mut Tree, found: &mut impl FnMut(&mut Block<Parsed>) -> bool) -> bool {
    fn within(
        block: &mut Block<Parsed>,
        found: &mut impl FnMut(&mut Block<Parsed>) -> bool,
    ) -> bool {
        found(block)
            || block.statements.iter_mut().flat_map(blocks_of).any(|inner| within(inner, found))
    }
    any_unit(&mut tree.main, &mut |unit| within(&mut unit.body, found))
}

fn any_expr(expr: &mut Expr<Parsed>, found: &mut impl FnMut(&mut Expr<Parsed>) -> bool) -> bool {
    found(expr) || parts_of(expr).into_iter().any(|part| any_expr(part, found))
}

/// Among the statement's own calls, and not those in its blocks.
fn any_call_in(stmt: &mut Stmt<Parsed>, found: &mut impl FnMut(&mut Call<Parsed>) -> bool) -> bool {
    if let StmtKind::Call(call) = &mut stmt.kind
        && found(call)
    {
        return true;
    }
    let mut is_found = |expr: &mut Expr<Parsed>| {
        if let ExprKind::Call(call) = &mut expr.kind { found(call) } else { false }
    };
    expressions_of(stmt).into_iter().any(|expr| any_expr(expr, &mut is_found))
}

fn blocks_of(stmt: &mut Stmt<Parsed>) -> Vec<&mut Block<Parsed>> {
    match &mut stmt.kind {
        StmtKind::If { arms, otherwise } => {
            arms.iter_mut().map(|arm| &mut arm.body).chain(otherwise).collect()
        }
        StmtKind::Loop { body, .. } => vec![body],
        _ => Vec::new(),
    }
}

fn expressions_of(stmt: &mut Stmt<Parsed>) -> Vec<&mut Expr<Parsed>> {
    match &mut stmt.kind {
        StmtKind::Assign { target, value } => vec![target, value],
        StmtKind::Return(value) => vec![value],
        StmtKind::Call(call) => call.arguments.iter_mut().collect(),
        StmtKind::If { arms, .. } => arms.iter_mut().map(|arm| &mut arm.condition).collect(),
        _ => Vec::new(),
    }
}

fn parts_of(expr: &mut Expr<Parsed>) -> Vec<&mut Expr<Parsed>> {
    match &mut expr.kind {
        ExprKind::Binary { left, right, .. } | ExprKind::Index { array: left, index: right } => {
            vec![left, right]
        }
        ExprKind::Unary { operand, .. } | ExprKind::ValueOf(operand) => vec![operand],
        ExprKind::Call(call) => call.arguments.iter_mut().collect(),
        _ => Vec::new(),
    }
}
