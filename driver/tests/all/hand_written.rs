//! Snapshots as people write and edit them.

use crate::support::Sandbox;

const COUNTDOWN: &str = "\
# A comment may come first.
#dana-ir after=cfg
entry main
function main( ) {
start :   %n:i32=3   jump again     # spacing is free
again:
  %wide : i64 = sign-extend i32 %n
  call library:write_int( %wide )
  %n: i32 = %n - 1
  branch i32 %n > 0 then again else done
done:
  return
}
";

#[test]
fn comments_and_spacing_are_free_and_the_version_defaults_to_one() {
    let sandbox = Sandbox::new();
    sandbox.write("count.ir", COUNTDOWN);
    assert_eq!(sandbox.driver(&["run", "count.ir"]).success(), "321");
    assert!(sandbox.driver(&["blame", "count.ir"]).success().ends_with("all passes agree\n"));
    assert_eq!(sandbox.driver(&["check", "count.ir"]).success(), "");
}

#[test]
fn errors_point_at_line_and_column() {
    let sandbox = Sandbox::new();
    let check = |from: &str, to: &str| {
        sandbox.write("bad.ir", COUNTDOWN.replace(from, to)).driver(&["check", "bad.ir"])
    };
    check("%n - 1", "%n - ").fails(1, "expected Operand, found `branch`");
    check(" then again", " than again").fails(1, "bad.ir:10:21");
    check("else done", "else finished").fails(1, "bad.ir:10:3");
    check("( %wide )", "( %narrow )").fails(1, "bad.ir:8:3");
}

#[test]
fn an_unknown_version_or_a_missing_header_is_refused() {
    let sandbox = Sandbox::new();
    let check = |text: &str| sandbox.write("bad.ir", text).driver(&["check", "bad.ir"]);
    check(&COUNTDOWN.replace("after=cfg", "after=cfg shiny version=2")).fails(1, "up to version 1");
    check(r#"{"version": 7, "after": "cfg", "program": {}}"#).fails(1, "up to version 1");
    check(&COUNTDOWN.replace("#dana-ir after=cfg", "")).fails(1, "a snapshot starts with a header");
    check(&COUNTDOWN.replace("after=cfg", "after=cgf")).fails(2, "did you mean `cfg`?");
}

#[test]
fn a_form_that_a_pass_removes_is_refused_after_it() {
    let sandbox = Sandbox::with_examples();
    let before = sandbox.driver(&["--dump-after=loops", "examples/dana/gcd.dana"]).success();
    sandbox.write("early.ir", before.replace("after=loops", "after=conditions"));
    sandbox
        .driver(&["check", "early.ir"])
        .fails(1, "the form `if` is not part of the language at this point");
}

#[test]
fn json_needs_no_lines_and_no_order_and_its_errors_have_places() {
    let json = r#"{"after": "conditions", "program": {"globals": [], "entry": "main", "functions": [
        {"name": "main", "parameters": [], "my-own-note": 1, "body": {"statements": [
            {"arguments": [{"value": 42, "form": "int"}], "form": "call",
             "callee": {"form": "library", "routine": "write_int"}}]}}]}}"#;
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.write("p.json", json).driver(&["run", "p.json"]).success(), "42");
    sandbox
        .write("p.json", json.replace("write_int", "write_it"))
        .driver(&["check", "p.json"])
        .fails(1, "p.json:4:56");
    sandbox
        .write("p.json", json.replace("42,", "42"))
        .driver(&["check", "p.json"])
        .fails(1, "p.json:3:41");
}

#[test]
fn apply_is_a_filter_that_keeps_the_format() {
    let sandbox = Sandbox::with_examples();
    for format in ["text", "json"] {
        let dump = |pass: &str| {
            sandbox
                .driver(&["--dump-after", pass, "--format", format, "examples/dana/gcd.dana"])
                .success()
        };
        assert_eq!(
            sandbox.driver_with_input(&["apply", "regalloc"], &dump("liveness")).success(),
            dump("regalloc")
        );
        assert_eq!(
            sandbox.driver_with_input(&["apply", "lex"], &dump("source")).success(),
            dump("lex")
        );
        sandbox
            .driver_with_input(&["apply", "regalloc"], &dump("cfg"))
            .fails(2, "takes a snapshot from after `liveness`");
    }
}

/// No source gives these passes such code, but a student's earlier pass may.
#[test]
fn folds_mind_a_narrow_address_and_a_load_into_its_own_base() {
    let narrow = "mov.64 %a, -3\nmov.32 %i, 1\nlea.32 %r, [%a + 1]\nadd.64 %r, %i\nadd.64 %r, %i\nmov rdi, %r";
    let chained = "lea.64 rax, [global:a]\nlea.64 rcx, [global:b]\nmov [rax], rcx\n\
                   mov rax, [rax]\nmov [rax], rax\nmov rdi, [rcx]\nsub.64 rdi, rcx";
    for (after, code, printed) in
        [("select optimise", narrow, "4294967296"), ("traps", chained, "0")]
    {
        let snapshot = format!(
            "# dana-ir after={after}\nentry m\nglobal a[8]\nglobal b[8]\n\
             function m() {{ start:\n{code}\ncall library:write_int(rdi)\nmov.32 rdi, 0\nmov.32 rsi, 0\ncall library:exit(rdi, rsi)\nunreachable }}"
        );
        assert_eq!(
            Sandbox::new().write("a.ir", snapshot).driver(&["run", "a.ir"]).success(),
            printed
        );
    }
}
