//! The scan: takes the pieces in the order in which they start, and finds each a home.
//!
//! A piece that cannot have one register for all its length is split. The first part is settled
//! now, and the rest goes back in the queue. The rest always starts later, so the scan ends.

use dana_ir::x86::{Range, Real, Reg, RegSet};
use smallvec::SmallVec;

use super::fixed::Claims;
use super::lifetimes::{Lifetimes, Piece, Use};
use super::queue::Queue;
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
    let queue = Queue::new(pieces.iter().map(|piece| piece.window.from));
    let (claims, latest_homes) =
        (claims.ranges.each_ref().map(SmallVec::as_slice), vec![None; lifetimes.intervals.len()]);
    let mut scan = Scan {
        pieces,
        queue,
        tenants: Default::default(),
        claims,
        latest_homes,
        lifetimes,
        timeline,
    };
    while let Some(current) = scan.queue.pop() {
        let registers =
            lifetimes.intervals[scan.pieces[current].lifetime].register.class.allocatable(limit);
        if !scan.take_free_register(current, registers) {
            scan.evict_or_spill(current, registers);
        }
    }
    scan.pieces
}

struct Scan<'a> {
    pieces: Vec<Piece>,
    queue: Queue,
    /// The pieces that live in each register. There may be several, in one another's holes.
    tenants: [SmallVec<[usize; 2]>; Real::COUNT],
    /// The code's own claims on each register, less some that are past.
    claims: [&'a [Range]; Real::COUNT],
    /// The register that each lifetime had most recently.
    latest_homes: Vec<Option<Real>>,
    lifetimes: &'a Lifetimes,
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
        let hints =
            self.hints(&piece).into_iter().flatten().filter(|hint| registers.contains(hint));
        let (mut best, mut tried) = ((window.from, None), RegSet::default());
        for register in hints.chain(registers.iter().copied()) {
            if tried.contains(register) {
                continue;
            }
            tried.insert(register);
            self.forget_past(register, window.from);
            let taken =
                self.tenants[register as usize].iter().filter_map(|&it| self.conflict(&piece, it));
            let free_until = taken
                .chain(self.claimed(&piece, register))
                .min()
                .map_or(window.to, before_instruction);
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

    /// The scan never goes back, so what has ended in the register by that position no longer matters.
    fn forget_past(&mut self, register: Real, position: u32) {
        self.tenants[register as usize].retain(|&mut it| self.pieces[it].window.to > position);
        let claims = &mut self.claims[register as usize];
        *claims = &claims[claims.iter().take_while(|claim| claim.to <= position).count()..];
    }

    /// The registers at the other ends of its `mov`s, and the one that it had before.
    fn hints(&self, piece: &Piece) -> [Option<Real>; 5] {
        let home_of = |partner| match partner {
            Reg::Real(real) => Some(real),
            Reg::Virtual(_, register) => self.latest_homes[self.lifetimes.index_of(register.temp)],
        };
        let uses = self.lifetimes.uses_in(piece, piece.window.from, piece.window.to);
        let hint = |index: usize| uses.get(index)?.partner.and_then(home_of);
        let at_start = hint(0).filter(|_| uses[0].position == piece.window.from);
        [
            at_start,
            self.latest_homes[piece.lifetime],
            hint(uses.len().saturating_sub(1)),
            hint(0),
            hint(1),
        ]
    }

    /// Where the piece first overlaps a tenant.
    fn conflict(&self, piece: &Piece, tenant: usize) -> Option<u32> {
        let tenant = &self.pieces[tenant];
        let both = Range { from: piece.window.from, to: piece.window.to.min(tenant.window.to) };
        first_overlap(self.lifetimes.ranges(piece), self.lifetimes.ranges(tenant), both)
    }

    /// Where the piece first runs into one of the code's own claims on the register.
    fn claimed(&self, piece: &Piece, register: Real) -> Option<u32> {
        first_overlap(self.lifetimes.ranges(piece), self.claims[register as usize], piece.window)
    }

    /// Gives the piece a register that it can have until that position, unless it would gain nothing there.
    fn settle(&mut self, current: usize, register: Real, until: u32) {
        let piece @ Piece { window, .. } = self.pieces[current];
        if until < window.to {
            let last_use = self.lifetimes.uses_in(&piece, window.from, until).last();
            let end =
                self.timeline.cheapest_split(last_use.map_or(window.from, |it| it.position), until);
            let is_pointless = match self.lifetimes.uses_in(&piece, window.from, end) {
                [] => true,
                [Use { position, needs_register: false, .. }] => {
                    self.timeline.cheapest_split(window.from.saturating_sub(1), *position)
                        == *position
                }
                _ => false,
            };
            if is_pointless {
                return self.spill(current, window.from);
            }
            self.requeue_from(current, end);
        }
        self.pieces[current].home = Some(register);
        self.tenants[register as usize].push(current);
        self.latest_homes[piece.lifetime] = Some(register);
    }

    /// No register is free. Either the cheapest one's tenants go to memory, or this piece does.
    fn evict_or_spill(&mut self, current: usize, registers: &[Real]) {
        let piece @ Piece { window, .. } = self.pieces[current];
        let offers = registers.iter().filter_map(|&register| {
            let until = self.claimed(&piece, register).map_or(window.to, before_instruction);
            let rivals = self.tenants[register as usize]
                .iter()
                .filter(|&&it| self.conflict(&piece, it).is_some());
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
        let next = self.lifetimes.uses_in(piece, position, piece.window.to).first();
        if next.is_some_and(|it| it.position == position && it.needs_register) {
            return f64::INFINITY;
        }
        let nearby = match self.timeline.loops_at(position).next() {
            Some(span) => {
                Range { from: span.from.max(piece.window.from), to: span.to.min(piece.window.to) }
            }
            None => Range { from: position, to: next.map_or(position, |it| it.position) + 1 },
        };
        self.lifetimes.weight_in(piece, nearby.from, nearby.to)
            / f64::from(nearby.to.saturating_sub(nearby.from).max(1))
    }

    /// Takes the register from a tenant, from that position on.
    fn evict(&mut self, tenant: usize, position: u32) {
        let piece = self.pieces[tenant];
        if next_covered(self.lifetimes.ranges(&piece), position) != Some(position) {
            return self.requeue_from(tenant, position); // It is in a hole, and may find another register.
        }
        // If a loop has begun since its last use, it had better leave before the loop.
        let last_use = self.lifetimes.uses_in(&piece, piece.window.from, position).last();
        let leaves = self
            .timeline
            .cheapest_split(last_use.map_or(piece.window.from - 1, |it| it.position), position);
        let rest =
            if leaves > piece.window.from { self.split(tenant, leaves) } else { Some(tenant) };
        if let Some(rest) = rest {
            if let Some(register) = self.pieces[rest].home.take() {
                self.tenants[register as usize].retain(|&mut it| it != rest);
            }
            self.spill(rest, position);
        }
    }

    /// Leaves the piece in memory until shortly before its first use after that position.
    fn spill(&mut self, index: usize, position: u32) {
        let piece = self.pieces[index];
        if let Some(next) = self.lifetimes.uses_in(&piece, position + 1, piece.window.to).first() {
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
            self.queue.push(self.pieces[rest].window.from, rest);
        }
    }

    /// Ends the piece at that position, and gives the rest, if there is any, as a new piece with no home.
    fn split(&mut self, index: usize, position: u32) -> Option<usize> {
        let piece = self.pieces[index];
        let from = next_covered(self.lifetimes.ranges(&piece), position)
            .filter(|&from| from < piece.window.to)?;
        self.pieces[index].window.to = position;
        self.pieces.push(Piece {
            window: Range { from, to: piece.window.to },
            home: None,
            ..piece
        });
        Some(self.pieces.len() - 1)
    }
}
