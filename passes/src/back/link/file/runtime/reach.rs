//! Finds the sections that are needed: a search of the graph whose edges are the holes.

use object::{ObjectSymbol, SectionIndex, SymbolIndex};

use super::reader::{Formula, Runtime};

pub struct Needed {
    /// In the order of the file.
    pub sections: Vec<SectionIndex>,
    /// The symbols that some code reaches through a pointer in memory, which we must provide.
    pub pointers: Vec<SymbolIndex>,
    /// `.eh_frame`, if it is wanted. Its holes lead to every function, so they are not followed.
    pub frames: Option<SectionIndex>,
}

pub fn needed(runtime: &Runtime, roots: &[SymbolIndex]) -> Needed {
    let mut is_reached = vec![false; runtime.section_count()];
    let mut pointers = Vec::new();
    let mut worklist = roots.to_vec();
    while let Some(symbol) = worklist.pop() {
        // A symbol without a section is the program's.
        let Some(section) = runtime.symbol(symbol).section_index() else { continue };
        if is_reached[section.0] {
            continue;
        }
        is_reached[section.0] = true;
        for hole in runtime.holes(section) {
            worklist.push(hole.symbol);
            if hole.formula == Formula::Indirect {
                pointers.push(hole.symbol);
            }
        }
    }
    pointers.sort_by_key(|symbol| symbol.0);
    pointers.dedup();
    let reached = (0..is_reached.len()).filter(|&index| is_reached[index]);
    Needed { sections: reached.map(SectionIndex).collect(), pointers, frames: None }
}
