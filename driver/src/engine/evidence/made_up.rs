//! Makes up inputs for a program of which we know nothing but its text.
//!
//! Each has a number or a word on every line, which suits every way of reading. The program takes
//! as many lines as it wants, and only those are kept. They are the same on every run.

use std::collections::VecDeque;
use std::io::{self, Read};

use dana_ir::{Fault, IndexSet};

use crate::engine::error::Error;
use crate::engine::interpret::Observation;
use crate::engine::pipeline::{Language, Pipeline, Snapshot};

/// For one input. Many programs take very long on a large number, and that shows nothing more.
const STEP_LIMIT: u64 = 200_000;

/// For all the inputs together, since each will be run again after every pass.
const STEPS_IN_ALL: u64 = 1_000_000;

/// Loading one source line into an interpreter takes about as long as this many steps.
const STEPS_TO_LOAD_A_LINE: u64 = 100;

const MOST_INPUTS: usize = 60;
const MOST_CONSTANTS: usize = 8;
const RANDOM_INPUTS: usize = 16;

/// Enough for a small count followed by a square table.
const LINES_IN_AN_INPUT: usize = 120;

const SMALL: [i64; 5] = [3, 2, 0, 1, -1];
const LARGER: [i64; 7] = [-7, 10, 17, 100, 255, 1000, 65_536];
const WORDS: [&str; 6] = ["hello", "level", "", "Two words, 42!", "a", "Z"];

/// The program's runs on different inputs, leaving out those on which versions of it may rightly
/// differ.
pub fn runs(program: &Snapshot) -> Result<Vec<Observation>, Error> {
    let is_unchecked = program.header.options.unchecked;
    if is_unchecked && !reports_bad_accesses(program) {
        return Ok(Vec::new());
    }
    let mut runs: Vec<Observation> = Vec::new();
    let mut steps = 0;
    for lines in candidates(program) {
        if runs.len() == MOST_INPUTS || steps >= STEPS_IN_ALL {
            break;
        }
        // What the program did not read makes no difference.
        let text = lines.concat();
        if runs.iter().any(|run| !run.met_end_of_input && text.as_bytes().starts_with(&run.input)) {
            continue;
        }
        let seen = Observation::of(program, &mut LineByLine(lines.into()), STEP_LIMIT)?;
        let behaviour = &seen.behaviour;
        let is_undefined = is_unchecked && behaviour.ended_with(Fault::ALL);
        steps += STEPS_TO_LOAD_A_LINE * seen.lines.len() as u64;
        if behaviour.status.is_ok()
            && !behaviour.lacked_input
            && !behaviour.has_run_out_of_room()
            && !is_undefined
        {
            steps += behaviour.stats.instructions;
            runs.push(seen);
        }
    }
    Ok(runs)
}

/// Whether the checks are still there. Once `--unchecked` has removed them, nothing tells that an
/// input has led the program outside an array, where right versions of it need not agree.
fn reports_bad_accesses(program: &Snapshot) -> bool {
    let pipeline = Language::named(&program.header.language)
        .and_then(|language| Pipeline::new(language, program.header.options.clone()));
    pipeline.is_ok_and(|pipeline| {
        let counts = [program.pass(), "checks"].map(|pass| pipeline.count_through(pass));
        matches!(counts, [Ok(now), Ok(checks)] if now < checks)
    })
}

/// The lines of each input to try, the simplest first.
fn candidates(program: &Snapshot) -> Vec<Vec<String>> {
    let constants = constants(program);
    // A wrong comparison shows at the constant that it compares with, or next to it.
    let edges = constants.iter().flat_map(|&constant| [constant - 1, constant + 1]);
    let numbers = SMALL.into_iter().chain(constants.iter().copied()).chain(LARGER).chain(edges);
    let numbers: IndexSet<String> = numbers.map(|number| number.to_string()).collect();
    let letters =
        constants.iter().filter_map(|&code| u8::try_from(code).ok()).filter(u8::is_ascii_graphic);
    let words: IndexSet<String> = WORDS
        .into_iter()
        .map(String::from)
        .chain(letters.map(|code| char::from(code).into()))
        .collect();

    let mut random = fastrand::Rng::with_seed(1);
    let mut mixtures = (0..RANDOM_INPUTS).map(|round| {
        // The first number is often a count, or a choice from a menu.
        let mut lines = vec![random.i32(1..10).to_string()];
        lines.extend((1..LINES_IN_AN_INPUT).map(|_| match round % 4 {
            0 => random.i32(0..10).to_string(),
            1 => random.i32(-20..100).to_string(),
            2 => numbers[random.usize(..numbers.len())].clone(),
            _ => words[random.usize(..words.len())].clone(),
        }));
        lines
    });

    let mut inputs = vec![vec![WORDS[0].to_owned()], vec![SMALL[0].to_string()]];
    // The kinds take turns, so that each is tried before the allowance is spent.
    for round in 0..numbers.len().max(RANDOM_INPUTS) {
        inputs
            .extend(numbers.get_index(round).map(|number| vec![number.clone(); LINES_IN_AN_INPUT]));
        inputs.extend(mixtures.next());
        inputs.extend(words.get_index(round).map(|word| vec![word.clone(); 2]));
    }
    for line in inputs.iter_mut().flatten() {
        line.push('\n');
    }
    inputs
}

/// The first few integers in the program's text that are not tried anyway.
fn constants(program: &Snapshot) -> Vec<i64> {
    let text = program.to_string();
    let code = text.lines().map(|line| line.split(['#', '"']).next().unwrap_or_default());
    let words = code.flat_map(|line| line.split([' ', '(', ')', ',', ':']));
    let integers = words.filter_map(|word| word.parse::<i32>().ok()).map(i64::from);
    let new: IndexSet<i64> = integers.filter(|integer| !SMALL.contains(integer)).collect();
    new.into_iter().take(MOST_CONSTANTS).collect()
}

/// Hands over one line for each read, as a person at a terminal would.
struct LineByLine(VecDeque<String>);

impl Read for LineByLine {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(line) = self.0.front_mut() else { return Ok(0) };
        let count = line.as_bytes().read(buffer)?;
        line.drain(..count);
        if line.is_empty() {
            self.0.pop_front();
        }
        Ok(count)
    }
}
