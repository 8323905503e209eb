//! The ways into a trace and out of it, and the ops that run no instruction of their own.

use super::Exit;
use super::handlers::next;
use super::map::Map;
use super::op::{At, List, Op, Ops, Position};
use super::progress::{Cost, Progress};
use super::step::SINGLE;
use crate::Machine;
use crate::cpu::PC;
use crate::cpu::flags::Flags;

/// Runs from an op whose position is the machine's. Its trace must end within the run, or be stopped in time.
#[inline]
pub fn enter(machine: &mut Machine, map: &mut Map, ops: &mut Ops, at: At) -> Exit {
    // Relative addresses are complete in their ops, and this is the index register that is added to them.
    machine.cpu.set_register(PC, 0);
    map.horizon = map.progress + at.op(ops).remaining;
    (at.op(ops).handler)(machine, map, ops, at)
}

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

#[inline(always)]
pub fn stop_before(machine: &mut Machine, map: &mut Map, op: &Op, exit: Exit) -> Exit {
    leave(machine, map, op.position, map.horizon - op.remaining, exit)
}

/// Stops before an op because the run is nearly over, and lets the next run start there.
#[cold]
#[inline(never)]
pub fn late(machine: &mut Machine, map: &mut Map, ops: &mut Ops, at: At) -> Exit {
    let op = at.op(ops);
    if at == SINGLE.next() {
        return stepped(machine, map, ops, at);
    }
    // An entrance to the end of a trace would lead only to itself.
    if op.remaining != Cost::NOTHING {
        map.entrances.open(op.position, at);
    }
    stop_before(machine, map, op, Exit::Late)
}

/// The handler of what this path cannot do.
#[inline(never)]
pub fn refuse(machine: &mut Machine, map: &mut Map, ops: &mut Ops, at: At) -> Exit {
    stop_before(machine, map, at.op(ops), Exit::Plain)
}

/// The handler that follows a single instruction.
pub fn stepped(machine: &mut Machine, map: &mut Map, ops: &mut Ops, at: At) -> Exit {
    stop_before(machine, map, at.op(ops), Exit::Stepped)
}

/// Goes on in the trace at a position, if there is one and it ends within the run.
#[inline(always)]
fn go(
    machine: &mut Machine,
    map: &mut Map,
    ops: &mut Ops,
    to: Position,
    progress: Progress,
) -> Exit {
    if let Some(at) = map.entrances.find(to) {
        map.horizon = progress + at.op(ops).remaining;
        if !map.horizon.is_spent() {
            return (at.op(ops).handler)(machine, map, ops, at);
        }
    }
    (map.position, map.progress) = (to, progress);
    lost(machine, map)
}

#[cold]
#[inline(never)]
fn lost(machine: &mut Machine, map: &mut Map) -> Exit {
    leave(machine, map, map.position, map.progress, Exit::Jumped)
}

/// After an instruction has gone to `pc`, where its trace does not go on.
#[inline(always)]
pub fn go_aside(
    machine: &mut Machine,
    map: &mut Map,
    ops: &mut Ops,
    at: At,
    progress: Progress,
    pc: u16,
) -> Exit {
    go(machine, map, ops, Position { pc, ..at.next_op(ops).position }, progress)
}

/// One copy of [`go_aside`] for the many handlers that seldom need it, and for single instructions.
#[inline(never)]
pub fn turn_off(
    machine: &mut Machine,
    map: &mut Map,
    ops: &mut Ops,
    at: At,
    progress: Progress,
    pc: u16,
) -> Exit {
    if at == SINGLE {
        return leave(machine, map, Position::at(pc), progress, Exit::Jumped);
    }
    go_aside(machine, map, ops, at, progress, pc)
}

/// The end of a trace, where another may start.
pub fn go_on(machine: &mut Machine, map: &mut Map, ops: &mut Ops, at: At) -> Exit {
    go(machine, map, ops, at.op(ops).position, map.horizon)
}

/// The end of a trace that has come back to one of its own ops, whose number is the first word.
pub fn go_back(machine: &mut Machine, map: &mut Map, ops: &mut Ops, at: At) -> Exit {
    let target = At::new(at.op(ops).words[0]);
    map.horizon = map.horizon + target.op(ops).remaining;
    if map.horizon.is_spent() {
        return late(machine, map, ops, target);
    }
    (target.op(ops).handler)(machine, map, ops, target)
}

/// The end of a trace before a jump through the list in its destination register, whose value it does not know.
pub fn go_by_list(machine: &mut Machine, map: &mut Map, ops: &mut Ops, at: At) -> Exit {
    let op = at.op(ops);
    let list = List::in_register(op.destination, machine);
    go(machine, map, ops, Position { pc: op.pc, list }, map.horizon)
}

/// Does what folded instructions would have left behind. The destination register gets the first word. If they set
/// the condition codes, those are of the result in the second word, with V and C in the two lowest bits of the third.
pub fn settle<const SETS_CODES: bool, const SETS_CARRY: bool>(
    machine: &mut Machine,
    map: &mut Map,
    ops: &mut Ops,
    at: At,
) -> Exit {
    let op = at.op(ops);
    let [address, result, bits] = op.words;
    List { register: op.destination, address }.store(machine);
    if SETS_CODES {
        let carry = if SETS_CARRY { bits & 1 != 0 } else { machine.cpu.flags.get().c() };
        machine.cpu.flags.set(Flags::of(result, bits & 2 != 0, carry));
    }
    next(machine, map, ops, at)
}
