//! The plain path: one step at a time, with every check that the hardware makes on every bus cycle.

mod system;
mod traps;

use crate::address::{Size, Written};
use crate::cpu::decode::{Instruction, decode};
use crate::cpu::flags::Flags;
use crate::cpu::operand::Operand;
use crate::cpu::path::{Intent, Path, Reference, Register};
use crate::cpu::{Activity, Cpu, Deferred, PC, PSW};
use crate::fpu::{Exception, Fpu};
use crate::timing::{self, MICROCYCLE, MemorySpeed};
use crate::{
    BusCycle, Executed, Machine, Mode, PhysicalAddress, Space, Step, Time, Timeout, TimingModel,
    Transfer, TrapCause, VirtualAddress,
};

/// Why an instruction or a trap sequence was left unfinished.
#[derive(Clone, Copy)]
pub enum Abort {
    /// A bus cycle failed.
    Fault(TrapCause),
    /// The instruction is one that traps.
    Trap(TrapCause),
    /// A request came while the instruction waited for the FP11. It will be fetched again.
    Interrupted,
}

/// The machine during one step.
pub struct Plain<'a> {
    machine: &'a mut Machine,
    record: Option<&'a mut Step>,
    speed: MemorySpeed,
    /// When memory can start its next cycle.
    memory_free: Time,
    instruction_address: u16,
    /// The instruction wrote the condition codes through the status word's address, and those stand.
    flags_written: bool,
}

impl<'a> Plain<'a> {
    #[inline]
    pub fn new(machine: &'a mut Machine, record: Option<&'a mut Step>) -> Self {
        let speed = machine.config.core.speed();
        Self {
            machine,
            record,
            speed,
            memory_free: Time::ZERO,
            instruction_address: 0,
            flags_written: false,
        }
    }

    /// Runs one instruction, or waits for the next device event or the deadline, and then serves what is requested.
    pub fn step(&mut self, deadline: Time) {
        // Between steps the host may have raised a request, which comes first.
        if !self.machine.has_requests() || self.request().is_none() {
            match self.machine.cpu.activity {
                Activity::Running => self.instruction(),
                Activity::Waiting => self.wait(deadline),
                Activity::Halted(_) => {}
            }
        }
        self.finish_step();
    }

    /// Brings the devices up to the present and serves their requests, and the processor's own.
    #[inline]
    pub fn finish_step(&mut self) {
        self.run_devices();
        self.serve_requests();
        self.machine.mmu.end_step();
    }

    fn wait(&mut self, deadline: Time) {
        let machine = &mut *self.machine;
        let until = deadline.min(machine.next_event_at()).max(machine.now);
        machine.waited += until - machine.now;
        machine.now = until;
    }

    fn instruction(&mut self) {
        self.machine.cpu.deferred = Deferred::Nothing;
        self.machine.instructions = self.machine.instructions.wrapping_add(1);
        let outcome = self.fetch().and_then(|word| match decode(word) {
            Instruction::Ordinary(instruction) => {
                instruction.execute(self, word, Operand::new(word >> 6), Operand::new(word))
            }
            Instruction::System(instruction) => self.system(instruction, word),
        });
        match outcome {
            Ok(()) => {}
            Err(Abort::Fault(cause)) => self.take_fault(cause),
            Err(Abort::Trap(cause)) => self.take_instruction_trap(cause),
            Err(Abort::Interrupted) => {
                self.machine.cpu.set_register(PC, self.instruction_address);
                self.machine.instructions = self.machine.instructions.wrapping_sub(1);
            }
        }
        self.await_memory();
    }

    /// `F.`: reads and decodes an instruction's first word.
    #[inline]
    fn fetch(&mut self) -> Result<u16, Abort> {
        let address = self.machine.cpu.register(PC);
        self.instruction_address = address;
        self.machine.mmu.begin_instruction(address);
        let word = self.index_word().inspect_err(|abort| {
            // Memory management stops the cycle before the program counter is stepped; a bus error comes later.
            if !matches!(abort, Abort::Fault(TrapCause::PageAbort)) {
                self.machine.cpu.set_register(PC, address.wrapping_add(2));
            }
        })?;
        self.think(1);
        if let Some(record) = &mut self.record {
            let mode = self.machine.cpu.mode();
            record.instruction = Some(Executed { mode, address: VirtualAddress(address), word });
            if let Some(cycle) = record.bus_cycles.last_mut() {
                cycle.transfer = Transfer::Fetch;
            }
        }
        Ok(word)
    }

    /// Charges now what the next fetch would wait for memory, so that no step's time depends on the one before.
    #[inline]
    fn await_memory(&mut self) {
        self.machine.now = self.machine.now.max(self.memory_free - MICROCYCLE);
    }

    /// Lets the devices do what has fallen due. Their DMA holds up a running processor.
    #[inline]
    fn run_devices(&mut self) {
        let machine = &mut *self.machine;
        while machine.unibus.next_due() <= machine.now && machine.now != Time::NEVER {
            let log = self.record.as_mut().map(|record| &mut record.bus_cycles);
            let transfers = machine.unibus.run_next(&mut machine.memory, log);
            if machine.cpu.activity == Activity::Running {
                machine.now += self.speed.cycle * transfers;
            }
        }
    }

    #[inline]
    fn mode_of(&self, reference: Reference) -> Mode {
        if reference.previous_mode {
            self.machine.cpu.previous_mode()
        } else {
            self.machine.cpu.mode()
        }
    }

    /// Checks a reference, relocates it, and spends the time of its bus cycle.
    #[inline(always)]
    fn begin_cycle(
        &mut self,
        reference: Reference,
        size: Size,
        writing: bool,
    ) -> Result<PhysicalAddress, Abort> {
        if reference.address & 1 == 0
            && !(writing && reference.through_sp && self.is_near_limit(reference.address))
            && let mode = self.mode_of(reference)
            && let Some(physical) = self.machine.mmu.relocate_routinely(
                mode,
                reference.space,
                VirtualAddress(reference.address),
                writing,
            )
        {
            // Most cycles of a kernel's traps are like this one, in which no check can fail.
            self.think(1);
            self.await_core(timing::RELOCATION);
            return Ok(physical);
        }
        self.begin_checked_cycle(reference, size, writing)
    }

    #[inline(always)]
    fn await_core(&mut self, relocation: Time) {
        let start = self.machine.now.max(self.memory_free);
        self.memory_free = start + self.speed.cycle;
        self.machine.now = start + (relocation + self.speed.pause);
    }

    #[inline(never)]
    fn begin_checked_cycle(
        &mut self,
        reference: Reference,
        size: Size,
        writing: bool,
    ) -> Result<PhysicalAddress, Abort> {
        self.think(1);
        let mode = self.mode_of(reference);
        let address = VirtualAddress(reference.address);
        if writing && self.is_kernel_stack(reference) {
            self.check_stack(address.0)?;
        }
        if size == Size::Word && address.0 & 1 != 0 {
            return Err(self.failure(TrapCause::OddAddress, reference, writing));
        }
        let mmu = &self.machine.mmu;
        let relocates = mmu.is_on() || reference.destination && mmu.relocates_only_destinations();
        let (physical, relocation) = if relocates {
            let relocated = self.machine.mmu.relocate(mode, reference.space, address, writing);
            (
                relocated.map_err(|_| self.failure(TrapCause::PageAbort, reference, writing))?,
                timing::RELOCATION,
            )
        } else {
            (PhysicalAddress::unmapped(address), Time::ZERO)
        };
        if physical < PhysicalAddress::IO_PAGE {
            self.await_core(relocation);
        } else {
            self.machine.now += relocation + timing::DEVICE_PAUSE;
            self.run_devices();
        }
        Ok(physical)
    }

    #[inline]
    fn is_kernel_stack(&self, reference: Reference) -> bool {
        reference.through_sp && self.mode_of(reference) == Mode::Kernel
    }

    /// A write to the kernel's stack that fails in any way is fatal, since a trap could not use that stack either.
    #[cold]
    fn failure(&self, cause: TrapCause, reference: Reference, writing: bool) -> Abort {
        Abort::Fault(if writing && self.is_kernel_stack(reference) {
            TrapCause::RedStack
        } else {
            cause
        })
    }

    #[inline(always)]
    fn is_near_limit(&self, address: u16) -> bool {
        address <= self.machine.cpu.stack_limit | 0o377 || address >= PSW
    }

    /// The 16 words below the limit plus 400 are the yellow zone. Below them is the red zone, which also takes in
    /// the status word, to protect it from a push with the stack pointer at 0.
    fn check_stack(&mut self, address: u16) -> Result<(), Abort> {
        let cpu = &mut self.machine.cpu;
        if address < cpu.stack_limit | 0o340 || address >= PSW {
            return Err(Abort::Fault(TrapCause::RedStack));
        }
        cpu.stack_warning |= address <= cpu.stack_limit | 0o377;
        Ok(())
    }

    #[cold]
    fn time_out(&mut self, reference: Reference, writing: bool, address: PhysicalAddress) -> Abort {
        self.machine.now += timing::BUS_TIMEOUT;
        let pc = VirtualAddress(self.instruction_address);
        self.machine.last_timeout = Some(Timeout { address, pc, time: self.machine.now });
        self.failure(TrapCause::BusTimeout, reference, writing)
    }

    #[inline]
    fn log(
        &mut self,
        transfer: Transfer,
        origin: Origin,
        address: PhysicalAddress,
        size: Size,
        value: u16,
    ) {
        if let Some(record) = &mut self.record {
            let byte = size == Size::Byte;
            record.bus_cycles.push(BusCycle {
                transfer,
                address,
                origin: Some(origin),
                value,
                byte,
            });
        }
    }

    #[inline]
    fn origin(&self, reference: Reference) -> Origin {
        (self.mode_of(reference), reference.space, VirtualAddress(reference.address))
    }
}

type Origin = (Mode, Space, VirtualAddress);

impl Path for Plain<'_> {
    type Abort = Abort;

    #[inline]
    fn register(&self, register: Register) -> u16 {
        self.machine.cpu.register(register.number)
    }

    #[inline]
    fn set_register(&mut self, register: Register, value: u16) {
        self.machine.cpu.set_register(register.number, value);
    }

    #[inline]
    fn step_register(&mut self, register: Register, amount: i16) -> u16 {
        let value = self.register(register).wrapping_add_signed(amount);
        self.set_register(register, value);
        self.machine.mmu.note_step(register.number, amount);
        value
    }

    #[inline]
    fn flags(&self) -> Flags {
        self.machine.cpu.flags.get()
    }

    #[inline]
    fn set_flags(&mut self, flags: Flags) {
        if !self.flags_written {
            self.machine.cpu.flags.set(flags);
        }
    }

    #[inline]
    fn think(&mut self, microcycles: u32) {
        self.machine.now += Time::from_nanos(MICROCYCLE.as_nanos() * u64::from(microcycles));
        if let Some(record) = &mut self.record {
            record.microcycles += microcycles;
        }
    }

    fn read(&mut self, reference: Reference, size: Size, intent: Intent) -> Result<u16, Abort> {
        let writing = intent == Intent::Modify;
        let address = self.begin_cycle(reference, size, writing)?;
        let word = self
            .machine
            .read_bus(address)
            .ok_or_else(|| self.time_out(reference, writing, address))?;
        let value = size.select(word, address.is_odd());
        self.log(Transfer::Read, self.origin(reference), address, size, value);
        Ok(value)
    }

    fn write(&mut self, reference: Reference, size: Size, value: u16) -> Result<(), Abort> {
        let origin = self.origin(reference);
        let address = self.begin_cycle(reference, size, true)?;
        self.machine
            .write_bus(address, Written::new(value, size, address.is_odd()))
            .ok_or_else(|| self.time_out(reference, true, address))?;
        self.flags_written |= address == PhysicalAddress::unmapped(VirtualAddress(PSW));
        self.log(Transfer::Write, origin, address, size, value);
        Ok(())
    }

    fn prepare(&mut self, _: Reference, _: usize, _: Intent) -> Result<(), Abort> {
        Ok(())
    }

    fn trap(&mut self, cause: TrapCause) -> Abort {
        Abort::Trap(cause)
    }

    #[inline]
    fn cpu(&mut self) -> &mut Cpu {
        &mut self.machine.cpu
    }

    #[inline(always)]
    fn fpu(&mut self) -> &mut Fpu {
        &mut self.machine.fpu
    }

    fn await_fpu(&mut self) -> Result<(), Abort> {
        // The microcode loops through two states, looking at the FP11 and at requests in turn.
        while self.machine.now < self.machine.fpu.busy_until {
            self.think(2);
            self.run_devices();
            if self.interrupt_request().is_some() {
                return Err(Abort::Interrupted);
            }
        }
        if self.machine.fpu.trap_requested { Err(Abort::Interrupted) } else { Ok(()) }
    }

    fn timing(&self) -> TimingModel {
        self.machine.config.timing
    }

    fn occupy_fpu(&mut self, time: Time) {
        self.machine.fpu.busy_until = self.machine.now + time;
    }

    fn raise(&mut self, exception: Exception) -> Result<(), Abort> {
        self.machine.fpu.raise(exception, self.instruction_address);
        Ok(())
    }
}
