//! One mode's table of the blocks that can be used with no further check.
//!
//! A block of 64 bytes is entered when it is first missed, if the plain path would do nothing for a reference to it
//! but move the data: it is memory, the page allows it without a trap, the page's W bit is already set, the stack
//! limit is elsewhere, and nobody is watching.

use super::entrances::Entrances;
use super::op::Position;
use super::progress::{Cost, Progress};
use crate::cpu::Deferred;
use super::previous::PreviousBlocks;
use super::table::Table;
use crate::memory::ADDRESSABLE_WORDS;
use crate::mmu::View;
use crate::timing::{self, MICROCYCLE};
use crate::watch::Extent;
use crate::{Machine, Mode, PhysicalAddress, Space, Time, Transfer, VirtualAddress, Watches};

pub const MAP_BLOCK_BYTES: u16 = 64;
const PAGE_BLOCKS: usize = 128;
const BLOCKS: usize = 8 * PAGE_BLOCKS;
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
    /// For each access, a bit for each page that has entries.
    used_pages: [u8; 3],
    pub previous: PreviousBlocks,
    /// What the entries were made from.
    pub mode: Mode,
    view: View,
    stack_limit: u16,
    watches: Watches,
    pub entrances: Entrances,
    pub pauses: Pauses,
    pub table: Table,
    /// When the present run ends, and where and how far it had come when the handlers last returned.
    pub end: Time,
    pub position: Position,
    pub progress: Progress,
    /// The program counter and the progress after this run's last test of a register.
    pub last_poll: Option<(u16, Progress)>,
    /// This run's count of instructions after its last SPL or RTT, and the requests that this defers.
    pub last_deferral: Option<(u64, Deferred)>,
}

impl Map {
    pub const MOST_BUS_CYCLES: usize = 16;
    pub const MOST_EARLY_CYCLES: usize = 8;

    pub fn new(machine: &Machine, watches: &Watches) -> Box<Self> {
        Box::new(Self {
            offsets: [[MISSING; BLOCKS]; 3],
            used_pages: [0; 3],
            previous: PreviousBlocks::NONE,
            mode: machine.mode(),
            view: View::default(),
            stack_limit: 0,
            watches: watches.clone(),
            entrances: Entrances::new(),
            pauses: pauses(machine, false),
            table: Table::get(),
            end: Time::ZERO,
            position: Position::at(0),
            progress: Progress::new(Time::ZERO),
            last_poll: None,
            last_deferral: None,
        })
    }

    /// The index in memory of the word at a virtual address. An odd address has none.
    #[inline(always)]
    pub fn word_index(&self, access: Access, address: u16) -> Option<usize> {
        let offset = self.offsets[access as usize][usize::from(address / MAP_BLOCK_BYTES)];
        let index = offset.wrapping_add(u64::from(address)).rotate_right(1);
        (index < ADDRESSABLE_WORDS as u64).then_some(index as usize)
    }

    /// Where a virtual address is in the I/O page.
    #[inline(always)]
    pub fn io_address(&self, access: Access, address: u16) -> Option<PhysicalAddress> {
        let offset = self.offsets[access as usize][usize::from(address / MAP_BLOCK_BYTES)];
        let marked = offset.wrapping_add(u64::from(address));
        (marked & IO != 0).then_some(PhysicalAddress::new(marked as u32))
    }

    /// The index in memory of a word of code, unless the plain path must see it being read.
    #[inline]
    pub fn locate_code(&mut self, role: Role, address: u16, machine: &Machine) -> Option<usize> {
        (self.word_index(role.access(), address))
            .or_else(|| self.locate_missed_code(role, address, machine))
    }

    /// A block that cannot be entered because of a watch has other words that can be used.
    #[inline(never)]
    fn locate_missed_code(&mut self, role: Role, address: u16, machine: &Machine) -> Option<usize> {
        if self.fill(role.access(), address, machine) {
            return self.word_index(role.access(), address);
        }
        let extent = locate(role.access(), address, 2, machine)?;
        let transfer = if role == Role::Instruction { Transfer::Fetch } else { Transfer::Read };
        let physical = extent.physical.filter(|&physical| physical < PhysicalAddress::IO_PAGE)?;
        (address.is_multiple_of(2) && !self.watches.guards(&[transfer], extent))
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
    pub fn follow(&mut self, machine: &Machine) {
        self.previous = PreviousBlocks::NONE;
        let mode = machine.cpu.mode();
        if !machine.mmu.has_view(mode, &self.view) || machine.cpu.stack_limit != self.stack_limit {
            self.renew(machine);
        }
    }

    #[inline(never)]
    fn renew(&mut self, machine: &Machine) {
        let view = machine.mmu.view(machine.cpu.mode());
        let old = std::mem::replace(&mut self.view, view.clone());
        let all = (old.relocating, old.separate_data, self.stack_limit)
            != (view.relocating, view.separate_data, machine.cpu.stack_limit);
        self.stack_limit = machine.cpu.stack_limit;
        self.entrances.follow(&old, &view);
        for page in 0..8 {
            let data = page + 8 * usize::from(view.separate_data);
            if all || !old.pages[page].reads_like(view.pages[page]) {
                self.forget(Access::Fetch, page);
            }
            if all || !old.pages[data].reads_like(view.pages[data]) {
                self.forget(Access::Read, page);
            }
            if all || old.pages[data] != view.pages[data] {
                self.forget(Access::Write, page);
            }
        }
        if old.relocating != view.relocating {
            self.pauses = pauses(machine, view.relocating);
        }
    }

    fn forget(&mut self, access: Access, page: usize) {
        let offsets = &mut self.offsets[access as usize];
        if self.used_pages[access as usize] & 1 << page != 0 {
            self.used_pages[access as usize] &= !(1 << page);
            offsets[page * PAGE_BLOCKS..][..PAGE_BLOCKS].fill(MISSING);
        }
    }

    /// Enters the block of an address that was missed, if it may be.
    pub fn fill(&mut self, access: Access, address: u16, machine: &Machine) -> bool {
        let (block, first) =
            (usize::from(address / MAP_BLOCK_BYTES), address & !(MAP_BLOCK_BYTES - 1));
        // A block that is there already was missed for an odd address.
        if self.offsets[access as usize][block] != MISSING {
            return false;
        }
        let Some(extent) = locate(access, first, MAP_BLOCK_BYTES, machine) else { return false };
        let transfers: &[Transfer] = match access {
            Access::Fetch => &[Transfer::Fetch, Transfer::Read],
            Access::Read => &[Transfer::Read],
            Access::Write => &[Transfer::Read, Transfer::Write],
        };
        let Some(physical) = extent.physical.filter(|_| !self.watches.guards(transfers, extent)) else {
            return false;
        };
        // A reference to the I/O page is checked for being a push, and one to memory is not.
        let is_io = physical >= PhysicalAddress::IO_PAGE;
        let near_limit = first <= self.stack_limit | 0o377 || block == BLOCKS - 1;
        if access == Access::Write && self.mode == Mode::Kernel && near_limit && !is_io {
            return false;
        }
        let mark = if is_io { IO } else { 0 };
        self.offsets[access as usize][block] =
            (u64::from(physical.get()) | mark).wrapping_sub(u64::from(first));
        self.used_pages[access as usize] |= 1 << (block / PAGE_BLOCKS);
        true
    }
}

/// An early bus cycle has only one microcycle before it, and may have to wait for the core. A later one never does.
fn pauses(machine: &Machine, relocating: bool) -> Pauses {
    let speed = machine.config.core.speed();
    let pause = speed.pause + if relocating { timing::RELOCATION } else { Time::ZERO };
    let wait = speed.cycle - (pause + MICROCYCLE * 2);
    debug_assert!(wait <= MICROCYCLE);
    std::array::from_fn(|cycles| {
        std::array::from_fn(|early| {
            Cost::of_instruction(pause * cycles as u64 + wait * early as u64)
        })
    })
}

/// Where some bytes of one block are, if they are in memory or the I/O page and an access to them leaves no trace.
fn locate(access: Access, first: u16, bytes: u16, machine: &Machine) -> Option<Extent> {
    let (mode, address) = (machine.mode(), VirtualAddress(first));
    let space = if access == Access::Fetch { Space::Instruction } else { Space::Data };
    let physical = machine.mmu.relocate_silently(mode, space, address, access == Access::Write)?;
    let is_io = physical >= PhysicalAddress::IO_PAGE && access != Access::Fetch;
    (is_io || machine.memory.read(physical).is_some()).then_some(Extent {
        origin: Some((mode, address)),
        physical: Some(physical),
        bytes: u32::from(bytes),
    })
}
