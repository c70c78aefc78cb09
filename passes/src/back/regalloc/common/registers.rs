//! The real registers: which may be handed out, and where the code has already taken them.
//!
//! The code names real registers for arguments, results and division. These uses are *fixed
//! intervals*, which can be neither moved nor spilled. A call writes every caller-saved register,
//! and that alone is what steers a value that outlives it into a callee-saved one.

use dana_ir::x86::{Function, Live, Range, Real, Reg, RegSet};
use smallvec::SmallVec;

use super::interval::Interval;
use super::positions::{Position, exit_of};

pub struct Registers {
    /// The fixed interval of each register, by its number.
    fixed: [SmallVec<[Range; 8]>; Real::COUNT],
    /// What `--registers` says.
    limit: Option<u8>,
}

impl Registers {
    pub fn of(function: &Function<Live>, limit: Option<u8>) -> Registers {
        let mut registers = Registers { fixed: Default::default(), limit };
        // The arguments arrive as if an instruction at position 0 had written them.
        registers.write(function.parameters, 0);
        for block in function.each_block() {
            for inst in &block.code {
                let mut reads = inst.op.implicit_reads();
                let mut writes = inst.op.implicit_writes();
                inst.op.each_register(|register, role| {
                    let Reg::Real(real) = register else { return };
                    if role.reads() {
                        reads.insert(real);
                    }
                    if role.writes() {
                        writes.insert(real);
                    }
                });
                registers.read(reads, inst.at());
                registers.write(writes, inst.at());
            }
            registers.read(block.exit.implicit_reads(), exit_of(block));
        }
        registers
    }

    /// The registers of the interval's class, in the order in which to try them.
    ///
    /// For integers that is the caller-saved `rax`, `rcx`, `rdx`, `rsi`, `rdi` and `r8` to `r11`,
    /// and then the callee-saved `rbx`, `rbp` and `r12` to `r15`, which cost a push and a pop.
    ///
    /// With a limit it is the first so many of `r10`, `r11`, `rbx`, `rbp`, `r12` and so on. The
    /// code never names those, so even three of them are always enough for one instruction.
    pub fn allocatable(&self, interval: &Interval) -> &'static [Real] {
        interval.value.class.allocatable(self.limit)
    }

    /// Where the interval first meets the register's fixed interval.
    pub fn fixed_intersection(&self, register: Real, interval: &Interval) -> Option<Position> {
        interval.intersection_with_ranges(&self.fixed[register as usize])
    }

    /// The allocatable registers whose fixed intervals it never meets.
    pub fn usable_for(&self, interval: &Interval) -> impl Iterator<Item = Real> {
        let allocatable = self.allocatable(interval).iter().copied();
        allocatable.filter(|&register| self.fixed_intersection(register, interval).is_none())
    }

    fn write(&mut self, registers: RegSet, instruction: Position) {
        let range = Range { from: instruction + 1, to: instruction + 2 };
        for register in registers.iter() {
            self.fixed[register as usize].push(range);
        }
    }

    /// A real register is read in the block that wrote it, so a read stretches the latest range.
    fn read(&mut self, registers: RegSet, instruction: Position) {
        for register in registers.iter() {
            if let Some(latest) = self.fixed[register as usize].last_mut() {
                latest.to = instruction + 1;
            }
        }
    }
}
