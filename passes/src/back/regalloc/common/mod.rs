//! What every allocator is given, and what it gives back.

pub mod allocation;
pub mod interval;
pub mod lifetimes;
pub mod positions;
pub mod problem;
pub mod registers;
pub mod uses;
