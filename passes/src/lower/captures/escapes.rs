//! Finds the functions that may outlive the frames around them, and the variables that they must keep.
//!
//! A closure escapes. It has no static link to pass on, so a function that it calls, and that needs
//! outer variables, escapes with it. A function *inside* it need not: that can link to the closure's frame.

use dana_ir::core::Cause;

use super::survey::Survey;

pub fn find(survey: &mut Survey) {
    let closures: Vec<usize> =
        (0..survey.functions.len()).filter(|&it| survey.functions[it].escapes.is_some()).collect();
    if !closures.is_empty() {
        spread_needs(survey);
        drag_callees(survey, closures);
        hand_over(survey);
    }
}

/// A function needs what it names, and what those that it serves need, unless that is its own.
fn spread_needs(survey: &mut Survey) {
    let servers = survey.servers();
    let mut pending = Vec::new();
    for user in (0..survey.functions.len()).rev() {
        pending.extend(survey.functions[user].uses.iter().rev().map(|&variable| (user, variable)));
    }
    while let Some((function, variable)) = pending.pop() {
        let is_outer = survey.variables[variable].owner != function;
        if is_outer && survey.functions[function].needs.insert(variable) {
            pending.extend(servers[function].iter().map(|&server| (server, variable)));
        }
    }
    survey.functions.values_mut().for_each(|facts| facts.needs.sort_unstable());
}

fn drag_callees(survey: &mut Survey, mut pending: Vec<usize>) {
    while let Some(escaping) = pending.pop() {
        let (caller, depth) = (survey.name(escaping), survey.functions[escaping].depth);
        let inner = (escaping + 1..survey.functions.len())
            .take_while(|&it| survey.functions[it].depth > depth);
        let callees: Vec<usize> =
            inner.chain([escaping]).flat_map(|it| survey.callees(it)).collect();
        for callee in callees {
            let facts = &mut survey.functions[callee];
            if facts.depth <= depth && !facts.needs.is_empty() && facts.escapes.is_none() {
                facts.escapes = Some(Cause::With { caller });
                pending.push(callee);
            }
        }
    }
}

/// Whoever calls an escaping function, or makes a closure of it, uses the variables that it keeps.
fn hand_over(survey: &mut Survey) {
    for caller in 0..survey.functions.len() {
        let escaping =
            survey.callees(caller).filter(|&callee| survey.functions[callee].escapes.is_some());
        let kept: Vec<usize> =
            escaping.flat_map(|callee| &survey.functions[callee].needs).copied().collect();
        for variable in kept {
            survey.variables[variable].is_kept = true;
            if survey.variables[variable].owner != caller {
                survey.functions[caller].uses.insert(variable);
            }
        }
    }
}
