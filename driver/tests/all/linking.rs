//! Executables: how they are made, what is in them, and how a wrong `encode` or `link` is found out.

use dana_driver::ir::machine::{Address, Executable, Object};
use dana_driver::ir::{Ir, assembly, diagnostic::Report, syntax};
use dana_driver::passes::back;
use dana_driver::{Compiler, Input};

use crate::support::in_repository;

fn gcd() -> Compiler {
    Compiler::new(&Input::from_file(in_repository("examples/dana/gcd.dana")).unwrap()).unwrap()
}

#[track_caller]
fn assert_blamed(compiler: &Compiler, pass: &str, reason: &str) {
    let blame = compiler.blame(b"12 18").unwrap();
    assert!(
        blame.wrong_pass() == Some(pass) && blame.reason().unwrap().contains(reason),
        "{blame}"
    );
}

/// Blames an `encode` whose output has been tampered with.
fn with_encode(spoil: fn(&mut Object)) -> Compiler {
    let mut compiler = gcd();
    let encode = move |program: assembly::Program, report: &mut Report| {
        let mut object = back::encode(program, report);
        spoil(&mut object);
        object
    };
    compiler.replace("encode", encode).unwrap();
    compiler
}

fn with_link(spoil: fn(&mut Executable)) -> Compiler {
    let mut compiler = gcd();
    let link = move |object: Object| {
        let mut executable = back::link(object);
        spoil(&mut executable);
        executable
    };
    compiler.replace("link", link).unwrap();
    compiler
}

#[test]
fn a_wrong_encode_is_blamed_even_for_code_that_never_runs() {
    let returns_after_trap = with_encode(|object| {
        let bytes = &mut object.sections[0].bytes;
        let trap = bytes.windows(2).rposition(|it| it == [0x0f, 0x0b]).unwrap();
        bytes[trap..][..2].copy_from_slice(&[0xc3, 0x90]);
    });
    assert_blamed(&returns_after_trap, "encode", "`ud2` has become `ret`");
    let forgets_addend = with_encode(|object| object.sections[0].relocations[0].addend = 0);
    assert_blamed(&forgets_addend, "encode", "4 bytes past `dana_read_int`");
    assert_blamed(&with_encode(|object| object.sections[1].bytes[0] ^= 1), "encode", "the data");
}

#[test]
fn a_wrong_link_is_blamed() {
    let moves_data =
        with_link(|linked| linked.segments[1..].iter_mut().for_each(|it| it.address.0 += 0x1000));
    assert_blamed(&moves_data, "link", "is filled as if `data.");
    assert_blamed(
        &with_link(|linked| linked.segments[1].address = Address(0x40_1000)),
        "link",
        "cannot start",
    );
    assert_blamed(
        &with_link(|linked| linked.segments[1].section.bytes[0] ^= 1),
        "link",
        "outside its holes",
    );
}

#[test]
fn faulty_machine_code_is_refused_with_a_reason() {
    let verdict = |code: &str, bss: &str| {
        let text = format!(
            "section text\nfunction dana_main:\n{code}\nc3\nsection data\ndana_source:\n00\nsection bss\n{bss}"
        );
        syntax::from_text::<Object>(&text)
            .and_then(|object| object.verify())
            .map_err(|error| error.message)
    };
    assert_eq!(verdict("48 89 c3 # a comment\n90", "zeros 8"), Ok(()));
    for (code, bss, reason) in [
        ("06", "", "not an instruction"),
        ("0f 05", "", "`syscall` is not an instruction that we use"),
        ("88 e0", "", "the register `ah`"),
        ("eb 7f", "", "no label 127 bytes after"),
        ("e8 00 00 00 00 with relative at 1 (nowhere, -4)", "", "`nowhere` is neither"),
        ("e8 00 00 00 00 with relative at 0 (dana_fail, -4)", "", "no label"),
        ("99 with absolute at 4294967295 (dana_main, 0)", "", "not in order inside it"),
        ("", "01", "only rows of `zeros`"),
        ("", "zeros 4294967295", "too large"),
    ] {
        assert!(
            verdict(code, bss).is_err_and(|why| why.contains(reason)),
            "{:?}",
            verdict(code, bss)
        );
    }
}

#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
mod native {
    use std::fs;

    use dana_driver::ir::{GLOBALS_BOUNDS, Routine};

    use crate::support::{DRIVER, Ran, Sandbox};

    const GCD: &str = "examples/dana/gcd.dana";

    fn run(sandbox: &Sandbox, executable: &str) -> String {
        Ran::of(&mut sandbox.command(sandbox.path(executable)), "12 18").success()
    }

    #[test]
    fn only_the_system_linker_needs_anything_on_the_path() {
        let sandbox = Sandbox::with_examples();
        let build = |flags: &[&str]| {
            Ran::of(sandbox.command(DRIVER).env("PATH", "").arg(GCD).args(flags), "")
        };
        build(&[]).success();
        assert_eq!(run(&sandbox, "a.out"), "6 in 3 steps\n");
        build(&["--linker", "system"]).fails(2, "`cc` is not installed");
    }

    #[test]
    fn both_linkers_work_with_and_without_debugging_information() {
        let sandbox = Sandbox::with_examples();
        for flags in [&["-g"][..], &["-g", "-O"], &["--linker=system"], &["--linker=system", "-g"]]
        {
            sandbox.driver(&[&[GCD], flags].concat()).success();
            assert_eq!(run(&sandbox, "a.out"), "6 in 3 steps\n", "{flags:?}");
        }
    }

    #[test]
    fn the_system_linker_takes_instructions_that_encode_does_not_know() {
        let sandbox = Sandbox::with_examples();
        let assembly = sandbox.driver(&["-f", GCD]).success();
        sandbox.write(
            "mine.ir",
            assembly.replace("dana_main:\n", "dana_main:\n    popcnt eax, edi\n"),
        );
        sandbox.driver(&["mine.ir"]).fails(1, "try `--linker system`");
        sandbox.driver(&["mine.ir", "--linker", "system"]).success();
        assert_eq!(run(&sandbox, "a.out"), "6 in 3 steps\n");
        sandbox.driver(&["--dump-after=encode", GCD, "-o", "late.ir"]).success();
        sandbox.driver(&["late.ir", "--linker", "system"]).fails(2, "is past `emit`");
    }

    #[test]
    fn the_bytes_are_the_same_in_any_folder_and_from_any_snapshot() {
        let build = |after: &str| {
            let sandbox = Sandbox::with_examples();
            sandbox.driver(&["-g", "--dump-after", after, GCD, "-o", "saved.ir"]).success();
            sandbox.driver(&["saved.ir"]).success();
            fs::read(sandbox.path("a.out")).unwrap()
        };
        let first = build("lex");
        assert!(["emit", "encode", "link"].into_iter().all(|after| build(after) == first));
    }

    #[test]
    fn there_are_symbols_and_no_segment_is_writable_and_executable() {
        let sandbox = Sandbox::with_examples();
        sandbox.driver(&[GCD]).success();
        let said = sandbox.shell("readelf --all --wide a.out");
        assert_eq!(said.stderr, "");
        let has = |words: &[&str]| {
            said.stdout.lines().any(|row| words.iter().all(|word| row.contains(word)))
        };
        assert!(has(&["LOAD", " R E "]) && has(&["LOAD", " RW "]) && has(&["GNU_STACK", " RW "]));
        assert!(!has(&["WE "]) && !has(&["INTERP"]) && !has(&[".debug_"]));
        assert!(
            has(&["FUNC", "fn.gcd"])
                && has(&["FUNC", "dana_read_int"])
                && has(&["OBJECT", "dana_source"])
        );
        assert!(!has(&["dana_string_copy"]), "the program does not call it");
    }

    /// rustc may call helpers that the runtime does not have, as it does to turn a float into an `i128`.
    #[test]
    fn every_routine_of_the_runtime_can_be_linked() {
        let sandbox = Sandbox::with_examples();
        let assembly = sandbox.driver(&["-f", GCD]).success();
        for allocates in [false, true] {
            let routines = Routine::ALL.iter().filter(|routine| routine.allocates() == allocates);
            let calls: String =
                routines.map(|routine| format!("call {}\n", routine.symbol())).collect();
            let bounds = GLOBALS_BOUNDS.as_flattened().iter().filter(|_| allocates);
            let bounds: String = bounds.map(|name| format!(".globl {name}\n{name}:\n")).collect();
            sandbox.write(
                "all.ir",
                assembly.replace("\n.data\n", &format!("\n{calls}.data\n{bounds}")),
            );
            for flags in [&[][..], &["-g"], &["--linker=system"]] {
                sandbox.driver(&[&["all.ir"], flags].concat()).success();
                assert_eq!(run(&sandbox, "a.out"), "6 in 3 steps\n");
            }
        }
    }
}
