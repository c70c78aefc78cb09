//! The built-in cases, from which `assignment new` takes those of one pass.
//!
//! They are data, in the crate's course/cases/ folder, whose README tells how to write them. Each
//! pass has a list of topics there, and each topic a list of [`selection`]s from the [`suite`]s of
//! programs.

mod selection;
mod suite;
pub mod templates;

use dana_ir::{IndexSet, Options};
use serde::Deserialize;

use self::selection::{Candidate, Selection};
use self::templates::Templates;
use super::case::{Case, Demand, Program};
use super::toml_file;
use super::topics::Topic;
use crate::engine::compiler::Choices;
use crate::engine::error::Error;
use crate::engine::input::Input;
use crate::engine::pipeline::{Language, Pipeline, first_run};
use crate::host::workers;

/// What the bank has for one pass.
#[derive(Default)]
pub struct Bank {
    /// Their `cases` are still selections.
    pub topics: Vec<Topic>,
    /// Topic by topic, and within each the smallest first.
    pub cases: Vec<BuiltIn>,
    /// Why some program could not be a case.
    pub complaints: Vec<String>,
}

pub struct BuiltIn {
    pub case: Case,
    /// An index into the bank's topics.
    pub topic: usize,
    pub is_hidden: bool,
}

/// Which of the bank's cases are wanted.
#[derive(Clone, Copy)]
pub enum Amount {
    All,
    /// So many of the smallest that take work, and half as many invalid ones.
    Easiest(usize),
}

impl Bank {
    pub fn of(pass: &str, pipeline: &Pipeline, amount: Amount) -> Result<Bank, Error> {
        let templates = Templates::new(pipeline.language);
        let mut bank = Bank { topics: topics(pass, &templates)?, ..Bank::default() };
        let mut candidates = bank.candidates(pipeline, &templates)?;
        match amount {
            Amount::All => bank.admit(&candidates, pass, pipeline, |_| true),
            Amount::Easiest(count) => {
                candidates.sort_by_key(|(_, candidate)| (candidate.is_hidden, candidate.size()));
                bank.admit_first(count, Demand::Work, &candidates, pass, pipeline);
                if pipeline.passes[pipeline.index_of(pass)?].reports {
                    let count = bank.cases.len().div_ceil(2);
                    bank.admit_first(count, Demand::Rejection, &candidates, pass, pipeline);
                }
            }
        }
        bank.put_in_order();
        // With other options, or in a second run of an optimiser, some programs are bound to lose
        // their point.
        let is_usual =
            Options::default() == without_optimisers(&pipeline.options) && first_run(pass) == pass;
        bank.complaints.retain(|_| is_usual);
        Ok(bank)
    }

    pub fn has_work(&self) -> bool {
        self.cases.iter().any(|built_in| built_in.case.demand == Demand::Work)
    }

    /// The programs that the topics select, each after the index of its topic.
    fn candidates(
        &self,
        pipeline: &Pipeline,
        templates: &Templates,
    ) -> Result<Vec<(usize, Candidate)>, Error> {
        let mut candidates = Vec::new();
        for (index, topic) in self.topics.iter().enumerate() {
            for text in &topic.cases {
                let selected = Selection::parse(text)?.candidates(pipeline.language, templates)?;
                candidates.extend(selected.into_iter().map(|candidate| (index, candidate)));
            }
        }
        Ok(candidates)
    }

    /// Compiles no more programs than might be needed.
    fn admit_first(
        &mut self,
        count: usize,
        demand: Demand,
        mut candidates: &[(usize, Candidate)],
        pass: &str,
        pipeline: &Pipeline,
    ) {
        let total = self.cases.len().saturating_add(count);
        while self.cases.len() < total && !candidates.is_empty() {
            let (batch, rest) = candidates.split_at(candidates.len().min(total - self.cases.len()));
            self.admit(batch, pass, pipeline, |case| case.demand == demand);
            candidates = rest;
        }
    }

    fn admit(
        &mut self,
        candidates: &[(usize, Candidate)],
        pass: &str,
        pipeline: &Pipeline,
        is_wanted: impl Fn(&Case) -> bool,
    ) {
        let prepared = workers::map(candidates, None, |(topic, candidate)| {
            prepare(candidate, &self.topics[*topic], pass, pipeline)
        });
        for (&(topic, ref candidate), case) in candidates.iter().zip(prepared) {
            match case {
                Ok(case) if is_wanted(&case) => {
                    self.cases.push(BuiltIn { case, topic, is_hidden: candidate.is_hidden })
                }
                Ok(_) => {}
                Err(error) => {
                    self.complaints.push(format!("`{}` is left out: {error}", candidate.label))
                }
            }
        }
    }

    /// Also drops each case that repeats another, and sees that no topic is wholly hidden.
    fn put_in_order(&mut self) {
        self.cases.sort_by_key(|built_in| (built_in.topic, built_in.case.size()));
        let mut seen = IndexSet::default();
        self.cases.retain(|built_in| seen.insert(built_in.case.fingerprint()));
        for topic in self.cases.chunk_by_mut(|a, b| a.topic == b.topic) {
            if topic.iter().all(|built_in| built_in.is_hidden) {
                topic[0].is_hidden = false;
            }
        }
    }
}

/// The project's examples in that language.
pub fn examples(language: &Language) -> Vec<Program> {
    selection::examples(language)
        .into_iter()
        .map(|example| example.into_program(language.extension))
        .collect()
}

fn topics(pass: &str, templates: &Templates) -> Result<Vec<Topic>, Error> {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Plan {
        topics: Vec<Topic>,
    }
    let Some((path, text)) = templates.file_of_pass(first_run(pass), "toml") else {
        return Ok(Vec::new());
    };
    Ok(toml_file::parse::<Plan>(&Input::from_text(&path, &text), 1)?.topics)
}

fn prepare(
    candidate: &Candidate,
    topic: &Topic,
    pass: &str,
    pipeline: &Pipeline,
) -> Result<Case, Error> {
    let case = Case::prepare(
        candidate.program_for(pass, pipeline)?,
        pass,
        &Choices::of(pipeline),
        &topic.rules(),
    )?;
    if topic.effect.is_some() && !case.is_graded_by_effect() {
        return Err(Error::usage(format!(
            "the reference has no effect on it that counts in `{}`",
            topic.name
        )));
    }
    Ok(case)
}

fn without_optimisers(options: &Options) -> Options {
    let mut options = options.clone();
    options.optimise = false;
    options
}
