//! The routines for threads. Each tells the scheduler what the running thread wants, and gives its
//! decision.

use super::Library;
use super::scheduler::{Turn, record};
use crate::fault::Fault;
use crate::machine::Machine;

impl<M: Machine> Library<M> {
    /// A new thread, which will call this closure without arguments when its turn comes.
    pub fn thread_start(&mut self, closure: u64) -> Result<u64, Fault> {
        self.thread_current()?;
        let thread = self.allocate(record::SIZE)?;
        self.scheduler.add(thread, not_null(closure)?, &mut self.machine);
        Ok(thread)
    }

    /// The running thread.
    pub fn thread_current(&mut self) -> Result<u64, Fault> {
        if self.scheduler.current() == 0 {
            let main = self.allocate(record::SIZE)?;
            self.scheduler.set_main(main);
        }
        Ok(self.scheduler.current())
    }

    /// Lets every other thread that is ready have a turn.
    #[inline(always)]
    pub fn thread_yield(&mut self) -> Turn {
        self.scheduler.yield_now(&mut self.output, &mut self.machine)
    }

    /// Lets that many milliseconds pass.
    pub fn thread_sleep(&mut self, milliseconds: i32) -> Turn {
        let microseconds = 1000 * u64::try_from(milliseconds).unwrap_or(0);
        self.scheduler.sleep(microseconds, &mut self.output, &mut self.machine)
    }

    /// Waits until that thread has ended.
    pub fn thread_join(&mut self, thread: u64) -> Turn {
        self.scheduler.join(not_null(thread)?, &mut self.output, &mut self.machine)
    }

    /// Ends the running thread. If that is the main one, the program's status will be 1.
    pub fn thread_die(&mut self) -> Turn {
        self.scheduler.die(&mut self.output, &mut self.machine)
    }

    /// For when the running thread's outermost function has returned. It gives a switch, or stops
    /// the program.
    pub fn thread_end(&mut self) -> Turn {
        self.scheduler.end(&mut self.output, &mut self.machine)
    }
}

fn not_null(address: u64) -> Result<u64, Fault> {
    if address == 0 { Err(Fault::NullReference) } else { Ok(address) }
}
