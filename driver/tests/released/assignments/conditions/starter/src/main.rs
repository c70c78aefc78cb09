//! Reads a snapshot, calls your pass, and writes the next snapshot. You need not change this file.

use std::error::Error;
use std::process::ExitCode;
use std::{io, thread};

use dana_ir::Options;
use dana_ir::snapshot::{Format, Header, read_program};

fn main() -> ExitCode {
    // Passes recur over trees, so they get a large stack.
    let worker = thread::Builder::new().name("pass".into()).stack_size(256 << 20).spawn(filter);
    worker.expect("a thread starts").join().unwrap_or(ExitCode::from(101))
}

fn filter() -> ExitCode {
    match io::read_to_string(io::stdin()).map_err(Box::from).and_then(|text| apply(&text)) {
        Ok(Ok(snapshot)) => {
            print!("{snapshot}");
            ExitCode::SUCCESS
        }
        Ok(Err(reason)) => {
            eprintln!("error: {reason}");
            ExitCode::from(1)
        }
        Err(why) => {
            eprintln!("this is no snapshot from just before `conditions`: {why}");
            ExitCode::from(2)
        }
    }
}

/// The next snapshot, or else why the pass rejects the program.
fn apply(text: &str) -> Result<Result<String, String>, Box<dyn Error>> {
    let mut header = Header::read(text)?.unwrap_or(Header::new("", "dana", Options::default()));
    header.after = "conditions".into();
    let program = read_program(text)?;
    let output: Result<_, String> = Ok(my_pass::pass(program, &header.options));
    Ok(output.map(|program| header.write(&program, Format::of(text))))
}
