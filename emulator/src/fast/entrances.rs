//! The places at which one mode can enter a trace that is known to match its code.
//!
//! Each entrance bears the stamp of the code and the map under which its trace was checked, so that a new stamp
//! closes them all at once.

use super::op::{At, Position};
use crate::mmu::View;
use crate::stamp::Stamp;

const SLOTS: usize = 1 << 12;
/// How many processes can take turns in one mode and find their entrances still open.
const EARLIER_VIEWS: usize = 8;

#[derive(Clone, Copy)]
struct Slot {
    /// The stamp, with the list's register in its lowest bits.
    stamp: u64,
    addresses: u32,
    at: At,
}

/// A state of the code, as some pages of a map show it.
#[derive(Clone)]
struct Sight {
    stamp: Stamp,
    /// A bit for each page that holds a word of a trace.
    pages: u16,
}

pub struct Entrances {
    slots: [Slot; SLOTS],
    present: Sight,
    earlier: Vec<(Sight, View)>,
}

impl Sight {
    fn new() -> Self {
        Self { stamp: Stamp::new(), pages: 0 }
    }
}

impl Entrances {
    pub fn new() -> Self {
        let closed = Slot { stamp: Stamp::NONE.get(), addresses: 0, at: At::new(0) };
        Self { slots: [closed; SLOTS], present: Sight::new(), earlier: Vec::new() }
    }

    #[inline(always)]
    pub fn stamp(&self) -> Stamp {
        self.present.stamp
    }

    #[inline(always)]
    fn slot(&self, position: Position, at: At) -> (usize, Slot) {
        let (pc, list) = (u32::from(position.pc), u32::from(position.list.address));
        let stamp = self.stamp().get();
        let slot =
            Slot { stamp: stamp + position.list.register as u64, addresses: pc | list << 16, at };
        ((pc + list).wrapping_add(stamp as u32) as usize / 2 % SLOTS, slot)
    }

    #[inline(always)]
    pub fn find(&self, position: Position) -> Option<At> {
        let (number, wanted) = self.slot(position, At::new(0));
        let slot = &self.slots[number];
        (slot.stamp == wanted.stamp && slot.addresses == wanted.addresses).then_some(slot.at)
    }

    #[inline]
    pub fn open(&mut self, position: Position, at: At) {
        let (number, slot) = self.slot(position, at);
        self.slots[number] = slot;
    }

    /// Notes that a trace has a word in one of the map's sixteen pages.
    #[inline]
    pub fn depend_on(&mut self, page: usize) {
        self.present.pages |= 1 << page;
    }

    pub fn close_all(&mut self) {
        self.present = Sight::new();
        self.earlier.clear();
    }

    /// Follows a change of map. It matters if it moves code, or brings back more code than the present sight has.
    #[inline]
    pub fn follow(&mut self, old: &View, new: &View, touched: u16) {
        let stands = old.reads_like(new, self.present.pages & touched);
        let seen = if stands { self.present.pages } else { 0 };
        let is_better = |(sight, view): &(Sight, View)| {
            sight.pages & !seen != 0
                && sight.pages & seen == seen
                && view.reads_like(new, sight.pages)
        };
        let better = (self.earlier.iter().enumerate().filter(|(_, earlier)| is_better(earlier)))
            .max_by_key(|(_, (sight, _))| sight.pages.count_ones());
        match better {
            Some((index, _)) => {
                let (sight, view) = &mut self.earlier[index];
                std::mem::swap(sight, &mut self.present);
                view.clone_from(old);
            }
            None if stands => {}
            None => {
                if self.earlier.len() == EARLIER_VIEWS {
                    self.earlier.remove(0);
                }
                let left = std::mem::replace(&mut self.present, Sight::new());
                self.earlier.push((left, old.clone()));
            }
        }
    }
}
