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
use crate::compiler::{Compiler, Rejection};
use crate::error::Error;
use crate::evidence::{Evidence, Survey};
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

/// Compares two programs that verify.
pub fn compare(sides: [Side; 2], evidence: &Evidence) -> Result<Comparison, Error> {
    let [a, b] = sides.each_ref().map(|side| &*side.snapshot.program);
    let header = &sides[0].snapshot.header;
    if a.write(header, Format::Text) == b.write(header, Format::Text) {
        return Ok(Comparison { verdict: Verdict::Identical, explanation: String::new() });
    }
    let changes = changes(a, b);
    let renamed = || {
        Comparison {
        verdict: Verdict::Renamed,
        explanation:
            "They differ only in names, in the order of blocks and functions, in source lines or in notes.\n"
                .into(),
    }
    };
    // In a front end's own tree a name may mean something to the language, so there we make sure.
    if changes.count() == 0 && Node::of(a).is_shared_program() {
        return Ok(renamed());
    }
    let (verdict, why) = match run_both(&sides, evidence)? {
        Runs::Alike { .. } | Runs::BothRejected(_) if changes.count() == 0 => return Ok(renamed()),
        Runs::Alike { survey, executed } => {
            (Verdict::Equivalent, likeness(&sides, &survey, executed))
        }
        Runs::BothRejected(why) => (Verdict::Equivalent, why + "\n"),
        Runs::Unlike(why) => (Verdict::Different, why + "\n"),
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
    format!(
        "\n\x1b[31m- {a}\x1b[0m\n\x1b[32m+ {b}\x1b[0m, with the other's names\n{}",
        changes.render()
    )
}

enum Runs {
    Alike {
        /// Of the first program.
        survey: Survey,
        /// The instructions that each executed on the given inputs; or none, if the step limit stopped them.
        executed: Option<[u64; 2]>,
    },
    Unlike(String),
    /// By the same later pass, for the same kinds of error.
    BothRejected(String),
}

fn run_both(sides: &[Side; 2], evidence: &Evidence) -> Result<Runs, Error> {
    let [first, second] = sides.each_ref().map(|side| side.name);
    let [a, b] =
        sides.each_ref().map(|side| side.compiler.runnable_or_rejected(side.snapshot.clone()));
    let programs = match [a?, b?] {
        [Ok(a), Ok(b)] => [a, b],
        [Err(a), Err(b)] if a.is_like(&b) => {
            let Rejection { pass, error } = a;
            return Ok(Runs::BothRejected(format!(
                "Neither program is valid: `{pass}` rejects both alike.\n{error}"
            )));
        }
        [Err(a), Err(b)] => {
            let why = format!(
                "Later passes reject both, but not alike.\n{first}:\n{}\n{second}:\n{}",
                a.error, b.error
            );
            return Ok(Runs::Unlike(why));
        }
        [Err(a), _] => {
            return Ok(Runs::Unlike(format!("A later pass rejects {first}.\n{}", a.error)));
        }
        [_, Err(b)] => {
            return Ok(Runs::Unlike(format!("A later pass rejects {second}.\n{}", b.error)));
        }
    };
    let unlike = |input: &str, why| {
        Runs::Unlike(format!("On {input}, {second} does not behave as {first} does:\n{why}"))
    };

    let survey = evidence.survey(&programs[0])?;
    let mut executed = Some([0, 0]);
    for run in &survey.given {
        let a = &run.behaviour;
        let b = Behaviour::interpreted(&programs[1], &run.sample.bytes, evidence.step_limit)?;
        let agree_so_far = a.output.starts_with(&b.output) || b.output.starts_with(&a.output);
        if a.is_out_of_steps && b.is_out_of_steps && agree_so_far {
            executed = None;
        } else if let Some(why) = b.difference_from(a) {
            return Ok(unlike(&run.sample.name, why));
        }
        executed = executed.map(|[x, y]| [x + a.stats.instructions, y + b.stats.instructions]);
    }
    for run in &survey.made_up {
        let b = Behaviour::interpreted(
            &programs[1],
            &run.sample.bytes,
            run.behaviour.step_allowance(),
        )?;
        if let Some(why) = b.difference_from(&run.behaviour) {
            return Ok(unlike(&run.sample.name, why));
        }
    }
    // The first may be the wrong one, and have been spared an input by crashing on it.
    for run in survey.made_up_for(&programs[1])? {
        let a = Behaviour::interpreted(
            &programs[0],
            &run.sample.bytes,
            run.behaviour.step_allowance(),
        )?;
        if let Some(why) = run.behaviour.difference_from(&a).filter(|_| !a.is_out_of_steps) {
            return Ok(unlike(&run.sample.name, why));
        }
    }
    Ok(Runs::Alike { survey, executed })
}

fn likeness(sides: &[Side; 2], survey: &Survey, executed: Option<[u64; 2]>) -> String {
    let inputs: Vec<_> = survey.given.iter().map(|run| run.sample.name.as_str()).collect();
    let limit = if executed.is_some() { "" } else { ", until the step limit stops both" };
    let mut text = format!(
        "Both verify, and behave alike on {}{limit}. That is evidence, and not proof.\n{}\n{:14}{:>10}{:>10}\n",
        inputs.join(", "),
        survey.remarks(),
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
