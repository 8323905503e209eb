//! Who waits for whom, and which of them can never go on.

use super::Scene;
use super::runtime::{Process, ProcessId, State};
use std::collections::{BTreeMap, BTreeSet};

/// In SuperPascal each of a thousand processes may wait for all the others.
const MOST_HELPERS_NAMED: usize = 20;

struct Wait {
    process: ProcessId,
    how: String,
    /// Any one of these might end it.
    helpers: Vec<ProcessId>,
}

pub fn waits(scene: Scene) -> String {
    let processes = scene.processes();
    let names: BTreeMap<_, _> =
        processes.iter().map(|it| (it.id, scene.process_name(it.id))).collect();
    // In damaged memory a gate's owner need not be a process.
    let name = |id: &ProcessId| names.get(id).cloned().unwrap_or_else(|| id.to_string());
    let wait = |Process { id, state }| match state {
        State::Blocked(how) => {
            Some(Wait { process: id, how, helpers: scene.runtime().helpers(scene, id) })
        }
        _ => None,
    };
    let waits: Vec<_> = processes.into_iter().filter_map(wait).collect();
    if waits.is_empty() {
        return "no process waits for another\n".into();
    }

    let mut text = String::new();
    for Wait { process, how, helpers } in &waits {
        let mut whom: Vec<_> = helpers.iter().take(MOST_HELPERS_NAMED).map(name).collect();
        match helpers.len() {
            0 => whom.push("nobody who is left".into()),
            count if count > whom.len() => whom.push(format!("{} more", count - whom.len())),
            _ => {}
        }
        text += &format!("{}, {how}, waits for {}\n", name(process), whom.join(" or "));
    }
    let stuck: Vec<_> = stuck(&waits).iter().map(name).collect();
    if !stuck.is_empty() {
        text += &format!("deadlock: {} can never go on\n", stuck.join(", "));
    }
    text
}

/// A process may go on if one that it waits for may. These are the others.
fn stuck(waits: &[Wait]) -> BTreeSet<ProcessId> {
    let mut stuck: BTreeSet<_> = waits.iter().map(|wait| wait.process).collect();
    loop {
        let before = stuck.len();
        // Children come after their parents, so backwards one pass frees a whole line of them.
        for wait in waits.iter().rev() {
            if wait.helpers.iter().any(|helper| !stuck.contains(helper)) {
                stuck.remove(&wait.process);
            }
        }
        if stuck.len() == before {
            return stuck;
        }
    }
}
