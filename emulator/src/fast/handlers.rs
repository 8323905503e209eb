//! A handler for each shape of instruction word. Each ends by fetching the next word and jumping to its handler.

use super::map::{Access, Map};
use super::path::{Code, Fast, Progress};
use super::shapes::Shape;
use super::table::Stage;
use super::{Exit, io};
use crate::Machine;
use crate::cpu::PC;
use crate::cpu::control::Condition;
use crate::cpu::decode::{Instruction, Ordinary, decode};

/// Runs from the program counter. `code` is where the first instruction is, if that is known.
pub fn resume(machine: &mut Machine, map: &mut Map, code: Option<Code>) -> Exit {
    let (pc, progress) = (machine.cpu.register(PC), map.progress);
    match code {
        Some(code) => dispatch(machine, map, pc, progress, code),
        None => next(machine, map, pc, progress),
    }
}

#[inline(always)]
pub fn next(machine: &mut Machine, map: &mut Map, pc: u16, progress: Progress) -> Exit {
    if progress.is_spent() {
        return leave(machine, map, pc, progress, Exit::Spent);
    }
    match map.word_index(Access::Fetch, pc) {
        Some(index) => dispatch(machine, map, pc, progress, Code(index)),
        None => leave(machine, map, pc, progress, Exit::Miss(Access::Fetch, pc)),
    }
}

#[inline(always)]
fn dispatch(machine: &mut Machine, map: &mut Map, pc: u16, progress: Progress, code: Code) -> Exit {
    let word = code.word(machine, 0);
    map.table.handler(Stage::First, word)(machine, map, pc, progress, code, word.into())
}

#[cold]
#[inline(never)]
pub fn leave(
    machine: &mut Machine,
    map: &mut Map,
    pc: u16,
    progress: Progress,
    exit: Exit,
) -> Exit {
    machine.cpu.set_register(PC, pc);
    map.progress = progress;
    // If the compiler knew the result, it would call this function rather than jump to it.
    std::hint::black_box(exit)
}

/// After a handler has taken its instruction back.
#[inline(never)]
pub fn retry(
    machine: &mut Machine,
    map: &mut Map,
    pc: u16,
    progress: Progress,
    code: Code,
    exit: Exit,
) -> Exit {
    match exit {
        Exit::Miss(access, address) if map.io_address(access, address).is_some() => {
            let word = code.word(machine, 0);
            map.table.handler(Stage::WithIo, word)(machine, map, pc, progress, code, word.into())
        }
        Exit::MissPrevious(crossing, address)
            if !map.has_watchpoints && map.previous.fill(crossing, address, machine) =>
        {
            dispatch(machine, map, pc, progress, code)
        }
        _ => leave(machine, map, pc, progress, exit),
    }
}

/// After an instruction has written a register of the I/O page or the status word, which may have changed anything.
#[inline(never)]
pub fn after_change(machine: &mut Machine, map: &mut Map, pc: u16, progress: Progress) -> Exit {
    let undisturbed = machine.mode() == map.mode
        && super::is_routine(machine)
        && machine.unibus.events.is_empty()
        && machine.unibus.next_due() >= map.end;
    if !undisturbed {
        return leave(machine, map, pc, progress, Exit::Spent);
    }
    map.follow(machine);
    next(machine, map, pc, progress)
}

/// The handler of one shape.
pub fn shaped<const OPERATION: u32, const SOURCE: u32, const DESTINATION: u32, const IO: bool>(
    machine: &mut Machine,
    map: &mut Map,
    pc: u16,
    progress: Progress,
    code: Code,
    bits: usize,
) -> Exit {
    let instruction = const {
        match decode(Shape::of(OPERATION, SOURCE, DESTINATION).fixed()) {
            Instruction::Ordinary(instruction) => instruction,
            Instruction::System(_) => panic!("only ordinary instructions have shapes"),
        }
    };
    let shape = const { Shape::of(OPERATION, SOURCE, DESTINATION) };
    if IO {
        io::execute(machine, map, pc, progress, code, instruction, shape, bits as u16)
    } else if let Ordinary::Branch(condition) = instruction {
        // Each way gets its own end. With a conditional move, the next fetch would wait for the condition codes.
        if condition.holds(machine.cpu.flags) {
            std::hint::black_box(());
            execute(
                machine,
                map,
                pc,
                progress,
                code,
                Ordinary::Branch(Condition::ALWAYS),
                shape,
                bits as u16,
            )
        } else {
            execute(
                machine,
                map,
                pc,
                progress,
                code,
                Ordinary::Branch(Condition::NEVER),
                shape,
                bits as u16,
            )
        }
    } else {
        execute(machine, map, pc, progress, code, instruction, shape, bits as u16)
    }
}

/// The handler of all other words, which decodes as it goes.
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

/// Not generic, so that it is simplified once and then only pruned for each shape, which keeps the build short.
#[inline(always)]
#[expect(
    clippy::too_many_arguments,
    reason = "a structure would be in memory when the compiler prunes"
)]
fn execute(
    machine: &mut Machine,
    map: &mut Map,
    pc: u16,
    progress: Progress,
    code: Code,
    instruction: Ordinary,
    shape: Shape,
    bits: u16,
) -> Exit {
    let (word, source, destination) = shape.complete(bits);
    let mut path = Fast::<false>::new(machine, map, pc, progress, code);
    let outcome = instruction.execute(&mut path, word, source, destination);
    match path.finish(outcome) {
        Ok((pc, progress)) => next(machine, map, pc, progress),
        Err(exit) => retry(machine, map, pc, progress, code, exit),
    }
}
