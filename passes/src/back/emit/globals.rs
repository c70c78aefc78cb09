//! The globals. One with contents goes in `.data`, and one that is all zeros in `.bss`, which takes
//! no room in the file.

use dana_ir::GLOBALS_BOUNDS;
use dana_ir::assembly::{Directive, Line, Octal};
use dana_ir::scalar::Global;

use super::listing::Listing;

/// Every global starts at a multiple of 2³ bytes.
const ALIGNMENT: u8 = 3;

impl Listing {
    /// `source` is the name of the source file.
    pub fn globals(&mut self, globals: Vec<Global>, source: Octal) {
        let (zeroed, filled): (Vec<_>, Vec<_>) =
            globals.into_iter().partition(|global| global.bytes.0.is_empty());
        let [data_bounds, bss_bounds] = GLOBALS_BOUNDS;

        self.direct(Directive::Data);
        self.export("dana_source");
        self.direct(Directive::Ascii(source));
        self.direct(Directive::Zeros(1));
        self.between(data_bounds, filled);

        if !zeroed.is_empty() || self.allocates {
            self.direct(Directive::Bss);
            self.between(bss_bounds, zeroed);
        }
    }

    /// Only the collector needs the two labels.
    fn between(&mut self, [start, end]: [&str; 2], globals: Vec<Global>) {
        if self.allocates {
            self.export(start);
        }
        for global in globals {
            self.global(global);
        }
        if self.allocates {
            self.export(end);
        }
    }

    fn global(&mut self, Global { name, size, bytes }: Global) {
        let zeros = size - bytes.0.len() as u32;
        self.direct(Directive::Align(ALIGNMENT));
        self.lines.push(Line::Label(self.symbols.global(name)));
        if !bytes.0.is_empty() {
            self.direct(Directive::Ascii(Octal(bytes)));
        }
        if zeros > 0 {
            self.direct(Directive::Zeros(zeros));
        }
    }
}
