//! Programs that are long or deep, or that make a great deal of data.

use std::collections::BTreeMap;
use std::io::Read;
use std::process::Stdio;

use super::check::{means, prints, refused};
use crate::support::Sandbox;

fn natively(source: &str) -> String {
    Sandbox::new().write("t.d", source).driver(&["run", "t.d"]).success()
}

#[test]
fn long_chains_of_operators_are_ordinary() {
    means(&format!("var x := 1; print x{}", " + x".repeat(9_999)), "10000");
    means(&format!("var x := 1; print x = 1{}", " and x > 0".repeat(5_000)), "true");
    means(&format!("var f := func => f; print f{}", "()".repeat(5_000)), "<func>");
}

#[test]
fn nesting_has_a_limit() {
    means(
        &format!("{}print {}1{}", "if true => ".repeat(490), "(".repeat(490), ")".repeat(490)),
        "1",
    );
    for opener in ["(", "[", "{", "func => ", "func is return ", "x[", "-("] {
        refused(&format!("var x; print {}", opener.repeat(20_000)), "E0501");
    }
    for opener in ["loop ", "if true => ", "if true then "] {
        refused(&opener.repeat(20_000), "E0501");
    }
    refused(&format!("var x; print x{}", ".1".repeat(30_000)), "E0501");
}

#[test]
fn printing_a_long_chain_needs_no_stack() {
    let expected = format!("{}<none>{}", "[ [1] ".repeat(30_000), " ]".repeat(30_000));
    means("var chain; for 1..30000 loop chain := [chain] end; print chain", &expected);
}

#[test]
fn an_array_agrees_with_a_map_whatever_the_order_of_its_keys() {
    type Key = fn(i64) -> i64;
    let orders: [(&str, Key); 6] = [
        ("i", |i| i),
        ("3001 - i", |i| 3001 - i),
        ("i * 5", |i| i * 5),
        ("i * i * i * 1024", |i| i * i * i * 1024),
        ("i * 1237 - i * 1237 / 2003 * 2003 + 1", |i| i * 1237 % 2003 + 1),
        ("i + (i - i / 2 * 2) * 1000000000", |i| i + i % 2 * 1_000_000_000),
    ];
    let (mut source, mut expected) = ("var a\n".to_owned(), String::new());
    for (formula, key) in orders {
        source += &format!("a := []; for i in 1..3000 loop a[{formula}] := i end; print a + [0]\n");
        source += &format!("for i in 1..3000 loop print a[{formula}] end\n");
        let map: BTreeMap<_, _> = (1..=3000).map(|i| (key(i), i)).collect();
        let entries: String = map.iter().map(|(key, value)| format!("[{key}] {value}, ")).collect();
        expected += &format!("[ {entries}[{}] 0 ]", map.keys().last().unwrap() + 1);
        expected.extend((1..=3000).map(|i| map[&key(i)].to_string()));
    }
    assert!(natively(&source) == expected);
}

/// Were any of these quadratic, or as large as its highest key, it would not finish.
#[test]
fn large_arrays_can_be_filled_in_any_order() {
    let source = "var n := 300000
        for key in [func(i) => n + 1 - i, func(i) => i * 4294967296, func(i) => (n + 1 - i) * 7] loop
            var a := [], sum := 0
            for i in 1..n loop a[key(i)] := i end
            for x in a loop sum := sum + x end
            print sum, ' '
        end
        var powers := [], key := 1
        for i in 1..62 loop key := key * 2; powers[key] := i end
        print powers[key]";
    assert_eq!(natively(source), "45000150000 45000150000 45000150000 62");
}

#[test]
fn what_an_array_holds_survives_its_growth() {
    prints(
        "var a := [[0.5]], sum := 0
         for i in 40..2 loop a[i * i] := [i + 0.5]; a[i] := [i * 1.0] end
         for x in a + a loop a := none; var garbage := [{x}] + [x]; sum := sum + x[1] end
         print sum",
        "3136",
    );
}

#[test]
fn ten_million_short_lived_objects_take_under_64_megabytes() {
    // The last line fills the pipe, so the process is still there to be measured.
    let source = "var last
        for i in 1..2000000 loop
            var link := {name := 'a' + 'b', half := i / 2.0, get := func => i, list := [none]}
            link.list[1] := link
            last := link
        end
        for 1..200000 loop print last.get(), ' ' end";
    let sandbox = Sandbox::new();
    sandbox.write("t.d", source).driver(&["t.d"]).success();
    let mut program =
        sandbox.command(sandbox.path("a.out")).stdout(Stdio::piped()).spawn().unwrap();
    let mut first = [0; 8];
    program.stdout.as_mut().unwrap().read_exact(&mut first).unwrap();
    let status = std::fs::read_to_string(format!("/proc/{}/status", program.id())).unwrap();
    assert!(&first == b"2000000 " && program.wait_with_output().unwrap().status.success());

    let size =
        |name| status.lines().find_map(|line| line.strip_prefix(name)?.split_whitespace().next());
    let kilobytes: u64 = size("VmHWM:").or(size("VmRSS:")).unwrap().parse().unwrap();
    assert!(kilobytes < 64 << 10, "{kilobytes} kB");
}
