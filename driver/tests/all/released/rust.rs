//! Rust code that was written against the release compiles against the present crates, and works.

use dana_driver::{Compiler, Input};

use super::fixtures;
use crate::support::input_of;

// Neither the formatter nor a new lint may ask for a change in these.
#[rustfmt::skip]
#[allow(warnings, clippy::all)]
#[path = "../../released/rust/client.rs"]
mod client;
#[rustfmt::skip]
#[allow(warnings, clippy::all)]
#[path = "../../released/rust/conditions.rs"]
mod conditions;
#[rustfmt::skip]
#[allow(warnings, clippy::all)]
#[path = "../../released/assignments/conditions/starter/src/lib.rs"]
mod starter;

#[test]
fn the_library_client_works() {
    client::main().unwrap();
}

#[test]
fn the_rust_pass_is_right_on_its_assignment() {
    let cases = fixtures("assignments/conditions/cases");
    for case in
        cases.iter().filter(|path| path.extension().is_some_and(|extension| extension == "dana"))
    {
        let mut compiler = Compiler::new(&Input::from_file(case).unwrap()).unwrap();
        compiler.replace("conditions", starter::pass).expect("the starter has the pass's type");
        let blame = compiler
            .replace("conditions", conditions::pass)
            .unwrap()
            .blame(&input_of(case))
            .unwrap();
        assert_eq!(blame.wrong_pass(), None, "{}\n{blame}", case.display());
    }
}
