//! The symbolic checker: it accepts every right allocation of one function, and no wrong one.

use dana_ir::Ir;
use dana_ir::x86::{Allocated, Program, Selected, check_allocation};

use crate::check::read;

const BEFORE: &str = "start: mov %n, rdi; mov.32 %sum, 0; mov.32 %step, 3; lea.64 %p, [slot:s]; jmp test;
    test: cmp.32 %n, 0; branch.g body else end;
    body: add.32 %sum, %n; mov.32 [%p], %sum; mov rdi, %sum; call library:write_int(rdi); sub.32 %n, %step; jmp test;
    end: mov rax, %sum; ret rax";

const AFTER: &str = "start: mov rbx, rdi; mov.32 rbp, 0; mov.32 r12, 3; lea.64 r13, [slot:s]; jmp test;
    test: cmp.32 rbx, 0; branch.g body else end;
    body: add.32 rbp, rbx; mov.32 [r13], rbp; mov rdi, rbp; call library:write_int(rdi); sub.32 rbx, r12; jmp test;
    end: mov rax, rbp; ret rax";

/// Checks `AFTER` with these edits made to it.
#[track_caller]
fn check(edits: &[(&str, &str)], expected: &str) {
    let program = |blocks: &str| {
        format!(
            "entry main; function main() {{ start: ret }}; function f(rdi) {{ slot s[4]; {blocks} }}"
        )
    };
    let edited = edits.iter().fold(AFTER.to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "no `{old}` to edit");
        text.replace(old, new)
    });
    let after: Program<Allocated> = read(&program(&edited));
    assert_eq!(
        (read::<Program<Selected>>(&program(BEFORE)).verify(), after.verify()),
        (Ok(()), Ok(()))
    );
    let verdict = check_allocation(&read(&program(BEFORE)), &after)
        .map_or_else(|error| error.message, |()| "proved".into());
    assert!(verdict.contains(expected), "\n{edited}\nexpected: {expected}\n     got: {verdict}");
}

#[test]
fn right_allocations() {
    check(&[], "proved");
    check(&[("rbx", "[spill:n]")], "proved");
    check(
        &[("start: mov rbx", "slot own[16]; start: mov.64 rbx"), ("rbx", "[slot:own + 8]")],
        "proved",
    );
    check(&[("mov.32 rbp, 0", "xor.32 rbp, rbp")], "proved");
    check(
        &[("mov.32 r12, 3;", ""), ("sub.32 rbx, r12", "mov.32 rcx, 3; sub.32 rbx, rcx")],
        "proved",
    );
    check(&[("mov.32 r12, 3;", ""), ("rbx, r12", "rbx, 3")], "proved");
    check(
        &[("lea.64 r13, [slot:s];", ""), ("mov.32 [r13]", "lea.64 rax, [slot:s]; mov.32 [rax]")],
        "proved",
    );
    check(
        &[("else end", "else edge; edge: mov rax, rbp; jmp end"), ("end: mov rax, rbp", "end:")],
        "proved",
    );
    check(&[("branch.g body else end", "branch.le end else body")], "proved");
    check(&[("start: mov rbx, rdi", "first: mov rbx, rdi; jmp start; start:")], "proved");
}

#[test]
fn wrong_values() {
    let shared = "in function `f`, block `body`: `add.32 rbx, rbx`: it should read `%sum`";
    check(
        &[("mov.32 rbp, 0", "mov.32 rbx, 0")],
        "`cmp.32 rbx, 0`: it should read `%n` from `rbx`, but `rbx` holds `%sum`",
    );
    check(&[("add.32 rbp, rbx", "add.32 rbx, rbx")], shared);
    check(
        &[("r12", "rcx")],
        "`%step` from `rcx`, but `rcx` holds nothing: on some path a call has clobbered it",
    );
    check(&[("mov rdi, rbp;", "")], "it should read `%sum` from `rdi`, but `rdi` holds `%n`");
    check(&[("mov rax, rbp;", "")], "`ret rax`: it should read");
    check(&[("mov.32 r12, 3", "mov.32 r12, 4")], "holds the constant 4");
    check(&[("sub.32 rbx, r12", "mov rcx, rbx; sub.32 rcx, r12")], "not the same on every path");
    check(&[("mov rax, rbp", "mov rax, [spill:sum]")], "on some path it has not been written");
    check(&[("[r13]", "[r12]")], "it should read `%p` from `r12`");
}

#[test]
fn wrong_instructions() {
    check(
        &[("mov.32 r12, 3", "mov.32 [spill:step], 3")],
        "leaves junk in the rest of the spill slot",
    );
    check(
        &[("cmp.32 rbx, 0;", "cmp.32 rbx, 0; xor.32 rcx, rcx;")],
        "an added `xor` has changed them",
    );
    check(
        &[("start: mov rbx", "slot own[8]; start: mov.64 rbx"), ("rbx", "[slot:own + 4]")],
        "takes eight bytes",
    );
    check(&[("start: mov rbx", "start: mov.64 rbx"), ("rbx", "[slot:s]")], "may add only moves");
    check(&[("sub.32", "add.32")], "the input has `sub.32 %n, %step` here");
    check(&[("sub.32 rbx, r12;", "")], "`sub.32 %n, %step` is missing");
    check(&[("end: ", "end: neg.32 rbx;")], "may add only moves");
    check(&[("body else end", "end else body")], "an edge that went to `body` now goes to `end`");
    check(&[("else end", "else edge; edge: jmp edge")], "must jump on towards `end`");
}

#[test]
fn a_stack_argument_may_be_loaded_again_unless_it_can_change() {
    let verdict = |first: &str, again: &str| {
        let function =
            |code: String| format!("entry m; function m() {{ start: {first}; {code}; ret rax }}");
        let before = function("mov.32 %a, [incoming + 8]; mov.32 rax, 1; add.32 rax, %a".into());
        let after = function(format!("mov.32 rax, 1; {again}"));
        check_allocation(&read(&before), &read(&after)).is_ok()
    };
    let harmless = "mov.32 rcx, 0";
    assert!(verdict(harmless, "mov.32 rcx, [incoming + 8]; add.32 rax, rcx"));
    assert!(verdict(harmless, "add.32 rax, [incoming + 8]"));
    assert!(!verdict(harmless, "mov.32 rcx, [incoming]; add.32 rax, rcx"));
    assert!(!verdict(harmless, "movzx8.32 rcx, [incoming + 8]; add.32 rax, rcx"));
    assert!(!verdict(harmless, "add.32 rax, [incoming]"));
    assert!(!verdict("lea.64 rcx, [incoming]", "add.32 rax, [incoming + 8]"));
}
