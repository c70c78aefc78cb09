//! Writes the program as text for the GNU assembler.
//!
//! Blocks become one stream of lines, so a jump to the very next block can be left out, and a branch
//! is turned round if that saves one. Registers get the name for their width. Symbols get a prefix,
//! so that a function called `rax` or `_start` is just another function.
//!
//! ```text
//! loop:                                  .Lmain.loop:
//!   cmp.32 rax, 10                           cmp     eax, 10
//!   branch.l body else done                  jge     .Lmain.done
//! body:                                  .Lmain.body:
//! ```
//!
//! The runtime starts the program at `dana_main`, and finds the file's name at `dana_source`. If the
//! program allocates, labels around its globals tell the collector where to look for addresses.

mod instructions;
mod unwind;

use dana_ir::assembly::{Directive, Line, Mnemonic, Octal, Operand, Plain, Program, Symbol};
use dana_ir::scalar::Global;
use dana_ir::x86::{self, Callee, Exit, Final, Op};
use dana_ir::{GLOBALS_BOUNDS, Loc, Name, Options};

use self::instructions::{Symbols, instruction, line};
use crate::analysis::block_id::{BlockId, BlockMap};
use crate::analysis::cfg::Cfg;
use crate::analysis::loop_nest::LoopNest;

/// Under `-O` an inner loop starts at a multiple of 32 bytes, so that it is fetched in as few pieces as can be.
const LOOP_ALIGNMENT: u8 = 5;

pub fn emit(
    x86::Program { entry, globals, functions }: x86::Program<Final>,
    options: &Options,
) -> Program {
    let source = Octal(options.source.as_bytes().into());
    let blocks = functions.iter().flat_map(|function| &function.blocks);
    let mut lines = Vec::with_capacity(blocks.map(|block| block.code.len() + 3).sum());
    lines.extend(
        [Directive::IntelSyntax, Directive::File(source.clone()), Directive::Text]
            .map(Line::Directive),
    );
    let mut listing =
        Listing { lines, symbols: Symbols::default(), source_line: 0, allocates: false };
    functions.into_iter().for_each(|function| listing.function(function, entry, options));

    let bounds = listing.allocates.then_some(GLOBALS_BOUNDS);
    let (zeros, data): (Vec<_>, Vec<_>) =
        globals.into_iter().partition(|global| global.bytes.0.is_empty());
    listing.direct(Directive::Data);
    listing.export("dana_source");
    listing.direct(Directive::Ascii(source));
    listing.direct(Directive::Zeros(1));
    listing.globals(data, bounds.map(|[data, _]| data));
    if !zeros.is_empty() || bounds.is_some() {
        listing.direct(Directive::Bss);
        listing.globals(zeros, bounds.map(|[_, bss]| bss));
    }
    listing.direct(Directive::StackNote);
    Program { lines: listing.lines }
}

struct Listing {
    lines: Vec<Line>,
    symbols: Symbols,
    /// That of the latest instruction.
    source_line: u32,
    /// Whether any function so far takes memory from the heap.
    allocates: bool,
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
                self.allocates |=
                    matches!(op, Op::Call { callee: Callee::Library(it), .. } if it.allocates());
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

    fn exit(&mut self, exit: Exit<Final>, next: Option<Name>) {
        let mut add = |mnemonic: Mnemonic, label: Option<Name>| {
            self.locate(exit.loc());
            let target = label.map(|label| Operand::Symbol(self.symbols.label(label)));
            self.lines
                .push(target.map_or_else(|| line(mnemonic, []), |target| line(mnemonic, [target])));
        };
        match exit {
            Exit::Jump { label, .. } if Some(label) == next => {}
            Exit::Jump { label, .. } => add(Plain::Jmp.into(), Some(label)),
            Exit::Branch { condition, then, otherwise, .. } if Some(then) == next => {
                add(Mnemonic::Jump(condition.opposite()), Some(otherwise))
            }
            Exit::Branch { condition, then, otherwise, .. } => {
                add(Mnemonic::Jump(condition), Some(then));
                if Some(otherwise) != next {
                    add(Plain::Jmp.into(), Some(otherwise));
                }
            }
            Exit::Return { .. } => add(Plain::Ret.into(), None),
            Exit::Unreachable { .. } => add(Plain::Ud2.into(), None),
        }
    }

    /// Says which source line the next instruction comes from, if that is news.
    fn locate(&mut self, loc: Loc) {
        if loc.line != 0 && std::mem::replace(&mut self.source_line, loc.line) != loc.line {
            self.direct(Directive::Loc(loc.line));
        }
    }

    fn globals(&mut self, globals: Vec<Global>, bounds: Option<[&str; 2]>) {
        bounds.into_iter().for_each(|[start, _]| self.export(start));
        for Global { name, size, bytes } in globals {
            let zeros = size - bytes.0.len() as u32;
            self.direct(Directive::Align(3));
            self.lines.push(Line::Label(self.symbols.global(name)));
            if zeros < size {
                self.direct(Directive::Ascii(Octal(bytes)));
            }
            if zeros > 0 {
                self.direct(Directive::Zeros(zeros));
            }
        }
        bounds.into_iter().for_each(|[_, end]| self.export(end));
    }

    fn export(&mut self, name: &str) {
        let symbol = Symbol(Name::new(name));
        self.lines.extend([Line::Directive(Directive::Export(symbol)), Line::Label(symbol)]);
    }

    fn direct(&mut self, directive: Directive) {
        self.lines.push(Line::Directive(directive));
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
