//! Finds the variables that must live in frames, and how far out each function must reach for them.

use super::survey::Survey;

pub fn find(survey: &mut Survey) {
    share_variables(survey);
    spread_reach(survey);
}

/// An outer variable is found in its owner's frame, unless an escaping function on the way there keeps it.
fn share_variables(survey: &mut Survey) {
    for user in 0..survey.functions.len() {
        for variable in survey.functions[user].uses.clone() {
            let owner = survey.variables[variable].owner;
            let holder = survey
                .outwards(user)
                .find(|&it| it == owner || survey.functions[it].escapes.is_some());
            if let Some(holder) = holder.filter(|&holder| holder != user) {
                survey.functions[holder].shares.insert(variable);
                reach(survey, user, holder);
            }
        }
    }
}

/// Passes each need on to those who must serve it, until nothing changes.
fn spread_reach(survey: &mut Survey) {
    let servers = survey.servers();
    let mut pending: Vec<usize> = (0..survey.functions.len()).collect();
    while let Some(needy) = pending.pop() {
        if let Some(frame) = survey.functions[needy].reaches {
            pending.extend(servers[needy].iter().filter(|&&server| reach(survey, server, frame)));
        }
    }
}

/// Notes that a function needs the frame of `holder`, and tells whether that takes it further out than before.
fn reach(survey: &mut Survey, function: usize, holder: usize) -> bool {
    let functions = &mut survey.functions;
    let furthest = functions[function].reaches.unwrap_or(function);
    let is_further = functions[holder].depth < functions[furthest].depth;
    if is_further {
        functions[function].reaches = Some(holder);
    }
    is_further
}
