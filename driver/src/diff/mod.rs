//! Compares two snapshots by what they mean.
//!
//! Nothing here is written for one language. A program becomes a [`tree`], is put in a fixed [`order`],
//! and is printed as a [`listing`] whose names are blanks. If no [`changes`] are left after renaming, the
//! two are the same program. Otherwise both are run.

mod census;
mod changes;
mod listing;
mod order;
mod tree;

use std::fmt;

use dana_ir::snapshot::Format;

pub use self::census::Census;
use self::changes::Changes;
use self::listing::Listing;
use self::tree::Node;
use crate::behaviour::Behaviour;
use crate::compiler::Compiler;
use crate::error::Error;
use crate::pipeline::{AnyIr, Snapshot};

/// From the most alike to the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Identical,
    Renamed,
    Equivalent,
    Different,
}

pub struct Comparison {
    pub verdict: Verdict,
    /// Why, in colour.
    pub explanation: String,
}

/// One of the two programs.
pub struct Side<'a> {
    /// What to call it.
    pub name: &'a str,
    /// Takes it on to where it can be run.
    pub compiler: &'a Compiler,
    pub snapshot: &'a Snapshot,
}

/// What both programs are run on.
pub struct Evidence {
    /// Each standard input, with what to call it.
    pub inputs: Vec<(String, Vec<u8>)>,
    pub step_limit: u64,
}

/// Compares two programs that verify.
pub fn compare(sides: [Side; 2], evidence: &Evidence) -> Result<Comparison, Error> {
    let [a, b] = sides.each_ref().map(|side| &*side.snapshot.program);
    let header = &sides[0].snapshot.header;
    if a.write(header, Format::Text) == b.write(header, Format::Text) {
        return Ok(Comparison { verdict: Verdict::Identical, explanation: String::new() });
    }
    let changes = changes(a, b);
    let renamed = || Comparison {
        verdict: Verdict::Renamed,
        explanation:
            "They differ only in names, in the order of blocks and functions, in source lines or in notes.\n"
                .into(),
    };
    // In a front end's own tree a name may mean something to the language, so there we make sure.
    if changes.count() == 0 && Node::of(a).is_shared_program() {
        return Ok(renamed());
    }
    let (verdict, why) = match run_both(&sides, evidence)? {
        Runs::Alike(_) | Runs::BothRejected(_) if changes.count() == 0 => return Ok(renamed()),
        Runs::Alike(executed) => (Verdict::Equivalent, likeness(&sides, evidence, executed)),
        Runs::Unlike(why) | Runs::BothRejected(why) => (Verdict::Different, why + "\n"),
    };
    Ok(Comparison { verdict, explanation: why + &show(sides.map(|side| side.name), &changes) })
}

/// The differing lines of two programs, whether or not they verify.
pub fn show_changes(names: [&str; 2], a: &dyn AnyIr, b: &dyn AnyIr) -> String {
    show(names, &changes(a, b))
}

/// How many lines differ after renaming. Here the order of blocks counts.
pub fn distance(a: &dyn AnyIr, b: &dyn AnyIr) -> usize {
    Changes::between(Listing::of(Node::of(a)), Listing::of(Node::of(b))).count()
}

pub fn census(program: &dyn AnyIr) -> Census {
    Census::of(&Node::of(program))
}

fn changes(a: &dyn AnyIr, b: &dyn AnyIr) -> Changes {
    let [a, b] = [a, b].map(|program| {
        let mut tree = Node::of(program);
        order::normalise(&mut tree);
        Listing::of(tree)
    });
    Changes::between(a, b)
}

fn show([a, b]: [&str; 2], changes: &Changes) -> String {
    if changes.count() == 0 {
        return String::new();
    }
    format!("\n\x1b[31m- {a}\x1b[0m\n\x1b[32m+ {b}\x1b[0m, with the other's names\n{}", changes.render())
}

enum Runs {
    /// With the instructions that each executed; or none, if they were stopped at the step limit.
    Alike(Option<[u64; 2]>),
    Unlike(String),
    BothRejected(String),
}

fn run_both(sides: &[Side; 2], evidence: &Evidence) -> Result<Runs, Error> {
    let programs = match sides.each_ref().map(|side| side.compiler.runnable(side.snapshot.clone())) {
        [Ok(a), Ok(b)] => [a, b],
        [Err(error), _] | [_, Err(error)] if !error.is_rejection() => return Err(error),
        [Err(error), Err(_)] => return Ok(Runs::BothRejected(format!("Later passes reject both.\n{error}"))),
        [Err(error), _] => {
            return Ok(Runs::Unlike(format!("A later pass rejects {}.\n{error}", sides[0].name)));
        }
        [_, Err(error)] => {
            return Ok(Runs::Unlike(format!("A later pass rejects {}.\n{error}", sides[1].name)));
        }
    };
    let mut executed = Some([0, 0]);
    for (name, input) in &evidence.inputs {
        let [a, b] = programs.each_ref().map(|it| Behaviour::interpreted(it, input, evidence.step_limit));
        let (a, b) = (a?, b?);
        let agree_so_far = a.output.starts_with(&b.output) || b.output.starts_with(&a.output);
        if a.is_out_of_steps && b.is_out_of_steps && agree_so_far {
            executed = None;
        } else if let Some(why) = b.difference_from(&a) {
            let [first, second] = sides.each_ref().map(|side| side.name);
            return Ok(Runs::Unlike(format!("On {name}, {second} does not behave as {first} does:\n{why}")));
        }
        executed = executed.map(|[x, y]| [x + a.stats.instructions, y + b.stats.instructions]);
    }
    Ok(Runs::Alike(executed))
}

fn likeness(sides: &[Side; 2], evidence: &Evidence, executed: Option<[u64; 2]>) -> String {
    let inputs: Vec<_> = evidence.inputs.iter().map(|(name, _)| name.as_str()).collect();
    let limit = if executed.is_some() { "" } else { ", until the step limit stops both" };
    let mut text = format!(
        "Both verify, and behave alike on {}{limit}. That is evidence, and not proof.\n\n{:14}{:>10}{:>10}\n",
        inputs.join(", "),
        "",
        "first",
        "second"
    );
    let [a, b] = sides.each_ref().map(|side| census(&*side.snapshot.program));
    let rows = [
        ("instructions", [a.instructions, b.instructions]),
        ("spills", [a.spills, b.spills]),
        ("moves", [a.moves, b.moves]),
    ];
    for (what, [a, b]) in rows.into_iter().chain(executed.map(|counts| ("executed", counts))) {
        text += &format!("{what:14}{a:10}{b:10}\n");
    }
    text
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Verdict::Identical => "identical",
            Verdict::Renamed => "renamed",
            Verdict::Equivalent => "equivalent",
            Verdict::Different => "different",
        })
    }
}
