//! Which verifier and which interpreter judge each language.

use crate::language::{Invalid, Ir};
use crate::run::{Outcome, Run, bytecode, processor};
use crate::{assembly, cfg, core, dana, dot, x86};

impl Ir for dana::Program<dana::Parsed> {
    fn verify(&self) -> Result<(), Invalid> {
        dana::verify::shape(self)?;
        dana::verify::source_names(&self.main)
    }
}

impl Ir for dana::Program<dana::Named> {
    fn verify(&self) -> Result<(), Invalid> {
        dana::verify::shape(self)?;
        dana::verify::names(self)
    }
}

impl Ir for dana::Program<dana::Labelled> {
    fn verify(&self) -> Result<(), Invalid> {
        dana::verify::shape(self)?;
        dana::verify::names(self)?;
        dana::verify::labels(&self.main)
    }
}

impl Ir for dana::Program<dana::Typed> {
    const RUNS: bool = true;

    fn verify(&self) -> Result<(), Invalid> {
        dana::verify::shape(self)?;
        dana::verify::names(self)?;
        dana::verify::labels(&self.main)?;
        dana::verify::types(self)
    }

    fn run(&self, run: Run) -> Option<Outcome> {
        Some(bytecode::run(bytecode::from_dana(self), run))
    }
}

impl<S: core::Stage> Ir for core::Program<S> {
    const RUNS: bool = true;

    fn verify(&self) -> Result<(), Invalid> {
        core::verify::verify(self)
    }

    fn run(&self, run: Run) -> Option<Outcome> {
        Some(bytecode::run(bytecode::from_core(self), run))
    }
}

impl<S: cfg::Stage> Ir for cfg::Program<S> {
    const RUNS: bool = true;

    fn verify(&self) -> Result<(), Invalid> {
        cfg::verify::verify(self)
    }

    fn run(&self, run: Run) -> Option<Outcome> {
        Some(bytecode::run(bytecode::from_cfg(self), run))
    }

    fn dot(&self) -> Option<String> {
        Some(dot::graphs(self.functions.iter().map(|each| (each.name, &each.temps, &each.blocks[..]))))
    }
}

impl<S: x86::Stage> Ir for x86::Program<S> {
    const RUNS: bool = true;

    fn verify(&self) -> Result<(), Invalid> {
        x86::verify::verify(self)
    }

    fn run(&self, run: Run) -> Option<Outcome> {
        Some(processor::run(processor::from_x86(self), run))
    }

    fn dot(&self) -> Option<String> {
        Some(dot::graphs(self.functions.iter().map(|each| (each.name, &each.temps, &each.blocks[..]))))
    }
}

impl Ir for assembly::Program {
    const RUNS: bool = true;

    fn verify(&self) -> Result<(), Invalid> {
        assembly::verify::verify(self)
    }

    fn run(&self, run: Run) -> Option<Outcome> {
        Some(processor::from_assembly(self).map_or_else(Outcome::refused, |image| processor::run(image, run)))
    }
}
