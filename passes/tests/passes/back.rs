use dana_ir::Options;
use dana_passes::back::*;

use crate::check::check;

#[test]
fn select_meets_the_wishes_of_x86() {
    let input = "entry m function m() { start: return }
    function f(%a: i32, %b: i32, %c: i8, %d: i32, %e: i32, %f: i32, %g: i32) -> i32 { start:
        %b: i32 = %a - %b
        %c: i8 = %c + 200
        %a: i32 = %g rem %b
        check i32 0 < %a else overflow
        %a: i32 = call f(1, 2, %c, 4, 5, 6, %a)
        return %a
    }";
    check("select", select, input);
}

/// `%n` is live round the loop, and `%dead` is never read. `%a`, `%b`, `%c` and `%n` all outlive the call.
const LOOP: &str = "entry m function m() { start: ret }
function f(rdi) {
start:
    mov %n, rdi
    mov.32 %dead, 1
    lea.32 %a, [%n + 1]
    lea.32 %b, [%n + 2]
    lea.32 %c, [%n + 3]
    jmp again
again:
    add.32 %a, %n
    call m()
    cmp.32 %a, 100
    branch.l again else done
done:
    add.32 %b, %c
    mov rax, %b
    ret rax
}";

#[test]
fn liveness_goes_round_the_loop() {
    check("liveness", liveness, LOOP);
}

#[test]
fn regalloc_spills_what_the_loop_does_not_use() {
    let mut options = Options::default();
    options.registers = Some(4);
    check("regalloc", |it| regalloc(liveness(it), &options), LOOP);
}

#[test]
fn frame_aligns_the_stack_and_finds_the_arguments() {
    let input = "entry m function m() { start: ret }
    function f() {
        slot large[100]
        slot small[4]
    start:
        mov.32 rbx, [incoming + 8]
        mov [spill:x], rbx
        lea.64 rax, [slot:small]
        mov.64 [outgoing], rax
        call m()
        ret
    }";
    check("frame", frame, input);
}

#[test]
fn traps_shares_a_block_within_a_line() {
    let input = "entry m function m() { start: ret }
    function f(rdi) { start:
        cmp.32 rdi, 4              @3
        fail-if.ae out-of-bounds
        cmp.32 rdi, 2
        fail-if.ae out-of-bounds
        fail missing-return        @7
    }";
    check("traps", traps, input);
}

const UNTIDY: &str = "entry m function m() { start: ret }
function rax(rdi) {
start:
    mov rax, rdi
    add.32 rax, 1
    imul.64 rax, 8
    mov.32 rdx, 0
    cmp.32 rax, 0
    mov.32 rcx, 0
    branch.e detour else done
detour:
    jmp done
done:
    ret rax
}";

#[test]
fn peephole_spares_the_flags_that_a_branch_needs() {
    check("peephole", peephole, UNTIDY);
}

#[test]
fn emit_falls_through_and_prefixes_symbols() {
    check("emit", |it| emit(it, &Options::default()), UNTIDY);
}
