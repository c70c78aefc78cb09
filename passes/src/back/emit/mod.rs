//! Writes the program as text for the GNU assembler.
//!
//! Blocks become one stream of lines, so a jump to the very next block can be left out, and a
//! branch is turned round if that saves one. Registers get the name for their width. Symbols get a
//! prefix, so that a function called `rax` or `_start` is just another function.
//!
//! ```text
//! loop:                                  .Lmain.loop:
//!   cmp.32 rax, 10                           cmp     eax, 10
//!   branch.l body else done                  jge     .Lmain.done
//! body:                                  .Lmain.body:
//! ```
//!
//! The runtime starts the program at `dana_main`, and finds the file's name at `dana_source`. If
//! the program allocates, labels around its globals tell the collector where to look for addresses.

mod exits;
mod globals;
mod instructions;
mod listing;
mod symbols;
mod unwind;

use dana_ir::assembly::{Directive, Line, Octal, Program};
use dana_ir::x86::{self, Callee, Final, Op};
use dana_ir::{Name, Options};

use self::instructions::instruction;
use self::listing::Listing;
use crate::analysis::block_id::{BlockId, BlockMap};
use crate::analysis::cfg::Cfg;
use crate::analysis::loop_nest::LoopNest;

/// Under `-O` an inner loop starts at a multiple of 32 bytes, so that it is fetched in as few
/// pieces as can be.
const LOOP_ALIGNMENT: u8 = 5;

pub fn emit(
    x86::Program { entry, globals, functions }: x86::Program<Final>,
    options: &Options,
) -> Program {
    let source = Octal(options.source.as_bytes().into());
    let mut listing = Listing::default();
    listing.direct(Directive::IntelSyntax);
    listing.direct(Directive::File(source.clone()));
    listing.direct(Directive::Text);
    for function in functions {
        listing.function(function, entry, options);
    }
    listing.globals(globals, source);
    listing.direct(Directive::StackNote);
    Program { lines: listing.lines }
}

impl Listing {
    fn function(
        &mut self,
        x86::Function { name, blocks, .. }: x86::Function<Final>,
        entry: Name,
        options: &Options,
    ) {
        let symbol = self.symbols.function(name);
        self.lines.extend([Line::Directive(Directive::Function(symbol)), Line::Label(symbol)]);
        let start = self.lines.len();
        if name == entry {
            self.export("dana_main");
        }
        self.symbols.enter(name);
        self.source_line = 0;

        let is_aligned = if options.optimise { Some(innermost_headers(&blocks)) } else { None };
        let mut blocks = BlockId::enumerate(blocks).peekable();
        while let Some((id, block)) = blocks.next() {
            if is_aligned.as_ref().is_some_and(|is_aligned| is_aligned[id]) {
                self.direct(Directive::Align(LOOP_ALIGNMENT));
            }
            if id != BlockId::ENTRY {
                self.lines.push(Line::Label(self.symbols.label(block.label)));
            }
            for x86::Inst { op, loc, .. } in block.code {
                if let Op::Call { callee: Callee::Library(routine), .. } = op {
                    self.allocates |= routine.allocates();
                }
                self.locate(loc);
                self.lines.push(instruction(op, &mut self.symbols));
            }
            self.exit(block.exit, blocks.peek().map(|(_, next)| next.label));
        }
        if options.debug {
            let body = self.lines.split_off(start);
            self.lines.extend(unwind::describe_frames(body));
        }
    }
}

/// For each block, whether it starts a loop that has no other inside it.
fn innermost_headers(blocks: &[x86::Block<Final>]) -> BlockMap<bool> {
    let cfg = Cfg::of(blocks);
    let nest = LoopNest::of(&cfg);
    let mut is_innermost = nest.is_header.clone();
    for header in cfg.blocks().filter(|&block| nest.is_header[block]) {
        if let Some(outer) = nest.parents[header] {
            is_innermost[outer] = false;
        }
    }
    is_innermost
}
