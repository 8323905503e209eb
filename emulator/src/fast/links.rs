//! The ways out of a trace, and the ops that run no instruction of their own.

use super::Exit;
use super::handlers::{begin, next};
use super::map::Map;
use super::op::{At, List, Ops, Position};
use super::progress::Progress;
use super::step::SINGLE;
use crate::Machine;
use crate::cpu::PC;
use crate::cpu::flags::Flags;

/// Brings the machine up to date, and returns from the handlers.
#[inline(always)]
pub fn leave(
    machine: &mut Machine,
    map: &mut Map,
    position: Position,
    progress: Progress,
    exit: Exit,
) -> Exit {
    position.list.store(machine);
    machine.cpu.set_register(PC, position.pc);
    (map.position, map.progress) = (position, progress);
    // If the compiler knew the result, it would call this function's callers rather than jump to them.
    std::hint::black_box(exit)
}

#[inline(never)]
pub fn stop_before(
    machine: &mut Machine,
    map: &mut Map,
    ops: &Ops,
    at: At,
    progress: Progress,
    exit: Exit,
) -> Exit {
    leave(machine, map, at.op(ops).position, progress, exit)
}

/// Stops before an op whose folded instructions have been counted, and lets the next run start with it.
#[cold]
#[inline(never)]
pub fn late(machine: &mut Machine, map: &mut Map, ops: &Ops, at: At, progress: Progress) -> Exit {
    let op = at.op(ops);
    if at != SINGLE {
        map.entrances.open(op.position, at);
    }
    leave(machine, map, op.position, progress - op.folded, Exit::Late)
}

/// The handler of what this path cannot do.
#[inline(never)]
pub fn refuse(machine: &mut Machine, map: &mut Map, ops: &Ops, at: At, progress: Progress) -> Exit {
    let exit = if progress.is_spent() { Exit::Late } else { Exit::Plain };
    leave(machine, map, at.op(ops).position, progress, exit)
}

/// The handler that follows a single instruction.
pub fn stepped(machine: &mut Machine, map: &mut Map, ops: &Ops, at: At, progress: Progress) -> Exit {
    leave(machine, map, at.op(ops).position, progress, Exit::Stepped)
}

#[inline(always)]
fn go(machine: &mut Machine, map: &mut Map, ops: &Ops, to: Position, progress: Progress) -> Exit {
    match map.entrances.find(to) {
        Some(at) => (at.op(ops).handler)(machine, map, ops, at, progress),
        None => {
            map.position = to;
            lost(machine, map, progress)
        }
    }
}

#[inline(never)]
fn lost(machine: &mut Machine, map: &mut Map, progress: Progress) -> Exit {
    let position = map.position;
    leave(machine, map, position, progress, Exit::Jumped)
}

/// After an instruction has gone to `pc`, where its trace does not go on.
#[inline(always)]
pub fn go_aside(
    machine: &mut Machine,
    map: &mut Map,
    ops: &Ops,
    at: At,
    progress: Progress,
    pc: u16,
) -> Exit {
    if at == SINGLE {
        map.position = Position::at(pc);
        return lost(machine, map, progress);
    }
    go(machine, map, ops, Position { pc, ..at.next_op(ops).position }, progress)
}

/// One copy of [`go_aside`], for the many handlers that seldom need it.
#[inline(never)]
pub fn turn_off(
    machine: &mut Machine,
    map: &mut Map,
    ops: &Ops,
    at: At,
    progress: Progress,
    pc: u16,
) -> Exit {
    go_aside(machine, map, ops, at, progress, pc)
}

/// The end of a trace, where another may start.
pub fn go_on(machine: &mut Machine, map: &mut Map, ops: &Ops, at: At, progress: Progress) -> Exit {
    go(machine, map, ops, at.op(ops).position, progress)
}

/// The end of a trace that has come back to one of its own ops, whose number is the first word.
pub fn go_back(machine: &mut Machine, map: &mut Map, ops: &Ops, at: At, progress: Progress) -> Exit {
    let target = At::new(at.op(ops).words[0]);
    (target.op(ops).handler)(machine, map, ops, target, progress)
}

/// The end of a trace before a jump through the list in its destination register, whose value it does not know.
pub fn go_by_list(
    machine: &mut Machine,
    map: &mut Map,
    ops: &Ops,
    at: At,
    progress: Progress,
) -> Exit {
    let op = at.op(ops);
    let list = List::in_register(op.destination, machine);
    go(machine, map, ops, Position { pc: op.pc, list }, progress)
}

/// Does what folded instructions would have left behind. The destination register gets the first word. If they set
/// the condition codes, those are of the result in the second word, with V and C in the two lowest bits of the third.
pub fn settle<const SETS_CODES: bool, const SETS_CARRY: bool>(
    machine: &mut Machine,
    map: &mut Map,
    ops: &Ops,
    at: At,
    progress: Progress,
) -> Exit {
    begin!(machine, map, ops, at, progress);
    let op = at.op(ops);
    let [address, result, bits] = op.words;
    List { register: op.destination, address }.store(machine);
    if SETS_CODES {
        let carry = if SETS_CARRY { bits & 1 != 0 } else { machine.cpu.flags.get().c() };
        machine.cpu.flags.set(Flags::of(result, bits & 2 != 0, carry));
    }
    next(machine, map, ops, at, progress)
}
