//! The whole machine, and the bus cycles that join its parts. `run.rs` runs it.

mod inspect;
mod lines;
mod mounting;
mod peripherals;
mod saved;
mod start;

use crate::address::Written;
use crate::cpu::{Activity, Cpu};
use crate::fpu::Fpu;
use crate::memory::Memory;
use crate::mmu::Mmu;
use crate::unibus::Unibus;
use crate::{Config, ConfigError, Event, Halt, PhysicalAddress, Time, Timeout};
pub use inspect::{FloatRegisters, FrontPanel, NoSuchAddress, Registers};
pub use lines::{FarEnd, LineStatus};
pub use mounting::MountError;
pub use peripherals::NoSuchUnit;
pub use start::BootError;

/// A PDP-11/45 with its memory, devices and media.
///
/// A clone copies the memory and shares the media. Two machines are equal if nothing could ever tell them apart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Machine {
    pub(crate) config: Config,
    pub(crate) now: Time,
    pub(crate) waited: Time,
    pub(crate) instructions: u64,
    pub(crate) cpu: Cpu,
    pub(crate) mmu: Mmu,
    pub(crate) fpu: Fpu,
    pub(crate) unibus: Unibus,
    pub(crate) memory: Memory,
    pub(crate) last_timeout: Option<Timeout>,
}

impl Machine {
    /// A machine that has just been switched on: halted, with empty memory and no media.
    pub fn new(config: Config) -> Result<Self, ConfigError> {
        config.check()?;
        Ok(Self {
            now: Time::ZERO,
            waited: Time::ZERO,
            instructions: 0,
            cpu: Cpu::new(config.switches),
            mmu: Mmu::default(),
            fpu: Fpu::default(),
            unibus: Unibus::new(&config),
            memory: Memory::new(config.memory_kwords),
            last_timeout: None,
            config,
        })
    }

    /// The oldest event that no run has returned yet.
    #[inline]
    pub fn take_event(&mut self) -> Option<Event> {
        self.unibus.events.pop_front()
    }

    /// Whether there is an event that no run has returned yet.
    pub fn has_events(&self) -> bool {
        !self.unibus.events.is_empty()
    }

    /// The options that the machine was built with.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// The time since power-on, not counting any while the processor was halted.
    pub fn now(&self) -> Time {
        self.now
    }

    /// How many instructions have been begun.
    pub fn instructions(&self) -> u64 {
        self.instructions
    }

    /// How much of the time was spent in WAIT.
    pub fn time_waited(&self) -> Time {
        self.waited
    }

    /// Whether the processor is in WAIT.
    pub fn is_waiting(&self) -> bool {
        self.cpu.activity == Activity::Waiting
    }

    /// Where and why the processor halted, if it is halted.
    #[inline]
    pub fn halted(&self) -> Option<Halt> {
        if let Activity::Halted(halt) = self.cpu.activity { Some(halt) } else { None }
    }

    /// The processor's last reference to an address at which nothing answered.
    pub fn last_timeout(&self) -> Option<Timeout> {
        self.last_timeout
    }

    /// When a device next does something by itself. The line clock always has a next tick.
    #[inline]
    pub fn next_event_at(&self) -> Time {
        let exception = self.fpu.trap_due();
        self.unibus.next_due().min(if exception > self.now { exception } else { Time::NEVER })
    }

    /// Whether any device but the clocks has work under way.
    pub fn devices_busy(&self) -> bool {
        self.unibus.is_busy()
    }

    /// Whether anything asks for a trap or an interrupt, now or soon.
    #[inline(always)]
    pub(crate) fn has_requests(&self) -> bool {
        let cpu = &self.cpu;
        cpu.is_tracing() | cpu.stack_warning | self.mmu.trap_requested | self.fpu.trap_requested
            || cpu.is_interrupted(self.unibus.request().level)
    }

    /// The word that holds an address, if anything answers there, with all that reading it does.
    #[inline]
    pub(crate) fn read_bus(&mut self, address: PhysicalAddress) -> Option<u16> {
        let Some(register) = address.register() else { return self.memory.read(address) };
        self.cpu
            .peek(register)
            .or_else(|| self.mmu.peek(register))
            .or_else(|| self.unibus.read(register, self.now))
    }

    /// Writes to an address, if anything answers there.
    #[inline]
    pub(crate) fn write_bus(&mut self, address: PhysicalAddress, value: Written) -> Option<()> {
        let Some(register) = address.register() else { return self.memory.write(address, value) };
        self.write_register(register, value, self.now)
    }

    #[inline]
    pub(crate) fn write_register(
        &mut self,
        register: u16,
        value: Written,
        now: Time,
    ) -> Option<()> {
        (self.cpu.write(register, value))
            .or_else(|| self.mmu.write(register, value))
            .or_else(|| self.unibus.write(register, value, now))
    }

    /// INIT, as RESET and the START switch send it.
    pub(crate) fn reset_bus(&mut self) {
        self.cpu.reset();
        self.mmu.reset();
        self.unibus.reset(self.now);
    }
}
