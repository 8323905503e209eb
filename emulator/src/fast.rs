//! The fast path: runs of ordinary instructions, between two device events.
//!
//! It gives instructions no meaning of their own. Each [handler](handlers) is the plain path's code compiled for one
//! shape of instruction word against a [`Path`](crate::cpu::path::Path) that makes no checks but one look in a
//! [table](map). An instruction that needs anything more is taken back and left to the plain path.
//!
//! Code that is new is [decoded and run](step) an instruction at a time. Where it comes to the same place several
//! times, the way that it goes on is [recorded](record) as a [trace](traces), a row of [decoded instructions](op)
//! whose handlers jump from each to the next. `docs/fast-path.md` has the whole design.

mod dma;
mod draft;
mod entrances;
mod fold;
mod handlers;
mod io;
mod links;
mod map;
mod op;
mod path;
mod previous;
mod progress;
mod record;
mod registers;
mod shapes;
mod step;
mod system;
mod table;
mod traces;
mod volatile;

use std::cell::RefCell;
use std::ops::Range;

use crate::cpu::{Activity, Deferred};
use crate::timing::MICROCYCLE;
use crate::{Core, Machine, Mode, Time, Watches};
use dma::{Buffer, Postponed};
use map::Map;
use progress::Progress;
use traces::{Found, Traces};

/// Handlers call each other, and only an optimising build turns those calls into jumps. This bounds the stack.
const LONGEST_RUN: Time = Time::from_micros(if cfg!(debug_assertions) { 10 } else { 2_000 });

/// If postponing DMA gets a run through fewer instructions than this, it is not tried again for a while.
const FEW_INSTRUCTIONS: u64 = 4;
const POLLING_TIME: Time = Time::from_micros(200);

/// Why the handlers returned. The machine is between two instructions, and the map has the position and the progress.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    /// The last instruction has changed what the run rests on.
    Disturbed,
    /// The run is over, or would be before the end of the trace.
    Late,
    /// The next op cannot be done on this path.
    Plain,
    /// The next op needs the handler that can use the I/O page.
    NeedsIo,
    /// The next instruction traps.
    Trap,
    /// The program has gone where no trace is known to start.
    Jumped,
    /// A single instruction has run, and the next is the one after it.
    Stepped,
}

/// What a run on the fast path did.
pub struct Outcome {
    pub instructions: u64,
    /// It came to its end. Otherwise the next step is the plain path's, and nothing is due before it.
    pub is_spent: bool,
}

/// What the fast path has learnt. Each thread has one for all its machines, so that a clone starts with warm traces.
pub struct Shortcuts {
    /// A map for each mode, made when the mode is first used.
    maps: [Option<Box<Map>>; 4],
    traces: Traces,
    /// What the maps were made for: the watches that they leave to the plain path, and the kind and size of memory.
    watches: Watches,
    memory: (Core, u16),
    /// Traps are watched, so the plain path must take them.
    leaves_traps: bool,
    /// The addresses of the DMA that the present run postpones.
    buffer: Option<Buffer>,
    /// When not to postpone any, since the program has been looking at what it depends on.
    polled: Range<Time>,
}

impl Shortcuts {
    /// Lends this thread's shortcuts for running a machine.
    #[inline]
    pub fn lend<T>(
        machine: &mut Machine,
        watches: &Watches,
        run: impl FnOnce(&mut Machine, &mut Self) -> T,
    ) -> T {
        thread_local!(static SHORTCUTS: RefCell<Shortcuts> = RefCell::new(Shortcuts::new()));
        SHORTCUTS.with_borrow_mut(|shortcuts| {
            let memory = (machine.config.core, machine.config.memory_kwords);
            if shortcuts.watches.breakpoints != watches.breakpoints
                || shortcuts.watches.watchpoints != watches.watchpoints
                || shortcuts.memory != memory
            {
                shortcuts.maps = Default::default();
                (shortcuts.watches, shortcuts.memory) = (watches.clone(), memory);
            }
            shortcuts.leaves_traps = watches.all_vectors || !watches.vectors.is_empty();
            // The maps may have been made from another machine's registers.
            machine.mmu.touch_all();
            run(machine, shortcuts)
        })
    }

    fn new() -> Self {
        Self {
            maps: Default::default(),
            traces: Traces::new(),
            watches: Watches::default(),
            memory: (Core::Caltech, 0),
            leaves_traps: false,
            buffer: None,
            polled: Time::ZERO..Time::ZERO,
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
        // No instruction takes less than two microcycles.
        let deadline = deadline.min(machine.now + MICROCYCLE * 2 * most);
        let may_postpone =
            self.watches.watchpoints.is_empty() && !self.polled.contains(&machine.now);
        let postponed = may_postpone.then(|| Postponed::plan(machine, deadline)).flatten();
        self.buffer = postponed.map(|postponed| postponed.buffer);
        let end = |machine: &Machine| {
            postponed.map_or(deadline.min(machine.unibus.next_due()), |it| it.end)
        };
        let before = machine.instructions;
        let exit = loop {
            let exit = self.run_in_one_mode(machine, end(machine));
            let goes_on = exit != Exit::Plain
                && machine.now < end(machine)
                && !machine.has_events()
                && is_routine(machine);
            if !goes_on {
                break exit;
            }
        };
        let instructions = machine.instructions.wrapping_sub(before);
        if let Some(postponed) = postponed {
            postponed.settle(machine);
            if exit == Exit::Plain && instructions < FEW_INSTRUCTIONS {
                self.polled = machine.now..machine.now + POLLING_TIME;
            }
        }
        if instructions > 0 {
            machine.mmu.end_step();
        }
        Outcome { instructions, is_spent: exit != Exit::Plain && instructions > 0 }
    }

    /// Runs for a while, at most up to a change of mode or through a trap.
    #[inline]
    fn run_in_one_mode(&mut self, machine: &mut Machine, end: Time) -> Exit {
        let (map, traces) = self.begin(machine.cpu.mode(), machine, end);
        (map.last_poll, map.last_deferral) = (None, None);
        map.position = map.position.resumed(machine);
        let exit = advance(machine, map, traces, map.end < end);
        let instructions = map.progress.instructions();
        if instructions > 0 {
            let deferral = map.last_deferral.filter(|&(count, _)| count == instructions);
            machine.cpu.deferred = deferral.map_or(Deferred::Nothing, |(_, deferred)| deferred);
        }
        map.progress.add_to(machine, map.end);
        let word = map.trap_word;
        if exit == Exit::Trap && (self.leaves_traps || self.take_trap(machine, word).is_none()) {
            return Exit::Plain;
        }
        exit
    }

    #[inline]
    fn take_trap(&mut self, machine: &mut Machine, word: u16) -> Option<()> {
        let (kernel, _) = self.begin(Mode::Kernel, machine, Time::NEVER);
        system::take_trap(machine, kernel, word)?.add_to(machine, kernel.end);
        machine.cpu.deferred = Deferred::Nothing;
        Some(())
    }

    /// Brings a mode's map up to date for a run that must not pass `end`.
    #[inline(always)]
    fn begin(&mut self, mode: Mode, machine: &mut Machine, end: Time) -> (&mut Map, &mut Traces) {
        if self.traces.is_full() {
            self.forget_traces();
        }
        let map = self.maps[mode as usize].get_or_insert_with(|| {
            machine.mmu.touch_all();
            Map::new(mode, machine, &self.watches)
        });
        if map.code_stamp != machine.memory.code_stamp(mode) {
            map.code_stamp = machine.memory.code_stamp(mode);
            map.entrances.close_all();
            self.traces.volatile.note(machine);
        }
        map.follow(machine);
        map.avoid(self.buffer);
        map.end = end.min(machine.now + LONGEST_RUN);
        map.progress = Progress::new(map.end - machine.now);
        (map, &mut self.traces)
    }

    #[cold]
    fn forget_traces(&mut self) {
        self.traces.clear();
        self.maps.iter_mut().flatten().for_each(|map| map.entrances.close_all());
    }
}

/// Runs traces, and single instructions between them, until the run is over. If it `may_end_early`, it does so rather
/// than leave a trace.
#[inline]
fn advance(machine: &mut Machine, map: &mut Map, traces: &mut Traces, may_end_early: bool) -> Exit {
    while !map.progress.is_spent() {
        let exit = match traces.find(machine, map) {
            Found::Trace(at) => {
                let ops = traces.ops();
                let exit = if !(map.progress + at.op(ops).remaining).is_spent() {
                    Some(links::enter(machine, map, ops, at))
                } else if may_end_early && map.progress.instructions() > 0 {
                    break;
                } else {
                    traces.enter_briefly(machine, map, at)
                };
                match exit {
                    // An op can stand for several instructions, some of which may yet be done.
                    None | Some(Exit::Plain | Exit::NeedsIo) => {
                        step::once(machine, map, traces.ops())
                    }
                    Some(exit) => exit,
                }
            }
            Found::Hot => record::record(machine, map, traces),
            Found::Cold => step::until_jump(machine, map, traces.ops()),
        };
        if !matches!(exit, Exit::Jumped | Exit::Stepped | Exit::Late) {
            return exit;
        }
    }
    Exit::Late
}

/// Whether nothing but a device event can come between ordinary instructions.
#[inline]
fn is_routine(machine: &Machine) -> bool {
    let cpu = &machine.cpu;
    cpu.activity == Activity::Running
        && !machine.has_requests()
        && cpu.mode() != Mode::Illegal
        && !machine.mmu.relocates_only_destinations()
}
