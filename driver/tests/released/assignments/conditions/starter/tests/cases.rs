//! Has `dana-driver` judge your pass on the assignment's cases, as the grader will.

use std::process::Command;

#[test]
fn every_case_passes() {
    let arguments = ["assignment", "test", "--", env!("CARGO_BIN_EXE_my-pass")];
    let ran = Command::new("dana-driver").args(arguments).output();
    let ran = ran.expect("this test needs `dana-driver` on your PATH");
    print!("{}{}", String::from_utf8_lossy(&ran.stdout), String::from_utf8_lossy(&ran.stderr));
    assert!(ran.status.success(), "not every case passes: see the report above");
}
