//! A trace that is being put together from instructions that have been run.

use super::fold::Codes;
use super::links;
use super::op::{Handler, List, Number, Op, Position};
use super::progress::Progress;
use super::table::Table;
use super::traces::{Key, LONGEST_TRACE, Word};
use crate::Time;
use crate::cpu::flags::Flags;

/// A state between two instructions.
#[derive(Clone, Copy)]
pub struct Moment {
    pub position: Position,
    pub progress: Progress,
    pub flags: Flags,
}

/// What the last op of a trace does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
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

pub struct Draft {
    pub ops: Vec<Op>,
    /// For each op, whether its handler also runs the next.
    pub paired: Vec<bool>,
    pub words: Vec<Word>,
    /// The indexes of the ops at which other code may join the trace, with their keys.
    pub entries: Vec<(Key, usize)>,
    /// For each op, the progress before its folded instructions and after them.
    starts: Vec<(Progress, Progress)>,
    /// The word whose handler the last op has, if it has one of the table's.
    last_word: Option<u16>,
    /// The states at the start, after the last op, and after the instructions that have been folded since.
    first: Moment,
    last: Moment,
    pub now: Moment,
    /// The condition codes that those instructions have set.
    codes: Codes,
}

impl Draft {
    pub fn new(now: Moment) -> Self {
        Self {
            ops: Vec::with_capacity(LONGEST_TRACE),
            paired: Vec::with_capacity(LONGEST_TRACE),
            words: Vec::with_capacity(4 * LONGEST_TRACE),
            entries: Vec::new(),
            starts: Vec::with_capacity(LONGEST_TRACE),
            last_word: None,
            first: now,
            last: now,
            now,
            codes: Codes::None,
        }
    }

    /// The time of its instructions, in a run that ends at `end`.
    pub fn length(&self, end: Time) -> Time {
        self.now.progress.now(end) - self.first.progress.now(end)
    }

    pub fn has_folded(&self) -> bool {
        self.now.progress.instructions() != self.last.progress.instructions()
    }

    /// Takes in an instruction that needs no op, and the state after it.
    pub fn fold(&mut self, codes: Codes, after: Moment) {
        (self.codes, self.now) = (self.codes.max(codes), after);
    }

    /// Sees to it that the condition codes are up to date, but for those that the next op overwrites.
    pub fn set_codes_beyond(&mut self, overwritten: Codes) {
        if self.codes > overwritten {
            self.settle();
        }
    }

    /// Brings the list's register and the codes up to date, and leaves the register to the ops that follow.
    pub fn forget_list(&mut self) {
        if self.now.position.list != List::NONE {
            self.settle();
            self.now.position.list = List::NONE;
            self.last = self.now;
        }
    }

    /// Adds the op of an instruction, with the state after it.
    pub fn add(&mut self, op: Op, after: Moment) {
        self.push(op);
        (self.last, self.now) = (after, after);
    }

    /// The same with the handler of a word. The op before gets one that runs both, if the two make a pair.
    pub fn add_shaped(&mut self, op: Op, word: u16, after: Moment) {
        let table = Table::get();
        if let Some(both) = self.last_word.and_then(|last| table.pair_handler(last, word)) {
            let last = self.ops.len() - 1;
            (self.ops[last].handler, self.paired[last]) = (both, true);
        }
        self.add(Op { handler: table.handler(word), ..op }, after);
        self.last_word = Some(word);
    }

    /// Ends the trace, unless it cannot be entered or its time is too long to note.
    pub fn finish(mut self, end: End) -> Option<Self> {
        if self.has_folded() {
            self.settle();
        }
        if end == End::Onward {
            // An entry at the last op would lead only to itself.
            self.entries.retain(|&(_, index)| index < self.ops.len());
        }
        let op = |handler: Handler, word: u16| Op::new(handler, self.now.position.pc, [word, 0, 0]);
        self.push(match end {
            End::Onward => op(links::go_on, 0),
            End::List(destination) => Op { destination, ..op(links::go_by_list, 0) },
            End::Loop(number) => op(links::go_back, number),
            End::Trap(word) => op(Table::get().handler(word), word),
            End::Refusal => op(links::refuse, 0),
        });
        for (op, &(start, after_folded)) in self.ops.iter_mut().zip(&self.starts) {
            op.remaining = self.now.progress.since(start)?;
            op.unfolded = self.now.progress.since(after_folded)?;
        }
        (!self.entries.is_empty()).then_some(self)
    }

    /// Adds an op, with the instructions that have been folded since the last.
    fn push(&mut self, op: Op) {
        self.ops.push(Op { position: self.last.position, ..op });
        self.paired.push(false);
        self.starts.push((self.last.progress, self.now.progress));
        (self.last, self.last_word, self.codes) = (self.now, None, Codes::None);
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
}
