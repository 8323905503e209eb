//! The Unibus: which device answers at an address, whose event is next, and whose interrupt wins.

mod table;

use std::collections::VecDeque;
use std::sync::Arc;

use crate::address::Written;
use crate::devices::{Device, DeviceId, Devices, Dma, Port, Stream};
use crate::format::{self, Saved};
use crate::memory::Memory;
use crate::{BusCycle, Config, DeviceRegister, Event, Time};
use table::Table;

/// A request for an interrupt. Level 0 is none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Request {
    pub level: u8,
    pub vector: u16,
}

/// The earliest event. Among those of one moment, the first slot's comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Next {
    slot: usize,
    due: Time,
    /// The earliest event of any other slot. Until then a busy device keeps its place without a search.
    others_due: Time,
}

impl Next {
    const NONE: Self = Self { slot: 0, due: Time::NEVER, others_due: Time::NEVER };

    fn among(events: &[Time]) -> Self {
        events.iter().enumerate().fold(Self::NONE, |next, (slot, &due)| {
            if due >= next.others_due {
                next
            } else if due >= next.due {
                Self { others_due: due, ..next }
            } else {
                Self { slot, due, others_due: next.due }
            }
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unibus {
    devices: Box<Devices>,
    table: Arc<Table>,
    /// What the host has not been told yet.
    pub events: VecDeque<Event>,
    /// The queue of device events: each slot's next, and the earliest of them.
    due: Vec<Time>,
    next: Next,
    /// Two bits for each slot, one for each of its vectors that is requested, and the request that wins.
    requesting: u128,
    request: Request,
}

impl Unibus {
    pub fn new(config: &Config) -> Self {
        let mut unibus = Self::with(Devices::fitted(config));
        unibus.reset(Time::ZERO);
        unibus
    }

    /// A bus whose queue of events and winning request are those of the devices as they are.
    fn with(devices: Devices) -> Self {
        let table = Table::of(&devices);
        let mut unibus = Self {
            devices: Box::new(devices),
            events: VecDeque::new(),
            due: vec![Time::NEVER; table.slots.len()],
            table: Arc::new(table),
            next: Next::NONE,
            requesting: 0,
            request: Request::default(),
        };
        unibus.operate(|_| ());
        unibus
    }

    pub fn devices(&self) -> &Devices {
        &self.devices
    }

    /// The registers of the optional devices.
    pub fn optional_registers(&self) -> &[DeviceRegister] {
        &self.table.optional_registers
    }

    #[inline]
    fn device(&self, slot: usize) -> &dyn Device {
        self.devices.get(self.table.slots[slot].device)
    }

    /// Lets a device act, and takes note of its next event and its requests.
    #[inline]
    fn act<T>(
        &mut self,
        slot: usize,
        now: Time,
        action: impl FnOnce(&mut dyn Device, &mut Port) -> T,
    ) -> T {
        let device = self.devices.get_mut(self.table.slots[slot].device);
        let result = action(device, &mut Port { now, events: &mut self.events });
        let signals = device.signals();
        self.note(slot, signals);
        result
    }

    /// Lets the host work on the devices.
    pub fn operate<T>(&mut self, work: impl FnOnce(&mut Devices) -> T) -> T {
        let result = work(&mut self.devices);
        for slot in 0..self.due.len() {
            self.note(slot, self.device(slot).signals());
        }
        result
    }

    #[inline]
    pub fn next_due(&self) -> Time {
        self.next.due
    }

    /// Whether nothing waits for the host, and no event is due before `time`.
    #[inline]
    pub fn is_silent_until(&self, time: Time) -> bool {
        self.events.is_empty() && self.next.due >= time
    }

    #[inline]
    pub fn request(&self) -> Request {
        self.request
    }

    /// Whether any device but the clocks has work under way.
    pub fn is_busy(&self) -> bool {
        (self.due.iter().zip(&self.table.slots))
            .any(|(&due, slot)| due != Time::NEVER && !slot.is_clock)
    }

    pub fn peek(&self, register: u16, now: Time) -> Option<u16> {
        let (slot, number) = self.table.decode(register)?;
        Some(self.device(slot).peek(number, now))
    }

    pub fn peek_unnoticed(&self, register: u16, now: Time) -> Option<u16> {
        let (slot, number) = self.table.decode(register)?;
        self.device(slot).peek_unnoticed(number, now)
    }

    /// Whether this is a device's register that only a write or an event can change.
    pub fn is_steady(&self, register: u16) -> bool {
        self.table.decode(register).is_some_and(|(slot, number)| !self.device(slot).drifts(number))
    }

    pub fn read(&mut self, register: u16, now: Time) -> Option<u16> {
        let (slot, number) = self.table.decode(register)?;
        self.device(slot).peek_unnoticed(number, now).or_else(|| {
            self.act(slot, now, |device, port| {
                let value = device.peek(number, now);
                device.was_read(number, port);
                Some(value)
            })
        })
    }

    pub fn write(&mut self, register: u16, value: Written, now: Time) -> Option<()> {
        let (slot, number) = self.table.decode(register)?;
        self.act(slot, now, |device, port| device.write(number, value, port));
        Some(())
    }

    /// INIT.
    pub fn reset(&mut self, now: Time) {
        for slot in 0..self.due.len() {
            self.act(slot, now, |device, _| device.reset(now));
        }
    }

    /// Tells the device whose request has won that its interrupt is being taken.
    pub fn grant(&mut self, now: Time) {
        if let Some((slot, vector)) = self.winner() {
            self.act(slot, now, |device, _| device.grant(vector, now));
        }
    }

    /// The first slot that requests an interrupt, and which of its two vectors it requests.
    fn winner(&self) -> Option<(usize, usize)> {
        let bit = self.requesting.trailing_zeros() as usize;
        (self.requesting != 0).then_some((bit / 2, bit % 2))
    }

    /// Runs the earliest event, at its own time, and returns the number of DMA transfers that it made.
    pub fn run_next(&mut self, memory: &mut Memory, log: Option<&mut Vec<BusCycle>>) -> u64 {
        let mut dma = Dma::new(memory, log);
        self.act(self.next.slot, self.next.due, |device, port| device.run(port, &mut dma));
        dma.transfers()
    }

    /// The words that the next events will move, and when any other device has its next.
    #[inline]
    pub fn stream(&self) -> Option<(Stream, Time)> {
        let Next { slot, others_due, .. } = self.next;
        let device = (!self.table.slots[slot].is_clock).then(|| self.device(slot))?;
        Some((device.stream()?, others_due))
    }

    /// Lets a disk move at one go the words that fall due before `time` and before any other device's event.
    pub fn stream_disk(&mut self, memory: &mut Memory, time: Time) {
        let Next { slot, due, others_due } = self.next;
        if due < time && !self.table.slots[slot].is_clock {
            self.act(slot, due, |device, _| {
                device.move_words_before(time.min(others_due), &mut Dma::new(memory, None))
            });
        }
    }

    #[inline]
    fn note(&mut self, slot: usize, (due, requests): (Time, [bool; 2])) {
        if std::mem::replace(&mut self.due[slot], due) != due {
            if slot == self.next.slot && due < self.next.others_due {
                self.next.due = due;
            } else {
                self.next = Next::among(&self.due);
            }
        }
        if self.requesting != 0 || requests != [false; 2] {
            self.note_requests(slot, requests);
        }
    }

    fn note_requests(&mut self, slot: usize, [first, second]: [bool; 2]) {
        let bits = u128::from(first) | u128::from(second) << 1;
        self.requesting = self.requesting & !(3 << (2 * slot)) | bits << (2 * slot);
        self.request = self.winner().map_or(Request::default(), |(slot, vector)| {
            let first = self.table.slots[slot].request;
            Request { vector: first.vector + 4 * vector as u16, ..first }
        });
    }

    pub fn save(&self) -> format::Unibus {
        let Devices { clock, disk, tape, console, paper_reader, punch, printer, cards, .. } =
            &*self.devices;
        let alone = |device: &dyn Device| (device.due(), device.requests()[0]);
        // The nine devices that the first release had, in the file's order.
        let nine = [
            alone(clock),
            alone(disk),
            alone(tape),
            (Time::NEVER, console.requests()[0]),
            (console.due(), console.requests()[1]),
            alone(paper_reader),
            alone(punch),
            alone(printer),
            alone(cards),
        ];
        format::Unibus {
            devices: self.devices.save(),
            events: self.events.iter().map(Event::save).collect(),
            due: nine.map(|(due, _)| due.save()),
            next_due: self.next.due.save(),
            requesting: nine.iter().rev().fold(0, |bits, it| bits << 1 | u16::from(it.1)),
            request: format::Request { level: self.request.level, vector: self.request.vector },
        }
    }

    /// The bus of a saved machine, unless it has other devices than its options give.
    pub fn restore(saved: format::Unibus, config: &Config) -> Option<Self> {
        let devices = Devices::restore(saved.devices);
        let places = |devices: &Devices| -> Vec<_> {
            let place = |id: DeviceId| (id, devices.get(id).wiring(id.unit).address);
            devices.ids().into_iter().map(place).collect()
        };
        (places(&devices) == places(&Devices::fitted(config))).then(|| Self {
            events: saved.events.into_iter().map(Event::restore).collect(),
            ..Self::with(devices)
        })
    }
}
