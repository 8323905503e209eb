//! The traces that have been recorded, and whether a machine's memory holds the code of one.
//!
//! A trace knows its words by their virtual addresses and values alone. So it outlives a program that is moved,
//! swapped out or loaded again, and serves every machine of its thread.

use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::map::{Map, Role};
use super::op::{At, List, MOST_OPS, Op, Ops, Position};
use super::step::FIRST_FREE;
use super::volatile::Volatile;
use super::{Exit, links};
use crate::stamp::Stamp;
use crate::{Core, Machine};

/// A position is recorded when it has been jumped to so often.
const HOT: u8 = 6;
/// How many programs can have a trace at one position that starts with the same word.
const RIVALS: usize = 4;
/// With the ops, this bounds the memory that is used.
const MOST_SITES: usize = 50_000;
pub const LONGEST_TRACE: usize = 128;

/// A word that a trace takes for a constant.
#[derive(Clone, Copy)]
pub struct Word {
    role: Role,
    address: u16,
    pub value: u16,
}

/// What the times of instructions depend on: the memory, and whether addresses are relocated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Pace(Core, bool);

impl Pace {
    pub fn of(machine: &Machine) -> Self {
        Self(machine.config.core, machine.mmu.is_on())
    }
}

/// A position, with the word there to tell programs apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key(u64);

impl Key {
    pub fn of(Position { pc, list }: Position, machine: &mut Machine, map: &mut Map) -> Self {
        let (role, address) =
            if list == List::NONE { (Role::Instruction, pc) } else { (Role::List, list.address) };
        let word = map.locate_code(role, address, machine).map_or(0, |at| machine.memory.word(at));
        let parts = [list.register as u16, word, list.address, pc];
        Self(parts.into_iter().fold(0, |key, part| key << 16 | u64::from(part)))
    }
}

struct Trace {
    words: Box<[Word]>,
    pace: Pace,
    /// When it was last compared with the code, and whether it matched.
    checked: Stamp,
    matches: bool,
}

/// What is known of one position.
#[derive(Clone, Copy, Default)]
struct Site {
    visits: u8,
    count: u8,
    /// The numbers of a trace and of its op there, the newest first.
    entries: [(u16, u16); RIVALS],
}

pub enum Found {
    Trace(At),
    /// It is time to record one.
    Hot,
    Cold,
}

pub struct Traces {
    ops: Box<Ops>,
    /// For each op that is used, whether its handler also runs the next.
    paired: Vec<bool>,
    traces: Vec<Trace>,
    sites: FxHashMap<Key, Site>,
    pub volatile: Volatile,
}

impl Traces {
    pub fn new() -> Self {
        let ops = vec![Op::new(links::refuse, 0, [0; 3]); MOST_OPS + 1];
        Self {
            ops: ops.try_into().ok().expect("the vector has the array's length"),
            paired: vec![false; FIRST_FREE],
            traces: Vec::new(),
            sites: FxHashMap::default(),
            volatile: Volatile::default(),
        }
    }

    #[inline]
    pub fn ops(&mut self) -> &mut Ops {
        &mut self.ops
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.paired.len() + LONGEST_TRACE > MOST_OPS || self.sites.len() > MOST_SITES
    }

    pub fn clear(&mut self) {
        self.paired.truncate(FIRST_FREE);
        self.traces.clear();
        self.sites.clear();
    }

    /// Looks for a trace at the map's position, and counts the visit if there is none.
    #[inline]
    pub fn find(&mut self, machine: &mut Machine, map: &mut Map) -> Found {
        map.entrances.find(map.position).map_or_else(|| self.visit(machine, map), Found::Trace)
    }

    #[inline(never)]
    fn visit(&mut self, machine: &mut Machine, map: &mut Map) -> Found {
        let key = Key::of(map.position, machine, map);
        if let Some(at) = self.open(key, map.position, machine, map) {
            return Found::Trace(at);
        }
        let has_room = !self.is_full();
        let site = self.sites.entry(key).or_default();
        site.visits = (site.visits + 1) % HOT;
        if site.visits == 0 && has_room { Found::Hot } else { Found::Cold }
    }

    pub fn has_trace(&mut self, position: Position, machine: &mut Machine, map: &mut Map) -> bool {
        map.entrances.find(position).is_some()
            || self.open(Key::of(position, machine, map), position, machine, map).is_some()
    }

    /// Opens an entrance to the newest trace through a position that matches the code.
    fn open(
        &mut self,
        key: Key,
        position: Position,
        machine: &mut Machine,
        map: &mut Map,
    ) -> Option<At> {
        let site = *self.sites.get(&key)?;
        let entries = &site.entries[..usize::from(site.count)];
        let &(_, op) = entries.iter().find(|&&(trace, _)| self.matches(trace, machine, map))?;
        map.entrances.open(position, At::new(op));
        Some(At::new(op))
    }

    fn matches(&mut self, number: u16, machine: &mut Machine, map: &mut Map) -> bool {
        let trace = &mut self.traces[usize::from(number)];
        if trace.checked != map.entrances.stamp() {
            trace.checked = map.entrances.stamp();
            trace.matches = trace.pace == Pace::of(machine)
                && trace.words.iter().all(|word| {
                    constant(word.role, word.address, machine, map, &self.volatile)
                        .is_some_and(|found| found.value == word.value)
                });
        }
        trace.matches
    }

    /// Runs a trace that would outlast the run, up to the first op that would start too late, unless that is this one.
    #[inline(never)]
    pub fn enter_briefly(&mut self, machine: &mut Machine, map: &mut Map, at: At) -> Option<Exit> {
        let ops = &mut *self.ops;
        let (first, horizon) = (usize::from(at.number()), map.progress + at.op(ops).remaining);
        let in_time = ops[first..].iter().position(|op| (horizon - op.unfolded).is_spent());
        let last = first + in_time?.checked_sub(1)?;
        let handlers = (ops[last].handler, ops[last + 1].handler);
        ops[last + 1].handler = links::late;
        if self.paired[last] {
            ops[last].handler = map.table.handler(ops[last].words[0]);
        }
        let exit = links::enter(machine, map, ops, at);
        (ops[last].handler, ops[last + 1].handler) = handlers;
        Some(exit)
    }

    /// The number that the first op of the next trace will have.
    pub fn next_number(&self) -> u16 {
        self.paired.len() as u16
    }

    pub fn add(&mut self, draft: &Draft, pace: Pace) {
        let (trace, first) = (self.traces.len() as u16, self.paired.len());
        // Where a loop has been recorded several times over, the first of its entries wins.
        for &(key, index) in draft.entries.iter().rev() {
            let site = self.sites.entry(key).or_default();
            if site.count == 0 || site.entries[0].0 != trace {
                site.entries.rotate_right(1);
                site.count = (site.count + 1).min(RIVALS as u8);
            }
            site.entries[0] = (trace, (first + index) as u16);
        }
        self.ops[first..][..draft.ops.len()].copy_from_slice(&draft.ops);
        self.paired.extend(&draft.paired);
        let words = draft.words.as_slice().into();
        self.traces.push(Trace { words, pace, checked: Stamp::NONE, matches: false });
    }
}

/// Reads a word that may be taken for a constant, and sees to it that a change of it or of its page will be noticed.
#[inline(always)]
pub fn constant(
    role: Role,
    address: u16,
    machine: &mut Machine,
    map: &mut Map,
    volatile: &Volatile,
) -> Option<Word> {
    map.entrances.depend_on(map.page_of(role, address));
    let index = map.locate_code(role, address, machine)?;
    if !machine.memory.is_code(index) && volatile.contains(index) {
        return None;
    }
    machine.memory.mark_as_code(index, map.mode);
    Some(Word { role, address, value: machine.memory.word(index) })
}
