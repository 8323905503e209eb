//! The handlers that can use the I/O page, with which programs poll devices and load the map and the status word.

use super::Exit;
use super::handlers::{proceed, retry};
use super::links::{leave, refuse, turn_off};
use super::map::{Access, Map};
use super::op::{At, Ops, Position};
use super::path::{Failed, Fast, Finished};
use super::previous::PreviousBlocks;
use super::progress::Progress;
use super::registers::Change;
use super::shapes::Shape;
use super::step::SINGLE;
use crate::Machine;
use crate::cpu::decode::{Instruction, Ordinary, decode};
use crate::cpu::general;
use crate::cpu::operand::Operand;

/// The handler of the words that have no shape, which decodes as it goes.
pub fn unshaped(machine: &mut Machine, map: &mut Map, ops: &mut Ops, at: At) -> Exit {
    let word = at.op(ops).words[0];
    let Instruction::Ordinary(instruction) = decode(word) else {
        return refuse(machine, map, ops, at);
    };
    execute(machine, map, ops, at, instruction, Shape::exactly(word))
}

/// Only the single- and double-operand instructions reach the I/O page on this path.
#[inline(always)]
pub fn execute(
    machine: &mut Machine,
    map: &mut Map,
    ops: &mut Ops,
    at: At,
    instruction: Ordinary,
    shape: Shape,
) -> Exit {
    let op = at.op(ops);
    let (_, source, destination) = shape.complete(instruction, op);
    let (operation, size, source) = match instruction {
        Ordinary::Double(operation, size) => (operation, size, source),
        // A register as the source costs nothing, and is ignored.
        Ordinary::Single(operation, size) => (operation, size, Operand::new(0)),
        _ => return refuse(machine, map, ops, at),
    };
    let mut path = Fast::<true>::new(machine, map, op);
    let outcome = general::double_operand(&mut path, operation, size, source, destination);
    // Modes 2 to 5 step their register, so that the next turn would look elsewhere.
    let stays = |operand: Operand| operand.register.is_pc || !(2..=5).contains(&operand.mode);
    let only_tests = !operation.stores() && stays(source) && stays(destination);
    match path.finish(outcome) {
        Ok(end) if let Some(change) = path.change() => {
            after_change(machine, map, ops, at, end.progress, Changed { pc: end.pc, change })
        }
        Ok(mut end) => {
            if only_tests
                && at != SINGLE
                && let Some(register) = path.read_register()
            {
                end.progress = after_poll(machine, map, end.pc, end.progress, register);
            }
            proceed(machine, map, ops, at, end)
        }
        Err(Failed) => retry(machine, map, ops, at),
    }
}

/// Where an instruction has gone and what it has changed, in one of the host's registers.
#[derive(Clone, Copy)]
pub struct Changed {
    pub pc: u16,
    pub change: Change,
}

/// After an instruction has written a register of the I/O page or the status word.
#[inline(never)]
pub fn after_change(
    machine: &mut Machine,
    map: &mut Map,
    ops: &mut Ops,
    at: At,
    progress: Progress,
    Changed { pc, change }: Changed,
) -> Exit {
    let undisturbed = match change {
        Change::Map => true,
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
    proceed(machine, map, ops, at, Finished { pc, jumped: true, varies: true, progress })
}

#[inline(never)]
fn after_new_map(
    machine: &mut Machine,
    map: &mut Map,
    ops: &mut Ops,
    at: At,
    progress: Progress,
    pc: u16,
) -> Exit {
    let stamp = map.entrances.stamp();
    map.follow(machine);
    if map.entrances.stamp() != stamp {
        return turn_off(machine, map, ops, at, progress, pc);
    }
    proceed(machine, map, ops, at, Finished { pc, jumped: true, varies: true, progress })
}

/// After an instruction has only tested a register. If nothing but a branch has run since it last did, every turn of
/// that loop until the next device event will be the same, and they are counted without being run.
#[inline(never)]
fn after_poll(
    machine: &Machine,
    map: &mut Map,
    pc: u16,
    mut progress: Progress,
    register: u16,
) -> Progress {
    if let Some((last_pc, earlier)) = map.last_poll
        && (last_pc, earlier.instructions() + 2) == (pc, progress.instructions())
        && let Some(index) = map.word_index(Access::Fetch, pc)
        && matches!(decode(machine.memory.word(index)), Instruction::Ordinary(Ordinary::Branch(_)))
        && machine.unibus.is_steady(register)
    {
        progress = progress.repeating_since(earlier);
    }
    map.last_poll = Some((pc, progress));
    progress
}
