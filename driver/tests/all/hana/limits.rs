//! Long programs are ordinary, deep ones get an error, and garbage costs no memory.

use super::check::rejected;
use crate::support::Sandbox;

fn runs(source: &str) -> String {
    Sandbox::new().write("t.hana", source).driver(&["run", "t.hana", "--after=desugar"]).success()
}

#[test]
fn long_flat_input_compiles() {
    let arms = "if (n == 0) {} else ".repeat(5000);
    let (sum, choice, text) =
        ("n + ".repeat(5000), "n == 0 ? 0 : ".repeat(5000), "s + ".repeat(2000));
    let source = format!(
        "int n = 1; string s = \"s\"; {arms} {{ print({sum} 0, {choice} 7, #({text} s)); }}"
    );
    assert_eq!(runs(&source), "500072001");
}

#[test]
fn deep_input_is_refused() {
    let nested = |open: &str, middle: &str, close: &str| {
        format!("{}{middle}{}", open.repeat(2000), close.repeat(2000))
    };
    let sources = [
        nested("if (true) {", "", "}"),
        nested("void f() {", "", "}"),
        format!("print({});", nested("(", "1", ")")),
        format!("print({});", nested("new S{", "", "}")),
        format!("int{} a;", "[]".repeat(2000)),
        format!("print(new int{});", "[1]".repeat(2000)),
        format!("print(a{});", ".next".repeat(30_000)),
        format!("print({}0);", "true ? 1 : ".repeat(30_000)),
    ];
    rejected("E0501", &sources.each_ref().map(String::as_str));
}

/// Natively, copying and comparing go different ways for different lengths.
#[test]
fn strings_of_every_short_length_are_joined_and_compared() {
    let source = r#"string s; boolean[] flags = new boolean[70]; int wrong;
        for (int n = 0; n < 70; n++) {
            s = s + $character(48 + n);
            flags[n] = n % 3 == 0;
            wrong++ unless s[0...n / 2] + s[n / 2 + 1...n] == s && s[0...n - 1] + "!" != s && "!" + s[1...n] != s;
            const boolean[] copy = flags[0...n];
            for (int i = 0; i <= n; i++) { wrong++ if copy[i] != flags[i] || codepoint(s[i]) != 48 + i; }
        }
        print(wrong);"#;
    assert_eq!(Sandbox::new().write("t.hana", source).driver(&["run", "t.hana"]).success(), "0");
}

#[test]
fn a_long_chain_has_a_text() {
    let source = "struct L { L next; } L list; int n; list = new L{list} while n++ < 200000; print(#($list));";
    assert_eq!(
        Sandbox::new().write("t.hana", source).driver(&["run", "t.hana"]).success(),
        "600004"
    );
}

#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
#[test]
fn ten_million_short_lived_objects_fit_in_64_megabytes() {
    let source = r#"
        struct Pair { int[] numbers; string text; }
        int sum;
        for (int i = 0; i < 10000000; i++) {
            const Pair pair = new Pair{new int[]{i, 1}, $i};
            sum = sum + pair.numbers[1];
        }
        print(sum, '\n');
        const stream status = open("/proc/self/status", "r");
        for (string line = readLine(status); line != null; line = readLine(status)) { print(line, '\n'); }
    "#;
    let output = Sandbox::new().write("t.hana", source).driver(&["run", "t.hana"]).success();
    // The collector gives nothing back, so where a system does not report the peak, the last size will do.
    let size = |name| {
        output.lines().find_map(|line| {
            line.strip_prefix(name)?.trim_end_matches("kB").trim().parse::<u32>().ok()
        })
    };
    let kilobytes = size("VmHWM:").or(size("VmRSS:")).expect(&output);
    assert!(output.starts_with("10000000\n") && kilobytes < 64_000, "{output}");
}
