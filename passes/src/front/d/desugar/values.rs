//! Expressions that give a tagged value, and the objects that literals make.

use dana_ir::d::{self, Cast, ExprKind, Field, Tagged};
use dana_ir::dynamic_layout::*;
use dana_ir::scalar::Relation;
use dana_ir::{Loc, Name, Routine};

use super::context::{Desugar, contains};
use super::words::*;

impl Desugar {
    pub fn value(&mut self, d::Expr { kind, loc }: d::Expr<Tagged>) -> Expr {
        match kind {
            ExprKind::Var(name) => Expr::Var(name),
            ExprKind::Tag(_, Cast { operand, .. }) => self.tag(*operand),
            ExprKind::Call(call) => self.call(call, loc),
            ExprKind::Field { tuple, field } => {
                let tuple = self.value(*tuple);
                load(self.field_address(tuple, field, loc))
            }
            ExprKind::Index { array, key } => {
                let operands = self.operands([*array, *key]);
                self.load_element(operands, loc)
            }
            ExprKind::Binary { op, left, right } => {
                let operands = self.operands([*left, *right]);
                self.arithmetic(op, operands, loc)
            }
            ExprKind::Unary { op: d::UnaryOp::Plus, operand } => {
                Expr::library(Routine::DynamicPlus, vec![self.value(*operand)], loc)
            }
            ExprKind::Unary { operand, .. } => {
                let [operand] = self.operands([*operand]);
                self.negation(operand, loc)
            }
            _ => unreachable!("`tags` allows only a tagged value here"),
        }
    }

    /// Evaluates the operands in order, and gives something that can be used many times for each.
    pub fn operands<const N: usize>(&mut self, operands: [d::Expr<Tagged>; N]) -> [Expr; N] {
        self.operand_list(operands.into()).try_into().expect("there is a value for each operand")
    }

    /// A variable can stand for itself, unless a later operand makes a call, which might change it.
    fn operand_list(&mut self, operands: Vec<d::Expr<Tagged>>) -> Vec<Expr> {
        let calls = |operand| contains(operand, |kind| matches!(kind, ExprKind::Call(_)));
        let unsettled = (1..operands.len()).rfind(|&index| calls(&operands[index])).unwrap_or(0);
        let evaluate =
            |(index, operand): (usize, d::Expr<Tagged>)| match (operand.loc, &operand.kind) {
                (loc, &ExprKind::Var(name)) if index < unsettled => {
                    Expr::Var(self.declare("old", Expr::Var(name), loc))
                }
                (loc, _) => {
                    let value = self.value(operand);
                    self.hold("operand", value, loc)
                }
            };
        operands.into_iter().enumerate().map(evaluate).collect()
    }

    /// One comparison of the header shows both that this is a function, and that it takes so many arguments.
    pub fn call(&mut self, d::Call { callee, arguments }: d::Call<Tagged>, loc: Loc) -> Expr {
        let ExprKind::Untag(_, Cast { operand, .. }) = callee.kind else {
            unreachable!("a callee is a reference, and those are tagged")
        };
        let count = arguments.len() as u64;
        let mut arguments = self.operand_list([*operand].into_iter().chain(arguments).collect());
        let callee = arguments.remove(0);
        let header = load(inside(&callee, BOX_TAG, 0));
        let suits = compare(Relation::Equal, &header, &word(Boxed::Function.header(count)));
        let test = and(has_bits(&callee, TAG_MASK, BOX_TAG), suits);
        self.require(test, Routine::DynamicRefuseCall, vec![callee.clone(), word(count)], loc);
        Expr::call_closure(load(inside(&callee, BOX_TAG, PAYLOAD)), arguments, loc)
    }

    pub fn field_address(&mut self, tuple: Expr, field: Field, loc: Loc) -> Expr {
        match field {
            Field::Name(name) => {
                Expr::library(Routine::DynamicField, vec![tuple, self.field_name(name)], loc)
            }
            Field::Position(at) => {
                Expr::library(Routine::DynamicPosition, vec![tuple, Expr::Int(at)], loc)
            }
        }
    }

    /// Equal texts share a global, so the library can compare names by their addresses.
    fn field_name(&mut self, name: Name) -> Expr {
        self.texts.text(name.to_string().as_bytes())
    }

    /// The tagged value for a bare one.
    fn tag(&mut self, bare: d::Expr<Tagged>) -> Expr {
        let loc = bare.loc;
        match bare.kind {
            ExprKind::None => word(NONE),
            ExprKind::True => word(TRUE),
            ExprKind::False => word(FALSE),
            ExprKind::Int(value) => {
                small(value).map_or_else(|| self.constant(Boxed::Integer, value as u64), word)
            }
            ExprKind::Real(value) => self.constant(Boxed::Real, value.get().to_bits()),
            ExprKind::String(bytes) => tagged(self.texts.text(&bytes.0), STRING_TAG),
            ExprKind::Array(elements) => self.array(elements, loc),
            ExprKind::Tuple(elements) => self.tuple(elements, loc),
            ExprKind::Function(function) => {
                let count = function.parameters.len() as u64;
                let closure = self.closure(*function, loc);
                let closure = self.hold("closure", closure, loc);
                let function = self.new_box("function", Boxed::Function.header(count), 8, loc);
                self.code.push(store(inside(&function, 0, PAYLOAD), closure, loc));
                tagged(function, BOX_TAG)
            }
            _ => {
                let truth = self.condition(bare);
                self.either("boolean", truth, [word(TRUE), word(FALSE)], loc)
            }
        }
    }

    /// A box that never changes can be a global.
    fn constant(&mut self, kind: Boxed, payload: u64) -> Expr {
        tagged(
            self.texts.constant([kind.header(0), payload].map(u64::to_le_bytes).concat()),
            BOX_TAG,
        )
    }

    fn array(&mut self, elements: Vec<d::Expr<Tagged>>, loc: Loc) -> Expr {
        let new = Expr::library(Routine::DynamicArray, vec![word(elements.len() as u64)], loc);
        let array = self.hold("array", new, loc);
        for (offset, element) in (FIRST_VECTOR..).step_by(8).zip(elements) {
            let value = self.value(element);
            self.code.push(store(inside(&array, ARRAY_TAG, offset), value, loc));
        }
        array
    }

    fn tuple(&mut self, elements: Vec<d::Element<Tagged>>, loc: Loc) -> Expr {
        let count = elements.len() as u64;
        let tuple = self.new_box("tuple", Boxed::Tuple.header(count), ELEMENT * count, loc);
        for (index, element) in (0..).zip(elements) {
            let place = |offset| inside(&tuple, 0, PAYLOAD + ELEMENT * index + offset);
            if let Some(name) = element.name.map(|name| self.field_name(name)) {
                self.code.push(store(place(0), name, loc));
            }
            let value = self.value(element.value);
            self.code.push(store(place(ELEMENT_VALUE), value, loc));
        }
        tagged(tuple, BOX_TAG)
    }

    /// The address of a box with that header, and a payload of so many zero bytes.
    fn new_box(&mut self, purpose: &str, header: u64, payload: u64, loc: Loc) -> Expr {
        let address = self.hold(
            purpose,
            Expr::library(Routine::Allocate, vec![word(PAYLOAD + payload)], loc),
            loc,
        );
        self.code.push(store(address.clone(), word(header), loc));
        address
    }
}
