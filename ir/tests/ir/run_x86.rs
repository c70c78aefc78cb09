//! The strict processor, on x86 code and on assembly.

use dana_ir::assembly;
use dana_ir::x86::{Allocated, Final, Program, Selected};

use crate::check::{self, check};

/// The code runs with an aligned stack, and then `rdi` is printed.
#[track_caller]
fn run(code: &str, expected: &str) {
    check::<assembly::Program>(
        &check::assembly(&format!("push rbx;{code};call dana_write_int;pop rbx;ret")),
        expected,
    );
}

#[track_caller]
fn with_callee(caller: &str, callee: &str, expected: &str) {
    let main = format!("function main() {{ start: sub.64 rsp, 8; {caller}; add.64 rsp, 8; ret }}");
    check::<Program<Final>>(
        &format!("entry main; {main}; function f() {{ body:; {callee}; }}"),
        expected,
    );
}

#[test]
fn integers() {
    run("mov rdi, -1; mov edi, edi", "<4294967295>");
    run("mov edi, 0x1ff; add dil, 1", "<256>");
    run(
        "mov eax, -7; cdq; mov ecx, 2; idiv ecx; movsxd rdi, eax; movsxd rdx, edx; imul rdi, rdi, 10; add rdi, rdx",
        "<-31>",
    );
    run("mov rax, -1; xor edx, edx; mov ecx, 16; div rcx; mov rdi, rdx", "<15>");
    run(
        "mov eax, 0x80000000; cdq; mov ecx, -1; idiv ecx",
        "<program: division by zero\n>, status 1",
    );
    run("mov edi, -64; mov ecx, 35; sar edi, cl; movsx rdi, dil", "<-8>");
    run(
        "mov dword ptr [rip + word], 0x01020304; mov eax, 2; movzx edi, byte ptr [word + rax]",
        "<2>",
    );
}

#[test]
fn conditions_after_a_comparison() {
    for (left, right) in [(1, 2), (2, 2), (-1, 1), (1, -1), (i32::MIN, 1), (i32::MAX, -1)] {
        let (difference, overflows) = i32::overflowing_sub(left, right);
        let (above, below) = (left as u32 > right as u32, (left as u32) < right as u32);
        let answers = [
            ("l", left < right),
            ("g", left > right),
            ("e", left == right),
            ("a", above),
            ("ae", !below),
        ];
        for (condition, holds) in
            answers.into_iter().chain([("o", overflows), ("ns", difference >= 0)])
        {
            let code =
                format!("xor edi, edi; mov eax, {left}; cmp eax, {right}; set{condition} dil");
            run(&code, &format!("<{}>", u8::from(holds)));
        }
    }
    run("xor edi, edi; mov eax, 65536; imul eax, eax; seto dil", "<1>");
    run("mov edi, 1; mov eax, 7; mov cl, 200; add cl, 100; cmovb edi, eax", "<7>");
}

#[test]
fn floats() {
    run(
        "mov eax, 9; cvtsi2sd xmm0, eax; sqrtsd xmm1, xmm0; cvtsd2ss xmm1, xmm1; mulss xmm1, xmm1; cvttss2si rdi, xmm1",
        "<9>",
    );
    run("xor edi, edi; movq xmm0, rdi; divsd xmm0, xmm0; ucomisd xmm0, xmm0; setp dil", "<1>");
}

#[test]
fn undefined_registers_and_flags() {
    run(
        "add edi, 1",
        "`rdi` is read, but holds nothing: `rdi` was undefined when the function began",
    );
    run(
        "mov edi, 1; mov ecx, 2; call dana_write_int; mov rdi, rcx",
        "<1>, stopped: `rdi` is read, but holds nothing: a call has clobbered `rcx`",
    );
    run("lea rdi, [rbx + 1]", "the caller's `rbx`, which may only be saved and restored");
    run("sub rsp, 16; mov rdi, [rsp]", "stack memory that was never written");
    run("sete dil", "the condition `e` reads flags that are undefined");
    run("mov edi, 1; imul edi, edi; sete dil", "flags that are undefined");
    with_callee(
        "mov.32 rbx, 1; cmp.32 rbx, 1; call f(); set.e rax",
        "ret",
        "flags that are undefined",
    );
    with_callee(
        "mov.32 rsi, 1; call f()",
        "add.32 rsi, 1; ret",
        "`rsi` was undefined when the function began",
    );
    with_callee("call f() -> rax", "ret rax", "`rax` is read");
}

#[test]
fn the_calling_convention() {
    with_callee("call f()", "mov.64 [rsp + -8], rcx; mov.64 rcx, [rsp + -8]; ret", "status 0");
    with_callee("call f()", "push.64 r12; mov.32 r12, 1; pop.64 r12; ret", "status 0");
    with_callee(
        "call f()",
        "mov.32 r12, 1; ret @4",
        "`r12` is not restored\n  function: f\n  block: body\n  instruction: ret\n  source line: 4",
    );
    with_callee(
        "call f()",
        "push.64 rbx; push.64 rbp; pop.64 rbx; pop.64 rbp; ret",
        "`rbx` is not restored",
    );
    with_callee("call f()", "push.64 rbx; ret", "`rsp` is not restored: it is 8 bytes below");
    with_callee("call f()", "mov.64 [rsp], 0; ret", "the return address has been overwritten");
    with_callee("call f()", "call f(); ret", "the stack is misaligned");
    with_callee(
        "call f()",
        "mov.32 rdi, 1; mov.32 rsi, 9; call library:fail(rdi, rsi); unreachable",
        "program:9: division by zero",
    );
    with_callee("call f()", "unreachable", "should never reach");
    run(
        "lea rax, [rip + f]; call rax; mov rdi, rax; jmp .Lon; f:; mov eax, 5; ret; .Lon:",
        "<5>, status 0",
    );
}

#[test]
fn stray_memory() {
    run(
        ".loc 1 6; mov eax, dword ptr [rip + word + 1]",
        "offset 1 of the global `word`, which has 4 bytes",
    );
    run(
        "mov dword ptr [rsp - 200], 1",
        "a stray write of 4 byte(s) at 200 bytes below the stack pointer",
    );
    run("mov eax, dword ptr [rsp + 64]", "above the top of the stack");
    run("xor esp, esp", "the stack pointer leaves the stack");
    run("sub rsp, 2000000000", "<program: stack exhausted: the recursion is too deep\n>, status 1");
}

#[test]
fn before_frame_the_machine_provides_one() {
    let text = "entry main; function main() { start: mov.32 rbx, 40; mov [spill:a], rbx; mov.64 [outgoing + 8], 2; \
                call f() -> rax; add.64 rax, [spill:a]; add.64 rax, rbx; mov rdi, rax; call library:write_int(rdi); ret }; \
                function f() { slot s[8]; start: mov.32 rbx, 0; mov.64 [slot:s], rbx; mov.64 rax, [incoming + 8]; ret rax }";
    check::<Program<Allocated>>(text, "prints <82>, status 0");
}

#[test]
fn virtual_registers_belong_to_their_call() {
    let text = "entry main; function main() { start: mov.32 rdi, 3; call f(rdi); ret }; function f(rdi) { \
                start: mov %n, rdi; cmp.32 %n, 0; branch.e end else more; more: lea.32 rdi, [%n + -1]; call f(rdi); jmp end; \
                end: mov rdi, %n; call library:write_int(rdi); ret }";
    check::<Program<Selected>>(text, "prints <0123>");
}

#[test]
fn set_leaves_junk_above_its_byte() {
    let code = "mov.32 %a, 0; cmp.32 %a, 1; set.e %a; cmp.32 %a, 0; fail-if.ne overflow; ret";
    check::<Program<Selected>>(
        &format!("entry main; function main() {{ start: {code} }}"),
        "integer overflow",
    );
}

#[test]
fn counts() {
    let program = check::read::<assembly::Program>(&check::assembly(
        "push rbx; add dword ptr [rip + word], 1; pop rbx; ret",
    ));
    let stats = check::run(&program, "").0.stats;
    assert_eq!((stats.instructions, stats.loads, stats.stores), (4, 3, 2));
}
