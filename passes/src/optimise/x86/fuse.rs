//! Makes one x86 instruction of several, where the register between them serves nothing else.
//!
//! `select` looks at one three-address instruction at a time, but x86 can load, compute and store in
//! one, and its arithmetic sets the flags as it goes. Each fusion also spares a register.
//!
//! ```text
//! mov.32 %t, [%a + %i*4]              add.32 %sum, [%a + %i*4]
//! add.32 %sum, %t                     add.32 [global:count], 1
//! mov.32 %c, [global:count]
//! add.32 %c, 1
//! mov.32 [global:count], %c
//! ```

use dana_ir::TempMap;
use dana_ir::x86::BinaryOp::*;
use dana_ir::x86::*;

type Op = dana_ir::x86::Op<Selected>;
type Operand = dana_ir::x86::Operand<Selected>;

/// How far back we look for an instruction's partner.
const WINDOW: usize = 6;

pub fn fuse(Program { entry, globals, functions }: Program<Selected>) -> Program<Selected> {
    let functions = functions.into_iter().map(function).collect();
    Program { entry, globals, functions }
}

fn function(mut function: Function<Selected>) -> Function<Selected> {
    let mut fuser = Fuser { mentions: function.temps.map(0), code: Vec::new() };
    for inst in function.blocks.iter().flat_map(|block| &block.code) {
        inst.op.each_register(|register, _| {
            if let Reg::Virtual(_, register) = register {
                fuser.mentions[register.temp] += 1;
            }
        });
    }
    for block in &mut function.blocks {
        for mut inst in block.code.drain(..) {
            let rules = [
                Fuser::checked_result,
                Fuser::address,
                Fuser::scaled_sum,
                Fuser::mask,
                Fuser::update,
                Fuser::load,
            ];
            inst.op =
                rules.into_iter().find_map(|rule| rule(&mut fuser, inst.op)).unwrap_or(inst.op);
            if !fuser.is_repeated_comparison(inst.op) {
                fuser.code.push(inst);
            }
        }
        block.code.append(&mut fuser.code);
    }
    function
}

/// Each rule is given the next instruction. If it applies, it takes the partners out of `code`, and
/// gives what is to come instead.
struct Fuser {
    /// How often each virtual register is named in the function.
    mentions: TempMap<u32>,
    /// The block so far.
    code: Vec<Inst<Selected>>,
}

impl Fuser {
    /// An overflow check has computed the result already.
    fn checked_result(&mut self, next: Op) -> Option<Op> {
        let Op::Binary { op, size, dest, source } = next else { return None };
        let (left, skipped) = self.first_operand(dest)?;
        let [start, trial, check] = self.code[..self.code.len() - skipped].last_chunk()?;
        let (
            Op::Move { dest: result, source: first },
            Op::FailIf(_, FailIf { condition: Condition::O, .. }),
        ) = (start.op, check.op)
        else {
            return None;
        };
        let is_same = |one, other| one == first && trial.op == Op::binary(op, size, result, other);
        let is_fresh = self.is_named(result, 2) && matches!(op, Add | Imul) && source != dest;
        (is_fresh && (is_same(left, source) || is_same(source, left))).then(|| {
            self.code.truncate(self.code.len() - skipped);
            self.name_again(result);
            Op::copy(dest, result)
        })
    }

    /// `lea` can add a register to the address that it takes.
    fn address(&mut self, next: Op) -> Option<Op> {
        let Op::Binary {
            op: Add,
            size: Size::Qword,
            dest,
            source: source @ Operand::Reg(register),
        } = next
        else {
            return None;
        };
        let Op::Binary { op: Lea, size: Size::Qword, dest: same, source: Operand::Memory(memory) } =
            self.code.last()?.op
        else {
            return None;
        };
        (same == dest && source != dest && memory.index.is_none()).then(|| {
            self.code.pop();
            Op::binary(
                Lea,
                Size::Qword,
                dest,
                Memory { index: Some(Scaled { register, scale: 1 }), ..memory },
            )
        })
    }

    /// It can also scale one of two numbers as it adds them. It sets no flags, so an overflow check,
    /// whose result nothing reads, keeps its `add`.
    fn scaled_sum(&mut self, next: Op) -> Option<Op> {
        let Op::Binary { op: Add, size, dest, source } = next else { return None };
        let (left, skipped) = self.first_operand(dest)?;
        let [copy, product] = self.code[..self.code.len() - skipped].last_chunk()?;
        let (
            Op::Move { dest: scaled, source: Operand::Reg(register) },
            Op::Binary { source: Operand::Imm(scale @ (2 | 4 | 8)), .. },
        ) = (copy.op, product.op)
        else {
            return None;
        };
        let (_, Operand::Reg(base)) =
            [(source, left), (left, source)].into_iter().find(|it| it.0 == scaled)?
        else {
            return None;
        };
        let is_product =
            product.op == Op::binary(Imul, size, scaled, scale) && self.is_named(scaled, 3);
        (is_product && source != dest && scaled != dest && !self.is_named(dest, 2)).then(|| {
            self.code.truncate(self.code.len() - skipped - 2);
            let index = Some(Scaled { register, scale: scale as u8 });
            Op::binary(Lea, size, dest, Memory { base: Base::Reg(base), index, offset: 0 })
        })
    }

    /// `test` is an `and` that keeps only the flags.
    fn mask(&mut self, next: Op) -> Option<Op> {
        let Op::Binary { op: Cmp, size, dest, source: Operand::Imm(0) } = next else { return None };
        let [copy, and] = self.code.last_chunk()?;
        let (Op::Move { dest: masked, source: value }, Op::Binary { source: mask, .. }) =
            (copy.op, and.op)
        else {
            return None;
        };
        (masked == dest
            && and.op == Op::binary(And, size, dest, mask)
            && !is_memory(mask)
            && self.is_named(dest, 3))
        .then(|| {
            self.code.truncate(self.code.len() - 2);
            Op::binary(Test, size, value, mask)
        })
    }

    /// A load, an operation and a store to the same place.
    fn update(&mut self, next: Op) -> Option<Op> {
        let Op::Binary { op: Mov, size, dest: place @ Operand::Memory(_), source: value } = next
        else {
            return None;
        };
        let last = self.code.last()?.op;
        let Op::Binary { op: op @ (Add | Sub | And | Or | Xor), source, .. } = last else {
            return None;
        };
        let is_in_place = last == Op::binary(op, size, value, source)
            && !is_memory(source)
            && self.is_named(value, 3);
        let (position, _) =
            self.load_of(value, size, 1).filter(|it| is_in_place && it.1 == place)?;
        self.code.pop();
        self.code.remove(position);
        Some(Op::binary(op, size, place, source))
    }

    /// A value that is loaded for one use can be read from memory there.
    fn load(&mut self, next: Op) -> Option<Op> {
        let only_use =
            |value, size| self.load_of(value, size, 0).filter(|_| self.is_named(value, 2));
        let (position, fused) = match next {
            Op::Move { dest, source } => {
                let (position, place) = [Size::Byte, Size::Dword, Size::Qword]
                    .into_iter()
                    .find_map(|size| only_use(source, size))?;
                let Op::Binary { op, size, .. } = self.code[position].op else { return None };
                (position, Op::binary(op, size, dest, place))
            }
            Op::Binary { dest, source, .. } if is_memory(dest) || is_memory(source) => return None,
            Op::Binary { op: Cmp, size, dest, source }
                if let Some((position, place)) = only_use(dest, size) =>
            {
                (position, Op::binary(Cmp, size, place, source))
            }
            Op::Binary { op, size, dest, source } => {
                let (position, place) = match op {
                    Add | Sub | Imul | And | Or | Xor | Cmp | Fadd | Fsub | Fmul | Fdiv | Fcmp => {
                        only_use(source, size)?
                    }
                    Movsx32 => only_use(source, Size::Dword)?,
                    _ => return None,
                };
                (position, Op::binary(op, size, dest, place))
            }
            _ => return None,
        };
        self.code.remove(position);
        Some(fused)
    }

    /// Several `cmov`s can go by one comparison.
    fn is_repeated_comparison(&self, next: Op) -> bool {
        let mut earlier = self.code.iter().rev().take(WINDOW).map(|inst| inst.op);
        matches!(next, Op::Binary { op: Cmp, .. })
            && earlier.find(|op| op.writes_flags() || disturbs(op, &next)) == Some(next)
    }

    /// Where the register was loaded with that width, and from which place, if the load could as well
    /// be made now. The last few instructions are left out of account.
    fn load_of(&self, register: Operand, size: Size, skipped: usize) -> Option<(usize, Operand)> {
        let code = &self.code[..self.code.len() - skipped];
        let writes_it =
            |inst: &Inst<Selected>| matches!(inst.op, Op::Binary { dest, .. } if dest == register);
        let position = (0..code.len()).rev().take(WINDOW).find(|&index| writes_it(&code[index]))?;
        let load @ Op::Binary { op, size: its_size, source: place @ Operand::Memory(_), .. } =
            code[position].op
        else {
            return None;
        };
        let is_right_width = matches!((op, size), (Movzx8, Size::Byte))
            || (matches!(op, Mov | Fmov) && its_size == size);
        let can_wait = !code[position + 1..].iter().any(|inst| disturbs(&inst.op, &load));
        (is_right_width && can_wait).then_some((position, place))
    }

    /// What an operation in that register would start from, and how many instructions have just put it there.
    fn first_operand(&self, dest: Operand) -> Option<(Operand, usize)> {
        Some(match self.code.last()?.op {
            Op::Move { dest: copy, source } if copy == dest => (source, 1),
            _ => (dest, 0),
        })
    }

    fn is_named(&self, operand: Operand, times: u32) -> bool {
        matches!(operand, Operand::Reg(Reg::Virtual(_, register)) if self.mentions[register.temp] == times)
    }

    fn name_again(&mut self, operand: Operand) {
        if let Operand::Reg(Reg::Virtual(_, register)) = operand {
            self.mentions[register.temp] += 1;
        }
    }
}

fn is_memory(operand: Operand) -> bool {
    matches!(operand, Operand::Memory(_))
}

/// Whether the first may change memory, or a register that the second names.
fn disturbs(first: &Op, second: &Op) -> bool {
    let mut does = !first.implicit_writes().is_empty();
    first.each_operand(|operand, role| match operand {
        _ if !role.writes() => {}
        Operand::Reg(written) => second.each_register(|register, _| does |= register == written),
        _ => does = true,
    });
    does
}
