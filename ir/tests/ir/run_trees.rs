//! The interpreters of the typed Dana tree, Core and the CFG.

use dana_ir::cfg::{self, Plain, Ssa};
use dana_ir::core::{self, Desugared, Flat, Slotted};
use dana_ir::dana::{self, Typed};

use crate::check::check;

#[track_caller]
fn core(body: &str, expected: &str) {
    check::<core::Program<Desugared>>(
        &format!("entry main; global g[4]; function main() {{;{body};}}"),
        expected,
    );
}

#[test]
fn dana_references_and_checks() {
    let dana = |body: &str, expected| {
        let locals = "var n is int; var a is int[3]; def bump(r as ref int) is int { set r:int := (+ r:int 1:int):int; \
                      return r:int }; def at(v as int[], i as int) is int { return (index v:int[] i:int):int @7; }; \
                      def lost() is byte @8; { skip }";
        check::<dana::Program<Typed>>(&format!("def main(); {locals}; {{ {body}; }}"), expected);
    };
    let write = |value: &str| format!("(call library.writeInteger {value}:int)");
    dana(&write("(+ n:int (* 10:int (call bump n:int):int):int)"), "prints <10>, status 0");
    dana(&write("(call at a:int[3] 2:int)"), "prints <0>, status 0");
    dana(&write("(call at a:int[3] -1:int)"), "<program:7: array index out of bounds\n>, status 1");
    dana(&write("(/ -2147483648:int -1:int)"), "prints <-2147483648>");
    dana(&(write("(% 1:int n:int)") + " @9"), "<program:9: division by zero\n>");
    dana(&write("(call library.extend (/ (byte 200):byte (byte 3):byte):byte)"), "prints <66>");
    dana(&write("(call library.extend (& (byte 2):byte (byte 1):byte):byte)"), "prints <1>");
    dana(&write("(call library.readInteger)"), "prints <12>");
    dana("(call library.writeByte (call lost):byte)", "program:8: function reached its end");
}

#[test]
fn an_inner_function_sees_the_right_call_of_its_parent() {
    let inner = "function show() { if when (> i64 n 0) { (call outer (- i64 n 1)) }; (call library:write_int n) }";
    core(
        &format!("function outer(n: i64) {{ {inner}; (call show) }}; (call outer 3)"),
        "prints <0123>",
    );
}

#[test]
fn operands_are_read_from_left_to_right() {
    core("var x: i64 = 1; (call library:write_int (+ i64 x (do { set x = 10 } x)))", "prints <11>");
}

#[test]
fn arithmetic() {
    let value =
        |expr: &str, expected: &str| core(&format!("(call library:write_int {expr})"), expected);
    value("(sign-extend i8 i64 (+ i8 100 100))", "<-56>");
    value("(zero-extend i32 i64 (>>u i32 -1 60))", "<15>");
    value("(sign-extend i16 i64 (rem i16 -7 2))", "<-1>");
    value("(zero-extend i8 i64 (flag (product-fits i32 65536 32768)))", "<0>");
    value("(to-int f32 i64 (* f32 (sqrt f32 6.25) (to-float i32 f32 -3)))", "<-7>");
    value("(sign-extend i32 i64 (to-int f64 i32 3000000000.0))", "<-2147483648>");
    value("(zero-extend i8 i64 (flag (>= f64 (/ f64 0.0 0.0) 1.0)))", "<0>");
    value("(/ i64 1 0)", "<program: division by zero\n>, status 1");
    value("(exact + i64 9223372036854775807 1)", "integer overflow");
    value("(not-null 0)", "use of null");
}

#[test]
fn a_million_calls_and_a_large_array() {
    let down = "function down(n: i32) { if when (> i32 n 0) { (call down (- i32 n 1)) } }";
    core(&format!("{down}; (call down 1000000)"), "status 0");
    core(
        "array a[100000000]; (call library:write_byte (+ i8 48 (load i8 (element 1 (address a) 99999999))))",
        "<0>",
    );
}

#[test]
fn stack_exhaustion_is_a_run_time_error() {
    let text = "entry main; function main() slots { slot a[8] } { (call f) }; \
                function f() slots { slot a[200000000] } { (call g) }; function g() slots { slot a[900000000] } {}";
    check::<core::Program<Slotted>>(
        text,
        "<program: stack exhausted: the recursion is too deep\n>, status 1",
    );
}

#[test]
fn reports_say_where() {
    core(
        "store i32 (+ i64 (global g) 1) = 0 @5",
        "offset 1 of the global `g`, which has 4 bytes\n  function: main",
    );
    core("store i32 0 = 0 @5", "instruction: store i32 0 = 0\n  source line: 5");
    core("(call library:write_string 0 9)", "a stray read of 1 byte(s) at address 0x0");
    core("(call *7)", "there is no function at address 0x7");
    core("loop a { array big[1000000] }", "still running after 20000000 steps");
}

#[test]
fn a_frame_starts_as_junk() {
    let body = "check (== i32 (load i32 (field main x (frame))) 0) else overflow";
    check::<core::Program<Flat>>(
        &format!("entry main; function main() frame {{ 0: x[4] }} {{ {body} }}"),
        "status 1",
    );
}

#[test]
fn cfg_calls_through_an_address() {
    let text = "entry main; function main() { start: %x: i64 = call *code:twice(21); call library:write_int(%x); \
                call library:exit(3); return }; function twice(%n: i64) -> i64 { start: %n: i64 = %n + %n; return %n }";
    check::<cfg::Program<Plain>>(text, "prints <42>, status 3");
}

#[test]
fn block_arguments_move_all_at_once() {
    let text = "entry main; function main() { start: jump swap(1, 2); swap(%a: i64, %b: i64): \
                call library:write_int(%a); call library:write_int(%b); branch i64 %a < %b then swap(%b, %a) else end; end: return }";
    check::<cfg::Program<Ssa>>(text, "prints <1221>");
}
