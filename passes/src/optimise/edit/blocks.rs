//! Making blocks, and changing the edges between them.

use std::sync::Arc;

use dana_ir::cfg::*;
use dana_ir::{Loc, Name, Temp};
use rustc_hash::FxHashMap;

use super::arrange::arrange;
use super::labels::Labels;
use crate::analysis::shape::{Loop, Shape, only};

pub fn jump(label: Name, arguments: Vec<Operand>, loc: Loc) -> Exit<Ssa> {
    Exit::Jump { target: Target { label, arguments }, loc }
}

/// Makes a branch a jump, now that its outcome is known.
pub fn settle(exit: &mut Exit<Ssa>, holds: bool) {
    if let Exit::Branch { then, otherwise, loc, .. } = exit {
        let target = if holds { then } else { otherwise };
        *exit = jump(target.label, std::mem::take(&mut target.arguments), *loc);
    }
}

pub fn redirect(exit: &mut Exit<Ssa>, from: Name, to: Name) {
    exit.targets_mut().filter(|target| target.label == from).for_each(|target| target.label = to);
}

/// The blocks again under new labels, with the jumps among them kept among the copies. They assign
/// the same temporaries as before, which [`restore_ssa`](super::restore_ssa) will sort out.
pub fn copy_of(blocks: &[Block<Ssa>], labels: &mut Labels) -> Vec<Block<Ssa>> {
    let renamed: FxHashMap<Name, Name> =
        blocks.iter().map(|it| (it.label, labels.fresh(it.label))).collect();
    let mut copies = blocks.to_vec();
    for copy in &mut copies {
        copy.label = renamed[&copy.label];
        copy.exit
            .targets_mut()
            .for_each(|it| it.label = renamed.get(&it.label).copied().unwrap_or(it.label));
    }
    copies
}

/// Lets the loop's blocks run once and go on to a copy of themselves, so many times over. The last
/// copy is the loop.
pub fn peel_off(blocks: &mut Vec<Block<Ssa>>, mut body: Loop, times: usize, labels: &mut Labels) {
    for _ in 0..times {
        let copies = copy_of(&blocks[body.clone()], labels);
        let (old, new) = (blocks[body.start].label, copies[0].label);
        blocks[body].iter_mut().for_each(|block| redirect(&mut block.exit, old, new));
        body = blocks.len()..blocks.len() + copies.len();
        blocks.extend(copies);
    }
}

/// Puts a new block with that code on each edge that leaves the loop.
pub fn on_ways_out(
    blocks: &mut Vec<Block<Ssa>>,
    body: &Loop,
    shape: &Shape,
    code: &[Inst],
    labels: &mut Labels,
) {
    let (stem, mut detours) = (Name::new("leave"), Vec::new());
    for exit in blocks[body.clone()].iter_mut().map(|block| &mut block.exit) {
        let loc = exit.loc();
        for target in exit.targets_mut().filter(|it| !shape.is_inside(it.label, body)) {
            let label = labels.fresh(stem);
            let exit = Exit::Jump { target: std::mem::replace(target, label.into()), loc };
            detours.push(Block { label, parameters: Vec::new(), code: code.to_vec(), exit });
        }
    }
    blocks.extend(detours);
}

/// Drops the other block parameters, and the arguments for them.
pub fn retain_parameters(
    function: &mut Function<Ssa>,
    shape: &Shape,
    is_kept: impl Fn(Temp) -> bool,
) {
    for index in 0..function.blocks.len() {
        let Block { label, parameters, .. } = function.block_mut(index);
        if parameters.iter().all(|parameter| is_kept(parameter.temp)) {
            continue;
        }
        let (label, old) = (*label, parameters.clone());
        parameters.retain(|parameter| is_kept(parameter.temp));
        for from in shape.flow.predecessors(index) {
            let targets = function.blocks[from].exit.targets_mut();
            for target in targets.filter(|it| it.label == label && it.arguments.len() == old.len())
            {
                let mut receivers = old.iter();
                target.arguments.retain(|_| receivers.next().is_some_and(|it| is_kept(it.temp)));
            }
        }
    }
}

/// Gives every loop a *preheader*: one block, just before it, that does nothing but enter it.
pub fn with_preheaders(function: &mut Function<Ssa>, shape: Arc<Shape>) -> Arc<Shape> {
    let (mut labels, stem) = (Labels::avoiding(&function.blocks), Name::new("before"));
    let Function { blocks, temps, .. } = function;
    for header in shape.loops().map(|body| body.start) {
        let (old, label, loc) =
            (blocks[header].label, labels.fresh(stem), blocks[header].exit.loc());
        let (parameters, arguments) =
            match only(shape.entries(header)).map(|entry| &mut blocks[entry].exit) {
                Some(Exit::Jump { .. }) => continue,
                Some(exit) => {
                    let arguments = exit
                        .targets_mut()
                        .filter(|it| it.label == old)
                        .flat_map(|it| it.arguments.drain(..));
                    (Vec::new(), arguments.collect())
                }
                None => {
                    let fresh = blocks[header]
                        .parameters
                        .iter()
                        .map(|it| (temps.fresh(temps.name(it.temp)), it.ty));
                    fresh.map(|(temp, ty)| (Parameter { temp, ty }, Operand::Temp(temp))).unzip()
                }
            };
        shape.entries(header).for_each(|entry| redirect(&mut blocks[entry].exit, old, label));
        blocks.push(Block { label, parameters, code: Vec::new(), exit: jump(old, arguments, loc) });
    }
    if blocks.len() == shape.flow.len() { shape } else { arrange(function) }
}
