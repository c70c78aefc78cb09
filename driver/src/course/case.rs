//! One program, made ready to be given to many submissions, and the judgement of what they make of it.
//!
//! The reference's output is never compared with theirs letter by letter. An output is right if it
//! verifies, passes the pass's proof where there is one, and behaves as the program does.

use std::hash::{DefaultHasher, Hash, Hasher};

use dana_ir::run::Stats;
use dana_ir::snapshot::{Format, Header};

use super::effect::{Effect, EffectRule, Measured, cost};
use super::error_report::ErrorReport;
use super::failure::{Failure, Kind};
use super::{allocation, workers};
use crate::behaviour::Behaviour;
use crate::blame::Trial;
use crate::compiler::{Choices, Compiler, read_output};
use crate::error::{Cause, Error};
use crate::input::Input;
use crate::pipeline::{Pass, Pipeline, Snapshot};
use crate::{diff, panics};

/// A case is run once for every submission, so it must not be a long one.
const STEP_LIMIT: u64 = 200_000_000;

/// A program, and what it reads.
#[derive(Clone)]
pub struct Program {
    pub name: String,
    pub source: Input,
    pub input: Vec<u8>,
}

impl Program {
    pub fn is_snapshot(&self) -> bool {
        self.source.extension() == "ir"
    }

    pub fn file_name(&self) -> String {
        format!("{}.{}", self.name, self.source.extension())
    }
}

/// What an assignment demands of an output, besides that it is right.
pub struct Rules {
    pub effect: EffectRule,
    /// How many registers of each class an allocator may hand out.
    pub registers: Option<u8>,
    /// Whether a program that only a later pass rejects can be a case.
    pub may_be_rejected_later: bool,
    /// A program that takes more steps cannot be a case.
    pub step_limit: u64,
}

impl Rules {
    /// Nothing more.
    pub fn for_meaning() -> Rules {
        Rules {
            effect: EffectRule::None,
            registers: None,
            may_be_rejected_later: false,
            step_limit: STEP_LIMIT,
        }
    }
}

pub struct Case {
    pub program: Program,
    pub demand: Demand,
    reference: Compiler,
    index: usize,
    before: Snapshot,
    /// What a submission is given, as text and as JSON.
    given: [String; 2],
    /// What the program does, unless the pass must reject it.
    expected: Option<Behaviour>,
    error: ErrorReport,
    /// The reference's output.
    model: Option<Measured>,
    effect: Option<Effect>,
    registers: Option<u8>,
    /// Of the errors for which the reference rejects it.
    error_codes: Vec<&'static str>,
    /// Whether its error is one for a later pass to find, so that this one need only keep it in the program.
    may_be_passed_on: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demand {
    /// A copy of the input does not pass.
    Work,
    /// The pass has nothing to do here, but to do no harm.
    Nothing,
    Rejection,
}

impl Case {
    /// Fails if the program says nothing about the pass, as when another pass rejects it.
    pub fn prepare(
        program: Program,
        pass: &str,
        choices: &Choices,
        rules: &Rules,
    ) -> Result<Case, Error> {
        let reference = Compiler::with_choices(&program.source, choices.clone())?;
        let index = reference.pipeline.index_of(pass)?;
        let before = reference.advance(reference.start.clone(), index)?;
        // The file's name might tell what the answer is.
        let mut anonymous = before.clone();
        anonymous.header.options.source =
            format!("program.{}", reference.pipeline.language.extension);
        let given = [Format::Text, Format::Json].map(|format| anonymous.write(format));
        let mut case = Case {
            program,
            demand: Demand::Rejection,
            reference,
            index,
            before,
            given,
            expected: None,
            error: ErrorReport::default(),
            model: None,
            effect: None,
            registers: rules.registers,
            error_codes: Vec::new(),
            may_be_passed_on: false,
        };
        match case.reference.advance(case.before.clone(), index + 1) {
            Ok(after) if rules.may_be_rejected_later && case.is_rejected_later(&after) => {
                case.may_be_passed_on = true
            }
            Ok(after) => case.expect(after, rules)?,
            Err(error) if error.is_rejection() => {
                let errors = error.messages().iter().filter(|message| message.is_error);
                case.error_codes = errors.filter_map(|message| message.code).collect();
            }
            Err(error) => return Err(error),
        }
        Ok(case)
    }

    /// A case for each program that can be one, in which only meaning counts.
    pub fn each_usable(programs: &[Program], pass: &str, pipeline: &Pipeline) -> Vec<Case> {
        let prepare = |program: &Program| {
            Case::prepare(program.clone(), pass, &Choices::of(pipeline), &Rules::for_meaning())
        };
        workers::map(programs, None, prepare).into_iter().flatten().collect()
    }

    /// Works out what is asked, by trying the reference's output and a copy of the input.
    fn expect(&mut self, after: Snapshot, rules: &Rules) -> Result<(), Error> {
        let trial = Trial { step_limit: rules.step_limit, ..Trial::on(&self.program.input) };
        let expected = self.reference.expected_behaviour(trial)?;
        let behaviour = self.run(&after, &expected).map_err(|failure| {
            Error::new(
                Cause::Bug,
                format!("the reference `{}` is wrong: {}", after.pass(), failure.message),
            )
        })?;
        let has_lines_in_code =
            self.reference.pipeline.index_of("traps").is_ok_and(|traps| traps <= self.index);
        self.error = ErrorReport::like(&behaviour, has_lines_in_code);
        self.expected = Some(expected);
        let model = Measured { snapshot: after, stats: behaviour.stats };
        // A copy is more often right in JSON, where leftover members are ignored.
        let copy = self.judge(Some(&Input::from_text("", self.given(Format::Json))));
        if let Ok(stats) = copy
            && self.pass().input == self.pass().output
        {
            self.effect = Effect::of(
                &rules.effect,
                Measured { snapshot: self.before.clone(), stats },
                model.clone(),
            );
        }
        self.demand =
            if copy.is_ok() && self.effect.is_none() { Demand::Nothing } else { Demand::Work };
        self.model = Some(model);
        Ok(())
    }

    pub fn pass(&self) -> &Pass {
        &self.reference.pipeline.passes[self.index]
    }

    pub fn before(&self) -> &Snapshot {
        &self.before
    }

    /// How many its program takes.
    pub fn steps(&self) -> u64 {
        self.expected.as_ref().map_or(0, |expected| expected.stats.instructions)
    }

    pub fn error_codes(&self) -> &[&'static str] {
        &self.error_codes
    }

    /// Whether the reference changes more than names.
    pub fn is_changed(&self) -> bool {
        self.model().is_some_and(|model| diff::distance(&*self.before.program, &*model.program) > 0)
    }

    /// The pass that comes before it.
    pub fn previous_pass(&self) -> &str {
        self.before.pass()
    }

    pub fn given(&self, format: Format) -> &str {
        &self.given[usize::from(format == Format::Json)]
    }

    /// How hard it is: the length of what the pass is given.
    pub fn size(&self) -> usize {
        self.given(Format::Text).len()
    }

    /// The same for two cases that ask the same.
    pub fn fingerprint(&self) -> (String, Vec<u8>) {
        let (_header, program) = self.given(Format::Text).split_once('\n').unwrap_or_default();
        (format!("{:?} {program}", self.demand), self.program.input.clone())
    }

    /// The reference's output, for the handout.
    pub fn model(&self) -> Option<&Snapshot> {
        self.model.as_ref().map(|model| &model.snapshot)
    }

    pub fn is_graded_by_effect(&self) -> bool {
        self.effect.is_some()
    }

    /// Judges a submission's output, or `None` if it rejected the program. Gives what running it took.
    pub fn judge(&self, output: Option<&Input>) -> Result<Stats, Failure> {
        let verdict = || match (output, &self.expected) {
            (None, None) => Ok(Stats::default()),
            (None, Some(_)) => Err(Failure::new(
                Kind::Rejected,
                "the program is valid, and the command rejected it",
            )),
            (Some(output), None) if self.may_be_passed_on => self.judge_invalid_output(output),
            (Some(_), None) => Err(Failure::new(
                Kind::Accepted,
                "the program is not valid, and the command accepted it\n\
                 to reject one, write a line that starts with `error` on standard error, and exit with status 1",
            )),
            (Some(output), Some(expected)) => self.judge_output(output, expected),
        };
        panics::catch(verdict).unwrap_or_else(|why| {
            Err(Failure::new(
                Kind::Output,
                format!("the output made the grader panic, which is a bug of ours: {why}"),
            ))
        })
    }

    fn header_of_output(&self) -> Header {
        let mut header = self.before.header.clone();
        header.after.clone_from(&self.pass().name);
        header
    }

    fn is_rejected_later(&self, after: &Snapshot) -> bool {
        self.reference.runnable(after.clone()).is_err_and(|error| error.is_rejection())
    }

    fn judge_invalid_output(&self, output: &Input) -> Result<Stats, Failure> {
        let after = read_output(self.pass(), &self.before, output, self.header_of_output());
        if self.is_rejected_later(&after.map_err(|error| broken_rule(&error))?) {
            return Ok(Stats::default());
        }
        let why =
            "the program has an error that a later pass should find, and the output has lost it";
        Err(Failure::new(Kind::Accepted, why))
    }

    fn judge_output(&self, output: &Input, expected: &Behaviour) -> Result<Stats, Failure> {
        let after = match read_output(self.pass(), &self.before, output, self.header_of_output()) {
            Ok(after) => after,
            Err(error) => {
                let coarse =
                    allocation::coarse_liveness(self.pass(), output, self.header_of_output());
                self.run(&coarse.ok_or_else(|| broken_rule(&error))?, expected)?;
                return Err(imprecise(&error));
            }
        };
        if let Some(limit) = self.registers {
            allocation::check_limit(&self.before, &after, limit)?;
        }
        let stats = self.run(&after, expected)?.stats;
        if let Some(effect) = &self.effect {
            effect.check(&Measured { snapshot: after, stats })?;
        }
        Ok(stats)
    }

    /// Output that is too early to run is taken on by the reference's passes until it can.
    fn run(&self, after: &Snapshot, expected: &Behaviour) -> Result<Behaviour, Failure> {
        let runnable = self.reference.runnable(after.clone());
        let behaviour = runnable.and_then(|it| {
            Behaviour::interpreted(&it, &self.program.input, expected.step_allowance())
        });
        let behaviour = behaviour.map_err(|error| {
            let failure = Failure::new(
                Kind::Output,
                format!("the passes after it cannot use the output\n{error}"),
            );
            failure.seen_as_rule(rule_in(&error))
        })?;
        match behaviour.difference_from(expected).or_else(|| self.error.fault_in(&behaviour)) {
            Some(why) => Err(wrong_result(&behaviour, &why)),
            None => Ok(behaviour),
        }
    }

    /// Whether it ends with an error for lack of input, and so tests less than it was meant to.
    pub fn lacks_input(&self) -> bool {
        self.expected.as_ref().is_some_and(|expected| expected.lacked_input)
    }

    /// The cost of running an output, as a multiple of the reference's.
    pub fn relative_cost(&self, stats: Stats) -> Option<f64> {
        self.model.as_ref().map(|model| cost(stats) as f64 / cost(model.stats) as f64)
    }
}

fn broken_rule(error: &Error) -> Failure {
    Failure::new(Kind::Output, error).seen_as_rule(rule_in(error))
}

fn imprecise(error: &Error) -> Failure {
    let why = "the output is safe, but calls a register live where it is not, which would cost an allocator spills; \
               that earns half of the case's points";
    Failure::new(Kind::Imprecise, format!("{why}\n{}", rule_in(error)))
}

fn rule_in(error: &Error) -> &str {
    error.messages().first().map_or(error.summary(), |message| &message.text)
}

fn wrong_result(behaviour: &Behaviour, why: &str) -> Failure {
    let failure = Failure::new(
        Kind::Behaviour,
        format!("run after this pass, the program goes wrong: {why}"),
    );
    match &behaviour.status {
        Ok(status) => {
            let mut result = DefaultHasher::new();
            (status, &behaviour.output, why).hash(&mut result);
            failure.seen_as(&result.finish().to_string())
        }
        // How far it got, and in which block it stopped, depend on how the submission lays out its code.
        Err(crash) => failure.seen_as_rule(crash.lines().next().unwrap_or_default()),
    }
}
