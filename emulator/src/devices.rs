//! The devices on the Unibus, and what they have in common.

mod cards;
mod clock;
mod console;
mod dc11;
mod disk;
mod disk_drive;
mod dl11;
mod line;
mod list;
mod paper_tape;
mod printer;
mod programmable_clock;
mod rl;
mod rl_drive;
mod spindle;
mod tape;
mod tape_transport;

use std::collections::VecDeque;

use crate::address::{Size, Written};
use crate::format::{self, saved_struct};
use crate::memory::Memory;
use crate::{BusCycle, DeviceRegister, Event, PhysicalAddress, Time, Transfer};
pub use console::Console;
pub use line::Line;
pub use list::{DeviceId, Devices};
pub use rl::{RL_ADDRESS, RL_DRIVES};

/// The drives of a disk controller, and the transports of a tape controller.
pub const UNITS: usize = 8;

/// Bits that mean the same in most control and status registers.
const ERROR: u16 = 0o100000;
const READY: u16 = 0o200;
const INTERRUPT_ENABLE: u16 = 0o100;
const ADDRESS_EXTENSION: u16 = 0o60;
const GO: u16 = 0o1;

/// A device, whose registers are numbered from 0. `list.rs` has a line for each kind.
pub trait Device {
    /// Its place on the bus, as the unit of this number among those of its kind.
    fn wiring(&self, unit: u8) -> Wiring;
    /// The names of an optional device's registers. Those that every machine has are in `register_names.rs`.
    fn register_names(&self, _first_address: u16) -> Vec<DeviceRegister> {
        Vec::new()
    }
    /// What a read of a register would give.
    fn peek(&self, register: usize, now: Time) -> u16;
    /// Whether a register can change between the device's events.
    fn drifts(&self, _register: usize) -> bool {
        false
    }
    /// Whether reading a register would do anything besides.
    fn notices_read(&self, _register: usize) -> bool {
        false
    }
    /// Does what a read does that is noticed.
    fn was_read(&mut self, _register: usize, _port: &mut Port) {}
    fn write(&mut self, register: usize, value: Written, port: &mut Port);
    /// INIT.
    fn reset(&mut self, now: Time);
    /// When the device next does something by itself.
    fn due(&self) -> Time;
    /// Does what is due.
    fn run(&mut self, port: &mut Port, dma: &mut Dma);
    /// Moves at one go the words of DMA that fall due before `time`, if they raise no request and tell the host nothing.
    fn move_words_before(&mut self, _time: Time, _dma: &mut Dma) {}
    /// The words that its next events will move, if they do nothing else and `move_words_before` can do them.
    fn stream(&self) -> Option<Stream> {
        None
    }
    /// Whether it requests an interrupt through its first vector, and through its second.
    fn requests(&self) -> [bool; 2];
    /// The processor is taking the interrupt through the device's vector 0 or 1.
    fn grant(&mut self, vector: usize, now: Time);

    /// The next event and the requests, for the price of one indirect call.
    fn signals(&self) -> (Time, [bool; 2]) {
        (self.due(), self.requests())
    }
    /// A register, unless reading it would be noticed.
    fn peek_unnoticed(&self, register: usize, now: Time) -> Option<u16> {
        (!self.notices_read(register)).then(|| self.peek(register, now))
    }
}

/// Implements [`Device::requests`] and [`Device::grant`] for a device that interrupts through its field `status` alone.
macro_rules! interrupts_by_status {
    () => {
        fn requests(&self) -> [bool; 2] {
            [self.status.requesting, false]
        }

        fn grant(&mut self, _: usize, _: Time) {
            self.status.requesting = false;
        }
    };
}
use interrupts_by_status;

/// Where a device answers, and how it interrupts.
pub struct Wiring {
    /// The first of its registers, and how many there are.
    pub address: u16,
    pub registers: u8,
    pub vector: Vector,
    pub level: u8,
    /// A clock's ticks do not count as work.
    pub is_clock: bool,
}

pub enum Vector {
    Fixed(u16),
    /// The next two that are free.
    FloatingPair,
}

impl Wiring {
    fn new(address: u16, registers: u8, vector: Vector, level: u8) -> Self {
        Self { address, registers, vector, level, is_clock: false }
    }
}

/// Words of DMA that come at even intervals, the first with the device's next event.
#[derive(Clone, Copy)]
pub struct Stream {
    pub interval: Time,
    /// They go to or from consecutive addresses.
    pub address: PhysicalAddress,
    pub words: usize,
}

/// A device's view of the time and the host.
pub struct Port<'a> {
    pub now: Time,
    pub events: &'a mut VecDeque<Event>,
}

/// Direct memory access. A transfer fails if there is no memory at its address.
pub struct Dma<'a> {
    memory: &'a mut Memory,
    log: Option<&'a mut Vec<BusCycle>>,
    transfers: u64,
}

impl<'a> Dma<'a> {
    pub fn new(memory: &'a mut Memory, log: Option<&'a mut Vec<BusCycle>>) -> Self {
        Self { memory, log, transfers: 0 }
    }

    pub fn transfers(&self) -> u64 {
        self.transfers
    }

    fn read(&mut self, address: PhysicalAddress, size: Size) -> Option<u16> {
        let value = size.select(self.memory.read(address)?, address.is_odd());
        self.note(Transfer::Read, address, size, value);
        Some(value)
    }

    fn write(&mut self, address: PhysicalAddress, size: Size, value: u16) -> Option<()> {
        self.memory.write(address, Written::new(value, size, address.is_odd()))?;
        self.note(Transfer::Write, address, size, value);
        Some(())
    }

    /// Moves a row of words into memory or out of it at one go, if they are all there and nobody is looking.
    fn move_all(
        &mut self,
        transfer: Transfer,
        channel: &mut Channel,
        words: &mut [u16],
    ) -> Option<()> {
        let row = self.memory.row(channel.address, words.len()).filter(|_| self.log.is_none())?;
        if transfer == Transfer::Write {
            self.memory.write_row(row.start, words);
        } else {
            words.copy_from_slice(&self.memory.installed()[row]);
        }
        self.transfers += words.len() as u64;
        channel.address = channel.address.plus(2 * words.len() as u32);
        channel.count = channel.count.wrapping_add(words.len() as u16);
        Some(())
    }

    fn note(&mut self, transfer: Transfer, address: PhysicalAddress, size: Size, value: u16) {
        self.transfers += 1;
        if let Some(log) = &mut self.log {
            log.push(BusCycle { transfer, address, origin: None, value, byte: size == Size::Byte });
        }
    }
}

/// The count and the address of a DMA transfer. The address's top two bits are in the device's control register.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Channel {
    /// Negative, and counted up to zero.
    count: u16,
    address: PhysicalAddress,
}

impl Channel {
    fn low_address(self) -> u16 {
        self.address.get() as u16
    }

    fn extension(self) -> u16 {
        (self.address.get() >> 12) as u16 & ADDRESS_EXTENSION
    }

    fn set_address(&mut self, control: u16, low: u16) {
        self.address =
            PhysicalAddress::new(u32::from(control & ADDRESS_EXTENSION) << 12 | u32::from(low));
    }

    fn write_low_address(&mut self, value: Written) {
        self.set_address(self.extension(), value.over(self.low_address()));
    }

    fn write_extension(&mut self, value: Written) {
        self.set_address(value.over(self.extension()), self.low_address());
    }

    /// A count of 0 is the longest.
    fn transfers_left(self) -> usize {
        usize::from(!self.count) + 1
    }

    /// The transfers that are left, but no more than `most`.
    fn stream(self, interval: Time, most: usize) -> Stream {
        Stream { interval, address: self.address, words: most.min(self.transfers_left()) }
    }

    /// Counts one transfer of so many bytes, and returns whether it was the last.
    fn advance(&mut self, bytes: u32) -> bool {
        self.address = self.address.plus(bytes);
        self.count = self.count.wrapping_add(1);
        self.count == 0
    }
}

/// The ready and interrupt-enable bits. An interrupt is requested when they come to be set together, and until it is
/// granted or one of them is cleared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Status {
    ready: bool,
    enabled: bool,
    requesting: bool,
}

impl Status {
    const IDLE: Self = Self { ready: true, enabled: false, requesting: false };

    fn bits(self) -> u16 {
        bit(self.ready, READY) | bit(self.enabled, INTERRUPT_ENABLE)
    }

    fn set(&mut self, ready: bool, enabled: bool) {
        let requesting = ready && enabled && (self.requesting || !(self.ready && self.enabled));
        *self = Self { ready, enabled, requesting };
    }

    fn set_ready(&mut self, ready: bool) {
        self.set(ready, self.enabled);
    }

    /// Takes the interrupt-enable bit from a write to the register.
    fn write(&mut self, value: Written) {
        self.set(self.ready, value.over(self.bits()) & INTERRUPT_ENABLE != 0);
    }

    /// Takes the interrupt-enable bit, for a device whose error interrupts as its readiness does.
    fn write_beside_error(&mut self, value: Written, has_error: bool) {
        let was_enabled = self.enabled;
        self.write(value);
        if has_error && !was_enabled {
            self.alert();
        }
    }

    /// Takes the interrupt-enable bit, for a device that does not interrupt merely because it is ready already.
    fn enable(&mut self, value: Written) {
        self.enabled = value.over(self.bits()) & INTERRUPT_ENABLE != 0;
        self.requesting &= self.enabled;
    }

    /// Requests an interrupt for another cause than becoming ready, if interrupts are enabled.
    fn alert(&mut self) {
        self.requesting |= self.enabled;
    }
}

/// `mask` if the condition holds, else 0.
fn bit(condition: bool, mask: u16) -> u16 {
    if condition { mask } else { 0 }
}

/// When something in progress ends, or [`Time::NEVER`].
fn or_never(due: Option<Time>) -> Time {
    due.unwrap_or(Time::NEVER)
}

saved_struct!(Status => format::devices::Status { ready, enabled, requesting });
saved_struct!(Channel => format::devices::Channel { count, address });
