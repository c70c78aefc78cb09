use dana_ir::cfg::{Plain, Program, Ssa, Stage};

use crate::check::check;

#[track_caller]
fn blocks<S: Stage>(blocks: &str, expected: &str) {
    check::<Program<S>>(
        &format!("entry main; function main() {{ slot s[8]; start: {blocks} }}"),
        expected,
    );
}

#[test]
fn labels() {
    let plain = blocks::<Plain>;
    plain("return; unreachable: jump unreachable", "valid");
    plain("jump away", "there is no block `away`");
    plain("jump start", "the function's first block");
    plain("jump a; a: return; a: return", "two blocks have the label `a`");
}

#[test]
fn types() {
    let plain = blocks::<Plain>;
    plain("%a: i32 = 1; %a: i8 = 1; return", "`%a` is i8 here, but i32 elsewhere");
    plain(
        "%a: i32 = 1; %b: i64 = %a + 1; return",
        "block `start`: `%b: i64 = %a + 1`: expected i64, but `%a` is i32",
    );
    plain("%a: i32 = flag i32 1 < 2; return", "expected i32, but found i8");
    plain("%a: i32 = slot:s; return", "expected i32, but found i64");
    plain("%a: i32 = load [slot:t]; return", "has no slot `t`");
    plain("%i: i64 = 0; store i8 [slot:s + %i*3] = 1; return", "scaled by 1, 2, 4 or 8");
    plain("call main(1); return", "passes 1 argument(s)");
    plain("return 1", "takes no value");
}

#[test]
fn assignment_on_every_path() {
    let diamond = |left: &str, right: &str| {
        format!(
            "branch i32 1 < 2 then l else r; l: {left}; jump end; r: {right}; jump end; end: %b: i32 = %a; return"
        )
    };
    blocks::<Plain>(&diamond("%a: i32 = 1", "%a: i32 = 2"), "valid");
    blocks::<Plain>(&diamond("%a: i32 = 1", ""), "block `end`: some path reads `%a`");
    blocks::<Plain>(&diamond("", "%a: i32 = 1"), "block `end`: some path reads `%a`");
    blocks::<Plain>(&diamond("", ""), "`%a` is never assigned");
    blocks::<Plain>("jump again; again: %a: i32 = %a + 1; jump again", "some path reads `%a`");
    blocks::<Ssa>(&diamond("%a: i32 = 1", "%a: i32 = 2"), "assigned twice");
    blocks::<Ssa>(&diamond("%a: i32 = 1", ""), "does not dominate");
}

#[test]
fn a_loop_with_two_entries() {
    let ring = |first: &str, into_b: &str| {
        let ring = "a: %x: i32 = 1; jump b; b: %y: i32 = %x; branch i32 1 < 2 then end else a; end: return";
        format!("{first}; branch i32 1 < 2 then a else c; c: jump {into_b}; {ring}")
    };
    blocks::<Plain>(&ring("", "a"), "valid");
    blocks::<Plain>(&ring("", "b"), "some path reads `%x`");
    blocks::<Plain>(&ring("%x: i32 = 0", "b"), "valid");
}

#[test]
fn block_parameters() {
    let ssa = blocks::<Ssa>;
    ssa("jump a(1); a(%x: i32): return", "valid");
    ssa("jump a; a(%x: i32): return", "takes 1 argument(s), but is given 0");
    ssa("jump a(1.5); a(%x: i32): return", "found a float constant");
    check::<Program<Ssa>>(
        "entry main; function main() { start(%x: i32): return }",
        "the first block may have no",
    );
}

#[test]
fn a_long_chain_of_arms() {
    let arm = |n: u32| {
        format!(
            "t{n}: branch i32 %a < {n} then a{n} else t{}; a{n}: %b: i32 = {n}; jump end;",
            n + 1
        )
    };
    let arms: String = (0..5_000).map(arm).collect();
    blocks::<Plain>(
        &format!("%a: i32 = 7; jump t0; {arms} t5000: jump end; end: %a: i32 = %b; return"),
        "reads `%b`",
    );
}
