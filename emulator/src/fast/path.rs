//! The [`Path`] of the fast path. Nearly all of its bookkeeping is done by the compiler.

use super::map::{Access, Map};
use super::op::Op;
use super::previous::Crossing;
use super::progress::{Cost, Progress};
use crate::address::{Size, Written};
use crate::cpu::flags::Flags;
use crate::cpu::path::{Intent, Path, Reference, Register};
use crate::cpu::{Cpu, PSW};
use crate::fpu::{Exception, Fps, Fpu};
use crate::mmu::Mmu;
use crate::timing::{self, MICROCYCLE};
use crate::{Machine, PhysicalAddress, Space, Time, TimingModel, TrapCause};

/// Why an instruction was taken back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Obstacle {
    /// It needs the plain path.
    Plain,
    /// It needs an entry that is not in the table.
    Miss(Access, u16),
    /// The same in the previous mode's space.
    MissPrevious(Crossing, u16),
}

/// Where an instruction has left the run.
#[derive(Clone, Copy)]
pub struct Finished {
    pub pc: u16,
    /// It has loaded the program counter, rather than only stepped it.
    pub jumped: bool,
    pub progress: Progress,
}

/// The machine during one instruction, which may use the I/O page if `IO` says so.
pub struct Fast<'a, const IO: bool> {
    machine: &'a mut Machine,
    map: &'a Map,
    progress: Progress,
    op: &'a Op,
    start: u16,
    pc: u16,
    jumped: bool,
    /// The registers that were stepped, and by how much. No instruction steps more than two.
    steps: [(usize, i16); 2],
    microcycles: u32,
    bus_cycles: usize,
    /// The bus cycles with only one microcycle before them, which may have to wait for the core.
    early_cycles: usize,
    since_bus_cycle: u32,
    read_register: Option<u16>,
    wrote_register: bool,
    /// The instruction wrote the condition codes through the status word's address, and those stand.
    flags_written: bool,
}

impl<'a, const IO: bool> Fast<'a, IO> {
    /// The state after `F.`, the fetch and the decoding.
    #[inline(always)]
    pub fn new(machine: &'a mut Machine, map: &'a Map, op: &'a Op, progress: Progress) -> Self {
        Self {
            machine,
            map,
            progress,
            op,
            start: op.pc,
            pc: op.pc.wrapping_add(2),
            jumped: false,
            steps: [(0, 0); 2],
            microcycles: 2,
            bus_cycles: 1,
            early_cycles: 0,
            since_bus_cycle: 1,
            read_register: None,
            wrote_register: false,
            flags_written: false,
        }
    }

    /// The address of the next instruction and the progress up to its fetch. An unfinished one is taken back.
    #[inline(always)]
    pub fn finish(&mut self, outcome: Result<(), Obstacle>) -> Result<Finished, Obstacle> {
        if outcome.is_err() {
            self.take_back(self.steps[0]);
            self.take_back(self.steps[1]);
        }
        outcome.map(|()| self.complete())
    }

    /// The same for an instruction that cannot fail.
    #[inline(always)]
    pub fn complete(&mut self) -> Finished {
        self.early_cycles += usize::from(self.since_bus_cycle == 1);
        Finished { pc: self.pc, jumped: self.jumped, progress: self.progress() }
    }

    /// The last register of the I/O page that the instruction read.
    #[inline(always)]
    pub fn read_register(&self) -> Option<u16> {
        self.read_register
    }

    #[inline(always)]
    pub fn wrote_register(&self) -> bool {
        self.wrote_register
    }

    #[inline(always)]
    fn take_back(&mut self, (number, amount): (usize, i16)) {
        if amount != 0 {
            let cpu = &mut self.machine.cpu;
            cpu.set_register(number, cpu.register(number).wrapping_sub(amount as u16));
        }
    }

    #[inline(always)]
    fn progress(&self) -> Progress {
        let thinking = Cost::of_nanos(MICROCYCLE.as_nanos() * u64::from(self.microcycles));
        let pauses = self.map.pauses[self.bus_cycles % Map::MOST_BUS_CYCLES]
            [self.early_cycles % Map::MOST_EARLY_CYCLES];
        self.progress + thinking + pauses
    }

    #[inline(always)]
    fn bus_cycle(&mut self) {
        self.early_cycles += usize::from(self.since_bus_cycle == 1);
        self.bus_cycles += 1;
        self.microcycles = self.microcycles.wrapping_add(1);
        self.since_bus_cycle = 0;
    }

    #[inline(always)]
    fn word_index(&self, reference: Reference, size: Size, access: Access) -> Result<usize, Obstacle> {
        if reference.previous_mode {
            let (crossing, address) =
                (Crossing::new(reference.space, access == Access::Write), reference.address);
            if reference.through_sp {
                return Err(Obstacle::Plain);
            }
            let index = self.map.previous.word_index(crossing, address);
            return index.ok_or(Obstacle::MissPrevious(crossing, address));
        }
        if reference.space == Space::Instruction && !self.map.has_one_space() {
            return Err(Obstacle::Plain);
        }
        let address = if size == Size::Byte { reference.address & !1 } else { reference.address };
        self.map.word_index(access, address).ok_or(Obstacle::Miss(access, address))
    }

    /// Spends a bus cycle on a register, and gives its address and contents, if that is what was missed and the plain
    /// path would do no more on the way to it.
    #[inline(always)]
    fn register_cycle(
        &mut self,
        reference: Reference,
        access: Access,
        miss: Obstacle,
    ) -> Result<(PhysicalAddress, u16), Obstacle> {
        let Obstacle::Miss(_, address) = miss else { return Err(miss) };
        let physical = self.map.io_address(access, address).ok_or(miss)?;
        let relocation = if self.machine.mmu.is_on() { timing::RELOCATION } else { Time::ZERO };
        self.progress = self.progress + Cost::of_nanos((relocation + timing::DEVICE_PAUSE).as_nanos());
        // Memory has long been free by the end of this cycle.
        (self.microcycles, self.since_bus_cycle) = (self.microcycles + 1, 2);
        let progress = self.progress();
        if reference.through_sp || physical.is_odd() || progress.is_spent() {
            return Err(Obstacle::Plain);
        }
        let contents = quiet_contents(self.machine, physical, progress.now(self.map.end));
        Ok((physical, contents.ok_or(Obstacle::Plain)?))
    }
}

/// What a register holds at some moment, unless it notices being read or shows how it was reached.
#[inline(never)]
fn quiet_contents(machine: &Machine, address: PhysicalAddress, time: Time) -> Option<u16> {
    let register = address.register().filter(|&register| !Mmu::records_in(register))?;
    (machine.mmu.peek(register))
        .or_else(|| machine.cpu.peek(register))
        .or_else(|| machine.unibus.peek_unnoticed(register, time))
}

impl<const IO: bool> Path for Fast<'_, IO> {
    type Abort = Obstacle;

    #[inline(always)]
    fn register(&self, register: Register) -> u16 {
        if register.is_pc { self.pc } else { self.machine.cpu.register(register.number) }
    }

    #[inline(always)]
    fn set_register(&mut self, register: Register, value: u16) {
        if register.is_pc {
            (self.pc, self.jumped) = (value, true)
        } else {
            self.machine.cpu.set_register(register.number, value)
        }
    }

    #[inline(always)]
    fn step_register(&mut self, register: Register, amount: i16) {
        let value = self.register(register).wrapping_add_signed(amount);
        if register.is_pc {
            self.pc = value;
        } else {
            self.set_register(register, value);
            self.steps = [(register.number, amount), self.steps[0]];
        }
    }

    #[inline(always)]
    fn index_word(&mut self) -> Result<u16, Obstacle> {
        let word = self.read_word(Reference::new(self.pc, Space::Instruction))?;
        self.step_register(Register::PC, 2);
        Ok(word)
    }

    #[inline(always)]
    fn flags(&self) -> Flags {
        self.machine.cpu.flags
    }

    #[inline(always)]
    fn set_flags(&mut self, flags: Flags) {
        if !self.flags_written {
            self.machine.cpu.flags = flags;
        }
    }

    #[inline(always)]
    fn think(&mut self, microcycles: u32) {
        self.microcycles = self.microcycles.wrapping_add(microcycles);
        self.since_bus_cycle = self.since_bus_cycle.saturating_add(microcycles);
    }

    #[inline(always)]
    fn read(&mut self, reference: Reference, size: Size, intent: Intent) -> Result<u16, Obstacle> {
        let offset = reference.address.wrapping_sub(self.start);
        if reference.space == Space::Instruction
            && !reference.previous_mode
            && intent == Intent::Read
            && matches!(offset, 2 | 4)
        {
            self.bus_cycle();
            return Ok(size.select(self.op.words[usize::from(offset / 2)], false));
        }
        let access = if intent == Intent::Read { Access::Read } else { Access::Write };
        let word = match self.word_index(reference, size, access) {
            Ok(index) => {
                self.bus_cycle();
                self.machine.memory.word(index)
            }
            Err(miss) if IO => {
                let (address, word) = self.register_cycle(reference, access, miss)?;
                self.read_register = address.register();
                word
            }
            Err(miss) => return Err(miss),
        };
        Ok(size.select(word, reference.address & 1 != 0))
    }

    #[inline(always)]
    fn write(&mut self, reference: Reference, size: Size, value: u16) -> Result<(), Obstacle> {
        let value = Written::new(value, size, reference.address & 1 != 0);
        match self.word_index(reference, size, Access::Write) {
            Ok(index) => {
                self.bus_cycle();
                self.machine.memory.write_data(index, value).ok_or(Obstacle::Plain)?;
            }
            Err(miss) if !IO => return Err(miss),
            Err(miss) => {
                let (address, _) = self.register_cycle(reference, Access::Write, miss)?;
                self.machine.now = self.progress().now(self.map.end);
                self.machine.write_bus(address, value);
                self.wrote_register = true;
                self.flags_written = address.register() == Some(PSW) && reference.address & 1 == 0;
            }
        }
        Ok(())
    }

    /// The codes wait for the write, since an instruction that fails here is taken back.
    #[inline(always)]
    fn write_setting_flags(&mut self, reference: Reference, value: u16) -> Result<(), Obstacle> {
        self.write(reference, Size::Word, value)?;
        self.set_flags_as_moved(value);
        Ok(())
    }

    #[inline(always)]
    fn prepare_writes(&mut self, reference: Reference, words: usize) -> Result<(), Obstacle> {
        for number in 0..words {
            let index = self.word_index(reference.plus_words(number), Size::Word, Access::Write)?;
            if self.machine.memory.is_code(index) {
                return Err(Obstacle::Plain);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn trap(&mut self, _: TrapCause) -> Obstacle {
        Obstacle::Plain
    }

    #[inline(always)]
    fn cpu(&mut self) -> &mut Cpu {
        &mut self.machine.cpu
    }

    #[inline(always)]
    fn fpu(&mut self) -> &mut Fpu {
        &mut self.machine.fpu
    }

    #[inline(always)]
    fn await_fpu(&mut self) -> Result<(), Obstacle> {
        let wait = self.machine.fpu.busy_until - self.progress().now(self.map.end);
        // A device event during the wait could interrupt it, and a microbreak cannot be taken back.
        if self.machine.fpu.busy_until + MICROCYCLE * 2 > self.map.end
            || self.machine.fpu.status.contains(Fps::MAINTENANCE)
        {
            return Err(Obstacle::Plain);
        }
        self.think(2 * (wait.as_nanos() as u32).div_ceil(2 * MICROCYCLE.as_nanos() as u32));
        Ok(())
    }

    #[inline(always)]
    fn timing(&self) -> TimingModel {
        self.machine.config.timing
    }

    #[inline(always)]
    fn occupy_fpu(&mut self, time: Time) {
        self.machine.fpu.busy_until = self.progress().now(self.map.end) + time;
    }

    #[inline(always)]
    fn raise(&mut self, _: Exception) -> Result<(), Obstacle> {
        Err(Obstacle::Plain)
    }
}
