//! The handlers that can use the I/O page, with which programs poll devices and load the map and the status word.

use super::Exit;
use super::handlers::{after_change, leave, next};
use super::map::{Access, Map};
use super::path::{Code, Fast, Progress};
use super::shapes::Shape;
use crate::Machine;
use crate::cpu::decode::{Instruction, Ordinary, decode};
use crate::cpu::general;
use crate::cpu::operand::Operand;

/// The handler of the words that have no shape, which decodes as it goes.
pub fn unshaped(
    machine: &mut Machine,
    map: &mut Map,
    pc: u16,
    progress: Progress,
    code: Code,
    word: usize,
) -> Exit {
    let Instruction::Ordinary(instruction) = decode(word as u16) else {
        return leave(machine, map, pc, progress, Exit::Plain);
    };
    execute(machine, map, pc, progress, code, instruction, Shape::exactly(word as u16), 0)
}

/// Only the single- and double-operand instructions reach the I/O page on this path.
#[inline(always)]
#[expect(clippy::too_many_arguments, reason = "as for `handlers::execute`")]
pub fn execute(
    machine: &mut Machine,
    map: &mut Map,
    pc: u16,
    progress: Progress,
    code: Code,
    instruction: Ordinary,
    shape: Shape,
    bits: u16,
) -> Exit {
    let (_, source, destination) = shape.complete(bits);
    let (operation, size, source) = match instruction {
        Ordinary::Double(operation, size) => (operation, size, source),
        // A register as the source costs nothing, and is ignored.
        Ordinary::Single(operation, size) => (operation, size, Operand::new(0)),
        _ => return leave(machine, map, pc, progress, Exit::Plain),
    };
    let mut path = Fast::<true>::new(machine, map, pc, progress, code);
    let outcome = general::double_operand(&mut path, operation, size, source, destination);
    // Modes 2 to 5 step their register, so that the next turn would look elsewhere.
    let stays = |operand: Operand| operand.register.is_pc || !(2..=5).contains(&operand.mode);
    let only_tests = !operation.stores() && stays(source) && stays(destination);
    match path.finish(outcome) {
        Ok((pc, progress)) if path.wrote_register() => after_change(machine, map, pc, progress),
        Ok((pc, progress)) if only_tests && let Some(register) = path.read_register() => {
            after_poll(machine, map, pc, progress, register)
        }
        Ok((pc, progress)) => next(machine, map, pc, progress),
        Err(exit) => leave(machine, map, pc, progress, exit),
    }
}

/// After an instruction has only tested a register. If nothing but a branch has run since it last did, every turn of
/// that loop until the next device event will be the same, and they are counted without being run.
#[inline(never)]
fn after_poll(
    machine: &mut Machine,
    map: &mut Map,
    pc: u16,
    mut progress: Progress,
    register: u16,
) -> Exit {
    if let Some((last_pc, earlier)) = map.last_poll
        && (last_pc, earlier.instructions() + 2) == (pc, progress.instructions())
        && let Some(index) = map.word_index(Access::Fetch, pc)
        && matches!(
            decode(Code(index).word(machine, 0)),
            Instruction::Ordinary(Ordinary::Branch(_))
        )
        && machine.unibus.is_steady(register)
    {
        progress = progress.repeating_since(earlier);
    }
    map.last_poll = Some((pc, progress));
    next(machine, map, pc, progress)
}
