//! A handler for each shape of instruction word. Each ends by jumping to the handler of the next op.
//!
//! A trace's time is added when it is entered. Every handler works out its instruction's time all the same, but most
//! use it only when they leave the trace, and the compiler drops it from the straight way.

use super::links;
use super::map::Map;
use super::op::{At, Handler, List, Ops};
use super::path::{Failed, Fast, Finished, Obstacle};
use super::shapes::Shape;
use super::step::SINGLE;
use super::{Exit, io};
use crate::Machine;
use crate::cpu::control::{self, Condition};
use crate::cpu::decode::{Instruction, Ordinary, decode};

#[inline(always)]
pub fn next(machine: &mut Machine, map: &mut Map, ops: &mut Ops, at: At) -> Exit {
    (at.next_op(ops).handler)(machine, map, ops, at.next())
}

/// Goes on after an instruction: along the trace, unless it has jumped elsewhere than when that was recorded, or
/// has taken so long that the trace would outlast the run.
#[inline(always)]
pub fn proceed(machine: &mut Machine, map: &mut Map, ops: &mut Ops, at: At, end: Finished) -> Exit {
    proceed_to(next, machine, map, ops, at, end)
}

/// The same, with `then` in place of [`next`].
#[inline(always)]
fn proceed_to(
    then: Handler,
    machine: &mut Machine,
    map: &mut Map,
    ops: &mut Ops,
    at: At,
    end: Finished,
) -> Exit {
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
    then(machine, map, ops, at)
}

/// After a handler has taken its instruction back.
#[cold]
#[inline(never)]
pub fn retry(machine: &mut Machine, map: &mut Map, ops: &mut Ops, at: At) -> Exit {
    let op = at.op(ops);
    let is_cleared = match map.obstacle.get() {
        Obstacle::Plain => false,
        Obstacle::MissPrevious(crossing, address) => {
            !map.has_watchpoints() && map.previous.fill(crossing, address, map.buffer, machine)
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
    ops: &mut Ops,
    at: At,
) -> Exit {
    let (instruction, shape) = const { Shape::of(OPERATION, SOURCE, DESTINATION).decoded() };
    if IO {
        io::execute(machine, map, ops, at, instruction, shape)
    } else if let Ordinary::Branch(condition) = instruction {
        guard(machine, map, ops, at, condition)
    } else {
        execute(next, machine, map, ops, at, instruction, shape, false)
    }
}

/// The handler of an op of one shape and the next op, of another. It saves the host a jump that it is slow to predict.
pub fn paired<const FIRST: u32, const SECOND: u32>(
    machine: &mut Machine,
    map: &mut Map,
    ops: &mut Ops,
    at: At,
) -> Exit {
    let (instruction, shape) = const { Shape::new(FIRST).decoded() };
    execute(second::<SECOND>, machine, map, ops, at, instruction, shape, false)
}

#[inline(always)]
fn second<const SHAPE: u32>(
    machine: &mut Machine,
    map: &mut Map,
    ops: &mut Ops,
    first: At,
) -> Exit {
    let (instruction, shape) = const { Shape::new(SHAPE).decoded() };
    if let Ordinary::Branch(condition) = instruction {
        guard(machine, map, ops, first.next(), condition)
    } else {
        execute(next, machine, map, ops, first.next(), instruction, shape, false)
    }
}

/// The handler of any ordinary instruction, which decodes as it goes and always counts its own time.
pub fn unshaped(machine: &mut Machine, map: &mut Map, ops: &mut Ops, at: At) -> Exit {
    let word = at.op(ops).words[0];
    let Instruction::Ordinary(instruction) = decode(word) else {
        return links::refuse(machine, map, ops, at);
    };
    execute(next, machine, map, ops, at, instruction, Shape::exactly(word), true)
}

/// Not generic, so that it is simplified once and then only pruned for each shape, which keeps the build short.
#[inline(always)]
#[expect(
    clippy::too_many_arguments,
    reason = "a structure would be in memory when the compiler prunes"
)]
fn execute(
    then: Handler,
    machine: &mut Machine,
    map: &mut Map,
    ops: &mut Ops,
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
            // A branch that falls through may have jumped when it was recorded.
            end.jumped |= matches!(instruction, Ordinary::Sob | Ordinary::Branch(_));
            end.varies |= counts_time;
            proceed_to(then, machine, map, ops, at, end)
        }
        Err(Failed) => retry(machine, map, ops, at),
    }
}

/// A branch in a trace, which goes on if the condition holds. That is the branch's own if it was taken when it was
/// recorded, and otherwise the opposite.
#[inline(always)]
fn guard(
    machine: &mut Machine,
    map: &mut Map,
    ops: &mut Ops,
    at: At,
    condition: Condition,
) -> Exit {
    if condition.holds(machine.cpu.flags.get()) {
        next(machine, map, ops, at)
    } else {
        branch_aside(machine, map, ops, at, condition)
    }
}

/// Runs a branch that goes the other way than its trace, since `expected` does not hold.
#[inline(never)]
fn branch_aside(
    machine: &mut Machine,
    map: &mut Map,
    ops: &mut Ops,
    at: At,
    expected: Condition,
) -> Exit {
    let op = at.op(ops);
    let is_taken = op.words[0] >> 8 & 1 != u16::from(expected.0 & 1);
    let mut path = Fast::<false>::new(machine, map, op);
    control::branch(
        &mut path,
        if is_taken { Condition::ALWAYS } else { Condition::NEVER },
        op.words[0],
    );
    let end = path.complete();
    links::go_aside(machine, map, ops, at, end.progress, end.pc)
}
