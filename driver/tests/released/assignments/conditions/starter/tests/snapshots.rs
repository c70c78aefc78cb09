//! Shows how each edit changes what your pass makes of the files in tests/inputs/.

use std::fs;
use std::path::Path;

use dana_ir::Ir;
use dana_ir::snapshot::{Header, read_program};

#[test]
fn snapshots() {
    let mut inputs: Vec<_> = fs::read_dir("tests/inputs").unwrap().map(|it| it.unwrap().path()).collect();
    inputs.sort();
    for input in inputs.iter().filter(|path| path.extension().is_some_and(|it| it == "ir")) {
        let name = input.file_stem().unwrap().to_str().unwrap();
        let output = apply(&fs::read_to_string(input).unwrap());
        record_if_first(name, &output);
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(name, output);
        });
    }
}

fn apply(text: &str) -> String {
    let header = Header::read(text).unwrap().expect("an input starts with a header");
    let program = read_program(text).unwrap();
    let output = my_pass::pass(program, &header.options);
    let text = dana_ir::syntax::to_text(&output);
    if let Err(why) = output.verify() {
        panic!("the output does not verify: {why}\n{text}");
    }
    text
}

/// There is nothing to compare the first output with, since yours need not look like anyone else's.
fn record_if_first(name: &str, output: &str) {
    let path = Path::new("tests/snapshots").join(format!("{name}.snap"));
    if !path.exists() {
        fs::create_dir_all("tests/snapshots").unwrap();
        fs::write(path, format!("---\nsource: tests/snapshots.rs\n---\n{output}\n")).unwrap();
    }
}
