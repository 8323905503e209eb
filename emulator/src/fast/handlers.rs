//! A handler for each shape of instruction word. Each ends by jumping to the handler of the next op.

use super::links::{self, leave, stop_before};
use super::map::Map;
use super::op::{At, List, Op, Ops, Position};
use super::previous::PreviousBlocks;
use super::registers::Change;
use super::step::SINGLE;
use super::path::{Failed, Fast, Finished, Obstacle};
use super::progress::Progress;
use super::shapes::Shape;
use super::{Exit, io};
use crate::Machine;
use crate::cpu::PC;
use crate::cpu::control::Condition;
use crate::cpu::decode::{Instruction, Ordinary, decode};

/// Runs from an op whose position is the machine's.
#[inline]
pub fn enter(machine: &mut Machine, map: &mut Map, ops: &Ops, at: At) -> Exit {
    // Relative addresses are complete in their ops, and this is the index register that is added to them.
    machine.cpu.set_register(PC, 0);
    let progress = map.progress;
    (at.op(ops).handler)(machine, map, ops, at, progress)
}

/// Adds to the progress the instructions that are folded into an op, and leaves unless the op starts within the run.
macro_rules! begin {
    ($machine:ident, $map:ident, $ops:ident, $at:ident, $progress:ident) => {
        let $at = $at.bounded();
        let $progress = $progress + $at.op($ops).folded;
        if $progress.is_spent() {
            return $crate::fast::links::late($machine, $map, $ops, $at, $progress);
        }
    };
}
pub(super) use begin;

#[inline(always)]
pub fn next(machine: &mut Machine, map: &mut Map, ops: &Ops, at: At, progress: Progress) -> Exit {
    (at.next_op(ops).handler)(machine, map, ops, at.next(), progress)
}

/// Goes on after an instruction: along the trace, unless it has jumped elsewhere than when that was recorded.
#[inline(always)]
pub fn proceed(machine: &mut Machine, map: &mut Map, ops: &Ops, at: At, end: Finished) -> Exit {
    if end.jumped && end.pc != at.next_op(ops).position.pc {
        return links::turn_off(machine, map, ops, at, end.progress, end.pc);
    }
    next(machine, map, ops, at, end.progress)
}

/// After a handler has taken its instruction back.
#[cold]
#[inline(never)]
pub fn retry(machine: &mut Machine, map: &mut Map, ops: &Ops, at: At, progress: Progress) -> Exit {
    let op = at.op(ops);
    let progress = progress - op.folded;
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
            return stop_before(machine, map, ops, at, progress, Exit::NeedsIo);
        }
        Obstacle::Miss(..) | Obstacle::Code => {
            return map.table.io_handler(op.words[0])(machine, map, ops, at, progress);
        }
    };
    if is_cleared {
        (op.handler)(machine, map, ops, at, progress)
    } else {
        stop_before(machine, map, ops, at, progress, Exit::Plain)
    }
}

/// Where an instruction has gone and what it has changed, in one of the host's registers.
#[derive(Clone, Copy)]
#[repr(align(4))]
pub struct Changed {
    pub pc: u16,
    pub change: Change,
}

/// After an instruction has written a register of the I/O page or the status word.
#[inline(never)]
pub fn after_change(
    machine: &mut Machine,
    map: &mut Map,
    ops: &Ops,
    at: At,
    progress: Progress,
    Changed { pc, change }: Changed,
) -> Exit {
    let undisturbed = match change {
        Change::Page => true,
        Change::Status => machine.mode() == map.mode && !machine.has_requests(),
        Change::Anything => super::is_routine(machine) && machine.unibus.is_silent_until(map.end),
    };
    if !undisturbed {
        return leave(machine, map, Position::at(pc), progress, Exit::Disturbed);
    }
    map.previous = PreviousBlocks::NONE;
    if change != Change::Status && map.is_behind(machine) {
        return after_new_map(machine, map, ops, at, progress, pc);
    }
    proceed(machine, map, ops, at, Finished { pc, jumped: true, progress })
}

#[inline(never)]
fn after_new_map(machine: &mut Machine, map: &mut Map, ops: &Ops, at: At, progress: Progress, pc: u16) -> Exit {
    let stamp = map.entrances.stamp();
    map.follow(machine);
    if map.entrances.stamp() != stamp {
        return links::turn_off(machine, map, ops, at, progress, pc);
    }
    proceed(machine, map, ops, at, Finished { pc, jumped: true, progress })
}

/// The handler of one shape.
pub fn shaped<const OPERATION: u32, const SOURCE: u32, const DESTINATION: u32, const IO: bool>(
    machine: &mut Machine,
    map: &mut Map,
    ops: &Ops,
    at: At,
    progress: Progress,
) -> Exit {
    let instruction = const {
        match decode(Shape::of(OPERATION, SOURCE, DESTINATION).fixed()) {
            Instruction::Ordinary(instruction) => instruction,
            Instruction::System(_) => panic!("only ordinary instructions have shapes"),
        }
    };
    let shape = const { Shape::of(OPERATION, SOURCE, DESTINATION) };
    if IO {
        io::execute(machine, map, ops, at, progress, instruction, shape)
    } else {
        execute(machine, map, ops, at, progress, instruction, shape)
    }
}

/// The handler of all other words, which decodes as it goes.
pub fn unshaped(
    machine: &mut Machine,
    map: &mut Map,
    ops: &Ops,
    at: At,
    progress: Progress,
) -> Exit {
    let word = at.op(ops).words[0];
    let Instruction::Ordinary(instruction) = decode(word) else {
        return links::refuse(machine, map, ops, at, progress);
    };
    execute(machine, map, ops, at, progress, instruction, Shape::exactly(word))
}

/// Not generic, so that it is simplified once and then only pruned for each shape, which keeps the build short.
#[inline(always)]
fn execute(
    machine: &mut Machine,
    map: &mut Map,
    ops: &Ops,
    at: At,
    progress: Progress,
    instruction: Ordinary,
    shape: Shape,
) -> Exit {
    begin!(machine, map, ops, at, progress);
    let op = at.op(ops);
    let (word, source, destination) = shape.complete(instruction, op);
    let mut path = Fast::<false>::new(machine, map, op, progress);
    let outcome = instruction.execute(&mut path, word, source, destination);
    match path.finish(outcome) {
        // An SOB that falls through may have jumped when it was recorded.
        Ok(end) => {
            let jumped = end.jumped || matches!(instruction, Ordinary::Sob);
            proceed(machine, map, ops, at, Finished { jumped, ..end })
        }
        Err(Failed) => retry(machine, map, ops, at, progress),
    }
}

/// The handler of a branch whose trace goes on where it leads, or else past it.
pub fn branch<const CONDITION: u8, const TAKEN: bool>(
    machine: &mut Machine,
    map: &mut Map,
    ops: &Ops,
    at: At,
    progress: Progress,
) -> Exit {
    begin!(machine, map, ops, at, progress);
    if Condition(CONDITION).holds(machine.cpu.flags.get()) == TAKEN {
        let end = run_branch(machine, map, at.op(ops), progress, TAKEN);
        next(machine, map, ops, at, end.progress)
    } else {
        let end = run_branch(machine, map, at.op(ops), progress, !TAKEN);
        links::go_aside(machine, map, ops, at, end.progress, end.pc)
    }
}

#[inline(always)]
fn run_branch(machine: &mut Machine, map: &Map, op: &Op, progress: Progress, taken: bool) -> Finished {
    let mut path = Fast::<false>::new(machine, map, op, progress);
    let condition = if taken { Condition::ALWAYS } else { Condition::NEVER };
    crate::cpu::control::branch(&mut path, condition, op.words[0]);
    path.complete()
}
