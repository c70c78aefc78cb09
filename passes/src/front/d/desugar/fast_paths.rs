//! The operations that look at tags themselves. Small integers and the keys in an array's vector are
//! dealt with in place. A small integer is twice its value, so most of them need no untagging at all.

use dana_ir::dynamic_layout::{ARRAY_TAG, CAPACITY, MISSING, TAG_MASK, VECTOR};
use dana_ir::scalar::{BinaryOp, Relation};
use dana_ir::{Loc, Routine, d};

use super::context::Desugar;
use super::words::*;

impl Desugar {
    /// The operands are held already, as for all that follow.
    pub fn arithmetic(&mut self, op: d::BinaryOp, [left, right]: [Expr; 2], loc: Loc) -> Expr {
        let exact =
            |op, fits, right: &Expr| (compare(fits, &left, right), binary(op, &left, right));
        let (purpose, routine, (is_simple, fast)) = match op {
            d::BinaryOp::Add => {
                ("sum", Routine::DynamicAdd, exact(BinaryOp::Add, Relation::SumFits, &right))
            }
            d::BinaryOp::Sub => (
                "difference",
                Routine::DynamicSubtract,
                exact(BinaryOp::Sub, Relation::DifferenceFits, &right),
            ),
            d::BinaryOp::Mul => (
                "product",
                Routine::DynamicMultiply,
                exact(BinaryOp::Mul, Relation::ProductFits, &halved(&right)),
            ),
            _ => ("quotient", Routine::DynamicDivide, natural_division(&left, &right)),
        };
        let test = and(are_small(&left, &right), is_simple);
        self.either(purpose, test, [fast, Expr::library(routine, vec![left, right], loc)], loc)
    }

    pub fn negation(&mut self, operand: Expr, loc: Loc) -> Expr {
        if let Expr::Int(constant) = operand
            && let Some(negated) = constant.checked_neg().filter(|negated| negated % 2 == 0)
        {
            return Expr::Int(negated);
        }
        let test = and(is_small(&operand), compare(Relation::DifferenceFits, &word(0), &operand));
        let fast = binary(BinaryOp::Sub, &word(0), &operand);
        self.either(
            "negation",
            test,
            [fast, Expr::library(Routine::DynamicNegate, vec![operand], loc)],
            loc,
        )
    }

    /// A vector has a place for some keys that the array lacks. Those too are left to the library.
    pub fn load_element(&mut self, [array, key]: [Expr; 2], loc: Loc) -> Expr {
        let name = self.declare("element", word(MISSING), loc);
        let (set, element) = (|value| Stmt::Set { name, value, loc }, Expr::Var(name));
        let (has_place, place) = place_in_vector(&array, &key);
        self.code.push(Stmt::when(has_place, set(load(place)), None, loc));
        let slow = set(Expr::library(Routine::DynamicIndex, vec![array, key], loc));
        self.code.push(Stmt::when(
            compare(Relation::Equal, &element, &word(MISSING)),
            slow,
            None,
            loc,
        ));
        element
    }
}

pub fn store_element([value, array, key]: [Expr; 3], loc: Loc) -> Stmt {
    let (has_place, place) = place_in_vector(&array, &key);
    let fast = store(place, value.clone(), loc);
    Stmt::when(
        has_place,
        fast,
        Some(Stmt::library(Routine::DynamicStore, vec![array, key, value], loc)),
        loc,
    )
}

pub fn comparison(op: d::BinaryOp, [left, right]: [Expr; 2], loc: Loc) -> Condition {
    let (relation, routine) = match op {
        d::BinaryOp::Less => (Relation::Less, Routine::DynamicLess),
        d::BinaryOp::LessOrEqual => (Relation::LessOrEqual, Routine::DynamicLessOrEqual),
        d::BinaryOp::Greater => (Relation::Greater, Routine::DynamicGreater),
        d::BinaryOp::GreaterOrEqual => (Relation::GreaterOrEqual, Routine::DynamicGreaterOrEqual),
        d::BinaryOp::Equal => (Relation::Equal, Routine::DynamicEqual),
        _ => (Relation::NotEqual, Routine::DynamicNotEqual),
    };
    let (is_simple, fast) = (are_small(&left, &right), compare(relation, &left, &right));
    let slow = is_set(Expr::library(routine, vec![left, right], loc));
    or(and(is_simple.clone(), fast), and(not(is_simple), slow))
}

/// With no sign to think of, rounding toward zero is rounding down. Dividing cancels the operands' twos.
fn natural_division(left: &Expr, right: &Expr) -> (Condition, Expr) {
    let is_natural = compare(Relation::GreaterOrEqual, left, &word(0));
    let is_simple = match right {
        Expr::Int(1..) => is_natural,
        _ => and(is_natural, compare(Relation::Greater, right, &word(0))),
    };
    (is_simple, binary(BinaryOp::ShiftLeft, &binary(BinaryOp::DivUnsigned, left, right), &word(1)))
}

/// Whether this is an array whose vector has a place for the key, and if so, the address of that place.
fn place_in_vector(array: &Expr, key: &Expr) -> (Condition, Expr) {
    // One unsigned comparison tests both ends: a key below 1 looks like a huge one.
    let capacity = load(inside(array, ARRAY_TAG, CAPACITY));
    let is_within = compare(Relation::Below, &binary(BinaryOp::Sub, key, &word(2)), &capacity);
    let has_place = and(and(has_bits(array, TAG_MASK, ARRAY_TAG), is_small(key)), is_within);
    // Key n is at 8(n - 1), and the word is 2n.
    let vector = load(inside(array, ARRAY_TAG, VECTOR));
    (has_place, binary(BinaryOp::Add, &vector, &binary(BinaryOp::Mul, key, &word(4))).offset(-8))
}
