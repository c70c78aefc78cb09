//! tests/errors has a program for each code, named `CODE-what.ext`. What `check` says of it is a snapshot.

use std::fs;

use dana_driver::passes::CODES;

use crate::support::{Sandbox, files_in, in_repository};

#[test]
fn each_program_gets_its_message() {
    let sandbox = Sandbox::new();
    for path in files_in(&in_repository("driver/tests/errors")) {
        let name = path.file_name().unwrap().to_str().unwrap();
        let (code, _) = name.split_once('-').unwrap();
        // Checking a snapshot only verifies it, so it is built instead.
        let arguments: &[&str] = if name.ends_with(".ir") { &[name] } else { &["check", name] };
        let ran = sandbox.write(name, fs::read(&path).unwrap()).driver(arguments);
        let (status, severity) = if code.starts_with('W') { (0, "warning") } else { (1, "error") };
        assert!(
            ran.status == status && ran.stderr.starts_with(&format!("{severity}[{code}]")),
            "{name}: {ran:#?}"
        );
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(name, ran.stderr);
        });
    }
}

#[test]
fn each_code_has_a_program_and_an_explanation() {
    let (sandbox, programs) = (Sandbox::new(), files_in(&in_repository("driver/tests/errors")));
    for (index, code) in CODES.iter().enumerate() {
        let is_shown = programs
            .iter()
            .any(|it| it.file_name().unwrap().to_string_lossy().starts_with(code.name));
        assert!(is_shown, "tests/errors has no program for {}", code.name);
        assert!(
            CODES[..index].iter().all(|earlier| earlier.name != code.name),
            "{} is taken twice",
            code.name
        );
        assert!(
            sandbox.driver(&["explain", code.name]).success().lines().count() >= 3,
            "{}",
            code.name
        );
    }
}
