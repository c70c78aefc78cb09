//! Calls and returns, and the System V convention that they must keep.
//!
//! A function starts with every register undefined but its parameters. The callee-saved ones hold a
//! mark that it must give back, while the machine keeps the caller's real values aside.

use dana_runtime::Routine;
use smallvec::SmallVec;

use super::flags::Flags;
use super::operands::Processor;
use super::ops::{CALLEE_SAVED, Callee, Convention};
use crate::run::cell::Cell;
use crate::run::halt::{Step, crash};
use crate::run::image::FunctionId;
use crate::run::undefined::{self, Cause};
use crate::x86::{Real, RegSet, Size, legal};

static ON_ENTRY: [u64; Real::COUNT] = all_undefined(Cause::NotPassed);
static AFTER_CALL: [u64; Real::COUNT] = all_undefined(Cause::Clobbered);

/// A return address is this plus the position to return to.
const RETURN_ADDRESSES: u64 = 1 << 31;

impl Processor<'_, '_> {
    /// The runtime passes at most a closure, though in assembly any function may look for
    /// arguments.
    pub fn call_entry(&mut self, function: FunctionId, closure: Option<u64>) -> Step {
        let stack_pointer = self.thread.cells[Cell::STACK_POINTER];
        *self.thread.cells.registers() = ON_ENTRY;
        self.thread.cells[Cell::STACK_POINTER] = stack_pointer;
        if let Some(closure) = closure {
            self.thread.cells[Cell::real(Real::Rdi)] = closure;
        }
        self.call(Callee::Function(function), RegSet::default())
    }

    pub fn call(&mut self, callee: Callee, arguments: RegSet) -> Step {
        let function = match callee {
            Callee::Function(function) => function,
            Callee::Indirect(address) => {
                let address = self.read(address, Size::Qword)?;
                self.function_at(address)?
            }
        };
        for real in arguments.iter() {
            self.register(Cell::real(real))?;
        }
        self.check_alignment()?;
        self.push(RETURN_ADDRESSES + self.thread.next as u64)?;
        let function = self.enter(function)?;

        let cells = &mut self.thread.cells;
        let old = std::mem::replace(cells.registers(), ON_ENTRY);
        cells[Cell::STACK_POINTER] = old[Real::Rsp as usize];
        for &parameter in &function.parameters {
            cells[parameter] = old[parameter.index()];
        }
        self.thread.saved.extend(CALLEE_SAVED.map(|real| old[real as usize]));
        self.spoil_flags_and_red_zone();
        Ok(())
    }

    pub fn ret(&mut self, convention: Convention) -> Step {
        let results = match convention {
            Convention::Frameless(result) | Convention::Framed(result) => {
                if let Some(real) = result {
                    self.register(Cell::real(real))?;
                }
                result.into_iter().collect()
            }
            Convention::Unstated => RegSet::of(&[Real::Rax, Real::Xmm0]),
        };
        if !matches!(convention, Convention::Frameless(_)) {
            self.check_restored()?;
        }
        let call = self.thread.innermost_call();
        if self.load(call.stack_pointer, 8)? != RETURN_ADDRESSES + u64::from(call.return_to) {
            return Err(crash("the return address has been overwritten"));
        }
        for real in CALLEE_SAVED.into_iter().rev() {
            self.thread.cells[Cell::real(real)] =
                self.thread.saved.pop().expect("the call saved it");
        }
        self.leave()?;
        self.set_stack_pointer(call.stack_pointer + 8)?;
        self.clobber_all_but(results);
        Ok(())
    }

    pub fn routine(&mut self, routine: Routine) -> Step {
        // It never returns, and failing is rare enough that a function need not make a frame for
        // it.
        if routine != Routine::Fail {
            self.check_alignment()?;
        }
        let registers = legal::routine_arguments(routine).into_iter();
        let mut arguments: SmallVec<[u64; 8]> =
            registers.map(|real| self.register(Cell::real(real))).collect::<Step<_>>()?;
        let line = if routine.can_fail() { arguments.pop() } else { None };
        self.call_routine(routine, &arguments, line.map(|line| line as u32), |processor, value| {
            processor.clobber_all_but(RegSet::default());
            if let Some(result) = legal::routine_result(routine) {
                processor.thread.cells[Cell::real(result)] = value;
            }
        })
    }

    fn check_alignment(&self) -> Step {
        match self.thread.cells[Cell::STACK_POINTER] % 16 {
            0 => Ok(()),
            excess => Err(crash(format!(
                "the stack is misaligned: at a call `rsp` must be a multiple of 16, \
                 but is {excess} more"
            ))),
        }
    }

    fn check_restored(&self) -> Step {
        let cells = &self.thread.cells;
        let at_entry = self.thread.innermost_call().stack_pointer;
        let moved = cells[Cell::STACK_POINTER].wrapping_sub(at_entry) as i64;
        if moved != 0 {
            let side = if moved < 0 { "below" } else { "above" };
            return Err(crash(format!(
                "`rsp` is not restored: it is {} bytes {side} the return address",
                moved.abs()
            )));
        }
        for real in CALLEE_SAVED {
            if cells[Cell::real(real)] != ON_ENTRY[real as usize] {
                return Err(crash(format!("the callee-saved register `{real}` is not restored")));
            }
        }
        Ok(())
    }

    fn clobber_all_but(&mut self, results: RegSet) {
        let registers = self.thread.cells.registers();
        let old = std::mem::replace(registers, AFTER_CALL);
        let mut keep = |real: Real| registers[real as usize] = old[real as usize];
        for real in CALLEE_SAVED {
            keep(real);
        }
        keep(Real::Rsp);
        for real in results.iter() {
            keep(real);
        }
        self.spoil_flags_and_red_zone();
    }

    fn spoil_flags_and_red_zone(&mut self) {
        self.set_flags(Flags::UNDEFINED);
        let stack_pointer = self.thread.cells[Cell::STACK_POINTER];
        self.memory().spoil_red_zone(stack_pointer);
    }
}

/// Undefined values for the registers, with the callee-saved ones marked as their caller's.
const fn all_undefined(cause: Cause) -> [u64; Real::COUNT] {
    let mut values = [0; Real::COUNT];
    let mut number = 0;
    while number < Real::COUNT {
        values[number] = undefined::value(cause, number);
        number += 1;
    }
    number = 0;
    while number < CALLEE_SAVED.len() {
        let real = CALLEE_SAVED[number] as usize;
        values[real] = undefined::value(Cause::Callers, real);
        number += 1;
    }
    values
}
