//! Recording a trace, by running its instructions one at a time.

use super::draft::{Draft, End, Moment};
use super::fold::{self, Treatment};
use super::map::{Map, Role};
use super::op::{Handler, List, Op, Position};
use super::traces::{self, Key, LONGEST_TRACE, Pace, Traces};
use super::{Exit, step, table};
use crate::cpu::decode::{Instruction, Ordinary, decode};
use crate::{Machine, Time};

/// A trace that is shorter runs on past the start of another, so that short subroutines become part of it.
const SHORTEST_TRACE: usize = 24;
/// A loop that is shorter is recorded several times over.
const SHORTEST_LOOP: usize = 16;
/// A trace ends at the next junction after the first time, and anywhere after the second.
const LONG_ENOUGH: Time = Time::from_micros(250);
const LONGEST_TIME: Time = Time::from_micros(400);
/// One instruction can add an op and one before it, and so can the trace's end.
const MOST_OPS_TO_COME: usize = 4;

struct Recorder<'a> {
    machine: &'a mut Machine,
    map: &'a mut Map,
    traces: &'a mut Traces,
    draft: Draft,
    /// The word of the last instruction, if it jumped.
    jump: Option<u16>,
}

/// Runs from the map's position for a while, and keeps a trace of it.
#[inline(never)]
pub fn record(machine: &mut Machine, map: &mut Map, traces: &mut Traces) -> Exit {
    let (pace, flags) = (Pace::of(machine), machine.cpu.flags.get());
    let draft = Draft::new(Moment { position: map.position, progress: map.progress, flags });
    let mut recorder = Recorder { machine, map, traces, draft, jump: None };
    recorder.offer_entry();
    let (end, exit) = loop {
        if let Some(ending) = recorder.go_on() {
            break ending;
        }
    };
    if let Some(draft) = recorder.draft.finish(end) {
        traces.add(&draft, pace);
    }
    exit
}

impl Recorder<'_> {
    /// Records one more instruction, or says how the trace ends and how the run goes on.
    fn go_on(&mut self) -> Option<(End, Exit)> {
        let Moment { position, progress, .. } = self.draft.now;
        self.map.position = position;
        if progress.is_spent() {
            return Some((End::Onward, Exit::Late));
        }
        let Some(op) = step::fetch(self.machine, self.map, position.pc) else {
            return Some((End::Onward, Exit::Plain));
        };
        let (word, is_first) = (op.words[0], self.draft.words.is_empty());
        if self.constant(Role::Instruction, op.pc).is_none() {
            return Some((End::Refusal, step::once(self.machine, self.map, self.traces.ops())));
        }
        if let Some(register) = fold::list_of_jump(word).filter(|&it| it != position.list.register)
        {
            self.draft.forget_list();
            self.map.position.list = List::in_register(register, self.machine);
            return Some((End::List(register), Exit::Jumped));
        }
        if !is_first && let Some(end) = self.good_end(word) {
            return Some((end, Exit::Jumped));
        }
        let stamp = self.map.entrances.stamp();
        match self.take(op) {
            exit @ (Exit::Stepped | Exit::Jumped) => {
                self.jump = (exit == Exit::Jumped).then_some(word);
                (self.map.entrances.stamp() != stamp).then_some((End::Onward, Exit::Jumped))
            }
            Exit::Disturbed => Some((End::Onward, Exit::Disturbed)),
            Exit::Trap => Some((End::Trap(word), Exit::Trap)),
            _ if self.map.table.is_refused(word) => Some((End::Refusal, Exit::Plain)),
            // What stood in its way may be gone next time.
            Exit::Late | Exit::Plain | Exit::NeedsIo => Some((End::Onward, Exit::Plain)),
        }
    }

    /// How the trace had better end before an instruction. If it goes on, other code may be let in there.
    fn good_end(&mut self, word: u16) -> Option<End> {
        let position = self.draft.now.position;
        // Threaded code is joined at its jumps through the list, and other code at a jump's two ends.
        let is_junction = if position.list == List::NONE {
            self.jump.is_some()
                || matches!(fold::treatment(word, List::NONE), Treatment::Fold { .. })
        } else {
            fold::list_of_jump(word).is_some()
        };
        if is_junction {
            if let Some(number) = self.loop_start() {
                return Some(End::Loop(number));
            } else if !self.traces.has_trace(position, self.machine, self.map) {
                self.offer_entry();
            } else if self.draft.ops.len() >= SHORTEST_TRACE {
                return Some(End::Onward);
            }
        }
        let longest = if is_junction { LONG_ENOUGH } else { LONGEST_TIME };
        (self.draft.ops.len() + MOST_OPS_TO_COME > LONGEST_TRACE
            || self.draft.length(self.map.end) > longest)
            .then_some(End::Onward)
    }

    /// The number of this trace's own op that starts here, if going back to it makes a good loop.
    fn loop_start(&self) -> Option<u16> {
        // A subroutine that is called twice is no loop.
        let is_call = self.jump.map(decode) == Some(Instruction::Ordinary(Ordinary::Jsr));
        let ops = &self.draft.ops;
        let index = ops.iter().position(|op| op.position == self.draft.now.position)?;
        (ops.len() - index >= SHORTEST_LOOP && !is_call)
            .then(|| self.traces.next_number() + index as u16)
    }

    /// Lets other code enter at the next op, if that starts here.
    fn offer_entry(&mut self) {
        if !self.draft.has_folded() {
            let key = Key::of(self.draft.now.position, self.machine, self.map);
            self.draft.entries.push((key, self.draft.ops.len()));
        }
    }

    fn constant(&mut self, role: Role, address: u16) -> Option<u16> {
        let word = traces::constant(role, address, self.machine, self.map, &self.traces.volatile)?;
        self.draft.words.push(word);
        Some(word.value)
    }

    /// Runs an instruction, and adds it to the trace if it could be run.
    fn take(&mut self, op: Op) -> Exit {
        let (word, list) = (op.words[0], self.draft.now.position.list);
        let is_steady = (1..table::constant_words(word))
            .all(|number| self.constant(Role::Operand, op.pc.wrapping_add(2 * number)).is_some());
        let treatment = fold::treatment(word, list);
        let operand = (0..treatment.list_words())
            .try_fold(list.address, |address, _| self.constant(Role::List, address));

        let (exit, used_io) = step::run(self.machine, self.map, self.traces.ops(), op);
        if !matches!(exit, Exit::Stepped | Exit::Jumped | Exit::Disturbed) {
            return exit;
        }
        let mut after = Moment {
            position: Position { pc: self.map.position.pc, list: list.updated(self.machine) },
            progress: self.map.progress,
            flags: self.machine.cpu.flags.get(),
        };
        let draft = &mut self.draft;
        // A write to the status word can bring in the other set of registers, and a read shows the condition codes.
        let op = match (treatment, operand.filter(|_| is_steady && !used_io)) {
            (Treatment::Fold { codes, .. }, Some(_)) => {
                draft.fold(codes, after);
                return exit;
            }
            (Treatment::Keep, Some(_)) => op,
            (Treatment::Immediate { word, place }, Some(operand)) => {
                let mut words = [word, op.words[1], op.words[1]];
                words[place] = operand;
                Op::new(op.handler, op.pc, words)
            }
            (Treatment::Forget, _) | (_, None) => {
                draft.forget_list();
                after.position.list = List::NONE;
                op
            }
        };
        draft.set_codes_beyond(fold::codes_overwritten(word));
        let special: Option<Handler> = match (is_steady, used_io) {
            (true, false) => None,
            (true, true) => Some(self.map.table.io_handler(word)),
            (false, false) => Some(step::refetch::<false>),
            (false, true) => Some(step::refetch::<true>),
        };
        if let Some(handler) = special {
            draft.add(Op { handler, ..op }, after);
        } else {
            // A branch that was not taken gets the handler of its opposite.
            let is_branch = matches!(decode(word), Instruction::Ordinary(Ordinary::Branch(_)));
            let opposite = u16::from(is_branch && exit == Exit::Stepped) << 8;
            draft.add_shaped(op, op.words[0] ^ opposite, after);
        }
        exit
    }
}
