//! Closures, the collector and threads, mostly through small programs in Core.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{DRIVER, Ran, Sandbox, examples, files_in, in_repository, input_of};

const STRESS: (&str, &str) = ("DANA_GC_STRESS", "1");

/// The flags for a native run, for the first interpreter and for the last.
const RUNNERS: [&[&str]; 3] = [&["run"], &["run", "--after=checks"], &["run", "--after=emit"]];

fn driver(arguments: &[&str], program: &Path, variables: &[(&str, &str)], input: &str) -> Ran {
    let sandbox = Sandbox::new();
    Ran::of(
        sandbox.command(DRIVER).args(arguments).arg(program).envs(variables.iter().copied()),
        input,
    )
}

fn core_program(name: &str) -> PathBuf {
    in_repository("driver/tests/core").join(name)
}

/// Runs a program whose `main` has this body. A `;` stands for the end of a line.
fn run_main(runner: &[&str], body: &str, variables: &[(&str, &str)]) -> Ran {
    let header = "# dana-ir version=1 after=desugar source=\"test\" language=dana";
    let sandbox = Sandbox::new();
    sandbox.write(
        "test.ir",
        format!("{header};entry main;function main() {{;{body};}}").replace(';', "\n"),
    );
    driver(runner, &sandbox.path("test.ir"), variables, "")
}

#[test]
fn core_programs_do_the_same_after_every_pass_under_stress() {
    let mut results = files_in(&core_program(""));
    results.retain(|path| path.extension().is_some_and(|it| it == "result"));
    for result in results {
        let (program, expected) =
            (result.with_extension("ir"), fs::read_to_string(&result).unwrap());
        assert_eq!(
            driver(&["run"], &program, &[], "").success(),
            expected,
            "{}",
            program.display()
        );
        assert_eq!(
            driver(&["run"], &program, &[STRESS], "").success(),
            expected,
            "{}",
            program.display()
        );
        for blame in [&["blame"][..], &["blame", "-O"]] {
            let report = driver(blame, &program, &[STRESS], "").success();
            assert!(report.ends_with("all passes agree\n"), "{}\n{report}", program.display());
        }
    }
}

#[test]
fn examples_print_the_same_under_stress() {
    for example in examples().iter().filter(|it| !it.starts_with(in_repository("examples/dana"))) {
        let expected = fs::read_to_string(example.with_extension("result")).unwrap();
        let input = String::from_utf8(input_of(example)).unwrap();
        for runner in [&["run"][..], &["run", "-O"], &["run", "--after=cfg"]] {
            assert_eq!(
                driver(runner, example, &[STRESS], &input).stdout,
                expected,
                "{runner:?} {example:?}"
            );
        }
    }
}

#[test]
fn stress_shows_up_an_address_that_the_collector_cannot_see() {
    let body = "var holder: i64 = (call library:allocate_bytes 80);var round: i32 = 0;loop again {;\
                var object: i64 = (call library:allocate 8);store i64 (element 8 holder round) = object;\
                store i32 object = (+ i32 round 7);\
                set round = (+ i32 round 1);if when (== i32 round 10) {;break again;};};\
                (call library:write_int (load i64 (load i64 holder)))";
    assert_eq!(run_main(RUNNERS[1], body, &[]).success(), "7");
    assert_ne!(run_main(RUNNERS[1], body, &[STRESS]).success(), "7");
}

#[test]
fn ten_million_objects_fit_in_a_small_heap() {
    let ran = driver(&["run"], &core_program("large/garbage.ir"), &[("DANA_HEAP_MB", "32")], "");
    assert_eq!(ran.success(), "312500");
}

#[test]
fn running_out_of_memory_is_an_error() {
    let hoard = "(call library:write_int 5);var chain: i64 = 0;loop again {;\
                 var link: i64 = (call library:allocate 1000) @4;store i64 link = chain;set chain = link;}";
    for runner in RUNNERS {
        let ran = run_main(runner, hoard, &[("DANA_HEAP_MB", "1")]);
        ran.fails(1, "test:4: out of memory: the heap is limited to 1 MB");
        assert_eq!(ran.stdout, "5");
        run_main(runner, "(call library:allocate -1)", &[])
            .fails(1, "the heap is limited to 1024 MB");
    }
}

#[test]
fn a_bad_heap_limit_is_refused() {
    let allocate = "(call library:allocate 8)";
    run_main(RUNNERS[1], allocate, &[("DANA_HEAP_MB", "lots")])
        .fails(2, "DANA_HEAP_MB must be a number");
    let ran = run_main(RUNNERS[0], allocate, &[("DANA_HEAP_MB", "0")]);
    assert!(ran.status != 0 && ran.stderr.contains("DANA_HEAP_MB must be a number"), "{ran:?}");
}

#[test]
fn threads_come_in_thousands() {
    let crowd = |runner, input| {
        driver(runner, &core_program("large/crowd.ir"), &[("DANA_HEAP_MB", "8")], input)
    };
    assert_eq!(crowd(RUNNERS[0], "5000 60").success(), "300000");
    assert_eq!(crowd(RUNNERS[2], "1000 2").success(), "2000");
    crowd(RUNNERS[0], "25000 1").fails(1, "too many threads");
}

#[test]
fn the_status_tells_whether_the_main_thread_died() {
    let other = "function other() -> i64 {;(call library:write_int 2);return 0;};\
                 (call library:thread_start (closure other))";
    for runner in RUNNERS {
        for (before, printed) in [("(call library:thread_sleep 1)", ""), (other, "2")] {
            let ran = run_main(
                runner,
                &format!("{before};(call library:thread_die);(call library:write_int 3)"),
                &[],
            );
            assert_eq!((ran.status, &*ran.stdout, &*ran.stderr), (1, printed, ""), "{runner:?}");
        }
    }
}

#[test]
fn deadlock_is_an_error() {
    let each_other = "var parent: i64 = (call library:thread_current);\
                      function child() -> i64 {;(call library:thread_join parent) @7;return 0;};\
                      (call library:thread_join (call library:thread_start (closure child))) @9";
    for runner in RUNNERS {
        run_main(runner, each_other, &[]).fails(1, "test:7: deadlock");
        run_main(runner, "(call library:thread_join (call library:thread_current))", &[])
            .fails(1, "deadlock");
        run_main(runner, "(call library:thread_join 0)", &[]).fails(1, "use of null");
    }
}

#[test]
fn any_thread_can_exhaust_its_stack() {
    let body = "function deep() -> i64 {;if when (== i8 (call library:read_byte) 1) {;array room[100000000];};\
                return (+ i64 (call deep) 1);};(call library:thread_start (closure deep))";
    run_main(RUNNERS[0], body, &[]).fails(1, "stack exhausted");
}
