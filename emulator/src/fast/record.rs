//! Recording a trace, by running its instructions one at a time.

use super::fold::{self, Codes, Treatment};
use super::map::{Map, Role};
use super::op::{List, Number, Op, Position};
use super::progress::Progress;
use super::traces::{self, LONGEST_TRACE, Traces, Word};
use super::{Exit, links, step, table};
use crate::cpu::decode::{Instruction, Ordinary, decode};
use crate::cpu::flags::Flags;
use crate::{Core, Machine, Time};

/// A trace that is shorter runs on past the start of another, so that short subroutines become part of it.
const SHORTEST_TRACE: usize = 24;
/// A loop that is shorter is recorded several times over.
const SHORTEST_LOOP: usize = 16;
/// A trace ends at the next junction after the first time, and anywhere after the second.
const LONG_ENOUGH: Time = Time::from_micros(250);
const LONGEST_TIME: Time = Time::from_micros(400);
/// One instruction can add an op and one before it, and so can the trace's end.
const MOST_OPS_TO_COME: usize = 4;

/// A state between two instructions.
#[derive(Clone, Copy)]
struct Moment {
    position: Position,
    progress: Progress,
    flags: Flags,
}

/// What the last op of a trace does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    /// It looks for a trace that goes on from there.
    Onward,
    /// The same, with the list in this register.
    List(Number),
    /// It goes back to the op with this number.
    Loop(u16),
    /// It is this instruction, which traps.
    Trap(u16),
    /// It leaves the next instruction to be stepped.
    Refusal,
}

struct Recorder<'a> {
    machine: &'a mut Machine,
    map: &'a mut Map,
    traces: &'a mut Traces,
    ops: Vec<Op>,
    /// For each op, the progress before its folded instructions and after them.
    starts: Vec<(Progress, Progress)>,
    paired: Vec<bool>,
    /// The word whose handler the last op has, unless that is one of the others.
    last_word: Option<u16>,
    words: Vec<Word>,
    /// The ops at which other code may join this trace, with their keys.
    entries: Vec<(u64, usize)>,
    /// The state after the last op, and after the instructions that have been folded since.
    last: Moment,
    now: Moment,
    /// The condition codes that those have set.
    codes: Codes,
}

/// Runs from the map's position for a while, and keeps a trace of it.
#[inline(never)]
pub fn record(machine: &mut Machine, map: &mut Map, traces: &mut Traces) -> Exit {
    let now =
        Moment { position: map.position, progress: map.progress, flags: machine.cpu.flags.get() };
    let pace = traces::pace(machine);
    let (ops, words) = (Vec::with_capacity(LONGEST_TRACE), Vec::with_capacity(4 * LONGEST_TRACE));
    let (starts, entries) = (Vec::with_capacity(LONGEST_TRACE), Vec::new());
    let mut recorder = Recorder {
        machine,
        map,
        traces,
        ops,
        starts,
        paired: Vec::with_capacity(LONGEST_TRACE),
        last_word: None,
        words,
        entries,
        last: now,
        now,
        codes: Codes::None,
    };
    let (last, exit) = recorder.run();
    recorder.keep(last, pace);
    // The next instruction could not be recorded, but may be stepped.
    if exit == Exit::Stepped { step::until_jump(machine, map, traces) } else { exit }
}

impl Recorder<'_> {
    /// Records up to a good end. Returns how the trace ends, and how the run goes on.
    fn run(&mut self) -> (End, Exit) {
        // The word of the last instruction, if it jumped.
        let mut jump: Option<u16> = None;
        self.offer_entry();
        loop {
            let position = self.now.position;
            self.map.position = position;
            if self.now.progress.is_spent() {
                return (End::Onward, Exit::Late);
            }
            let words_before = self.words.len();
            let Some(op) = self.fetch() else { return (End::Onward, Exit::Stepped) };
            let list_jump = fold::list_of_jump(op.words[0]);
            if let Some(register) = list_jump.filter(|&it| it != position.list.register) {
                self.forget_list();
                self.map.position.list = List::in_register(register, self.machine);
                return (End::List(register), Exit::Jumped);
            }
            // Threaded code is joined at its jumps through the list, and other code where its jumps lead.
            let is_junction = if position.list == List::NONE {
                jump.is_some()
                    || matches!(fold::treatment(op.words[0], position.list), Treatment::Fold { .. })
            } else {
                list_jump.is_some()
            };
            if is_junction && words_before > 0 {
                if let Some(number) = self.loop_start(jump) {
                    return (End::Loop(number), Exit::Jumped);
                }
                let is_known = self.traces.has_trace(position, self.machine, self.map);
                if is_known && self.ops.len() >= SHORTEST_TRACE {
                    return (End::Onward, Exit::Jumped);
                }
                if !is_known {
                    self.offer_entry();
                }
            }
            let began = self.starts.first().map_or(self.last.progress, |start| start.0);
            let length = self.now.progress.now(self.map.end) - began.now(self.map.end);
            if self.ops.len() + MOST_OPS_TO_COME > LONGEST_TRACE
                || length > if is_junction { LONG_ENOUGH } else { LONGEST_TIME }
            {
                return (End::Onward, Exit::Jumped);
            }

            let stamp = self.map.entrances.stamp();
            let exit = self.take(op);
            match exit {
                Exit::Stepped | Exit::Jumped if self.map.entrances.stamp() == stamp => {
                    jump = (exit == Exit::Jumped).then_some(op.words[0]);
                }
                Exit::Stepped | Exit::Jumped => return (End::Onward, Exit::Jumped),
                Exit::Disturbed => return (End::Onward, exit),
                Exit::Trap => return (End::Trap(op.words[0]), exit),
                _ if self.map.table.is_refused(op.words[0]) => return (End::Refusal, Exit::Plain),
                // What stood in its way may be gone next time.
                Exit::Late | Exit::Plain | Exit::NeedsIo => return (End::Onward, Exit::Plain),
            }
        }
    }

    /// Ends the trace, and hands it over unless its time is too long to note.
    fn keep(mut self, end: End, pace: (Core, bool)) -> Option<()> {
        if self.has_folded() {
            self.settle();
        }
        if end == End::Onward {
            // An entry at the last op would lead only to itself.
            self.entries.retain(|&(_, index)| index < self.ops.len());
        }
        let op = Op::new(links::refuse, self.now.position.pc, [0; 3]);
        self.push(match end {
            End::Onward => Op { handler: links::go_on, ..op },
            End::List(destination) => Op { handler: links::go_by_list, destination, ..op },
            End::Loop(number) => Op { handler: links::go_back, words: [number, 0, 0], ..op },
            End::Trap(word) => Op::new(self.map.table.handler(word), op.pc, [word, 0, 0]),
            End::Refusal => op,
        });
        for (op, &(start, after_folded)) in self.ops.iter_mut().zip(&self.starts) {
            op.remaining = self.now.progress.since(start)?;
            op.unfolded = self.now.progress.since(after_folded)?;
        }
        if !self.entries.is_empty() {
            self.traces.add(&self.ops, &self.paired, &self.words, pace, &self.entries);
        }
        Some(())
    }

    /// The next instruction, if its words can be taken for constants.
    fn fetch(&mut self) -> Option<Op> {
        let op = step::fetch(self.machine, self.map)?;
        self.constant(Role::Instruction, op.pc)?;
        for number in 1..table::constant_words(op.words[0]) {
            self.constant(Role::Operand, op.pc.wrapping_add(2 * number))?;
        }
        Some(op)
    }

    fn constant(&mut self, role: Role, address: u16) -> Option<u16> {
        let word = traces::constant(role, address, self.machine, self.map, &self.traces.volatile)?;
        self.words.push(word);
        Some(word.value)
    }

    /// Lets other code enter at the next op, if that starts here.
    fn offer_entry(&mut self) {
        if !self.has_folded() {
            let key = traces::key(self.now.position, self.machine, self.map);
            self.entries.push((key, self.ops.len()));
        }
    }

    /// The number of this trace's own op that starts here, if going back to it makes a good loop.
    fn loop_start(&self, jump: Option<u16>) -> Option<u16> {
        // A subroutine that is called twice is no loop.
        let is_call = jump.is_some_and(|word| decode(word) == Instruction::Ordinary(Ordinary::Jsr));
        let index = self.ops.iter().position(|op| op.position == self.now.position)?;
        (self.ops.len() - index >= SHORTEST_LOOP && !is_call)
            .then(|| self.traces.next_number() + index as u16)
    }

    /// Runs an instruction, and adds it to the trace if it could be run.
    fn take(&mut self, op: Op) -> Exit {
        let (word, list) = (op.words[0], self.now.position.list);
        let mut treatment = fold::treatment(word, list);
        let list_words = match treatment {
            Treatment::Fold { list_words, .. } => list_words,
            Treatment::Immediate { .. } => 1,
            Treatment::Keep | Treatment::Forget => 0,
        };
        let operand =
            (0..list_words).try_fold(list.address, |address, _| self.constant(Role::List, address));
        let (exit, used_io) = step::run(self.machine, self.map, self.traces.ops(), op);
        if !matches!(exit, Exit::Stepped | Exit::Jumped | Exit::Disturbed) {
            return exit;
        }
        // A write to the status word can bring in the other set of registers, and a read shows the condition codes.
        if used_io || operand.is_none() {
            treatment = Treatment::Forget;
        }
        let table = self.map.table;
        let op = match treatment {
            Treatment::Fold { codes, .. } => {
                self.codes = self.codes.max(codes);
                self.advance();
                return exit;
            }
            Treatment::Immediate { word, place } => {
                let mut words = [word, op.words[1], op.words[1]];
                words[place] = operand.unwrap_or_default();
                Op::new(op.handler, op.pc, words)
            }
            _ => op,
        };
        if matches!(treatment, Treatment::Forget) {
            self.forget_list();
        }
        if self.codes > if used_io { Codes::None } else { fold::codes_overwritten(word) } {
            self.settle();
        }
        if used_io {
            self.push(Op { handler: table.io_handler(word), ..op });
        } else {
            // A branch that was not taken gets the handler of its opposite.
            let is_branch = matches!(decode(word), Instruction::Ordinary(Ordinary::Branch(_)));
            self.push_shaped(op, op.words[0] ^ u16::from(is_branch && exit == Exit::Stepped) << 8);
        }
        self.advance();
        self.last = self.now;
        exit
    }

    fn advance(&mut self) {
        let list = self.now.position.list.updated(self.machine);
        let position = Position { pc: self.map.position.pc, list };
        self.now =
            Moment { position, progress: self.map.progress, flags: self.machine.cpu.flags.get() };
    }

    fn has_folded(&self) -> bool {
        self.now.progress.instructions() != self.last.progress.instructions()
    }

    /// Adds an op, with the instructions that have been folded since the last.
    fn push(&mut self, op: Op) {
        self.last_word = None;
        self.paired.push(false);
        self.starts.push((self.last.progress, self.now.progress));
        self.ops.push(Op { position: self.last.position, ..op });
        (self.last, self.codes) = (self.now, Codes::None);
    }

    /// Adds an op with the handler of a word, and lets the op before it run both if the two make a pair.
    fn push_shaped(&mut self, op: Op, word: u16) {
        let table = self.map.table;
        if let Some(both) = self.last_word.and_then(|last| table.pair_handler(last, word)) {
            let last = self.ops.len() - 1;
            (self.ops[last].handler, self.paired[last]) = (both, true);
        }
        self.push(Op { handler: table.handler(word), ..op });
        self.last_word = Some(word);
    }

    /// Adds an op that leaves the machine as the folded instructions would have.
    fn settle(&mut self) {
        let Moment { position: Position { pc, list }, flags, .. } = self.now;
        let handler = match self.codes {
            Codes::None => links::settle::<false, false>,
            Codes::AllButCarry => links::settle::<true, false>,
            Codes::All => links::settle::<true, true>,
        };
        let result = if flags.n() { 0o100000 } else { u16::from(!flags.z()) };
        let op = Op::new(handler, pc, [list.address, result, u16::from(flags)]);
        self.push(Op { destination: list.register, ..op });
    }

    fn forget_list(&mut self) {
        if self.now.position.list != List::NONE {
            self.settle();
            self.now.position.list = List::NONE;
            self.last = self.now;
        }
    }
}
