//! The RK11-D disk controller.

use std::ops::Range;

use bitflags::bitflags;

use super::disk_drive::{CYLINDERS, DiskAddress, Drive, SECTORS, Spindle};
use super::{Channel, Device, Dma, ERROR, GO, Port, Status, Stream, UNITS, Vector, Wiring, bit};
use crate::address::{Size, Written};
use crate::format::{self, saved_bits, saved_enum, saved_struct};
use crate::timing::rk05;
use crate::{Event, Pack, Time, Transfer};

const RKDS: usize = 0;
const RKER: usize = 1;
const RKCS: usize = 2;
const RKWC: usize = 3;
const RKBA: usize = 4;
const RKDA: usize = 5;
const RKDB: usize = 7;

const HARD_ERROR: u16 = 0o40000;
const SEARCH_COMPLETE: u16 = 0o20000;
const INHIBIT_INCREMENT: u16 = 0o4000;
const FORMAT: u16 = 0o2000;
const STOP_ON_SOFT_ERROR: u16 = 0o400;
/// The bits of RKCS that only hold what was written: the three above, a spare one, and the function.
const SETTINGS: u16 = 0o7416;

const SECTOR_WORDS: usize = Pack::BLOCK_BYTES / 2;

bitflags! {
    /// The error register.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    struct Errors: u16 {
        const DRIVE = 0o100000;
        const OVERRUN = 0o040000;
        const WRITE_LOCKED = 0o020000;
        const SEEK = 0o010000;
        const PROGRAMMING = 0o004000;
        const NO_MEMORY = 0o002000;
        const NO_DISK = 0o000200;
        const NO_CYLINDER = 0o000100;
        const NO_SECTOR = 0o000040;
        const WRITE_CHECK = 0o000001;
    }
}

impl Errors {
    fn is_hard(self) -> bool {
        !self.difference(Self::WRITE_CHECK).is_empty()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Function {
    ControlReset,
    Write,
    Read,
    WriteCheck,
    Seek,
    ReadCheck,
    DriveReset,
    WriteLock,
}

impl Function {
    fn of(control: u16) -> Self {
        use Function::*;
        [ControlReset, Write, Read, WriteCheck, Seek, ReadCheck, DriveReset, WriteLock]
            [usize::from(control >> 1 & 7)]
    }

    /// What it does in memory, if it copies words to or from there.
    fn direction(self) -> Option<Transfer> {
        match self {
            Self::Read => Some(Transfer::Write),
            Self::Write => Some(Transfer::Read),
            _ => None,
        }
    }
}

/// What the controller will do when its time is due.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    /// Nothing, but to report seeks as they end.
    Idle,
    /// End a function that moves no data.
    Finish,
    /// Move this word of the sector.
    Word(u8),
    /// Leave the sector, having moved this many words of it.
    EndOfSector(u16),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DiskController {
    pub drives: [Drive; UNITS],
    spindle: Spindle,
    status: Status,
    settings: u16,
    errors: Errors,
    channel: Channel,
    address: DiskAddress,
    data: u16,
    /// The drive whose seek was reported last, and whether that is news since the last function.
    reported_drive: u16,
    search_complete: bool,
    phase: Phase,
    due: Time,
    /// The sector that is passing the heads, and when its last word has.
    sector: Vec<u16>,
    sector_ends_at: Time,
    count_done: bool,
}

impl DiskController {
    pub fn new(phase: Time) -> Self {
        Self {
            drives: Default::default(),
            spindle: Spindle::new(phase),
            status: Status::IDLE,
            settings: 0,
            errors: Errors::empty(),
            channel: Channel::default(),
            address: DiskAddress::default(),
            data: 0,
            reported_drive: 0,
            search_complete: false,
            phase: Phase::Idle,
            due: Time::NEVER,
            sector: Vec::new(),
            sector_ends_at: Time::ZERO,
            count_done: false,
        }
    }

    /// Changes a drive's pack. A transfer that is using the drive fails, so that it cannot go on with the new one.
    pub fn load(&mut self, drive: usize, pack: Option<Pack>, write_locked: bool, now: Time) {
        self.drives[drive] = Drive::loaded(pack, write_locked);
        let is_moving_data = matches!(self.phase, Phase::Word(_) | Phase::EndOfSector(_));
        if is_moving_data && drive == self.address.drive() {
            self.errors |= Errors::DRIVE;
            self.finish(now);
        }
    }

    fn function(&self) -> Function {
        Function::of(self.settings)
    }

    fn drive(&mut self) -> &mut Drive {
        &mut self.drives[self.address.drive()]
    }

    fn write_control(&mut self, value: Written, now: Time) {
        if value.sets(GO) && Function::of(value.over(self.settings)) == Function::ControlReset {
            return self.reset(now);
        }
        self.status.write(value);
        if self.status.ready {
            self.settings = value.over(self.settings) & SETTINGS;
            self.channel.write_extension(value);
            if value.sets(GO) { self.start(now) } else { self.poll(now) }
        }
    }

    fn start(&mut self, now: Time) {
        self.status.set_ready(false);
        self.errors.remove(Errors::WRITE_CHECK);
        (self.search_complete, self.count_done) = (false, false);
        self.errors |= self.objections();
        (self.phase, self.due) = (Phase::Finish, now + rk05::COMMAND);
        if self.errors.is_hard() {
            return;
        }
        match self.function() {
            Function::WriteLock => self.drive().write_locked = true,
            function @ (Function::Seek | Function::DriveReset) => {
                let cylinder = if function == Function::Seek { self.address.cylinder() } else { 0 };
                self.drive().seek(cylinder, now);
                self.drive().unreported_seek = true;
            }
            _ => self.find_sector(now),
        }
    }

    /// Why the function cannot be started.
    fn objections(&self) -> Errors {
        let (function, drive) = (self.function(), &self.drives[self.address.drive()]);
        let uses_address = !matches!(function, Function::DriveReset | Function::WriteLock);
        let formats = matches!(function, Function::Read | Function::Write);
        let mut errors = Errors::empty();
        errors.set(Errors::PROGRAMMING, self.settings & FORMAT != 0 && !formats);
        errors.set(Errors::NO_DISK, drive.pack.is_none());
        errors.set(Errors::NO_CYLINDER, uses_address && self.address.cylinder() >= CYLINDERS);
        errors.set(Errors::NO_SECTOR, uses_address && self.address.sector() >= SECTORS);
        errors.set(Errors::WRITE_LOCKED, function == Function::Write && drive.write_locked);
        errors
    }

    fn find_sector(&mut self, now: Time) {
        let (address, spindle) = (self.address, self.spindle);
        let drive = self.drive();
        drive.seek(address.cylinder(), now);
        drive.unreported_seek = false;
        let data_starts = spindle.next_mark(address.sector(), drive.settles_at)
            + rk05::WORD * rk05::LEADING_WORDS;
        (self.phase, self.due) = (Phase::Word(0), data_starts + rk05::WORD);
        // A checksum follows the data.
        self.sector_ends_at = data_starts + rk05::WORD * (SECTOR_WORDS as u64 + 1);
    }

    /// Fills the sector buffer from the pack, or with the zeros that pad a short write.
    fn begin_sector(&mut self) {
        let drive = &self.drives[self.address.drive()];
        self.sector.clear();
        if self.function() == Function::Read && self.settings & FORMAT != 0 {
            self.sector.push(drive.cylinder() << 5);
        } else if self.function() == Function::Write {
            self.sector.resize(SECTOR_WORDS, 0);
        } else if let Some(block) =
            drive.pack.as_ref().and_then(|pack| pack.block(self.address.block()))
        {
            self.sector.extend(block.as_chunks().0.iter().map(|&bytes| u16::from_le_bytes(bytes)));
        }
    }

    /// Moves the word that is due and those after it, but no more than `most`.
    fn move_words(&mut self, first: usize, most: usize, dma: &mut Dma) {
        if first == 0 {
            self.begin_sector();
        }
        let end = self.sector.len().min(first + most.min(self.channel.transfers_left()));
        let moved = if first < end {
            self.transfer(first..end, dma)
        } else {
            // Only a saved machine can have lost its pack in mid-transfer.
            self.errors |= Errors::DRIVE;
            self.count_done = true;
            1
        };
        let (next, last_at) = (first + moved, self.due + rk05::WORD * (moved as u64 - 1));
        (self.phase, self.due) = if self.count_done || next >= self.sector.len() {
            (Phase::EndOfSector(next as u16), self.sector_ends_at.max(last_at))
        } else {
            (Phase::Word(next as u8), last_at + rk05::WORD)
        };
    }

    /// Moves some words of the sector, up to the first that finds no memory, and returns how many.
    fn transfer(&mut self, words: Range<usize>, dma: &mut Dma) -> usize {
        let function = self.function();
        let uses_memory =
            matches!(function, Function::Read | Function::Write | Function::WriteCheck);
        let stride = if uses_memory && self.settings & INHIBIT_INCREMENT == 0 { 2 } else { 0 };
        let (mut channel, mut errors, mut moved) = (self.channel, self.errors, 0);
        let row = &mut self.sector[words.clone()];
        let direction = function.direction().filter(|_| stride == 2 && row.len() > 1);
        if direction.and_then(|it| dma.move_all(it, &mut channel, row)).is_some() {
            moved = row.len();
        }
        for word in &mut row[moved..] {
            let answer = match function {
                Function::Read => dma.write(channel.address, Size::Word, *word),
                Function::Write => dma.read(channel.address, Size::Word).map(|read| *word = read),
                Function::WriteCheck => dma.read(channel.address, Size::Word).map(|read| {
                    if read != *word {
                        errors |= Errors::WRITE_CHECK;
                    }
                }),
                _ => Some(()),
            };
            // A bus cycle that times out is counted like any other.
            channel.advance(stride);
            moved += 1;
            if answer.is_none() {
                errors |= Errors::NO_MEMORY;
                break;
            }
        }
        if uses_memory {
            self.data = self.sector[words.start + moved - 1];
        }
        self.count_done = channel.count == 0 || errors.contains(Errors::NO_MEMORY);
        (self.channel, self.errors) = (channel, errors);
        moved
    }

    fn end_sector(&mut self, words: u16, port: &mut Port) {
        let (drive, block) = (self.address.drive(), self.address.block());
        let has_data = words > 1 || !self.errors.is_hard();
        if self.function() == Function::Write && has_data {
            // The zeros that fill a short sector pass through the data buffer too.
            self.data = self.sector.last().copied().unwrap_or(0);
            let bytes: Vec<u8> = self.sector.iter().flat_map(|word| word.to_le_bytes()).collect();
            let offset = block * Pack::BLOCK_BYTES;
            if self.drive().pack.as_mut().and_then(|pack| pack.write(offset, &bytes)).is_some() {
                port.events.push_back(Event::DiskWrite { drive, block });
            } else {
                self.errors |= Errors::DRIVE;
            }
        }
        self.address = self.address.next();
        let stopped = self.errors.is_hard()
            || !self.errors.is_empty() && self.settings & STOP_ON_SOFT_ERROR != 0;
        if self.count_done || stopped {
            self.finish(port.now);
        } else if self.address.cylinder() >= CYLINDERS {
            self.errors |= Errors::OVERRUN;
            self.finish(port.now);
        } else {
            self.find_sector(port.now);
        }
    }

    fn finish(&mut self, now: Time) {
        self.phase = Phase::Idle;
        self.sector.clear();
        self.status.set_ready(true);
        self.poll(now);
    }

    /// An idle controller reports each seek that has ended with an interrupt of its own.
    fn poll(&mut self, now: Time) {
        self.due = Time::NEVER;
        if !self.status.enabled || self.status.requesting {
            return;
        }
        for (number, drive) in
            (0..).zip(&mut self.drives).filter(|(_, drive)| drive.unreported_seek)
        {
            if drive.settles_at <= now {
                drive.unreported_seek = false;
                (self.reported_drive, self.search_complete, self.due) = (number, true, Time::NEVER);
                return self.status.alert();
            }
            self.due = self.due.min(drive.settles_at);
        }
    }
}

impl Device for DiskController {
    fn wiring(&self, _: u8) -> Wiring {
        Wiring::new(0o177400, 8, Vector::Fixed(0o220), 5)
    }

    fn peek(&self, register: usize, now: Time) -> u16 {
        match register {
            RKDS => {
                self.reported_drive << 13
                    | self.drives[self.address.drive()].status(
                        self.address.sector(),
                        self.spindle,
                        now,
                    )
            }
            RKER => self.errors.bits(),
            RKCS => {
                (self.status.bits() | self.settings | self.channel.extension())
                    | bit(!self.errors.is_empty(), ERROR)
                    | bit(self.errors.is_hard(), HARD_ERROR)
                    | bit(self.search_complete, SEARCH_COMPLETE)
            }
            RKWC => self.channel.count,
            RKBA => self.channel.low_address(),
            RKDA => self.address.0,
            RKDB => self.data,
            _ => 0,
        }
    }

    fn drifts(&self, register: usize) -> bool {
        register == RKDS
    }

    fn write(&mut self, register: usize, value: Written, port: &mut Port) {
        match register {
            RKCS => self.write_control(value, port.now),
            RKWC => self.channel.count = value.over(self.channel.count),
            RKBA => self.channel.write_low_address(value),
            RKDA if self.status.ready => self.address.0 = value.over(self.address.0),
            _ => {}
        }
    }

    fn reset(&mut self, _: Time) {
        let mut drives = std::mem::take(&mut self.drives);
        drives.iter_mut().for_each(|drive| drive.unreported_seek = false);
        *self = Self { drives, spindle: self.spindle, ..Self::new(Time::ZERO) };
    }

    fn due(&self) -> Time {
        self.due
    }

    fn run(&mut self, port: &mut Port, dma: &mut Dma) {
        match self.phase {
            Phase::Idle => self.poll(port.now),
            Phase::Finish => self.finish(port.now),
            Phase::Word(index) => self.move_words(index.into(), 1, dma),
            Phase::EndOfSector(words) => self.end_sector(words, port),
        }
    }

    fn move_words_before(&mut self, time: Time, dma: &mut Dma) {
        if let Phase::Word(first) = self.phase
            && self.due < time
        {
            let words = (time - self.due).as_nanos().div_ceil(rk05::WORD.as_nanos());
            self.move_words(first.into(), words.min(SECTOR_WORDS as u64) as usize, dma);
        }
    }

    fn stream(&self) -> Option<Stream> {
        // The sector's buffer is filled with its first word.
        let Phase::Word(next @ 1..) = self.phase else { return None };
        self.function().direction().filter(|_| self.settings & INHIBIT_INCREMENT == 0)?;
        Some(self.channel.stream(rk05::WORD, self.sector.len().saturating_sub(next.into())))
    }

    fn requests(&self) -> [bool; 2] {
        [self.status.requesting, false]
    }

    fn grant(&mut self, _: usize, now: Time) {
        self.status.requesting = false;
        if self.phase == Phase::Idle && self.drives.iter().any(|drive| drive.unreported_seek) {
            self.due = now + rk05::POLL;
        }
    }
}

saved_struct!(DiskController => format::devices::DiskController {
    drives, spindle, status, settings, errors, channel, address, data, reported_drive,
    search_complete, phase, due, sector, sector_ends_at, count_done
});
saved_enum!(Phase => format::devices::DiskPhase { Idle, Finish, Word(index), EndOfSector(number) });
saved_bits!(Errors => format::devices::DiskErrors);
