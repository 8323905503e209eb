//! The KT11-C memory management unit.

use bitflags::bitflags;
use serde::{Deserialize, Serialize};
use thiserror::Error;

use crate::address::Written;
use crate::format::{self, Saved, saved_bits, saved_struct};
use crate::{Mode, PhysicalAddress, Space, VirtualAddress};

bitflags! {
    /// Status register 0.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    struct Sr0: u16 {
        const NOT_RESIDENT = 0o100000;
        const PAGE_LENGTH = 0o040000;
        const READ_ONLY = 0o020000;
        const TRAPPED = 0o010000;
        const TESTER = 0o004000;
        const ENABLE_TRAPS = 0o001000;
        const MAINTENANCE = 0o000400;
        const INSTRUCTION_COMPLETE = 0o000200;
        /// The mode, space and page of a reference.
        const REFERENCE = 0o000176;
        const ENABLE = 0o000001;

        const ABORTS = 0o160000;
        const WRITABLE = 0o175401;
    }
}

const SR0: u16 = 0o177572;
pub const SR1: u16 = 0o177574;
const SR2: u16 = 0o177576;
const SR3: u16 = 0o172516;

/// The address and descriptor registers of one page.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Page {
    /// The page address register: where the page starts, in blocks of 64 bytes.
    pub par: u16,
    /// The page descriptor register: its length, direction, use and access key.
    pub pdr: u16,
}

/// What a page's access key does with a reference.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Allow,
    Trap,
    ReadOnly,
    NotResident,
}

impl Page {
    const ATTENTION: u16 = 0o200;
    const WRITTEN: u16 = 0o100;
    const EXPANDS_DOWN: u16 = 0o10;

    /// The first and the last offset within the page that its length allows.
    pub fn extent(self) -> (u16, u16) {
        let boundary = (self.pdr >> 8 & 0o177) << 6;
        if self.pdr & Self::EXPANDS_DOWN != 0 { (boundary, 0o17777) } else { (0, boundary | 0o77) }
    }

    /// Whether the two differ only in their record of use.
    pub(crate) fn reads_like(self, other: Self) -> bool {
        self.par == other.par && (self.pdr ^ other.pdr) & !(Self::ATTENTION | Self::WRITTEN) == 0
    }

    pub(crate) fn is_written(self) -> bool {
        self.pdr & Self::WRITTEN != 0
    }

    fn contains(self, address: VirtualAddress) -> bool {
        let (first, last) = self.extent();
        (first..=last).contains(&(address.0 & 0o17777))
    }

    fn relocate(self, address: VirtualAddress) -> PhysicalAddress {
        PhysicalAddress::new((u32::from(self.par) << 6) + u32::from(address.0 & 0o17777))
    }

    /// Whether the verdict is [`Verdict::Allow`], from a bit for each access key.
    #[inline(always)]
    fn allows(self, writing: bool) -> bool {
        (if writing { 0b0100_0000 } else { 0b0110_0100 }) >> (self.pdr & 7) & 1 != 0
    }

    fn verdict(self, writing: bool) -> Verdict {
        match (self.pdr & 7, writing) {
            _ if self.allows(writing) => Verdict::Allow,
            (4, _) | (1, false) | (5, true) => Verdict::Trap,
            (1 | 2, true) => Verdict::ReadOnly,
            _ => Verdict::NotResident,
        }
    }
}

/// Why a virtual address cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum PageFault {
    /// The page's access key allows nothing.
    #[error("the page is not resident")]
    NotResident,
    /// The address is outside the page's length.
    #[error("the address is beyond the page's length")]
    PageLength,
}

/// A copy of the memory management unit's registers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MapRegisters {
    /// SR0 to SR3. Between instructions, SR1, SR2 and the page in SR0 are zero unless an abort has frozen them.
    pub status: [u16; 4],
    /// For kernel, supervisor and user mode, the eight pages of instruction space and the eight of data space.
    pub pages: [[Page; 16]; 3],
}

/// All that decides where one mode's references go.
#[derive(Clone, Default)]
pub(crate) struct View {
    pub relocating: bool,
    pub separate_data: bool,
    pub pages: [Page; 16],
}

impl View {
    /// Where one of the sixteen pages starts.
    pub fn start_of_page(&self, number: usize) -> PhysicalAddress {
        let address = VirtualAddress((number as u16 % 8) << 13);
        if self.relocating {
            self.pages[number].relocate(address)
        } else {
            PhysicalAddress::unmapped(address)
        }
    }

    /// Whether reads go alike in both, in the pages that have a bit in `pages`.
    pub fn reads_like(&self, other: &Self, pages: u16) -> bool {
        (self.relocating, self.separate_data) == (other.relocating, other.separate_data)
            && page_numbers(pages).all(|page| self.pages[page].reads_like(other.pages[page]))
    }
}

/// The pages that have a bit in `pages`.
#[inline]
pub(crate) fn page_numbers(mut pages: u16) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let number = (pages != 0).then(|| pages.trailing_zeros() as usize % 16);
        pages &= pages.wrapping_sub(1);
        number
    })
}

/// For each map, a bit for each page that may have changed since the fast path last asked. No part of the state.
#[derive(Clone, Debug, Default)]
struct Touched([u16; 3]);

impl PartialEq for Touched {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Touched {}

/// The unit refused a reference, and has recorded why.
pub(crate) struct Refused;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Mmu {
    sr0: Sr0,
    sr1: u16,
    sr2: u16,
    sr3: u16,
    pages: [[Page; 16]; 3],
    /// A management trap waits for the end of the instruction.
    pub trap_requested: bool,
    touched: Touched,
}

impl Mmu {
    /// Whether every reference is relocated.
    #[inline]
    pub fn is_on(&self) -> bool {
        self.sr0.contains(Sr0::ENABLE)
    }

    /// Whether the unit is off and in maintenance mode.
    #[inline]
    pub fn relocates_only_destinations(&self) -> bool {
        self.sr0.intersection(Sr0::ENABLE | Sr0::MAINTENANCE) == Sr0::MAINTENANCE
    }

    #[inline]
    fn frozen(&self) -> bool {
        self.sr0.intersects(Sr0::ABORTS)
    }

    #[inline]
    fn separates_data(&self, mode: Mode) -> bool {
        self.sr3 & 4 >> mode.bank() != 0
    }

    pub fn view(&self, mode: Mode) -> View {
        View {
            relocating: self.is_on(),
            separate_data: self.separates_data(mode),
            pages: self.pages[mode.bank()],
        }
    }

    /// A bit for each of a mode's pages that may have changed since this was last called.
    #[inline]
    pub fn take_touched(&mut self, mode: Mode) -> u16 {
        std::mem::take(&mut self.touched.0[mode.bank()])
    }

    #[inline]
    pub fn is_touched(&self, mode: Mode) -> bool {
        self.touched.0[mode.bank()] != 0
    }

    pub fn touch_all(&mut self) {
        self.touched.0 = [u16::MAX; 3];
    }

    /// The page that holds an address: 0 to 7 in instruction space, 8 to 15 in a separate data space.
    #[inline]
    fn page_number(&self, mode: Mode, space: Space, address: VirtualAddress) -> usize {
        let separate = space == Space::Data && self.separates_data(mode);
        usize::from(separate) * 8 + usize::from(address.0 >> 13)
    }

    /// The illegal mode selects no registers, so its pages read as zero: not resident, and one block long.
    #[inline]
    fn page(&self, mode: Mode, number: usize) -> Page {
        if mode == Mode::Illegal { Page::default() } else { self.pages[mode.bank()][number] }
    }

    /// Where a read would go, leaving no trace.
    pub fn translate(
        &self,
        mode: Mode,
        space: Space,
        address: VirtualAddress,
    ) -> Result<PhysicalAddress, PageFault> {
        let page = self.page(mode, self.page_number(mode, space, address));
        if !self.is_on() {
            Ok(PhysicalAddress::unmapped(address))
        } else if page.verdict(false) == Verdict::NotResident {
            Err(PageFault::NotResident)
        } else if !page.contains(address) {
            Err(PageFault::PageLength)
        } else {
            Ok(page.relocate(address))
        }
    }

    /// Where a reference goes, if [`relocate`](Self::relocate) would allow it and find nothing new to record, except
    /// that a page of memory is written. Such a write must be [noted](Self::note_write).
    #[inline(always)]
    pub fn relocate_silently(
        &self,
        mode: Mode,
        space: Space,
        address: VirtualAddress,
        writing: bool,
    ) -> Option<PhysicalAddress> {
        if !self.is_on() {
            return Some(PhysicalAddress::unmapped(address));
        }
        let page = self.page(mode, self.page_number(mode, space, address));
        let physical = page.relocate(address);
        let news = writing
            && !page.is_written()
            && physical.register().is_some_and(|register| Self::page_register(register).is_none());
        (page.allows(writing) && page.contains(address) && !news).then_some(physical)
    }

    /// Sets the W bit for a write to memory that is allowed.
    #[inline]
    pub fn note_write(&mut self, mode: Mode, space: Space, address: VirtualAddress) {
        if self.is_on() {
            let number = self.page_number(mode, space, address);
            self.pages[mode.bank()][number].pdr |= Page::WRITTEN;
        }
    }

    #[inline]
    fn has_register_at(&self, address: PhysicalAddress) -> bool {
        address.register().is_some_and(|register| self.peek(register).is_some())
    }

    /// Whether a register is one of the three that record references, and so depends on the path.
    pub fn records_in(register: u16) -> bool {
        matches!(register, SR0 | SR1 | SR2)
    }

    /// What one of those holds during the instruction at `pc`, whose last reference to memory is given. SR1 is
    /// right only if it has stepped no register.
    pub fn recorded(
        &mut self,
        register: u16,
        pc: u16,
        last: (Mode, Space, VirtualAddress),
    ) -> Option<u16> {
        if !self.is_on() || self.frozen() {
            return None;
        }
        self.begin_instruction(pc);
        self.note_page(last.0, self.page_number(last.0, last.1, last.2));
        self.peek(register)
    }

    /// Whether a write leaves the unit relocating and recording, so that the record so far will be dropped.
    pub fn keeps_recording(&self, register: u16, value: Written) -> bool {
        let records = |bits: u16| bits & (Sr0::ABORTS | Sr0::ENABLE).bits() == Sr0::ENABLE.bits();
        register == SR0 && records(self.sr0.bits()) && records(value.over(self.sr0.bits()))
    }

    /// Does what [`relocate`](Self::relocate) does, if that is only to note the page of a reference to memory.
    #[inline(always)]
    pub fn relocate_routinely(
        &mut self,
        mode: Mode,
        space: Space,
        address: VirtualAddress,
        writing: bool,
    ) -> Option<PhysicalAddress> {
        let number = self.page_number(mode, space, address);
        let page = self.page(mode, number);
        let physical = page.relocate(address);
        let routine = self.sr0.intersection(Sr0::ABORTS | Sr0::ENABLE) == Sr0::ENABLE
            && page.allows(writing)
            && (!writing || page.is_written())
            && page.contains(address)
            && physical < PhysicalAddress::IO_PAGE;
        routine.then(|| {
            self.note_page(mode, number);
            physical
        })
    }

    #[inline(always)]
    fn note_page(&mut self, mode: Mode, number: usize) {
        let reference = Sr0::from_bits_retain((mode as u16) << 5 | (number as u16) << 1);
        self.sr0 = self.sr0.difference(Sr0::REFERENCE) | reference;
    }

    /// Relocates one of the processor's references, and keeps the status registers and the page's A and W bits.
    #[inline]
    pub fn relocate(
        &mut self,
        mode: Mode,
        space: Space,
        address: VirtualAddress,
        writing: bool,
    ) -> Result<PhysicalAddress, Refused> {
        let number = self.page_number(mode, space, address);
        let page = self.page(mode, number);
        let physical = page.relocate(address);
        let allowed = page.allows(writing) && page.contains(address);
        if self.has_register_at(physical)
            && (allowed || page.verdict(writing) == Verdict::Trap && page.contains(address))
        {
            // The unit takes no note of references to its own registers.
            return Ok(physical);
        }
        if !self.frozen() {
            self.note_page(mode, number);
        }
        if !allowed {
            self.object(mode, number, address, writing)?;
        }
        if writing {
            self.pages[mode.bank()][number].pdr |= Page::WRITTEN;
        }
        Ok(physical)
    }

    /// Aborts a reference, or lets it through with a trap.
    #[cold]
    fn object(
        &mut self,
        mode: Mode,
        number: usize,
        address: VirtualAddress,
        writing: bool,
    ) -> Result<(), Refused> {
        let page = self.page(mode, number);
        let mut aborts = match page.verdict(writing) {
            Verdict::NotResident => Sr0::NOT_RESIDENT,
            Verdict::ReadOnly => Sr0::READ_ONLY,
            Verdict::Allow | Verdict::Trap => Sr0::empty(),
        };
        aborts.set(Sr0::PAGE_LENGTH, !page.contains(address));
        if !aborts.is_empty() {
            if !self.frozen() {
                self.sr0.insert(aborts);
            }
            return Err(Refused);
        }
        self.pages[mode.bank()][number].pdr |= Page::ATTENTION;
        self.trap_requested |=
            self.sr0.contains(Sr0::ENABLE_TRAPS) && !self.sr0.contains(Sr0::TRAPPED);
        self.sr0.insert(Sr0::TRAPPED);
        Ok(())
    }

    /// Starts the record from which a handler could restart the instruction at `address`.
    #[inline]
    pub fn begin_instruction(&mut self, address: u16) {
        if !self.frozen() {
            self.sr0.remove(Sr0::INSTRUCTION_COMPLETE);
            (self.sr1, self.sr2) = (0, address);
        }
    }

    /// Starts the record from which a handler could restart the trap through `vector`.
    pub fn begin_trap(&mut self, vector: u16) {
        if !self.frozen() {
            self.sr0.insert(Sr0::INSTRUCTION_COMPLETE);
            (self.sr1, self.sr2) = (0, vector);
        }
    }

    /// Notes in SR1 that a register was stepped.
    #[inline]
    pub fn note_step(&mut self, register: usize, amount: i16) {
        if !self.frozen() {
            let entry = (amount as u16 & 0o37) << 3 | register as u16;
            self.sr1 = if self.sr1 == 0 { entry } else { self.sr1 & 0o377 | entry << 8 };
        }
    }

    /// Drops a record that is not frozen. The next fetch would overwrite it before any program could look, and
    /// without it the state does not depend on which path ran the last instruction.
    #[inline]
    pub fn end_step(&mut self) {
        self.begin_instruction(0);
        if !self.frozen() && self.is_on() {
            self.sr0.remove(Sr0::REFERENCE);
        }
    }

    pub fn reset(&mut self) {
        self.sr0 = Sr0::empty();
        self.sr3 = 0;
        self.touch_all();
        self.trap_requested = false;
    }

    pub fn registers(&self) -> MapRegisters {
        MapRegisters { status: [self.sr0.bits(), self.sr1, self.sr2, self.sr3], pages: self.pages }
    }

    /// The bank and page of a page register, and whether it is the address register.
    #[inline]
    pub fn page_register(register: u16) -> Option<(usize, usize, bool)> {
        let mode = match register & !0o77 {
            0o172200 => Mode::Supervisor,
            0o172300 => Mode::Kernel,
            0o177600 => Mode::User,
            _ => return None,
        };
        Some((mode.bank(), usize::from(register >> 1 & 0o17), register & 0o40 != 0))
    }

    #[inline]
    pub fn is_descriptor(register: u16) -> bool {
        Self::page_register(register).is_some_and(|(_, _, is_par)| !is_par)
    }

    /// The contents of a register, if it is one of the unit's.
    #[inline]
    pub fn peek(&self, register: u16) -> Option<u16> {
        Some(match register {
            SR0 => self.sr0.bits(),
            SR1 => self.sr1,
            SR2 => self.sr2,
            SR3 => self.sr3,
            _ => {
                let (bank, number, is_par) = Self::page_register(register)?;
                let page = self.pages[bank][number];
                if is_par { page.par } else { page.pdr }
            }
        })
    }

    /// Writes a register, if it is one of the unit's.
    #[inline(always)]
    pub fn write(&mut self, register: u16, value: Written) -> Option<()> {
        match register {
            SR0 => {
                let was_on = self.is_on();
                self.sr0 =
                    Sr0::from_bits_retain(value.over_bits(self.sr0.bits(), Sr0::WRITABLE.bits()));
                if self.is_on() != was_on {
                    self.touch_all();
                }
            }
            SR1 | SR2 => {}
            SR3 => {
                self.sr3 = value.over(self.sr3) & 7;
                self.touch_all();
            }
            _ => {
                let (bank, number, is_par) = Self::page_register(register)?;
                let page = &mut self.pages[bank][number];
                if is_par {
                    page.par = value.over(page.par) & 0o7777;
                } else {
                    page.pdr = value.over(page.pdr) & 0o77417;
                }
                page.pdr &= !(Page::ATTENTION | Page::WRITTEN);
                self.touched.0[bank] |= 1 << number;
            }
        }
        Some(())
    }
}

impl Saved for Mmu {
    type Format = format::processor::Mmu;

    fn save(&self) -> Self::Format {
        let Self { sr0, sr1, sr2, sr3, pages, trap_requested, touched: _ } = *self;
        Self::Format { sr0: sr0.save(), sr1, sr2, sr3, pages: pages.save(), trap_requested }
    }

    fn restore(saved: Self::Format) -> Self {
        let Self::Format { sr0, sr1, sr2, sr3, pages, trap_requested } = saved;
        let (sr0, pages) = (Sr0::restore(sr0), Saved::restore(pages));
        Self { sr0, sr1, sr2, sr3, pages, trap_requested, touched: Touched::default() }
    }
}

saved_struct!(Page => format::processor::Page { par, pdr });
saved_bits!(Sr0 => format::processor::Sr0);
