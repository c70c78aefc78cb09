//! Makes one x86 instruction of several, where the register between them serves nothing else.
//!
//! This is *peephole optimisation*, on virtual registers. `select` looks at one three-address
//! instruction at a time, but x86 can load, compute and store in one, and its arithmetic sets the
//! flags as it goes. Each fusion also spares a register.
//!
//! ```text
//! mov.32 %t, [%a + %i*4]              add.32 %sum, [%a + %i*4]
//! add.32 %sum, %t                     add.32 [global:count], 1
//! mov.32 %c, [global:count]
//! add.32 %c, 1
//! mov.32 [global:count], %c
//! ```

mod arithmetic;
mod flags;
mod memory;
mod window;

use dana_ir::x86::{Function, Program, Selected};

use self::window::{Op, Window};

pub fn fuse(Program { entry, globals, functions }: Program<Selected>) -> Program<Selected> {
    let functions = functions.into_iter().map(function).collect();
    Program { entry, globals, functions }
}

fn function(mut function: Function<Selected>) -> Function<Selected> {
    let mut window = Window::new(&function);
    for block in &mut function.blocks {
        for mut inst in block.code.drain(..) {
            inst.op = apply_first_rule(&mut window, inst.op).unwrap_or(inst.op);
            if !flags::is_redundant_comparison(&window, inst.op) {
                window.code.push(inst);
            }
        }
        block.code.append(&mut window.code);
    }
    function
}

/// Each rule is given the next instruction. If it applies, it takes that instruction's partners out
/// of the window, and gives what is to come instead.
fn apply_first_rule(window: &mut Window, next: Op) -> Option<Op> {
    let rules = [
        arithmetic::reuse_checked_result,
        arithmetic::add_to_address,
        arithmetic::scale_and_add,
        flags::test_mask,
        memory::read_modify_write,
        memory::fold_load,
    ];
    rules.into_iter().find_map(|rule| rule(window, next))
}
