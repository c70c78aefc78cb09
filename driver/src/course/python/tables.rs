//! What each x86 instruction reads and writes, as tables in Python.
//!
//! The facts are `dana_ir`'s. We make a sample of each instruction with a marker register in every
//! operand, ask what it does with each marker, and look up which member of its JSON has that one.

use dana_ir::syntax::{self, Word};
use dana_ir::x86::{BinaryOp, Class, Final, Op, Real, Reg, RegSet, Role, Selected, Stage, UnaryOp};
use serde_json::{Map, Value};

/// No instruction touches these without naming them.
const MARKERS: RegSet = RegSet::of(&[Real::R12, Real::R13]);

const HEAD: &str = r#""""What x86 instructions read and write, from the compiler's own definitions."""

# For a "form" and its "op": the members that it reads, and those that it writes;
# then the registers that it reads, and that it writes, without naming them, rsp aside.
Words = tuple[str, ...]
EFFECTS: dict[tuple[str, str], tuple[Words, Words, Words, Words]] = {
"#;

/// x86_tables.py.
pub fn x86() -> String {
    let binary = BinaryOp::ALL.iter().map(|op| format!("{op}.64 r12, r13"));
    let unary = UnaryOp::ALL.iter().map(|op| format!("{op}.64 r12"));
    let others = [
        "mov r12, r13",
        "cdq.64",
        "set.e r12",
        "cmov.e.64 r12, r13",
        "call *r12(r13)",
        "fail-if.e zero-divisor",
    ];
    let mut text = String::from(HEAD);
    for sample in binary.chain(unary).chain(others.map(String::from)) {
        text += &row::<Selected>(&sample);
    }
    text += &row::<Final>("j.e label");
    text += "}\n\n";
    text += &format!("CALLER_SAVED = {}\n", registers(RegSet::CALLER_SAVED.iter()));
    text += &format!("CALLEE_SAVED = {}\n", registers(RegSet::CALLEE_SAVED.iter()));
    for (name, class) in [("INTEGER", Class::Integer), ("FLOAT", Class::Float)] {
        let arguments = registers(class.arguments().iter().copied());
        let allocatable = registers(class.allocatable(None).iter().copied());
        text += &format!("{name}_ARGUMENTS = {arguments}\n{name}_ALLOCATABLE = {allocatable}\n");
    }
    text
}

fn row<S: Stage>(sample: &str) -> String {
    let op: Op<S> = syntax::from_text(sample).expect("a sample is an instruction");
    let json: Map<String, Value> =
        serde_json::from_str(&syntax::to_json(&op)).expect("an instruction is an object");
    let members = |has_role: fn(Role) -> bool, implicit: RegSet| {
        let mut markers = implicit & MARKERS;
        op.each_register(|register, role| {
            if let Reg::Real(marker) = register
                && has_role(role)
            {
                markers.insert(marker);
            }
        });
        tuple(markers.iter().map(|marker| member_with(marker, &json)))
    };
    let word = |member: &str| json.get(member).and_then(Value::as_str).unwrap_or_default();
    format!(
        "    ({:?}, {:?}): ({}, {}, {}, {}),\n",
        word("form"),
        word("op"),
        members(Role::reads, op.implicit_reads()),
        members(Role::writes, op.implicit_writes()),
        registers((op.implicit_reads() - MARKERS).iter()),
        registers((op.implicit_writes() - MARKERS).iter()),
    )
}

fn member_with(marker: Real, json: &Map<String, Value>) -> &str {
    let member = json.iter().find(|(_, value)| value.to_string().contains(marker.word()));
    let (name, _) = member.expect("the sample names the marker");
    name
}

fn registers(registers: impl Iterator<Item = Real>) -> String {
    tuple(registers.map(Real::word))
}

fn tuple<'a>(words: impl Iterator<Item = &'a str>) -> String {
    let words: Vec<String> = words.map(|word| format!("{word:?}")).collect();
    match &words[..] {
        [only] => format!("({only},)"),
        _ => format!("({})", words.join(", ")),
    }
}
