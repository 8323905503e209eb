//! The fast path: runs of ordinary instructions, between two device events.
//!
//! It gives instructions no meaning of their own. Each [handler](handlers) is the plain path's code compiled for one
//! shape of instruction word against a [`Path`](crate::cpu::path::Path) that makes no checks but one look in a
//! [table](map). An instruction that needs anything more is taken back and left to the plain path. Instruction words
//! are always fetched from memory, so code that is overwritten needs no special care.

mod handlers;
mod io;
mod map;
mod path;
mod previous;
mod shapes;
mod system;
mod table;

use std::fmt;

use crate::cpu::{Activity, Deferred};
use crate::timing::MICROCYCLE;
use crate::{Machine, Time, Watches};
use map::{Access, Map};
use path::Progress;
use previous::Crossing;

/// Handlers call each other, and only an optimising build turns those calls into jumps. This bounds the stack.
const LONGEST_RUN: Time = Time::from_micros(if cfg!(debug_assertions) { 10 } else { 2_000 });

/// Why the handlers returned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    /// The run's time is used up, or its last instruction has changed what it rests on.
    Spent,
    /// The next instruction needs the plain path.
    Plain,
    /// The next instruction needs an entry that is not in the table.
    Miss(Access, u16),
    /// The same in the previous mode's space.
    MissPrevious(Crossing, u16),
}

/// What a run on the fast path did.
pub struct Outcome {
    pub instructions: u64,
    /// It came to its end. Otherwise the next step is the plain path's, and nothing is due before it.
    pub is_spent: bool,
}

/// What the fast path has learnt.
#[derive(Default)]
pub struct Shortcuts {
    /// A map for each mode, made when the mode is first used.
    maps: [Option<Box<Map>>; 4],
    /// What the maps leave out, so that the plain path sees it.
    watches: Watches,
}

impl Shortcuts {
    pub fn watch(&mut self, watches: &Watches) {
        if self.watches.breakpoints != watches.breakpoints
            || self.watches.watchpoints != watches.watchpoints
        {
            *self = Self { maps: Default::default(), watches: watches.clone() };
        }
    }

    /// Runs as many instructions as it can of those that start before `deadline` and the next device event, but no
    /// more than `most`. The step of the last has still to be finished.
    #[inline]
    pub fn run(&mut self, machine: &mut Machine, deadline: Time, most: u64) -> Outcome {
        if !is_routine(machine) {
            // DMA takes no time from a waiting processor, so only a watchpoint could tell its words apart.
            if machine.is_waiting()
                && !machine.has_requests()
                && self.watches.watchpoints.is_empty()
            {
                machine.unibus.stream_disk(&mut machine.memory, deadline);
            }
            return Outcome { instructions: 0, is_spent: false };
        }
        let map = self.maps[machine.cpu.mode() as usize]
            .get_or_insert_with(|| Map::new(machine, &self.watches));
        map.follow(machine);
        // No instruction takes less than two microcycles.
        let longest = LONGEST_RUN.min(MICROCYCLE * 2 * most);
        map.end = deadline.min(machine.unibus.next_due()).min(machine.now + longest);
        map.progress = Progress::new(map.end - machine.now);
        (map.last_poll, map.last_spl) = (None, None);

        let mut exit = handlers::resume(machine, map, None);
        while let Exit::Miss(access, address) = exit {
            exit = if map.fill(access, address, machine, &self.watches) {
                handlers::resume(machine, map, None)
            } else if access == Access::Fetch
                && let Some(code) = map::fetch_exactly(machine, &self.watches)
            {
                handlers::resume(machine, map, Some(code))
            } else {
                Exit::Plain
            };
        }
        let instructions = map.progress.instructions();
        if map.last_spl == Some(instructions) {
            machine.cpu.deferred = Deferred::Everything;
        }
        if instructions > 0 {
            machine.mmu.end_step();
            machine.now = map.progress.now(map.end);
            machine.instructions = machine.instructions.wrapping_add(instructions);
        }
        Outcome { instructions, is_spent: exit == Exit::Spent && instructions > 0 }
    }
}

/// Holds the shortcuts between runs. They are no part of a machine's state, and a clone starts without them.
#[derive(Default)]
pub struct Cache(pub Option<Box<Shortcuts>>);

impl Clone for Cache {
    fn clone(&self) -> Self {
        Self(None)
    }
}

impl PartialEq for Cache {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Cache {}

impl fmt::Debug for Cache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

/// Whether nothing but a device event can come between ordinary instructions.
#[inline]
fn is_routine(machine: &Machine) -> bool {
    let cpu = &machine.cpu;
    cpu.activity == Activity::Running
        && cpu.deferred == Deferred::Nothing
        && !machine.has_requests()
        && !machine.mmu.relocates_only_destinations()
}
