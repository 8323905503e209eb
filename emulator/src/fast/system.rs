//! The handlers of SPL and RTI, the two instructions that change the status word and are common enough to have one.

use super::Exit;
use super::handlers::{after_change, leave, next, retry};
use super::map::Map;
use super::path::{Code, Fast, Progress};
use crate::Machine;
use crate::cpu::{Deferred, system};

pub fn spl(
    machine: &mut Machine,
    map: &mut Map,
    pc: u16,
    progress: Progress,
    code: Code,
    word: usize,
) -> Exit {
    let mut path = Fast::<false>::new(machine, map, pc, progress, code);
    system::set_priority(&mut path, word as u16);
    let (pc, progress) = path.complete();
    // No other handler ends the deferring of requests, which matters only if the run ends here.
    machine.cpu.deferred = Deferred::Nothing;
    map.last_spl = Some(progress.instructions());
    if machine.has_requests() {
        return leave(machine, map, pc, progress, Exit::Spent);
    }
    next(machine, map, pc, progress)
}

pub fn rti(
    machine: &mut Machine,
    map: &mut Map,
    pc: u16,
    progress: Progress,
    code: Code,
    _: usize,
) -> Exit {
    let mut path = Fast::<false>::new(machine, map, pc, progress, code);
    let outcome = system::return_from_interrupt(&mut path);
    match path.finish(outcome) {
        Ok((pc, progress)) => after_change(machine, map, pc, progress),
        Err(exit) => retry(machine, map, pc, progress, code, exit),
    }
}
