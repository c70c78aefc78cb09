//! snapshots/ holds what each pass makes of a few small examples, as `--dump-dir` writes it.

use std::fs;
use std::io::Write;

use goldenfile::Mint;

use crate::support::{Sandbox, files_in, in_repository, is_updating};

/// Each folder, and the arguments that fill it.
const DUMPS: &[(&str, &[&str])] = &[
    ("gcd", &["examples/dana/gcd.dana"]),
    ("hello-hana", &["examples/hana/hello.hana"]),
    ("links", &["examples/dana/links.dana"]),
    ("primes-3-registers", &["examples/dana/primes.dana", "--registers=3"]),
    ("tags-d", &["examples/d/tags.d"]),
];

#[test]
fn snapshots_are_what_the_passes_make() {
    let sandbox = Sandbox::with_examples();
    for &(name, arguments) in DUMPS {
        sandbox.driver(&[&["--dump-after=all", "--dump-dir", name], arguments].concat()).success();
        let folder = in_repository("snapshots").join(name);
        if is_updating() {
            _ = fs::remove_dir_all(&folder);
        }
        let mut mint = Mint::new(&folder);
        let made = files_in(&sandbox.path(name));
        for file in &made {
            mint.new_goldenfile(file.file_name().unwrap())
                .unwrap()
                .write_all(&fs::read(file).unwrap())
                .unwrap();
        }
        drop(mint);
        assert_eq!(
            files_in(&folder).len(),
            made.len(),
            "{} has files that no pass makes",
            folder.display()
        );
    }
}
