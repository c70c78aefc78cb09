//! The scan: takes the pieces in the order in which they start, and finds each a home.
//!
//! A piece that cannot have one register for all its length is split. The first part is settled
//! now, and the rest goes back in the queue. The rest always starts later, so the scan ends.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use dana_ir::x86::{Range, Real, Reg};

use super::fixed::Claims;
use super::lifetimes::{Lifetimes, Piece};
use super::ranges::{first_overlap, next_covered};
use super::timeline::Timeline;

/// Cuts the pieces further where needed, and gives them back with their homes.
pub fn scan(
    pieces: Vec<Piece>,
    lifetimes: &Lifetimes,
    claims: &Claims,
    timeline: &Timeline,
    limit: Option<u8>,
) -> Vec<Piece> {
    let queue = pieces.iter().enumerate().map(|(index, piece)| Reverse((piece.window.from, index))).collect();
    let latest_homes = vec![None; lifetimes.all.len()];
    let mut scan =
        Scan { pieces, queue, tenants: Default::default(), latest_homes, lifetimes, claims, timeline };
    while let Some(Reverse((_, current))) = scan.queue.pop() {
        let registers = lifetimes[&scan.pieces[current]].register.class.allocatable(limit);
        if !scan.take_free_register(current, registers) {
            scan.evict_or_spill(current, registers);
        }
    }
    scan.pieces
}

struct Scan<'a> {
    pieces: Vec<Piece>,
    /// The pieces without a home yet, by where they start.
    queue: BinaryHeap<Reverse<(u32, usize)>>,
    /// The pieces that live in each register. There may be several, in one another's holes.
    tenants: [Vec<usize>; Real::COUNT],
    /// The register that each lifetime had most recently.
    latest_homes: Vec<Option<Real>>,
    lifetimes: &'a Lifetimes,
    claims: &'a Claims,
    timeline: &'a Timeline,
}

/// Moves go between instructions, at even positions.
fn before_instruction(position: u32) -> u32 {
    position & !1
}

impl Scan<'_> {
    /// Prefers a register that is free for the whole piece, a hinted one first; then the one free longest.
    fn take_free_register(&mut self, current: usize, registers: &[Real]) -> bool {
        let piece @ Piece { window, .. } = self.pieces[current];
        let hints = self.hints(&piece);
        let mut best = (window.from, None);
        for &register in hints.iter().flatten().filter(|hint| registers.contains(hint)).chain(registers) {
            self.tenants[register as usize].retain(|&it| self.pieces[it].window.to > window.from);
            let taken = self.tenants[register as usize].iter().filter_map(|&it| self.conflict(&piece, it));
            let free_until =
                taken.chain(self.claimed(&piece, register)).min().map_or(window.to, before_instruction);
            if free_until > best.0 {
                best = (free_until, Some(register));
            }
            if free_until == window.to {
                break;
            }
        }
        let (free_until, Some(register)) = best else { return false };
        self.settle(current, register, free_until);
        true
    }

    /// The registers at the other ends of its `mov`s, and the one that it had before.
    fn hints(&self, piece: &Piece) -> [Option<Real>; 5] {
        let home_of = |partner| match partner {
            Reg::Real(real) => Some(real),
            Reg::Virtual(_, register) => self.latest_homes[self.lifetimes.index_of(register.temp)],
        };
        let uses = self.lifetimes[piece].uses_in(piece.window.from, piece.window.to);
        let hint = |index: usize| uses.get(index)?.partner.and_then(home_of);
        let at_start = hint(0).filter(|_| uses[0].position == piece.window.from);
        [at_start, self.latest_homes[piece.lifetime], hint(uses.len().saturating_sub(1)), hint(0), hint(1)]
    }

    /// Where the piece first overlaps a tenant.
    fn conflict(&self, piece: &Piece, tenant: usize) -> Option<u32> {
        let tenant = &self.pieces[tenant];
        let both = Range { from: piece.window.from, to: piece.window.to.min(tenant.window.to) };
        first_overlap(&self.lifetimes[piece].ranges, &self.lifetimes[tenant].ranges, both)
    }

    /// Where the piece first runs into one of the code's own claims on the register.
    fn claimed(&self, piece: &Piece, register: Real) -> Option<u32> {
        first_overlap(&self.lifetimes[piece].ranges, &self.claims[register as usize], piece.window)
    }

    /// Gives the piece a register that it can have until that position, unless it would gain nothing there.
    fn settle(&mut self, current: usize, register: Real, until: u32) {
        let piece @ Piece { window, .. } = self.pieces[current];
        let lifetime = &self.lifetimes[&piece];
        let mut end = window.to;
        if until < window.to {
            let last_use = lifetime.uses_in(window.from, until).last();
            end = self.timeline.cheapest_split(last_use.map_or(window.from, |it| it.position), until);
        }
        let is_pointless = match lifetime.uses_in(window.from, end) {
            [] => end < window.to,
            [only] => {
                !only.needs_register
                    && end < window.to
                    && self.timeline.cheapest_split(window.from.saturating_sub(1), only.position)
                        == only.position
            }
            _ => false,
        };
        if is_pointless {
            return self.spill(current, window.from);
        }
        self.requeue_from(current, end);
        self.pieces[current].home = Some(register);
        self.tenants[register as usize].push(current);
        self.latest_homes[piece.lifetime] = Some(register);
    }

    /// No register is free. Either the cheapest one's tenants go to memory, or this piece does.
    fn evict_or_spill(&mut self, current: usize, registers: &[Real]) {
        let piece @ Piece { window, .. } = self.pieces[current];
        let offers = registers.iter().filter_map(|&register| {
            let until = self.claimed(&piece, register).map_or(window.to, before_instruction);
            let rivals =
                self.tenants[register as usize].iter().filter(|&&it| self.conflict(&piece, it).is_some());
            let price: f64 = rivals.map(|&it| self.spill_cost(&self.pieces[it], window.from)).sum();
            (until > window.from).then_some((price, register, until))
        });
        let cheapest = offers.min_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, register, until)) =
            cheapest.filter(|offer| offer.0 < self.spill_cost(&piece, window.from))
        else {
            assert!(
                self.spill_cost(&piece, window.from).is_finite(),
                "an instruction needs more registers than there are"
            );
            return self.spill(current, window.from);
        };
        self.settle(current, register, until);
        let settled @ Piece { home: Some(_), .. } = self.pieces[current] else { return };
        for tenant in self.tenants[register as usize].clone() {
            if tenant != current && self.conflict(&settled, tenant).is_some() {
                self.evict(tenant, window.from);
            }
        }
    }

    /// What it would cost to be without a register here: how densely the piece is used nearby.
    ///
    /// In a loop, "nearby" is the whole loop, since its earlier uses will come round again. Elsewhere
    /// it is the way to the next use, which makes this the classic rule: spill what is wanted last.
    fn spill_cost(&self, piece: &Piece, position: u32) -> f64 {
        let lifetime = &self.lifetimes[piece];
        let next = lifetime.uses_in(position, piece.window.to).first();
        if next.is_some_and(|it| it.position == position && it.needs_register) {
            return f64::INFINITY;
        }
        let nearby = match self.timeline.loops_at(position).next() {
            Some(span) => Range { from: span.from.max(piece.window.from), to: span.to.min(piece.window.to) },
            None => Range { from: position, to: next.map_or(position, |it| it.position) + 1 },
        };
        lifetime.weight_in(nearby.from, nearby.to) / f64::from(nearby.to.saturating_sub(nearby.from).max(1))
    }

    /// Takes the register from a tenant, from that position on.
    fn evict(&mut self, tenant: usize, position: u32) {
        let piece = self.pieces[tenant];
        let lifetime = &self.lifetimes[&piece];
        if next_covered(&lifetime.ranges, position) != Some(position) {
            return self.requeue_from(tenant, position); // It is in a hole, and may find another register.
        }
        // If a loop has begun since its last use, it had better leave before the loop.
        let last_use = lifetime.uses_in(piece.window.from, position).last();
        let leaves =
            self.timeline.cheapest_split(last_use.map_or(piece.window.from - 1, |it| it.position), position);
        let rest = if leaves > piece.window.from { self.split(tenant, leaves) } else { Some(tenant) };
        if let Some(rest) = rest {
            if let Some(register) = self.pieces[rest].home.take() {
                self.tenants[register as usize].retain(|&it| it != rest);
            }
            self.spill(rest, position);
        }
    }

    /// Leaves the piece in memory until shortly before its first use after that position.
    fn spill(&mut self, index: usize, position: u32) {
        let piece = self.pieces[index];
        if let Some(next) = self.lifetimes[&piece].uses_in(position + 1, piece.window.to).first() {
            // A write brings its own value, so there is no load to move out of a loop.
            let returns = if next.is_write() {
                next.position
            } else {
                self.timeline.cheapest_split(position, next.position)
            };
            self.requeue_from(index, returns);
        }
    }

    fn requeue_from(&mut self, index: usize, position: u32) {
        if let Some(rest) = self.split(index, position) {
            self.queue.push(Reverse((self.pieces[rest].window.from, rest)));
        }
    }

    /// Ends the piece at that position, and gives the rest, if there is any, as a new piece with no home.
    fn split(&mut self, index: usize, position: u32) -> Option<usize> {
        let piece = self.pieces[index];
        let from =
            next_covered(&self.lifetimes[&piece].ranges, position).filter(|&from| from < piece.window.to)?;
        self.pieces[index].window.to = position;
        self.pieces.push(Piece { window: Range { from, to: piece.window.to }, home: None, ..piece });
        Some(self.pieces.len() - 1)
    }
}
