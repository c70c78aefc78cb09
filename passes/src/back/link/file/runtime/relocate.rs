//! Fills the runtime's holes, now that everything has an address.

use object::{SectionIndex, SymbolIndex};

use super::place::Placement;
use super::reader::{Formula, Runtime};
use crate::back::link::file::image::{Image, Place};

pub fn relocate(runtime: &Runtime, placement: &Placement, image: &mut Image) {
    for pointer in &placement.pointers {
        let address = placement.address(runtime, pointer.to, image);
        image.store(pointer.place, address.into(), 8);
    }
    for (index, start) in placement.sections.iter().enumerate() {
        let Some(start) = start else { continue };
        for hole in runtime.holes(SectionIndex(index)) {
            let here = Place { part: start.part, address: start.address + hole.offset };
            let target = match hole.formula {
                Formula::Indirect => pointer_to(hole.symbol, placement),
                _ => placement.address(runtime, hole.symbol, image),
            };
            let value = match hole.formula {
                Formula::Absolute => i64::from(target),
                _ => i64::from(target) - i64::from(here.address),
            };
            image.store(here, value + hole.addend, hole.size);
        }
    }
}

fn pointer_to(symbol: SymbolIndex, placement: &Placement) -> u32 {
    let pointer = placement.pointers.iter().find(|pointer| pointer.to == symbol);
    pointer.map_or(0, |pointer| pointer.place.address)
}
