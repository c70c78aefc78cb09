//! Mod/ref analysis: what a call of each function may write (modify) and read (refer to).
//!
//! A function's *summary* is its own effects and the summaries of all that it calls. So callees go
//! first, and functions that call one another share one summary.

use dana_ir::Name;
use dana_ir::cfg::{Function, Ssa};
use dana_ir::scalar::Global;
use rustc_hash::FxHashMap;

use super::effects::Effects;
use super::objects::{Object, Usage};
use super::regions::Regions;
use super::survey::Survey;
use crate::analysis::calls::CallGraph;
use crate::analysis::function_id::FunctionMap;

/// A global of no more bytes than this is taken for a scalar.
const SCALAR_SIZE: u32 = 8;

pub struct Memory {
    pub calls: CallGraph,
    globals: FxHashMap<Name, Usage>,
    /// Where an address of unknown origin may lead: the heap, and the globals that are exposed.
    pub(super) exposed: Regions,
    /// What a call may do if we cannot see its code.
    pub(super) unknown_call: Effects,
    /// What a call of each function may do.
    pub(super) summaries: FunctionMap<Effects>,
}

impl Memory {
    pub fn of(
        globals: &[Global],
        functions: &[Function<Ssa>],
        surveys: &FunctionMap<Survey>,
    ) -> Memory {
        let mut usages = total_usages(globals, surveys);
        assign_regions(globals, &mut usages);
        let mut exposed = Regions::HEAP;
        for usage in usages.values().filter(|usage| usage.is_exposed) {
            exposed |= usage.regions;
        }

        // Once code has an address, an unknown call may run any of it, even as another thread.
        let calls = CallGraph::of(functions);
        let is_any_taken = calls.is_taken.values().contains(&true);
        let reach = if is_any_taken { Regions::BEYOND_THE_FRAME } else { exposed };
        let unknown_call = Effects { reads: reach, writes: reach, is_visible: true };

        let summaries = calls.map(Effects::default());
        let mut memory = Memory { calls, globals: usages, exposed, unknown_call, summaries };
        memory.summarise(surveys);
        memory
    }

    /// How the whole program uses an object, which the function of that survey names.
    pub(super) fn usage<'a>(&'a self, object: Object, survey: &'a Survey) -> &'a Usage {
        match object {
            Object::Global(name) => &self.globals[&name],
            Object::Slot(_) => &survey.usages[&object],
        }
    }

    fn summarise(&mut self, surveys: &FunctionMap<Survey>) {
        for component in &self.calls.components {
            let mut summary = Effects::default();
            for &function in component {
                summary |= self.own_effects(&surveys[function]);
                for callee in self.calls.callees(function) {
                    summary |= self.summaries[callee];
                }
            }
            for &function in component {
                self.summaries[function] = summary;
            }
        }
    }

    /// What a function does, leaving aside the functions that it calls by name.
    fn own_effects(&self, survey: &Survey) -> Effects {
        let mut effects = Effects { is_visible: survey.is_visible, ..Effects::default() };
        if survey.calls_unknown {
            effects |= self.unknown_call;
        }
        for (&object, usage) in &survey.usages {
            effects |= seen_by_caller(usage, self.usage(object, survey).regions);
        }
        effects |= seen_by_caller(&survey.unnamed, self.exposed);
        effects
    }
}

/// How all the functions together use each global.
fn total_usages(globals: &[Global], surveys: &FunctionMap<Survey>) -> FxHashMap<Name, Usage> {
    let mut totals: FxHashMap<Name, Usage> =
        globals.iter().map(|global| (global.name, Usage::of_size(global.size))).collect();
    for survey in surveys.values() {
        for (object, usage) in &survey.usages {
            if let Object::Global(name) = object
                && let Some(total) = totals.get_mut(name)
            {
                total.add(usage);
            }
        }
    }
    totals
}

/// What never changes needs no region. Of the rest, scalars that start as zero come first, as they
/// gain most from one of their own.
fn assign_regions(globals: &[Global], usages: &mut FxHashMap<Name, Usage>) {
    let mut changing: Vec<&Global> =
        globals.iter().filter(|global| usages[&global.name].may_change()).collect();
    changing.sort_by_key(|global| (!global.bytes.0.is_empty(), global.size > SCALAR_SIZE));
    for (index, global) in changing.into_iter().enumerate() {
        let usage = usages.get_mut(&global.name).expect("every global has a usage");
        usage.regions = Regions::of_global(index);
    }
}

/// The effects of using those regions in that way. A function's private slots are gone by the time
/// that it has returned.
fn seen_by_caller(usage: &Usage, regions: Regions) -> Effects {
    let regions = regions & Regions::BEYOND_THE_FRAME;
    Effects {
        reads: if usage.is_read { regions } else { Regions::NONE },
        writes: if usage.is_written { regions } else { Regions::NONE },
        is_visible: false,
    }
}
