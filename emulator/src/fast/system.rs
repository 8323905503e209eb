//! The handlers of the instructions that change the status word.

use super::Exit;
use super::handlers::{proceed, retry};
use super::io::{Changed, after_change};
use super::links::{leave, stop_before};
use super::map::{Access, Map};
use super::op::{At, Op, Ops};
use super::path::{Failed, Fast, Finished};
use super::progress::Progress;
use super::registers::Change;
use crate::cpu::decode::{System, decode_system};
use crate::cpu::path::Path;
use crate::cpu::{Deferred, PC, system};
use crate::{Machine, Mode};

pub fn spl(machine: &mut Machine, map: &mut Map, ops: &mut Ops, at: At) -> Exit {
    let op = at.op(ops);
    let mut path = Fast::<false>::new(machine, map, op);
    system::set_priority(&mut path, op.words[0]);
    let end = path.complete();
    let progress = end.progress;
    // No handler ends the deferring of requests, which matters only if the run ends here.
    map.last_deferral = Some((progress.instructions(), machine.cpu.deferred));
    if machine.has_requests() {
        return leave(machine, map, at.next_op(ops).position, progress, Exit::Disturbed);
    }
    proceed(machine, map, ops, at, Finished { varies: true, ..end })
}

/// RTI, or RTT.
pub fn rti<const IS_RTT: bool>(
    machine: &mut Machine,
    map: &mut Map,
    ops: &mut Ops,
    at: At,
) -> Exit {
    let op = at.op(ops);
    let mut path = Fast::<false>::new(machine, map, op);
    let outcome = system::return_from_interrupt(&mut path);
    match path.finish(outcome) {
        Ok(end) => {
            if IS_RTT {
                map.last_deferral = Some((end.progress.instructions(), Deferred::Trace));
            }
            after_change(
                machine,
                map,
                ops,
                at,
                end.progress,
                Changed { pc: end.pc, change: Change::Status },
            )
        }
        Err(Failed) => retry(machine, map, ops, at),
    }
}

/// The instructions that trap. The sequence needs the kernel's map, so it is left to [`take_trap`].
pub fn trap(machine: &mut Machine, map: &mut Map, ops: &mut Ops, at: At) -> Exit {
    // Nothing is folded into the last op of a trace, so it stays where it is.
    let op = at.op(ops);
    map.trap_word = op.words[0];
    stop_before(machine, map, op, Exit::Trap)
}

/// Runs the instruction at the program counter, which is this word and traps, if nothing can go wrong on the way into
/// the kernel. It counts from the kernel's progress.
#[inline]
pub fn take_trap(machine: &mut Machine, kernel: &mut Map, word: u16) -> Option<Progress> {
    let System::Trap(cause) = decode_system(word) else { return None };
    let (vector, top) = (cause.vector(), machine.cpu.stack_pointer(Mode::Kernel));
    let status = kernel.find(Access::Read, vector + 2, machine)?;
    kernel.find(Access::Read, vector, machine)?;
    if Mode::from_bits(machine.memory.word(status) >> 14) != Mode::Kernel {
        return None;
    }
    for below in [2, 4] {
        let index = kernel.find(Access::Write, top.wrapping_sub(below), machine)?;
        if machine.memory.is_code(index) {
            return None;
        }
    }
    let op = Op::new(trap, machine.cpu.register(PC), [word, 0, 0]);
    let old = (machine.cpu.psw(), op.pc.wrapping_add(2));
    kernel.horizon = kernel.progress;
    let mut path = Fast::<false>::new(machine, kernel, &op);
    path.think(system::microcycles_before_vector(cause));
    let outcome = system::go_through_vector(&mut path, cause, old);
    let end = path.finish(outcome).ok()?;
    machine.cpu.set_register(PC, end.pc);
    Some(end.progress)
}
