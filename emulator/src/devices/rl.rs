//! The RL11 controller for four RL01 or RL02 drives.
//!
//! Unlike the RK11 it never seeks by itself. The program moves the heads by a distance, and a transfer looks for its
//! sector's header only on the track where they are.

use super::rl_drive::{RlDrive, SECTOR_BYTES, SECTORS};
use super::{Channel, Device, Dma, ERROR, Port, READY, Status, Stream, Vector, Wiring, bit};
use crate::address::{Size, Written};
use crate::format::{self, saved_enum, saved_struct};
use crate::register_names::{self, Fields};
use crate::timing::rl;
use crate::{Config, DeviceRegister, Event, Pack, Time};

pub const RL_DRIVES: usize = 4;
pub const RL_ADDRESS: u16 = 0o174400;

const RLCS: usize = 0;
const RLBA: usize = 1;
const RLDA: usize = 2;
const RLMP: usize = 3;

const DRIVE_READY: u16 = 0o1;
const DRIVE_ERROR: u16 = 0o40000;
/// The bits of RLCS that only hold what was written: the drive and the function.
const SETTINGS: u16 = 0o1416;

/// The codes of the controller's errors in RLCS.
const INCOMPLETE: u16 = 0o2000;
const WRITE_CHECK_ERROR: u16 = 0o4000;
const HEADER_NOT_FOUND: u16 = 0o10000 | INCOMPLETE;
const NO_MEMORY: u16 = 0o20000;

/// The bits of RLDA by which a drive knows a command, a request for its status, and one to clear its errors.
const MARKER: u16 = 0o1;
const WANTS_STATUS: u16 = 0o2;
const CLEAR_ERRORS: u16 = 0o10;
const SECTOR_FIELD: u16 = 0o77;

const SECTOR_WORDS: usize = SECTOR_BYTES / 2;

#[rustfmt::skip]
const NAMES: &[(&str, Fields)] = &[
    ("RLCS", &[("ERR", 0o100000), ("DE", 0o40000), ("NXM", 0o20000), ("HNF", 0o10000), ("CRC", 0o4000), ("OPI", 0o2000),
        ("DS", 0o1400), ("CRDY", 0o200), ("IE", 0o100), ("XBA", 0o60), ("FUNC", 0o16), ("DRDY", 0o1)]),
    ("RLBA", &[]),
    ("RLDA", &[("CYL", 0o177600), ("HS", 0o100), ("SA", 0o77)]),
    ("RLMP", &[]),
];

type Spindle = super::spindle::Spindle<SECTORS, { rl::SECTOR.as_nanos() }>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Function {
    Nothing,
    WriteCheck,
    GetStatus,
    Seek,
    ReadHeader,
    Write,
    Read,
    ReadAnySector,
}

/// What the controller will do when its time is due.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Idle,
    /// Pass the function to the drive.
    Start,
    /// Give up, with this code of an error.
    Fail(u16),
    /// Take the header that has passed the heads.
    Header,
    /// Move this word of the sector.
    Word(u8),
    EndOfSector,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RlController {
    pub drives: [RlDrive; RL_DRIVES],
    spindle: Spindle,
    status: Status,
    settings: u16,
    errors: u16,
    channel: Channel,
    address: u16,
    /// What the next reads of RLMP give. The last word stays.
    silo: [u16; 3],
    phase: Phase,
    due: Time,
    /// The sector that is passing the heads: its number, its words, and when the last of them has passed.
    sector: u16,
    words: Vec<u16>,
    sector_ends_at: Time,
    count_done: bool,
}

impl RlController {
    pub fn fitted(config: &Config) -> Option<Self> {
        config.devices.rl11.then(|| Self::new(Default::default(), Spindle::new(config.disk_phase)))
    }

    fn new(drives: [RlDrive; RL_DRIVES], spindle: Spindle) -> Self {
        Self {
            drives,
            spindle,
            status: Status::IDLE,
            settings: 0,
            errors: 0,
            channel: Channel::default(),
            address: 0,
            silo: [0; 3],
            phase: Phase::Idle,
            due: Time::NEVER,
            sector: 0,
            words: Vec::new(),
            sector_ends_at: Time::ZERO,
            count_done: false,
        }
    }

    /// Changes a drive's pack. A function that is using the drive fails, so that it cannot go on with the new one.
    pub fn load(&mut self, drive: usize, pack: Option<Pack>, write_locked: bool, now: Time) {
        self.drives[drive] = RlDrive::loaded(pack, write_locked, now > Time::ZERO);
        if drive == self.selected() && self.phase != Phase::Idle {
            self.finish(INCOMPLETE);
        }
    }

    /// Leaves the registers as the bootstrap does, which has read two sectors from a drive.
    pub fn booted(&mut self, drive: usize) {
        self.drives[drive].recalibrate();
        (self.settings, self.address) = ((drive as u16) << 8 | 0o14, 2);
        self.channel.set_address(0, Pack::BLOCK_BYTES as u16);
    }

    fn function(&self) -> Function {
        use Function::*;
        [Nothing, WriteCheck, GetStatus, Seek, ReadHeader, Write, Read, ReadAnySector]
            [usize::from(self.settings >> 1 & 7)]
    }

    fn selected(&self) -> usize {
        usize::from(self.settings >> 8 & 3)
    }

    fn drive(&mut self) -> &mut RlDrive {
        &mut self.drives[self.selected()]
    }

    fn write_control(&mut self, value: Written, now: Time) {
        if !self.status.ready {
            return self.status.enable(value);
        }
        self.settings = value.over(self.settings) & SETTINGS;
        self.channel.write_extension(value);
        self.status.enable(value);
        // There is no GO bit: clearing the ready bit starts the function.
        if value.over(READY) & READY == 0 {
            self.status.set_ready(false);
            (self.errors, self.count_done) = (0, false);
            (self.phase, self.due) = (Phase::Start, now + rl::COMMAND);
        }
    }

    fn start(&mut self, now: Time) {
        let (word, function) = (self.address, self.function());
        let (drive, command) = (self.drive(), word & (MARKER | WANTS_STATUS));
        match function {
            Function::Nothing => {}
            Function::GetStatus if command == MARKER => return self.time_out(INCOMPLETE, now),
            // 2.9BSD looks for the controller with whatever RLDA holds, and needs an answer without the marker too.
            Function::GetStatus => {
                if command == MARKER | WANTS_STATUS && word & CLEAR_ERRORS != 0 {
                    drive.clear_errors();
                }
                self.silo = [drive.status(now); 3];
            }
            _ if drive.pack.is_none() => return self.time_out(INCOMPLETE, now),
            Function::Seek if command == MARKER => drive.seek(word, now),
            Function::Seek => {}
            _ => return self.find_sector(now),
        }
        self.finish(0);
    }

    fn time_out(&mut self, error: u16, now: Time) {
        (self.phase, self.due) = (Phase::Fail(error), now + rl::TIME_OUT);
    }

    fn find_sector(&mut self, now: Time) {
        let (function, drive) = (self.function(), &self.drives[self.selected()]);
        let (settled, wanted) = (drive.settles_at.max(now), self.address & SECTOR_FIELD);
        self.sector = match function {
            Function::ReadHeader | Function::ReadAnySector => self.spindle.next_sector(settled),
            _ if wanted < SECTORS && drive.header(wanted) == self.address => wanted,
            _ => return self.time_out(HEADER_NOT_FOUND, now),
        };
        let mark = self.spindle.next_mark(self.sector, settled);
        // A checksum follows the data.
        self.sector_ends_at = mark + rl::TO_DATA + rl::WORD * (SECTOR_WORDS as u64 + 1);
        (self.phase, self.due) = match function {
            Function::ReadHeader => (Phase::Header, mark + rl::TO_END_OF_HEADER),
            _ => (Phase::Word(0), mark + rl::TO_DATA + rl::WORD),
        };
    }

    /// Fills the sector buffer from the pack, or with the zeros that pad a short write.
    fn begin_sector(&mut self) {
        let drive = &self.drives[self.selected()];
        let stored = drive.pack.as_ref().filter(|_| self.function() != Function::Write);
        let bytes = stored.and_then(|pack| pack.bytes(drive.offset_of(self.sector), SECTOR_BYTES));
        let words = bytes.unwrap_or(&[0; SECTOR_BYTES]).as_chunks().0;
        self.words.clear();
        self.words.extend(words.iter().map(|&bytes| u16::from_le_bytes(bytes)));
    }

    /// Moves the word that is due and those after it, but no more than `most`.
    fn move_words(&mut self, first: usize, most: usize, dma: &mut Dma) {
        let function = self.function();
        if first == 0 {
            self.begin_sector();
        }
        let mut moved = 0;
        for word in self.words.iter_mut().skip(first).take(most) {
            let address = self.channel.address;
            let answer = match function {
                Function::Write => dma.read(address, Size::Word).map(|read| *word = read),
                Function::WriteCheck => (dma.read(address, Size::Word))
                    .map(|read| self.errors |= bit(read != *word, WRITE_CHECK_ERROR)),
                _ => dma.write(address, Size::Word, *word),
            };
            self.errors |= bit(answer.is_none(), NO_MEMORY);
            self.count_done = self.channel.advance(2) || answer.is_none();
            moved += 1;
            if self.count_done {
                break;
            }
        }
        let last_at = self.due + rl::WORD * moved.max(1) - rl::WORD;
        (self.phase, self.due) = match first + moved as usize {
            next if next < self.words.len() && !self.count_done => {
                (Phase::Word(next as u8), last_at + rl::WORD)
            }
            _ => (Phase::EndOfSector, self.sector_ends_at.max(last_at)),
        };
    }

    fn end_sector(&mut self, port: &mut Port) {
        // A sector whose words did not all come from memory is left as it was.
        if self.function() == Function::Write && self.errors == 0 && !self.write_sector(port) {
            return self.finish(0);
        }
        self.address = self.address & !SECTOR_FIELD | self.address.wrapping_add(1) & SECTOR_FIELD;
        if self.count_done || self.errors != 0 {
            self.finish(0)
        } else {
            self.find_sector(port.now)
        }
    }

    /// Puts the sector buffer on the pack, if the drive will.
    fn write_sector(&mut self, port: &mut Port) -> bool {
        let bytes: Vec<u8> = self.words.iter().flat_map(|word| word.to_le_bytes()).collect();
        let (number, sector) = (self.selected(), self.sector);
        let drive = self.drive();
        let offset = drive.offset_of(sector);
        let is_written = drive.admits_write()
            && drive.pack.as_mut().and_then(|pack| pack.write(offset, &bytes)).is_some();
        if is_written {
            let block = offset / Pack::BLOCK_BYTES;
            port.events.push_back(Event::RlWrite { drive: number, block });
        }
        is_written
    }

    fn finish(&mut self, error: u16) {
        self.errors |= error;
        (self.phase, self.due) = (Phase::Idle, Time::NEVER);
        self.words.clear();
        self.status.set_ready(true);
    }
}

/// The check word of a header: CRC-16, with the lowest bit first.
fn header_check(words: [u16; 2]) -> u16 {
    words.into_iter().fold(0, |check, word| {
        (0..16).fold(check ^ word, |check, _| check >> 1 ^ bit(check & 1 != 0, 0o120001))
    })
}

impl Device for RlController {
    fn wiring(&self, _: u8) -> Wiring {
        Wiring::new(RL_ADDRESS, 4, Vector::Fixed(0o160), 5)
    }

    fn register_names(&self, address: u16) -> Vec<DeviceRegister> {
        register_names::row("RL11", address, NAMES, None)
    }

    fn peek(&self, register: usize, now: Time) -> u16 {
        match register {
            RLCS => {
                let drive = &self.drives[self.selected()];
                let errors = self.errors | bit(drive.has_error(), DRIVE_ERROR);
                (self.status.bits() | self.settings | self.channel.extension())
                    | (errors | bit(errors != 0, ERROR))
                    | bit(drive.is_ready(now), DRIVE_READY)
            }
            RLBA => self.channel.low_address(),
            RLDA => self.address,
            _ => self.silo[0],
        }
    }

    fn drifts(&self, register: usize) -> bool {
        register == RLCS
    }

    fn notices_read(&self, register: usize) -> bool {
        register == RLMP
    }

    fn was_read(&mut self, _: usize, _: &mut Port) {
        self.silo.copy_within(1.., 0);
    }

    fn write(&mut self, register: usize, value: Written, port: &mut Port) {
        match register {
            RLCS => self.write_control(value, port.now),
            RLBA => {
                let address = value.over(self.channel.low_address()) & !1;
                self.channel.write_low_address(Written::word(address));
            }
            RLDA => self.address = value.over(self.address),
            _ => self.channel.count = value.over(self.channel.count),
        }
    }

    fn reset(&mut self, _: Time) {
        *self = Self::new(std::mem::take(&mut self.drives), self.spindle);
    }

    fn due(&self) -> Time {
        self.due
    }

    fn run(&mut self, port: &mut Port, dma: &mut Dma) {
        match self.phase {
            Phase::Idle => self.due = Time::NEVER,
            Phase::Start => self.start(port.now),
            Phase::Fail(error) => self.finish(error),
            Phase::Header => {
                let header = self.drives[self.selected()].header(self.sector);
                self.silo = [header, 0, header_check([header, 0])];
                self.finish(0);
            }
            Phase::Word(index) => self.move_words(index.into(), 1, dma),
            Phase::EndOfSector => self.end_sector(port),
        }
    }

    fn move_words_before(&mut self, time: Time, dma: &mut Dma) {
        if let Phase::Word(first) = self.phase
            && self.due < time
        {
            let words = (time - self.due).as_nanos().div_ceil(rl::WORD.as_nanos());
            self.move_words(first.into(), words.min(SECTOR_WORDS as u64) as usize, dma);
        }
    }

    fn stream(&self) -> Option<Stream> {
        // The sector's buffer is filled with its first word.
        let Phase::Word(next @ 1..) = self.phase else { return None };
        Some(self.channel.stream(rl::WORD, self.words.len().saturating_sub(next.into())))
    }

    super::interrupts_by_status!();
}

saved_struct!(RlController => format::optional::RlController {
    drives, spindle, status, settings, errors, channel, address, silo, phase, due, sector, words,
    sector_ends_at, count_done
});
saved_enum!(Phase => format::optional::RlPhase {
    Idle, Start, Fail(error), Header, Word(index), EndOfSector
});
