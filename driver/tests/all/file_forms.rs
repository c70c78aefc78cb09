//! Files as people save them, and programs at the compiler's limits.

use crate::support::Sandbox;

/// The same text, saved in other ways.
pub fn resaved(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let with_mark = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        ("a byte-order mark", with_mark.clone().into()),
        ("UTF-16", utf16(&with_mark, u16::to_le_bytes)),
        ("big-endian UTF-16", utf16(&with_mark, u16::to_be_bytes)),
        ("UTF-16 with no mark", utf16(text, u16::to_le_bytes)),
        ("CR", text.replace('\n', "\r").into()),
        ("no last newline", text.trim_end().into()),
        ("a final Ctrl-Z", format!("{text}\x1a").into()),
        (
            "a Greek comment",
            [text.as_bytes(), &encoding_rs::WINDOWS_1253.encode("# τέλος\n").0].concat(),
        ),
    ]
}

#[test]
fn sources_and_snapshots_are_read_however_they_are_saved() {
    let sandbox = Sandbox::with_examples();
    let source = sandbox.read("examples/dana/links.dana");
    let snapshot = sandbox.driver(&["--dump-after=closures", "examples/dana/links.dana"]).success();
    let expected = sandbox.driver(&["-f", "examples/dana/links.dana"]).success();
    for (name, text) in [("ο φάκελός μου/links.dana", &source), ("Saved Copy.IR", &snapshot)]
    {
        for (form, bytes) in resaved(text) {
            assert_eq!(
                sandbox.write(name, bytes).driver(&["-f", name]).success(),
                expected,
                "{name} with {form}"
            );
        }
    }
}

#[test]
fn a_run_time_error_names_the_file_as_it_is_called() {
    let sandbox = Sandbox::new();
    sandbox.write("η \"άσκηση\" 1.DANA", "def main\n  writeInteger: readInteger()\n");
    sandbox
        .driver(&["run", "η \"άσκηση\" 1.DANA"])
        .fails(1, "η \"άσκηση\" 1.DANA:2: expected a number");
}

#[test]
fn what_is_no_program_gets_one_line() {
    let sandbox = Sandbox::new();
    sandbox
        .write("folder/x", "")
        .write("empty.dana", " \n")
        .write("binary.dana", b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0");
    for (name, status, saying) in [
        ("folder", 2, "is a folder"),
        ("empty.dana", 1, "is empty"),
        ("binary.dana", 2, "is a binary file"),
    ] {
        let ran = sandbox.driver(&[name]);
        ran.fails(status, saying);
        assert_eq!(ran.stderr.lines().count(), 1, "{}", ran.stderr);
    }
}

#[test]
fn long_flat_programs_are_ordinary() {
    let sandbox = Sandbox::new();
    let arms: String = (1..=20_000).map(|n| format!(" elif n = {n}: n := {}\n", 2 * n)).collect();
    let sum = vec!["n"; 10_000].join(" + ");
    sandbox.write(
        "long.dana",
        format!(
            "def main\n var n is int\n n := readInteger()\n if n = 0: skip\n{arms} writeInteger: {sum}\n"
        ),
    );
    assert_eq!(sandbox.driver_with_input(&["run", "long.dana"], "19999").success(), "399980000");

    sandbox.write("sum.dana", format!("def main\n var n is int\n n := 3\n writeInteger: {sum}\n"));
    for format in ["--format=text", "--format=json"] {
        sandbox.write(
            "sum.ir",
            sandbox.driver(&["--dump-after=typecheck", format, "sum.dana"]).success(),
        );
        assert_eq!(sandbox.driver(&["run", "sum.ir"]).success(), "30000");
    }
}

#[test]
fn nesting_works_up_to_the_limit_and_is_refused_past_it() {
    let sandbox = Sandbox::new();
    let run = |body: String| {
        sandbox.write("deep.dana", format!("def main\n{body}\n")).driver(&["run", "deep.dana"])
    };
    assert_eq!(
        run(format!(" writeInteger: {}7{}", "(".repeat(1000), ")".repeat(1000))).success(),
        "7"
    );
    assert_eq!(run(format!(" {}writeInteger: 7", "if 1 = 1: ".repeat(1000))).success(), "7");
    for opening in ["(", "-", "f(", "a["] {
        run(format!(" writeInteger: {}", opening.repeat(100_000))).fails(1, "E0501");
    }
    for opening in [" loop:", " def f\n", " if 1 = 1: begin", " begin"] {
        run(opening.repeat(100_000)).fails(1, "error[E0");
    }
    run(format!(" writeInteger: 1{}", " + 1".repeat(100_000))).fails(1, "E0501");
}

#[test]
fn snapshots_nested_too_deeply_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "deep.ir",
        format!(
            "# dana-ir after=checks\nentry f function f() {{ return {}",
            "(neg i32 ".repeat(300_000)
        ),
    );
    sandbox.driver(&["check", "deep.ir"]).fails(1, "nested more than");
    sandbox.write(
        "deep.json",
        format!(
            "{{\"after\": \"cfg\", \"program\": {}{}}}",
            "[".repeat(300_000),
            "]".repeat(300_000)
        ),
    );
    sandbox.driver(&["check", "deep.json"]).fails(1, "nested more than");
}
