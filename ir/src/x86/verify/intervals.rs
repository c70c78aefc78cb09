//! What `liveness` wrote down is exactly right: the positions, each block's live registers, the
//! intervals.

use super::registers::spell;
use crate::common::temp::{TempMap, Temps};
use crate::framework::syntax;
use crate::framework::verify::{
    Access, Accesses, Graph, Locate, Verdict, ensure, invalid, temp_exists,
};
use crate::x86::forms::Function;
use crate::x86::notes::{Interval, Range};
use crate::x86::registers::{Class, Virtual};
use crate::x86::stages::Stage;

type Classes = TempMap<Option<Class>>;

#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    Exact,
    /// More may be called live than is.
    Safe,
}

pub fn verify<S: Stage>(
    function: &Function<S>,
    graph: &Graph,
    accesses: &mut Accesses,
    classes: &Classes,
    precision: Precision,
) -> Verdict {
    let temps = &function.temps;
    let spans = positions(function)?;
    let mut live_in = vec![Vec::new(); graph.len()];
    let mut intervals = vec![Vec::new(); temps.len()];
    for life in accesses.lives(graph) {
        for &block in &life.live_in {
            live_in[block].push(life.variable);
        }
        intervals[life.variable] = ranges(life.accesses, life.live_out, &spans);
    }
    for (block, actual) in function.blocks.iter().zip(&live_in) {
        let noted = block.live_in.get().map_or(&[][..], Vec::as_slice);
        compare_live_in(noted, actual, classes, temps, precision)
            .at(block.exit.loc())
            .inside("block", block.label)?;
    }
    let noted = function.intervals.get().map_or(&[][..], Vec::as_slice);
    compare_intervals(noted, intervals, classes, temps, precision)
}

/// Checks the numbering, and gives the span of each block.
fn positions<S: Stage>(function: &Function<S>) -> Verdict<Vec<Range>> {
    let mut spans = Vec::new();
    let mut next = 2;
    for block in &function.blocks {
        let from = next;
        let code = block.code.iter().map(|inst| (inst.position.get(), inst.loc));
        for (position, loc) in code.chain([(block.position.get(), block.exit.loc())]) {
            if position.map(|position| position.get()) != Some(next) {
                let error = invalid!(
                    "positions go 2, 4, 6 through instructions and exits, so {next} belongs here"
                );
                return Err(error).at(loc).inside("block", block.label);
            }
            next += 2;
        }
        let is_possible =
            block.loop_depth.get().is_none_or(|&depth| depth as usize <= function.blocks.len());
        ensure!(
            is_possible,
            "the loop depth of `{}` is more than the number of blocks",
            block.label
        );
        spans.push(Range { from, to: next });
    }
    Ok(spans)
}

/// The interval of one register, from its accesses and the blocks at whose ends it is live.
fn ranges(accesses: &[Access], mut live_out: Vec<usize>, spans: &[Range]) -> Vec<Range> {
    let mut pieces = Vec::new();
    // A read needs the value since the last write in its block, or since the block began.
    let since = |earlier: &[Access], block: usize| match earlier.last() {
        Some(last) if last.block == block => last.position + 1,
        _ => spans[block].from,
    };
    for (index, access) in accesses.iter().enumerate() {
        let after = access.position + 1;
        pieces.push(match access.is_write {
            true => Range { from: after, to: after + 1 },
            false => Range { from: since(&accesses[..index], access.block), to: after },
        });
    }
    live_out.sort_unstable();
    for block in live_out {
        let count = accesses.partition_point(|access| access.block <= block);
        pieces.push(Range { from: since(&accesses[..count], block), to: spans[block].to });
    }
    merged(pieces)
}

/// The same positions, in order and in as few ranges as can be.
fn merged(mut pieces: Vec<Range>) -> Vec<Range> {
    pieces.retain(|piece| piece.from != piece.to);
    pieces.sort_by_key(|piece| piece.from);
    pieces.dedup_by(|piece, before| {
        let touches = piece.from <= before.to;
        if touches {
            before.to = before.to.max(piece.to);
        }
        touches
    });
    pieces
}

/// `actual` is in increasing order.
fn compare_live_in(
    noted: &[Virtual],
    actual: &[usize],
    classes: &Classes,
    temps: &Temps,
    precision: Precision,
) -> Verdict {
    let mut is_listed = vec![false; actual.len()];
    for &register in noted {
        let name = || syntax::excerpt(&register, temps);
        let Ok(index) = actual.binary_search(&known(register, classes, temps)?) else {
            ensure!(
                precision == Precision::Safe,
                "`live-in` lists `{}`, but no path from here reads its value",
                name()
            );
            continue;
        };
        ensure!(!is_listed[index], "`live-in` lists `{}` twice", name());
        is_listed[index] = true;
    }
    let Some(index) = is_listed.iter().position(|is_listed| !is_listed) else { return Ok(()) };
    let name = spell(actual[index], classes, temps);
    Err(invalid!(
        "`live-in` lacks `{name}`, although some path from here reads it before writing it"
    ))
}

fn compare_intervals(
    noted: &[Interval],
    mut actual: Vec<Vec<Range>>,
    classes: &Classes,
    temps: &Temps,
    precision: Precision,
) -> Verdict {
    let text = |ranges: &[Range]| ranges.iter().map(syntax::to_text).collect::<Vec<_>>().join(" ");
    for Interval { register, ranges } in noted {
        let expected = std::mem::take(&mut actual[known(*register, classes, temps)?]);
        let name = || syntax::excerpt(register, temps);
        ensure!(!expected.is_empty(), "`{}` has two intervals", name());
        ensure!(
            ranges.iter().all(|range| range.from <= range.to),
            "a range of `{}` ends before it starts",
            name()
        );
        let found = merged(ranges.to_vec());
        let is_covered =
            |part: &Range| found.iter().any(|range| range.from <= part.from && part.to <= range.to);
        let is_right =
            found == expected || (precision == Precision::Safe && expected.iter().all(is_covered));
        ensure!(
            is_right,
            "the interval of `{}` should be {}, not {}",
            name(),
            text(&expected),
            text(ranges)
        );
    }
    let Some(variable) = actual.iter().position(|ranges| !ranges.is_empty()) else { return Ok(()) };
    Err(invalid!(
        "`{}` has no interval; it should have {}",
        spell(variable, classes, temps),
        text(&actual[variable])
    ))
}

/// The number of a register that the code really uses.
fn known(register: Virtual, classes: &Classes, temps: &Temps) -> Verdict<usize> {
    temp_exists(register.temp, temps)?;
    ensure!(
        classes[register.temp] == Some(register.class),
        "no instruction uses `{}`",
        syntax::excerpt(&register, temps)
    );
    Ok(register.temp.index())
}
