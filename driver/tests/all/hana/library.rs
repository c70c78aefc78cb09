//! The standard library.

use super::check::{behaviour, does, prints, stop, values};
use crate::support::Sandbox;

#[test]
fn print_evaluates_everything_before_it_writes() {
    prints(
        "int[] a = new int[1]; int f() { print('f'); return ++a[0]; } print(); print(a, f());",
        "f[1]1",
    );
}

#[test]
fn lines_come_without_their_endings_and_then_null() {
    let source = "print(getString(), '|', readLine(stdin()), '|') until ++n == 3; ";
    does(&format!("int n; {source}"), "αβ\r\n\na\rb\nlast", ("αβ||a\rb|last|null|null|", "", 0));
}

#[test]
fn substring_leaves_out_its_end() {
    let table = [
        ("substring(s, 1, 3)", "bc"),
        ("substring(s, -1, 9)", "abcd"),
        ("#substring(s, 2, 2), #substring(s, 0, -2147483647 - 1)", "00"),
    ];
    values("string s = \"abcd\";", &table);
}

#[test]
fn mathematics() {
    let table = [
        ("sqrt(2), sqrt(-1)", "1.4142135623730951NaN"),
        ("pi(), sin(pi())", "3.1415926535897930.00000000000000012246467991473532"),
        ("cos(1), ln(10)", "0.54030230586813982.302585092994046"),
        ("atan(1, -1), atan(0, 0), ln(0)", "2.3561944901923450.0-Infinity"),
    ];
    values("", &table);
}

/// Each is the float nearest the true value, as worked out to 200 bits.
#[test]
fn hard_arguments_are_rounded_correctly() {
    let table = [
        "sin(1.0e22) == -0.8522008497671888",
        "sin(1.7976931348623157e308) == 0.004961954789184062",
        "cos(5.319372648326541e255) == -4.687165924254628e-19",
        "ln(5.0e-324) == -744.4400719213812",
        "ln(1.0000000000000002) == 2.2204460492503128e-16",
        "atan(-1.0e300, -3.0e299) == -1.8622531212727638",
        "atan(1.0e-310, 3.0e-310) == 0.3217505543966422",
        "atan(-0.0, -1) == -pi() && atan(1 / 0.0, 1 / 0.0) == pi() / 4",
        "$sin(-0.0) + $cos(1 / 0.0) + $ln(-1) == \"-0.0NaNNaN\"",
    ];
    values("", &table.map(|expression| (expression, "true")));
}

#[test]
fn mathematics_is_within_one_place_of_the_hosts() {
    let source = "for (real x = 0.001; x < 1.0e9; x = x * 1.1) {
        print(format(\"%s %s %s %s %s %s\\n\", x, sin(x), cos(-x), ln(x), atan(x, 1), atan(-1, -x))); }";
    let output = String::from_utf8(behaviour(source, "").output).unwrap();
    assert_eq!(output.lines().count(), 290);
    for line in output.lines() {
        let ours: Vec<f64> = line.split(' ').map(|word| word.parse().unwrap()).collect();
        let x = ours[0];
        let hosts = [x, x.sin(), x.cos(), x.ln(), x.atan(), f64::atan2(-1.0, -x)];
        assert!(
            ours.iter().zip(hosts).all(|(a, b)| a.to_bits().abs_diff(b.to_bits()) <= 1),
            "{line}"
        );
    }
}

#[test]
fn mathematics_gives_the_same_bits_natively_and_interpreted() {
    let source = "for (real x = 1.0e-310; x < 1.0e308; x = x * 1000) {
        if (x > 0.01 && x < 100) { x = x / 950; }
        print(sin(x), ' ', cos(x), ' ', ln(x), ' ', atan(x, -3), '\\n'); }";
    let sandbox = Sandbox::new();
    sandbox.write("t.hana", source);
    let native = sandbox.driver(&["run", "t.hana"]).success();
    assert!(native.lines().count() > 300);
    assert_eq!(native, sandbox.driver(&["run", "t.hana", "--after=desugar"]).success());
}

#[test]
fn conversions() {
    let table = [
        ("codepoint('λ'), character(955), codepoint(character(1114111))", "955λ1114111"),
        ("codepoint(character(55295)), codepoint(character(57344))", "5529557344"),
        (
            "truncate(-2.9), truncate(2147483647.9), truncate(-2147483648.9)",
            "-22147483647-2147483648",
        ),
    ];
    values("", &table);
    let characters = [
        "print(character(-1));",
        "print(character(55296));",
        "print(character(57343));",
        "print(character(1114112));",
    ];
    stop(&characters, "no character has this code");
    let reals = [
        "print(truncate(2147483648.0));",
        "print(truncate(-2147483649.0));",
        "print(truncate(0.0 / 0));",
    ];
    stop(&reals, "this real number does not fit in an integer");
}

#[test]
fn format_fills_each_place() {
    values(
        "",
        &[
            (r#"format("%s%% of %s", 5, new int[1])"#, "5% of [0]"),
            (r#"format("%s%%s", "%s"), format("")"#, "%s%s"),
        ],
    );
    stop(
        &[r#"print(format("%d", 1));"#, r#"print(format("%"));"#],
        "in a format, each % must be followed by s or by %",
    );
    stop(
        &[r#"print(format("%s"));"#, r#"print(format("", 1));"#],
        "the format does not have one %s for each argument",
    );
}

#[test]
fn the_standard_streams() {
    does(
        "write(stdout(), 1, 'a'); write(stderr(), 2.5, null); print(stdin() == stdin(), stdout() == stderr());",
        "",
        ("1atruefalse", "2.5null", 0),
    );
    stop(&["write(stdin());"], "the stream is not open for writing");
    stop(&["print(readLine(stdout()));"], "the stream is not open for reading");
    stop(
        &[
            "close(stdout()); print(1);",
            "close(stdin()); print(getString());",
            "close(stdin()); close(stdin());",
        ],
        "the stream is closed",
    );
}

/// Copies `in.txt` twice to `out.txt`, which it never closes, and reads that back.
const FILES: &str = r#"
    stream copy = open("out.txt", "w");
    for mode (new string[]{"w", "a"}) {
        close(copy);
        copy = open("./out.txt", mode);
        const stream from = open("in.txt", "r");
        for (string line = readLine(from); line != null; line = readLine(from)) { write(copy, line, '\n'); }
        close(from);
    }
    const stream back = open("out.txt", "r");
    for (string line = readLine(back); line != null; line = readLine(back)) { print(#line, ' '); }
    write(open("log.txt", "a"), "+");
    print(readLine(open("log.txt", "r")));
    print(open("none", "r"), open(".", "r"), open(".", "w"), open("none/x", "w"), open("in.txt", "rw"), open("in.txt\0;", "r"));
    print(readLine(copy));
"#;

#[test]
fn files_work_alike_natively_and_interpreted() {
    let long = "λ".repeat(5000);
    for how in [&["run", "t.hana"][..], &["run", "t.hana", "--after=desugar"]] {
        let sandbox = Sandbox::new();
        sandbox
            .write("t.hana", FILES)
            .write("in.txt", format!("a\r\n{long}\nend"))
            .write("log.txt", "old");
        let ran = sandbox.driver(how);
        assert_eq!(ran.stdout, format!("1 5000 3 1 5000 3 old+{}", "null".repeat(6)));
        ran.fails(1, "t.hana:15: the stream is not open for reading");
        assert_eq!(sandbox.read("out.txt"), format!("a\n{long}\nend\n").repeat(2));
    }
}

#[test]
fn blame_changes_no_files() {
    let sandbox = Sandbox::new();
    sandbox.write("t.hana", FILES).write("in.txt", "a\n").write("log.txt", "old");
    let verdict = sandbox.driver(&["blame", "t.hana"]).success();
    assert!(
        verdict.contains("would change files") && verdict.ends_with("all passes agree\n"),
        "{verdict}"
    );
    assert_eq!(
        (sandbox.read("log.txt").as_str(), sandbox.path("out.txt").exists()),
        ("old", false)
    );
}
