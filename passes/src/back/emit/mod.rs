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
use dana_ir::x86::{self, Exit, Final};
use dana_ir::{GLOBALS_BOUNDS, Loc, Name, Options};

use self::instructions::{Symbols, instruction, line};
use crate::analysis::flow::Flow;
use crate::analysis::loop_nest::LoopNest;
use crate::parallel::each_function;

/// Under `-O` an inner loop starts at a multiple of 32 bytes, so that it is fetched in as few pieces as can be.
const LOOP_ALIGNMENT: u8 = 5;

pub fn emit(x86::Program { entry, globals, functions }: x86::Program<Final>, options: &Options) -> Program {
    let source = Octal(options.source.as_bytes().into());
    let mut lines =
        vec![Line::Directive(Directive::IntelSyntax), Line::Directive(Directive::File(source.clone()))];
    lines.push(Line::Directive(Directive::Text));
    let (allocating, functions): (Vec<_>, Vec<_>) =
        each_function(functions, |it| (allocates(&it), function(it, entry, options))).into_iter().unzip();
    let bounds = allocating.contains(&true).then_some(GLOBALS_BOUNDS);
    lines.reserve(functions.iter().map(Vec::len).sum::<usize>() + 4 * globals.len() + 8);
    functions.into_iter().for_each(|mut function| lines.append(&mut function));

    lines.push(Line::Directive(Directive::Data));
    lines.extend(exported("dana_source"));
    lines.extend([Directive::Ascii(source), Directive::Zeros(1)].map(Line::Directive));
    let (zeros, data): (Vec<_>, Vec<_>) = globals.into_iter().partition(|global| global.bytes.0.is_empty());
    lines.extend(section(data, bounds.map(|[data, _]| data)));
    lines.extend((!zeros.is_empty() || bounds.is_some()).then_some(Line::Directive(Directive::Bss)));
    lines.extend(section(zeros, bounds.map(|[_, bss]| bss)));
    lines.push(Line::Directive(Directive::StackNote));
    Program { lines }
}

fn allocates(function: &x86::Function<Final>) -> bool {
    let mut code = function.blocks.iter().flat_map(|block| &block.code);
    code.any(
        |inst| matches!(inst.op, x86::Op::Call { callee: x86::Callee::Library(it), .. } if it.allocates()),
    )
}

fn section(globals: Vec<Global>, bounds: Option<[&str; 2]>) -> impl Iterator<Item = Line> {
    let [start, end] = [0, 1].map(|edge| bounds.map(|bounds| exported(bounds[edge])).into_iter().flatten());
    start.chain(globals.into_iter().flat_map(global)).chain(end)
}

fn exported(name: &str) -> [Line; 2] {
    let symbol = Symbol(Name::new(name));
    [Line::Directive(Directive::Export(symbol)), Line::Label(symbol)]
}

fn global(Global { name, size, bytes }: Global) -> impl Iterator<Item = Line> {
    let zeros = size - bytes.0.len() as u32;
    let contents = [
        (zeros < size).then_some(Directive::Ascii(Octal(bytes))),
        (zeros > 0).then_some(Directive::Zeros(zeros)),
    ];
    let heading = [Line::Directive(Directive::Align(3)), Line::Label(Symbols::global(name))];
    heading.into_iter().chain(contents.into_iter().flatten().map(Line::Directive))
}

fn function(function: x86::Function<Final>, entry: Name, options: &Options) -> Vec<Line> {
    let symbols = Symbols::of(&function);
    let mut listing = Listing {
        lines: Vec::with_capacity(function.blocks.iter().map(|it| it.code.len() + 4).sum()),
        source_line: 0,
    };
    listing.lines.push(Line::Directive(Directive::Function(Symbols::function(function.name))));
    listing.lines.push(Line::Label(Symbols::function(function.name)));
    if function.name == entry {
        listing.lines.extend(exported("dana_main"));
    }
    let is_aligned = if options.optimise { innermost_headers(&function.blocks) } else { Vec::new() };
    for (index, block) in function.blocks.iter().enumerate() {
        if is_aligned.get(index) == Some(&true) {
            listing.lines.push(Line::Directive(Directive::Align(LOOP_ALIGNMENT)));
        }
        if index > 0 {
            listing.lines.push(Line::Label(symbols.label(block.label)));
        }
        for inst in &block.code {
            listing.add(instruction(inst.op, &symbols), inst.loc);
        }
        listing.exit(block.exit, function.blocks.get(index + 1).map(|next| next.label), &symbols);
    }
    if options.debug {
        let body = listing.lines.split_off(2);
        listing.lines.extend(unwind::describe_frames(body));
    }
    listing.lines
}

/// For each block, whether it starts a loop that has no other inside it.
fn innermost_headers(blocks: &[x86::Block<Final>]) -> Vec<bool> {
    let LoopNest { mut is_header, parents, .. } = LoopNest::of(&Flow::of(blocks));
    let outer: Vec<usize> =
        parents.into_iter().zip(&is_header).filter_map(|(parent, &is)| parent.filter(|_| is)).collect();
    outer.into_iter().for_each(|header| is_header[header] = false);
    is_header
}

struct Listing {
    lines: Vec<Line>,
    source_line: u32,
}

impl Listing {
    fn add(&mut self, line: Line, loc: Loc) {
        if loc.line != 0 && std::mem::replace(&mut self.source_line, loc.line) != loc.line {
            self.lines.push(Line::Directive(Directive::Loc(loc.line)));
        }
        self.lines.push(line);
    }

    fn exit(&mut self, exit: Exit<Final>, next: Option<Name>, symbols: &Symbols) {
        let mut jump = |mnemonic: Mnemonic, label| {
            self.add(line(mnemonic, [Operand::Symbol(symbols.label(label))]), exit.loc())
        };
        match exit {
            Exit::Jump { label, .. } if Some(label) == next => {}
            Exit::Jump { label, .. } => jump(Plain::Jmp.into(), label),
            Exit::Branch { condition, then, otherwise, .. } if Some(then) == next => {
                jump(Mnemonic::Jump(condition.opposite()), otherwise)
            }
            Exit::Branch { condition, then, otherwise, .. } => {
                jump(Mnemonic::Jump(condition), then);
                if Some(otherwise) != next {
                    jump(Plain::Jmp.into(), otherwise);
                }
            }
            Exit::Return { loc, .. } => self.add(line(Plain::Ret, []), loc),
            Exit::Unreachable { loc } => self.add(line(Plain::Ud2, []), loc),
        }
    }
}
