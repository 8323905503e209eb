//! One mode's table of the blocks that can be used with no further check.
//!
//! A block of 64 bytes is entered when it is first missed, if the plain path would do nothing for a reference to it
//! but move the data: it is memory, the page allows it without a trap, the stack limit is elsewhere, and nobody
//! is watching. A block for writing sets its page's W bit, and is dropped when that is cleared.

use std::cell::Cell;

use super::dma::Buffer;
use super::entrances::Entrances;
use super::op::Position;
use super::path::Obstacle;
use super::previous::PreviousBlocks;
use super::progress::{Cost, Progress};
use super::table::Table;
use crate::cpu::Deferred;
use crate::memory::ADDRESSABLE_WORDS;
use crate::mmu::{View, page_numbers};
use crate::stamp::Stamp;
use crate::timing::{self, MICROCYCLE};
use crate::watch::Extent;
use crate::{Machine, Mode, PhysicalAddress, Space, Time, Transfer, VirtualAddress, Watches};

pub const MAP_BLOCK_BYTES: u16 = 64;
/// Blocks are entered and dropped in groups, eight to a page, where that can be done.
const GROUP_BLOCKS: usize = 16;
const GROUP_BYTES: u32 = GROUP_BLOCKS as u32 * MAP_BLOCK_BYTES as u32;
const GROUPS: usize = 64;
const BLOCKS: usize = GROUPS * GROUP_BLOCKS;
/// Added to any virtual address, this gives no physical one.
const MISSING: u64 = 1 << 24;
/// Marks the entry of a block in the I/O page, which also gives no physical address as it stands.
const IO: u64 = 1 << 22;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    /// Of any word of an instruction.
    Fetch,
    Read,
    /// A write, or the read that comes before one.
    Write,
}

/// What a word of code is to the program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The first word of an instruction.
    Instruction,
    /// One of its other words.
    Operand,
    /// A word of a [list](super::op::List), or the address of a routine that one points to.
    List,
}

impl Role {
    #[inline(always)]
    fn access(self) -> Access {
        if self == Self::List { Access::Read } else { Access::Fetch }
    }
}

/// What an instruction's pauses add to its progress, by the number of its bus cycles and of those that are early.
/// No instruction on this path has more than 11 bus cycles, of which 5 are early.
type Pauses = [[Cost; Map::MOST_EARLY_CYCLES]; Map::MOST_BUS_CYCLES];

pub struct Map {
    /// For each access and block, what turns a virtual address into a physical one.
    offsets: [[u64; BLOCKS]; 3],
    /// For each access, a bit for each group that has entries.
    used_groups: [u64; 3],
    /// Why the last instruction that failed was taken back.
    pub obstacle: Cell<Obstacle>,
    pub previous: PreviousBlocks,
    /// What the entries were made from.
    pub mode: Mode,
    /// The state of the code in which the entrances were opened.
    pub code_stamp: Stamp,
    view: View,
    stack_limit: u16,
    watches: Watches,
    /// The addresses of DMA that is being postponed, which have no entries.
    pub buffer: Option<Buffer>,
    pub entrances: Entrances,
    pub pauses: Pauses,
    /// What a bus cycle in the I/O page adds.
    pub device_pause: Cost,
    pub table: Table,
    /// When the present run ends, and where and how far it had come when the handlers last returned.
    pub end: Time,
    pub position: Position,
    pub progress: Progress,
    /// While a trace runs, the progress that it will have made at its end.
    pub horizon: Progress,
    /// The program counter and the progress after this run's last test of a register.
    pub last_poll: Option<(u16, Progress)>,
    /// This run's count of instructions after its last SPL or RTT, and the requests that this defers.
    pub last_deferral: Option<(u64, Deferred)>,
    /// The instruction for which the handlers last returned to have a trap taken.
    pub trap_word: u16,
}

impl Map {
    pub const MOST_BUS_CYCLES: usize = 16;
    pub const MOST_EARLY_CYCLES: usize = 8;

    pub fn new(mode: Mode, machine: &Machine, watches: &Watches) -> Box<Self> {
        Box::new(Self {
            offsets: [[MISSING; BLOCKS]; 3],
            used_groups: [0; 3],
            obstacle: Cell::new(Obstacle::Plain),
            previous: PreviousBlocks::NONE,
            mode,
            code_stamp: Stamp::NONE,
            view: View::default(),
            stack_limit: 0,
            watches: watches.clone(),
            buffer: None,
            entrances: Entrances::new(),
            pauses: pauses(machine, false),
            device_pause: device_pause(false),
            table: Table::get(),
            end: Time::ZERO,
            position: Position::at(0),
            progress: Progress::new(Time::ZERO),
            horizon: Progress::new(Time::ZERO),
            last_poll: None,
            last_deferral: None,
            trap_word: 0,
        })
    }

    /// The index in memory of the word at a virtual address. An odd address has none.
    #[inline(always)]
    pub fn word_index(&self, access: Access, address: u16) -> Option<usize> {
        let index = self.relocate(access, address).rotate_right(1);
        (index < ADDRESSABLE_WORDS as u64).then_some(index as usize)
    }

    /// The index among memory's bytes of the one at a virtual address.
    #[inline(always)]
    pub fn byte_index(&self, access: Access, address: u16) -> Option<usize> {
        let index = self.relocate(access, address);
        (index < 2 * ADDRESSABLE_WORDS as u64).then_some(index as usize)
    }

    #[inline(always)]
    fn relocate(&self, access: Access, address: u16) -> u64 {
        let address = u64::from(address);
        let block = address / u64::from(MAP_BLOCK_BYTES);
        self.offsets[access as usize][block as usize].wrapping_add(address)
    }

    /// Where a virtual address is in the I/O page.
    #[inline(always)]
    pub fn io_address(&self, access: Access, address: u16) -> Option<PhysicalAddress> {
        let marked = self.relocate(access, address);
        (marked & IO != 0).then_some(PhysicalAddress::new(marked as u32))
    }

    /// The index in memory of a word whose block is in the table, or can be entered there.
    #[inline]
    pub fn find(&mut self, access: Access, address: u16, machine: &mut Machine) -> Option<usize> {
        self.word_index(access, address).or_else(|| {
            self.fill(access, address, machine);
            self.word_index(access, address)
        })
    }

    /// The index in memory of a word of code, unless the plain path must see it being read.
    #[inline(always)]
    pub fn locate_code(
        &mut self,
        role: Role,
        address: u16,
        machine: &mut Machine,
    ) -> Option<usize> {
        match self.word_index(role.access(), address) {
            None => self.locate_missed_code(role, address, machine),
            index => index,
        }
    }

    #[inline(never)]
    fn locate_missed_code(
        &mut self,
        role: Role,
        address: u16,
        machine: &mut Machine,
    ) -> Option<usize> {
        if self.fill(role.access(), address, machine) {
            return self.word_index(role.access(), address);
        }
        // A block that cannot be entered because of a watch has other words that can be used.
        let physical = self.locate(role.access(), address, 2, machine)?;
        let transfer = if role == Role::Instruction { Transfer::Fetch } else { Transfer::Read };
        (address.is_multiple_of(2)
            && physical < PhysicalAddress::IO_PAGE
            && !self.is_watched(&[transfer], address, physical, 2))
        .then_some(physical.get() as usize / 2)
    }

    /// Which of the sixteen pages holds a word of code.
    #[inline]
    pub fn page_of(&self, role: Role, address: u16) -> usize {
        usize::from(address >> 13) + 8 * usize::from(role == Role::List && self.view.separate_data)
    }

    #[inline]
    pub fn has_watchpoints(&self) -> bool {
        !self.watches.watchpoints.is_empty()
    }

    /// Whether the tables for reading and writing serve instruction space too.
    #[inline(always)]
    pub fn has_one_space(&self) -> bool {
        !self.view.separate_data
    }

    /// Drops the entries that the machine's registers no longer justify.
    #[inline]
    pub fn follow(&mut self, machine: &mut Machine) {
        self.previous = PreviousBlocks::NONE;
        if self.is_behind(machine) {
            self.renew(machine);
        }
    }

    #[inline]
    pub fn is_behind(&self, machine: &Machine) -> bool {
        machine.mmu.is_touched(self.mode) || machine.cpu.stack_limit != self.stack_limit
    }

    #[inline(never)]
    fn renew(&mut self, machine: &mut Machine) {
        let touched = machine.mmu.take_touched(self.mode);
        let view = machine.mmu.view(self.mode);
        let old = std::mem::replace(&mut self.view, view.clone());
        self.entrances.follow(&old, &view, touched);
        if (old.relocating, old.separate_data, self.stack_limit)
            != (view.relocating, view.separate_data, machine.cpu.stack_limit)
        {
            self.stack_limit = machine.cpu.stack_limit;
            for access in [Access::Fetch, Access::Read, Access::Write] {
                self.forget(access, u64::MAX);
            }
        }
        if old.relocating != view.relocating {
            self.pauses = pauses(machine, view.relocating);
            self.device_pause = device_pause(view.relocating);
        }
        // The groups of instruction space and of data space that have moved, and those whose W bit is clear.
        let (mut moved, mut unwritten) = ([0; 2], [0; 2]);
        for number in page_numbers(if view.relocating { touched } else { 0 }) {
            let (page, groups) = (view.pages[number], 0xFF << (8 * (number % 8)));
            moved[number / 8] |= if page.reads_like(old.pages[number]) { 0 } else { groups };
            unwritten[number / 8] |= if page.is_written() { 0 } else { groups };
        }
        let data = usize::from(view.separate_data);
        self.forget(Access::Fetch, moved[0]);
        self.forget(Access::Read, moved[data]);
        self.forget(Access::Write, moved[data] | unwritten[data]);
    }

    /// Keeps the addresses of postponed DMA out of the table.
    #[inline]
    pub fn avoid(&mut self, buffer: Option<Buffer>) {
        if let Some(buffer) = buffer.filter(|_| buffer != self.buffer) {
            self.forget_buffer(buffer);
        }
        self.buffer = buffer;
    }

    #[inline(never)]
    fn forget_buffer(&mut self, buffer: Buffer) {
        let groups_in = |first_page: usize| {
            (0..8).fold(0, |groups: u64, number: usize| {
                let start = self.view.start_of_page(first_page + number);
                if !buffer.overlaps(start, 8 * GROUP_BYTES) {
                    return groups;
                }
                let overlaps =
                    |group: &u32| buffer.overlaps(start.plus(group * GROUP_BYTES), GROUP_BYTES);
                (0..8)
                    .filter(overlaps)
                    .fold(groups, |groups, group| groups | 1 << group << (8 * number))
            })
        };
        let (code, data) = (groups_in(0), groups_in(8 * usize::from(self.view.separate_data)));
        self.forget(Access::Fetch, code);
        self.forget(Access::Read, data);
        self.forget(Access::Write, data);
    }

    #[inline]
    fn forget(&mut self, access: Access, groups: u64) {
        let mut rest = self.used_groups[access as usize] & groups;
        self.used_groups[access as usize] &= !groups;
        while rest != 0 {
            let first = rest.trailing_zeros() as usize % GROUPS * GROUP_BLOCKS;
            self.offsets[access as usize][first..][..GROUP_BLOCKS].fill(MISSING);
            rest &= rest - 1;
        }
    }

    /// Enters the block of an address that was missed, if it may be. A write there must then follow.
    #[inline(never)]
    pub fn fill(&mut self, access: Access, address: u16, machine: &mut Machine) -> bool {
        // A block that is there already was missed for an odd address.
        let is_new =
            self.offsets[access as usize][usize::from(address / MAP_BLOCK_BYTES)] == MISSING;
        is_new
            && address.is_multiple_of(2)
            && (self.enter::<GROUP_BLOCKS>(access, address, machine)
                || self.enter::<1>(access, address, machine))
    }

    /// Enters so many blocks around an address, if they all may be.
    #[inline(always)]
    fn enter<const COUNT: usize>(
        &mut self,
        access: Access,
        address: u16,
        machine: &mut Machine,
    ) -> bool {
        let bytes = MAP_BLOCK_BYTES * COUNT as u16;
        let first = address & !(bytes - 1);
        let Some(physical) = self.locate(access, first, bytes, machine) else { return false };
        let transfers: &[Transfer] = match access {
            Access::Fetch => &[Transfer::Fetch, Transfer::Read],
            Access::Read => &[Transfer::Read],
            Access::Write => &[Transfer::Read, Transfer::Write],
        };
        let is_io = physical >= PhysicalAddress::IO_PAGE;
        if is_io && (COUNT > 1 || access == Access::Fetch)
            || self.is_watched(transfers, first, physical, bytes)
        {
            return false;
        }
        if access == Access::Write && !is_io {
            // A reference to the I/O page is checked for being a push, and one to memory is not.
            let near_limit = first <= self.stack_limit | 0o377 || first | (bytes - 1) == u16::MAX;
            if self.mode == Mode::Kernel && near_limit {
                return false;
            }
            machine.mmu.note_write(self.mode, Space::Data, VirtualAddress(address));
        }
        let mark = if is_io { IO } else { 0 };
        let block = usize::from(first / MAP_BLOCK_BYTES);
        self.offsets[access as usize][block..][..COUNT]
            .fill((u64::from(physical.get()) | mark).wrapping_sub(u64::from(first)));
        self.used_groups[access as usize] |= 1 << (block / GROUP_BLOCKS);
        true
    }

    /// Where some bytes of one page are, if they lie together in memory or the I/O page and need no check.
    #[inline(always)]
    fn locate(
        &self,
        access: Access,
        first: u16,
        bytes: u16,
        machine: &Machine,
    ) -> Option<PhysicalAddress> {
        let space = if access == Access::Fetch { Space::Instruction } else { Space::Data };
        let place = |address: u16| {
            let address = VirtualAddress(address);
            machine.mmu.relocate_silently(self.mode, space, address, access == Access::Write)
        };
        let start = place(first)?;
        let last = if bytes > MAP_BLOCK_BYTES { place(first + (bytes - 1))? } else { start };
        (start <= last
            && !self.buffer.is_some_and(|buffer| buffer.overlaps(start, bytes.into()))
            && (start >= PhysicalAddress::IO_PAGE || machine.memory.read(last).is_some()))
        .then_some(start)
    }

    #[inline]
    fn is_watched(
        &self,
        transfers: &[Transfer],
        first: u16,
        physical: PhysicalAddress,
        bytes: u16,
    ) -> bool {
        let (origin, physical) = (Some((self.mode, VirtualAddress(first))), Some(physical));
        (self.has_watchpoints() || !self.watches.breakpoints.is_empty())
            && self.watches.guards(transfers, Extent { origin, physical, bytes: bytes.into() })
    }
}

/// An early bus cycle has only one microcycle before it, and may have to wait for the core. A later one never does.
fn pauses(machine: &Machine, relocating: bool) -> Pauses {
    let speed = machine.config.core.speed();
    let pause = speed.pause + relocation(relocating);
    let wait = speed.cycle - (pause + MICROCYCLE * 2);
    debug_assert!(wait <= MICROCYCLE);
    std::array::from_fn(|cycles| {
        std::array::from_fn(|early| {
            Cost::of_instruction(pause * cycles as u64 + wait * early as u64)
        })
    })
}

fn device_pause(relocating: bool) -> Cost {
    Cost::of(timing::DEVICE_PAUSE + relocation(relocating))
}

fn relocation(relocating: bool) -> Time {
    if relocating { timing::RELOCATION } else { Time::ZERO }
}
