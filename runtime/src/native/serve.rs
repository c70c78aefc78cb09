//! Running a routine for compiled code, and doing what it then asks for.

use super::process::{Process, finish, library};
use super::stack;
use crate::fault::Stop;
use crate::library::Library;
use crate::library::scheduler::Switch;

/// Runs one routine for compiled code, and then ends the process or switches threads if it says so.
#[inline(always)]
pub(crate) fn serve<T: Returned>(
    line: u32,
    routine: impl FnOnce(&mut Library<Process>) -> Result<(T, Option<Switch>), Stop>,
) -> T::Register {
    let (result, switch) = routine(library()).unwrap_or_else(|stop| finish(stop, line));
    if let Some(switch) = switch {
        stack::switch(switch, run_closure).unwrap_or_else(|fault| finish(fault.into(), line));
    }
    result.widen()
}

extern "C" fn run_closure(closure: u64) -> ! {
    // SAFETY: a closure starts with the address of a function, which takes the closure itself.
    let function = unsafe { (closure as *const extern "C" fn(u64) -> u64).read() };
    function(closure);
    end_thread()
}

pub fn end_thread() -> ! {
    loop {
        serve(0, |library| Ok(((), library.thread_end()?)));
    }
}

/// How a result travels: compiled code expects zeros above a narrow value, which C does not
/// promise.
pub(crate) trait Returned {
    type Register;
    fn widen(self) -> Self::Register;
}

macro_rules! returned {
    ($($ty:ty => $register:ty, $widen:expr;)*) => {$(
        impl Returned for $ty {
            type Register = $register;
            fn widen(self) -> $register { $widen(self) }
        }
    )*};
}

returned! {
    () => (), |()| ();
    u8 => u64, u64::from;
    i32 => u64, |value| u64::from(value as u32);
    i64 => i64, i64::from;
    u64 => u64, u64::from;
    f64 => f64, f64::from;
}
