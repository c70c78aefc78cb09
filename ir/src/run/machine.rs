//! What both machines do alike: run operations until one halts, call the library, and report the end.

use dana_runtime::{Library, Routine, Stop};

use super::halt::{Halt, Step, crash};
use super::image::{Function, FunctionId, Image, Operation, Site};
use super::memory::Memory;
use super::outcome::{Ending, Outcome, Run, Stats};
use super::thread::Thread;
use super::world::World;

/// Touching this many bytes in bulk counts as a step.
const BYTES_PER_STEP: u64 = 64;

pub struct Machine<'a, 'w, Op> {
    pub image: &'a Image<'a, Op>,
    pub thread: Thread,
    pub stats: Stats,
    library: Library<World<'w>>,
    /// The step limit, less what work in bulk has used up.
    allowance: u64,
}

/// The part that differs between the machines.
pub trait Execute: Operation + Sized {
    /// Calls the entry function.
    fn start(machine: &mut Machine<Self>) -> Step;

    fn execute(&self, machine: &mut Machine<Self>) -> Step;
}

pub fn run<Op: Execute>(mut image: Image<Op>, run: Run) -> Outcome {
    let Run { input, output, errors, source, step_limit } = run;
    let mut memory = std::mem::take(&mut image.memory);
    let thread = Thread::new(image.cells.clone(), image.functions.len(), &mut memory);
    let library = Library::new(World { memory, input, output, errors, trouble: None });
    let mut machine =
        Machine { image: &image, thread, stats: Stats::default(), library, allowance: step_limit };

    let (site, halt) = machine.run_until_halt();
    let library = &mut machine.library;
    library.flush();
    let ending = match *halt {
        Halt::Stopped { stop, line } => {
            Ending::Exited(library.finish(stop, source, line.unwrap_or(site.line)))
        }
        Halt::Crashed(message) => Ending::Crashed(site.report(message)),
        Halt::OutOfSteps => {
            Ending::OutOfSteps(site.report(format!("still running after {step_limit} steps")))
        }
    };
    Outcome { ending, stats: machine.stats }
}

impl<'a, Op: Execute> Machine<'a, '_, Op> {
    fn run_until_halt(&mut self) -> (Site<'a>, Box<Halt>) {
        if let Err(halt) = Op::start(self) {
            return (Site::default(), halt);
        }
        self.stats = Stats::default();
        let image = self.image;
        loop {
            let at = self.thread.next;
            if self.stats.instructions >= self.allowance {
                return (image.sites[at], Box::new(Halt::OutOfSteps));
            }
            self.stats.instructions += 1;
            self.thread.next = at + 1;
            if let Err(halt) = image.code[at].execute(self) {
                return (image.sites[at], halt);
            }
        }
    }
}

impl<'a, Op: Operation> Machine<'a, '_, Op> {
    #[inline(always)]
    pub fn load(&mut self, address: u64, size: u32) -> Step<u64> {
        self.stats.loads += 1;
        self.library.machine.memory.load(address, size)
    }

    #[inline(always)]
    pub fn store(&mut self, address: u64, size: u32, value: u64) -> Step {
        self.stats.stores += 1;
        self.library.machine.memory.store(address, size, value)
    }

    #[inline]
    pub fn memory(&mut self) -> &mut Memory {
        &mut self.library.machine.memory
    }

    #[inline]
    pub fn set_stack_pointer(&mut self, to: u64) -> Step {
        self.thread.set_stack_pointer(to, &mut self.library.machine.memory)?;
        self.count_effort();
        Ok(())
    }

    pub fn function_at(&self, address: u64) -> Step<FunctionId> {
        self.image
            .function_at(address)
            .ok_or_else(|| crash(format!("there is no function at address {address:#x}")))
    }

    /// Goes to the start of a function. The caller then sets its parameters.
    pub fn enter(&mut self, id: FunctionId) -> Step<&'a Function> {
        let function = &self.image.functions[id.0 as usize];
        self.thread.enter(id, function, &mut self.library.machine.memory)?;
        self.thread.next = self.image.position(function.start);
        self.count_effort();
        Ok(function)
    }

    /// Goes back to the caller. If there is none, the program is over.
    pub fn leave(&mut self) -> Step {
        let function = &self.image.functions[self.thread.innermost_call().function.0 as usize];
        match self.thread.leave(function, &mut self.library.machine.memory)? {
            true => Ok(()),
            false => Err(Box::new(Halt::Stopped { stop: Stop::Exit(0), line: None })),
        }
    }

    /// `line` is for a run-time error, where the program passes one.
    pub fn call_routine(&mut self, routine: Routine, arguments: &[u64], line: Option<u32>) -> Step<u64> {
        let result = routine.call(&mut self.library, arguments);
        self.count_effort();
        match self.library.machine.trouble.take() {
            Some(halt) => Err(halt),
            None => result.map_err(|stop| Box::new(Halt::Stopped { stop, line })),
        }
    }

    #[inline]
    fn count_effort(&mut self) {
        let effort = &mut self.library.machine.memory.effort;
        self.allowance = self.allowance.saturating_sub(std::mem::take(effort) / BYTES_PER_STEP);
    }
}
