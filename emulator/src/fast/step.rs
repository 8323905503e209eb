//! Running one instruction at a time, as code is run until it has a trace.

use super::map::{Map, Role};
use super::op::{At, List, Op, Ops, Position};
use super::{Exit, fold, links};
use crate::Machine;

/// The op of the instruction that is being stepped. The next one returns from the handlers.
pub const SINGLE: At = At::new(0);
pub const FIRST_FREE: usize = 2;

/// Runs instructions up to a place at which a trace could start.
pub fn until_jump(machine: &mut Machine, map: &mut Map, ops: &mut Ops) -> Exit {
    let mut is_first = true;
    while !map.progress.is_spent() {
        let Some(op) = fetch(machine, map, map.position.pc) else { return Exit::Plain };
        if !is_first && let Some(register) = fold::list_of_jump(op.words[0]) {
            map.position.list = List::in_register(register, machine);
            return Exit::Jumped;
        }
        match run(machine, map, ops, op).0 {
            Exit::Stepped => is_first = false,
            exit => return exit,
        }
    }
    Exit::Late
}

/// Runs the next instruction, which starts within the run.
pub fn once(machine: &mut Machine, map: &mut Map, ops: &mut Ops) -> Exit {
    fetch(machine, map, map.position.pc).map_or(Exit::Plain, |op| run(machine, map, ops, op).0)
}

/// The handler of an op whose later words keep changing. It reads them again, and then runs the op.
pub fn refetch<const IO: bool>(
    machine: &mut Machine,
    map: &mut Map,
    ops: &mut Ops,
    at: At,
) -> Exit {
    let op = &mut ops[usize::from(at.number())];
    let Some(words) = fetch_words(machine, map, op.pc) else {
        return links::refuse(machine, map, ops, at);
    };
    op.words = words;
    let handler = if IO { map.table.io_handler(words[0]) } else { map.table.handler(words[0]) };
    handler(machine, map, ops, at)
}

/// Decodes an instruction, if nothing stands in the way of its words.
#[inline]
pub fn fetch(machine: &mut Machine, map: &mut Map, pc: u16) -> Option<Op> {
    let words = fetch_words(machine, map, pc)?;
    Some(Op::new(map.table.general_handler(words[0]), pc, words))
}

#[inline(never)]
fn fetch_words(machine: &mut Machine, map: &mut Map, pc: u16) -> Option<[u16; 3]> {
    let table = map.table;
    let mut read = |role: Role, number: u16| {
        let index = map.locate_code(role, pc.wrapping_add(2 * number), machine)?;
        Some(machine.memory.word(index))
    };
    let mut words = [read(Role::Instruction, 0)?, 0, 0];
    for number in 1..table.length(words[0]) {
        let base =
            if table.is_relative(words[0], number) { pc.wrapping_add(2 * number + 2) } else { 0 };
        words[usize::from(number)] = read(Role::Operand, number)?.wrapping_add(base);
    }
    Some(words)
}

/// Runs one op, and says whether it needed the I/O page.
#[inline]
pub fn run(machine: &mut Machine, map: &mut Map, ops: &mut Ops, op: Op) -> (Exit, bool) {
    let word = op.words[0];
    ops[0] = op;
    ops[1].handler = links::stepped;
    ops[1].position = Position::at(op.pc.wrapping_add(2 * map.table.length(word)));
    match links::enter(machine, map, ops, SINGLE) {
        Exit::NeedsIo => {
            ops[0].handler = map.table.io_handler(word);
            (links::enter(machine, map, ops, SINGLE), true)
        }
        exit => (exit, false),
    }
}
