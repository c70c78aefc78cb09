//! The collector on its own, over a memory that is one vector.

extern crate std;

use std::vec::Vec;

use super::sweep::POISON;
use crate::fault::Fault;
use crate::library::Library;
use crate::machine::{FileMode, HeapOptions, Machine};

struct Memory {
    bytes: Vec<u8>,
    options: HeapOptions,
}

impl Memory {
    fn at<const SIZE: usize>(&mut self, address: u64) -> &mut [u8; SIZE] {
        self.bytes[address as usize..].first_chunk_mut().unwrap()
    }
}

impl Machine for Memory {
    fn load_byte(&mut self, address: u64) -> u8 {
        self.bytes[address as usize]
    }

    fn store_byte(&mut self, address: u64, value: u8) {
        *self.at(address) = [value];
    }

    fn load_u32(&mut self, address: u64) -> u32 {
        u32::from_le_bytes(*self.at(address))
    }

    fn store_u32(&mut self, address: u64, value: u32) {
        *self.at(address) = value.to_le_bytes();
    }

    fn load_word(&mut self, address: u64) -> u64 {
        u64::from_le_bytes(*self.at(address))
    }

    fn store_word(&mut self, address: u64, value: u64) {
        *self.at(address) = value.to_le_bytes();
    }

    fn clear(&mut self, address: u64, size: u64) {
        self.bytes[address as usize..][..size as usize].fill(0);
    }

    fn copy(&mut self, target: u64, source: u64, size: u64) {
        self.bytes.copy_within(source as usize..(source + size) as usize, target as usize);
    }

    /// The first megabyte is left out, so that no small number is an address.
    fn reserve<const COUNT: usize>(&mut self, sizes: [u64; COUNT]) -> Option<[u64; COUNT]> {
        let mut end = 1 << 20;
        let starts = sizes.map(|size| {
            end += size;
            end - size
        });
        self.bytes = std::vec![0; end as usize];
        Some(starts)
    }

    fn heap_options(&self) -> Result<HeapOptions, Fault> {
        Ok(self.options)
    }

    fn pause(&mut self, _: u64) {}

    fn read(&mut self, _: &mut [u8]) -> usize {
        0
    }

    fn write_output(&mut self, _: &[u8]) {}

    fn write_error(&mut self, _: &[u8]) {}

    fn open_file(&mut self, _: &core::ffi::CStr, _: FileMode) -> Option<u64> {
        None
    }

    fn read_file(&mut self, _: u64, _: &mut [u8]) -> usize {
        0
    }

    fn write_file(&mut self, _: u64, _: &[u8]) -> bool {
        false
    }

    fn close_file(&mut self, _: u64) {}
}

fn library(megabytes: u64, stress: bool) -> Library<Memory> {
    Library::new(Memory { bytes: Vec::new(), options: HeapOptions { megabytes, stress } })
}

fn collect(library: &mut Library<Memory>, roots: &[u64]) {
    library.mark_values(roots);
    library.collect();
}

/// As a program does it.
fn allocate(library: &mut Library<Memory>, size: u64, roots: &[u64]) -> Result<u64, Fault> {
    if library.wants_collection() {
        collect(library, roots);
    }
    library.allocate(size)
}

fn is_freed(library: &mut Library<Memory>, object: u64) -> bool {
    library.machine.load_word(object) == POISON
}

#[test]
fn any_address_in_an_object_keeps_just_that_object() {
    let library = &mut library(1, true);
    for size in (0..2100).step_by(4).chain([2047, 4095, 4096, 4097, 8192]) {
        for offset in [0, 7, size / 2, size] {
            let [before, object, after] = [(); 3].map(|()| library.allocate(size).unwrap());
            collect(library, &[object + offset]);
            let freed = [before, object, after].map(|object| is_freed(library, object));
            assert_eq!(freed, [true, false, true], "{offset} bytes into {size}");
        }
    }
}

#[test]
fn bytes_are_not_searched() {
    let library = &mut library(1, true);
    let holders = [library.allocate(8).unwrap(), library.allocate_bytes(8).unwrap()];
    let held = [(); 2].map(|()| library.allocate(8).unwrap());
    for (holder, held) in holders.into_iter().zip(held) {
        library.machine.store_word(holder, held);
    }
    library.roots[..2].copy_from_slice(&holders);
    collect(library, &[]);
    assert_eq!(held.map(|object| is_freed(library, object)), [false, true]);
}

#[test]
fn a_long_ring_lives_and_dies_as_one() {
    let library = &mut library(4, true);
    let ring: Vec<u64> = (0..100_000).map(|_| library.allocate(8).unwrap()).collect();
    for (index, &link) in ring.iter().enumerate() {
        library.machine.store_word(link, ring[(index + 1) % ring.len()]);
    }
    collect(library, &[ring[500]]);
    assert!(ring.iter().all(|&link| !is_freed(library, link)));
    collect(library, &[]);
    assert!(ring.iter().all(|&link| is_freed(library, link)));
}

#[test]
fn a_stale_address_does_not_bring_an_object_back() {
    let library = &mut library(1, false);
    let [kept, stale] = [(); 2].map(|()| library.allocate(8).unwrap());
    collect(library, &[kept]);
    collect(library, &[kept, stale]);
    assert_eq!(library.allocate(8), Ok(stale));
}

#[test]
fn the_pages_of_small_objects_join_for_a_large_one() {
    let library = &mut library(1, false);
    let first = library.allocate(100).unwrap();
    for _ in 0..5000 {
        library.allocate(100).unwrap();
    }
    collect(library, &[]);
    assert_eq!(library.allocate(900_000), Ok(first));
}

#[test]
fn the_limit_is_on_what_survives() {
    let library = &mut library(1, false);
    let first = allocate(library, 800_000, &[]).unwrap();
    collect(library, &[first]);
    let second = allocate(library, 800_000, &[]).unwrap();
    let third = allocate(library, 800_000, &[second]).unwrap();
    assert_eq!(allocate(library, 8, &[second, third]), Err(Fault::OutOfMemory));
}

#[test]
fn objects_of_every_size_start_as_zeros_and_never_overlap() {
    let library = &mut library(2, false);
    let mut objects = [0; 200];
    let mut sizes = [0; 200];
    let mut random = 1u64;
    for _ in 0..30_000 {
        random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let index = (random >> 32) as usize % 200;
        let size = (random >> 50) as usize >> ((random >> 20) % 12);
        let old = &library.machine.bytes[objects[index] as usize..][..sizes[index]];
        assert!(old == std::vec![index as u8; sizes[index]]);

        objects[index] = allocate(library, size as u64, &objects).unwrap();
        sizes[index] = size;
        let new = &mut library.machine.bytes[objects[index] as usize..][..size];
        assert!(new == std::vec![0; size]);
        new.fill(index as u8);
    }
}

#[test]
fn options_come_from_the_environment() {
    let read = |limit, stress| {
        HeapOptions::from_environment(|name| if name == "DANA_HEAP_MB" { limit } else { stress })
    };
    assert_eq!(read(None, Some("")), Ok(HeapOptions::default()));
    assert_eq!(read(Some("64"), Some("1")), Ok(HeapOptions { megabytes: 64, stress: true }));
    for (limit, stress) in [("0", "0"), ("2048", "0"), ("64MB", "0"), ("64", "yes")] {
        assert_eq!(read(Some(limit), Some(stress)), Err(Fault::BadHeapOption));
    }
}
