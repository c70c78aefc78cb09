//! The whole compiler, at a glance. To add a pass, write its file and give it a row here.

use dana_ir::{machine, x86};
use dana_passes::{back, dana, hana, lower, optimise};

use super::pass::{Pass, pass};

/// A source language. All that is its own is its front end.
pub struct Language {
    pub name: &'static str,
    pub extension: &'static str,
    /// Whether a file with nothing in it is a program.
    pub may_be_empty: bool,
    pub front_end: fn() -> Vec<Pass>,
}

pub static LANGUAGES: &[Language] = &[
    Language { name: "dana", extension: "dana", may_be_empty: false, front_end: dana },
    Language { name: "hana", extension: "hana", may_be_empty: false, front_end: hana },
];

fn dana() -> Vec<Pass> {
    vec![
        pass("lex", dana::lex),
        pass("layout", dana::layout),
        pass("parse", dana::parse),
        pass("scope", dana::scope),
        pass("loop-labels", dana::loop_labels).despite_errors(),
        pass("typecheck", dana::typecheck).despite_errors(),
        pass("desugar", dana::desugar),
    ]
}

fn hana() -> Vec<Pass> {
    vec![
        pass("lex", hana::lex),
        pass("parse", hana::parse),
        pass("scope", hana::scope),
        pass("loop-labels", hana::loop_labels).despite_errors(),
        pass("typecheck", hana::typecheck).despite_errors(),
        pass("hoist-variables", hana::hoist_variables),
        pass("desugar", hana::desugar),
    ]
}

pub fn lowering() -> Vec<Pass> {
    vec![
        pass("checks", lower::checks),
        pass("arrays", lower::arrays),
        pass("loops", lower::loops),
        pass("conditions", lower::conditions),
        pass("captures", lower::captures),
        pass("boxes", lower::boxes),
        pass("closures", lower::closures),
        pass("slots", lower::slots),
        pass("cfg", lower::cfg),
    ]
}

/// What `-O` adds, by where it runs.
#[derive(Default)]
pub struct Optimisers {
    /// Between the front end and the lowering.
    pub on_core: Vec<Pass>,
    /// Between the lowering and the back end.
    pub on_ssa: Vec<Pass>,
    pub after_select: Vec<Pass>,
    pub after_peephole: Vec<Pass>,
}

pub fn optimisers() -> Optimisers {
    Optimisers::default()
}

pub fn in_ssa(optimisers: Vec<Pass>) -> Vec<Pass> {
    [vec![pass("ssa", optimise::ssa)], optimisers, vec![pass("leave-ssa", optimise::leave_ssa)]].concat()
}

pub fn back_end() -> Vec<Pass> {
    vec![
        pass("select", back::select),
        pass("liveness", back::liveness),
        pass("regalloc", back::regalloc).proved_by(x86::check_allocation),
        pass("frame", back::frame),
        pass("traps", back::traps),
        pass("peephole", back::peephole),
        pass("emit", back::emit),
        pass("encode", back::encode).rejects_no_source().proved_by(machine::check_encoding),
        pass("link", back::link).proved_by(machine::check_linking),
    ]
}
