//! Runs an optimiser on every function.
//!
//! A loop with two ways in can only come from a snapshot that someone wrote. It is legal, but no
//! optimiser is prepared for it, so its function is passed over.

use std::sync::Arc;

use dana_ir::cfg::{Callee, Function, Inst, Program, Ssa};

use super::arrange::{arrange, renumber};
use crate::analysis::memory::{Memory, Survey, View};
use crate::analysis::shape::Shape;

pub fn prepare(function: &mut Function<Ssa>) -> Arc<Shape> {
    let shape = arrange(function);
    renumber(function);
    shape
}

pub fn each(
    program: Program<Ssa>,
    optimise: impl Fn(&mut Function<Ssa>, Arc<Shape>) + Sync,
) -> Program<Ssa> {
    tidy_each(program, |function, shape| {
        renumber(function);
        optimise(function, shape);
    })
}

/// For an optimiser that makes no new temporary, and so does not care how the old ones are numbered.
pub fn tidy_each(
    mut program: Program<Ssa>,
    tidy: impl Fn(&mut Function<Ssa>, Arc<Shape>) + Sync,
) -> Program<Ssa> {
    program.functions = program
        .functions
        .into_iter()
        .map(|mut function| {
            let shape = arrange(&mut function);
            if shape.nest.is_reducible {
                tidy(&mut function, shape);
            }
            function
        })
        .collect::<Vec<_>>();
    program
}

pub fn each_with_memory(
    program: Program<Ssa>,
    optimise: impl Fn(&mut Function<Ssa>, Arc<Shape>, View) + Sync,
) -> Program<Ssa> {
    Surveyed::new(program).each(optimise)
}

/// A program, and what is known of its memory and of each function.
pub struct Surveyed {
    pub program: Program<Ssa>,
    pub memory: Memory,
    pub shapes: Vec<Arc<Shape>>,
    surveys: Vec<Survey>,
}

impl Surveyed {
    pub fn new(mut program: Program<Ssa>) -> Surveyed {
        let prepared = program
            .functions
            .into_iter()
            .map(|mut function| {
                let (shape, survey) = (prepare(&mut function), Survey::of(&function));
                (function, shape, survey)
            })
            .collect::<Vec<_>>();
        let (shapes, surveys): (Vec<_>, Vec<_>);
        (program.functions, shapes, surveys) = prepared.into_iter().collect();
        Surveyed {
            memory: Memory::of(&program.globals, &program.functions, &surveys),
            program,
            shapes,
            surveys,
        }
    }

    pub fn view(&self, function: usize) -> View<'_> {
        View { memory: &self.memory, survey: &self.surveys[function] }
    }

    /// For each function, whether it may be called often: from a loop, by recursion, or by one that is.
    pub fn frequent_functions(&self) -> Vec<bool> {
        let calls = &self.memory.calls;
        let mut is_frequent = vec![false; self.shapes.len()];
        for &index in calls.groups.iter().rev().flatten() {
            let function = &self.program.functions[index];
            is_frequent[index] |= calls.may_overlap(function.name);
            for (block, &depth) in function.each_block().zip(&self.shapes[index].nest.depths) {
                for call in block.code.iter().filter_map(Inst::call) {
                    if let Callee::Function(callee) = call.callee {
                        is_frequent[calls.index_of(callee)] |= depth > 0 || is_frequent[index];
                    }
                }
            }
        }
        is_frequent
    }

    pub fn each(
        self,
        optimise: impl Fn(&mut Function<Ssa>, Arc<Shape>, View) + Sync,
    ) -> Program<Ssa> {
        let Surveyed { mut program, memory, shapes, surveys } = self;
        let work = program.functions.into_iter().zip(shapes).zip(&surveys);
        program.functions = work
            .map(|((mut function, shape), survey)| {
                if shape.nest.is_reducible {
                    optimise(&mut function, shape, View { memory: &memory, survey });
                }
                function
            })
            .collect::<Vec<_>>();
        program
    }
}
