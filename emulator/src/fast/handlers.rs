//! A handler for each shape of instruction word. Each ends by jumping to the handler of the next op.
//!
//! A trace's time is added when it is entered. Every handler works out its instruction's time all the same, but most
//! use it only when they leave the trace, and the compiler drops it from the straight way.

use super::links;
use super::map::Map;
use super::op::{At, List, Op, Ops};
use super::path::{Failed, Fast, Finished, Obstacle};
use super::shapes::Shape;
use super::step::SINGLE;
use super::{Exit, io};
use crate::Machine;
use crate::cpu::control::{self, Condition};
use crate::cpu::decode::{Instruction, Ordinary, decode};

#[inline(always)]
pub fn next(machine: &mut Machine, map: &mut Map, ops: &Ops, at: At) -> Exit {
    (at.next_op(ops).handler)(machine, map, ops, at.next())
}

/// Goes on after an instruction: along the trace, unless it has jumped elsewhere than when that was recorded, or
/// has taken so long that the trace would outlast the run.
#[inline(always)]
pub fn proceed(machine: &mut Machine, map: &mut Map, ops: &Ops, at: At, end: Finished) -> Exit {
    let following = at.next_op(ops);
    if end.jumped && end.pc != following.position.pc {
        return links::turn_off(machine, map, ops, at, end.progress, end.pc);
    }
    if end.varies {
        map.horizon = end.progress + following.remaining;
        if map.horizon.is_spent() {
            return links::late(machine, map, ops, at.next());
        }
    }
    next(machine, map, ops, at)
}

/// After a handler has taken its instruction back.
#[cold]
#[inline(never)]
pub fn retry(machine: &mut Machine, map: &mut Map, ops: &Ops, at: At) -> Exit {
    let op = at.op(ops);
    let is_cleared = match map.obstacle.get() {
        Obstacle::Plain => false,
        Obstacle::MissPrevious(crossing, address) => {
            !map.has_watchpoints() && map.previous.fill(crossing, address, machine)
        }
        Obstacle::Miss(access, address) if map.io_address(access, address).is_none() => {
            map.fill(access, address, machine)
        }
        // The other handler needs all registers and codes to be up to date, and a recorder must know of it.
        Obstacle::Miss(..) | Obstacle::Code if at == SINGLE || op.position.list != List::NONE => {
            return links::stop_before(machine, map, op, Exit::NeedsIo);
        }
        Obstacle::Miss(..) | Obstacle::Code => {
            return map.table.io_handler(op.words[0])(machine, map, ops, at);
        }
    };
    if is_cleared {
        (op.handler)(machine, map, ops, at)
    } else {
        links::refuse(machine, map, ops, at)
    }
}

/// The handler of one shape.
pub fn shaped<const OPERATION: u32, const SOURCE: u32, const DESTINATION: u32, const IO: bool>(
    machine: &mut Machine,
    map: &mut Map,
    ops: &Ops,
    at: At,
) -> Exit {
    let instruction = const {
        match decode(Shape::of(OPERATION, SOURCE, DESTINATION).fixed()) {
            Instruction::Ordinary(instruction) => instruction,
            Instruction::System(_) => panic!("only ordinary instructions have shapes"),
        }
    };
    let shape = const { Shape::of(OPERATION, SOURCE, DESTINATION) };
    if IO {
        io::execute(machine, map, ops, at, instruction, shape)
    } else {
        execute(machine, map, ops, at, instruction, shape, false)
    }
}

/// The handler of any ordinary instruction, which decodes as it goes and always counts its own time.
pub fn unshaped(machine: &mut Machine, map: &mut Map, ops: &Ops, at: At) -> Exit {
    let word = at.op(ops).words[0];
    let Instruction::Ordinary(instruction) = decode(word) else {
        return links::refuse(machine, map, ops, at);
    };
    execute(machine, map, ops, at, instruction, Shape::exactly(word), true)
}

/// Not generic, so that it is simplified once and then only pruned for each shape, which keeps the build short.
#[inline(always)]
fn execute(
    machine: &mut Machine,
    map: &mut Map,
    ops: &Ops,
    at: At,
    instruction: Ordinary,
    shape: Shape,
    counts_time: bool,
) -> Exit {
    let at = at.bounded();
    let op = at.op(ops);
    let (word, source, destination) = shape.complete(instruction, op);
    let mut path = Fast::<false>::new(machine, map, op);
    let outcome = instruction.execute(&mut path, word, source, destination);
    match path.finish(outcome) {
        Ok(mut end) => {
            // An SOB that falls through may have jumped when it was recorded.
            end.jumped |= matches!(instruction, Ordinary::Sob);
            end.varies |= counts_time;
            proceed(machine, map, ops, at, end)
        }
        Err(Failed) => retry(machine, map, ops, at),
    }
}

/// The handler of a branch whose trace goes on where it leads, or else past it.
pub fn branch<const CONDITION: u8, const TAKEN: bool>(
    machine: &mut Machine,
    map: &mut Map,
    ops: &Ops,
    at: At,
) -> Exit {
    if Condition(CONDITION).holds(machine.cpu.flags.get()) == TAKEN {
        next(machine, map, ops, at)
    } else {
        let end = run_branch(machine, map, at.op(ops), !TAKEN);
        links::go_aside(machine, map, ops, at, end.progress, end.pc)
    }
}

#[inline(always)]
fn run_branch(machine: &mut Machine, map: &Map, op: &Op, taken: bool) -> Finished {
    let mut path = Fast::<false>::new(machine, map, op);
    let condition = if taken { Condition::ALWAYS } else { Condition::NEVER };
    control::branch(&mut path, condition, op.words[0]);
    path.complete()
}
