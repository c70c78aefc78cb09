use dana_ir::assembly::Program;

use crate::check::{assembly, check};

#[track_caller]
fn code(code: &str, expected: &str) {
    check::<Program>(&assembly(code), expected);
}

#[test]
fn symbols() {
    let without =
        |part: &str, expected| check::<Program>(&assembly("ret").replace(part, ""), expected);
    without("dana_main:;", "the runtime needs the label `dana_main`");
    without("dana_source:;", "the runtime needs the label `dana_source`");
    without(".globl dana_main;", "without `.globl dana_main`");
    without(".intel_syntax noprefix;", "must come before the first instruction");
    without(".text;", "stands outside `.text`");
    code("a:; a:; ret", "the label `a` is defined twice");
    code("dana_exit:; ret", "already defined by the runtime");
    code("call printf", "`printf` is neither a label nor a routine");
    code("mov eax, dword ptr [rip + lost]", "`lost` is neither");
    code("ret; .bss; .ascii \"a\"", "`.bss` holds only zeros");
    code("ret; .p2align 200", "`.p2align` goes up to");
    code("ret; .bss; .zero 4000000000", "the limit is");
}

#[test]
fn operands() {
    code(
        "mov eax, rcx",
        "in the code at `dana_main`: `mov eax, rcx`: `rcx` should be 32 bits wide",
    );
    code("mov [rax], 1", "gives the width of the operation");
    code("add eax", "does not take 1 operand(s)");
    code("add dword ptr [rax], dword ptr [rcx]", "at most one operand may be in memory");
    code("movzx rax, ecx", "does not widen a source of 32 bits");
    code("sete eax", "should be 8 bits wide");
    code("shl eax, ecx", "should be 8 bits wide");
    code("push eax", "does not exist at a width of 32 bits");
    code("je rax", "a conditional jump goes to a label");
    code("addsd xmm0, rax", "must be a float register");
}

#[test]
fn unknown_lines_verify_but_do_not_run() {
    code(
        "popcnt eax, ecx; ret",
        "valid, prints <>, stopped: the interpreter does not know this line",
    );
    code("mov eax, offset word; ret", "`--linker system`");
    code(".comm table, 8; lea rax, [rip + table]; ret", "instruction: .comm table, 8");
}
