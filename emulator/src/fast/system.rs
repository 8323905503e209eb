//! The handlers of the instructions that change the status word.

use super::Exit;
use super::handlers::{after_change, begin, next, retry};
use super::links::leave;
use super::map::Map;
use super::op::{At, Ops};
use super::path::Fast;
use super::progress::Progress;
use crate::Machine;
use crate::cpu::decode::{Instruction, System, decode};
use crate::cpu::{Deferred, system};

pub fn spl(machine: &mut Machine, map: &mut Map, ops: &Ops, at: At, progress: Progress) -> Exit {
    begin!(machine, map, ops, at, progress);
    let op = at.op(ops);
    let mut path = Fast::<false>::new(machine, map, op, progress);
    system::set_priority(&mut path, op.words[0]);
    let progress = path.complete().progress;
    // No other handler ends the deferring of requests, which matters only if the run ends here.
    map.last_deferral = Some((progress.instructions(), machine.cpu.deferred));
    machine.cpu.deferred = Deferred::Nothing;
    if machine.has_requests() {
        return leave(machine, map, at.next_op(ops).position, progress, Exit::Disturbed);
    }
    next(machine, map, ops, at, progress)
}

/// RTI and RTT.
pub fn rti(machine: &mut Machine, map: &mut Map, ops: &Ops, at: At, progress: Progress) -> Exit {
    begin!(machine, map, ops, at, progress);
    let op = at.op(ops);
    let mut path = Fast::<false>::new(machine, map, op, progress);
    let outcome = system::return_from_interrupt(&mut path);
    match path.finish(outcome) {
        Ok(end) => {
            if decode(op.words[0]) == Instruction::System(System::Rtt) {
                map.last_deferral = Some((end.progress.instructions(), Deferred::Trace));
            }
            after_change(machine, map, ops, at, end.progress, end.pc)
        }
        Err(obstacle) => retry(machine, map, ops, at, progress, obstacle),
    }
}
