//! Running on while a disk moves its words, which are then moved in one piece.
//!
//! Each word takes a memory cycle from the processor and changes nothing else that it can see, provided that it
//! keeps away from the words' addresses, the devices and the FP11, whose work goes on meanwhile. So the run counts
//! only the processor's own time, and the stolen cycles are added at its end.

use crate::{Machine, PhysicalAddress, Time};

/// Fewer words are moved one by one.
const FEWEST_WORDS: u64 = 3;

/// The addresses that postponed words go to or come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Buffer {
    first: PhysicalAddress,
    bytes: u32,
}

impl Buffer {
    pub fn overlaps(self, first: PhysicalAddress, bytes: u32) -> bool {
        // Addresses wrap round.
        let distance =
            |from: PhysicalAddress, to: PhysicalAddress| to.plus(from.get().wrapping_neg()).get();
        distance(self.first, first) < self.bytes || distance(first, self.first) < bytes
    }
}

#[derive(Clone, Copy)]
pub struct Postponed {
    pub buffer: Buffer,
    /// The processor's own time before which instructions may start.
    pub end: Time,
    /// When the first word is due, and in how many nanoseconds each of the others.
    due: Time,
    interval: u64,
    /// How many are due before any other event, and how many nanoseconds each takes from the processor.
    words: u64,
    cycle: u64,
}

impl Postponed {
    /// The words that can be put off, in a run that must not pass `deadline`.
    #[inline]
    pub fn plan(machine: &Machine, deadline: Time) -> Option<Self> {
        let (stream, others_due) = machine.unibus.stream()?;
        let (due, cycle) = (machine.unibus.next_due(), machine.config.core.speed().cycle);
        // The last word is left as an event, since the device has more to do after it.
        let last_due = due + stream.interval * stream.words.saturating_sub(1) as u64;
        let true_end = deadline.min(others_due).min(last_due);
        let words = (true_end - due).as_nanos().div_ceil(stream.interval.as_nanos());
        let end = true_end - cycle * words;
        if words < FEWEST_WORDS || due <= machine.now || end <= machine.now {
            return None;
        }
        let row = machine.memory.row(stream.address, words as usize)?;
        let first = PhysicalAddress::new(2 * row.start as u32);
        (!machine.memory.has_code_in(row)).then_some(Self {
            buffer: Buffer { first, bytes: 2 * words as u32 },
            end,
            due,
            interval: stream.interval.as_nanos(),
            words,
            cycle: cycle.as_nanos(),
        })
    }

    /// Moves the words that have fallen due, and adds their cycles to the machine's time.
    pub fn settle(self, machine: &mut Machine) {
        if machine.now < self.due {
            return;
        }
        // Each word brings the next one a cycle nearer.
        let reached = (machine.now - self.due).as_nanos() / (self.interval - self.cycle) + 1;
        let words = reached.min(self.words);
        let after_last = self.due + Time::from_nanos((words - 1) * self.interval + 1);
        machine.unibus.stream_disk(&mut machine.memory, after_last);
        machine.now += Time::from_nanos(words * self.cycle);
    }
}
