//! The [`Path`] of the fast path. Nearly all of its bookkeeping is done by the compiler.

use super::map::{Access, Map};
use super::op::Op;
use super::previous::Crossing;
use super::progress::Progress;
use super::registers::{self, Change, Origin};
use crate::address::{Size, Written};
use crate::cpu::flags::Flags;
use crate::cpu::path::{Intent, Path, Reference, Register};
use crate::cpu::{Cpu, PSW};
use crate::fpu::{Exception, Fps, Fpu};
use crate::mmu::Mmu;
use crate::timing::MICROCYCLE;
use crate::{Machine, Space, Time, TimingModel, TrapCause};

/// Why an instruction was taken back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Obstacle {
    /// It needs the plain path.
    Plain,
    /// It needs an entry that is not in the table.
    Miss(Access, u16),
    /// The same in the previous mode's space.
    MissPrevious(Crossing, u16),
    /// It writes to a word of code.
    Code,
}

/// An instruction has met the obstacle that the map has. With no contents, this costs nothing where nothing fails.
pub struct Failed;

/// Where an instruction has left the run.
#[derive(Clone, Copy)]
pub struct Finished {
    pub pc: u16,
    /// It has loaded the program counter, rather than only stepped it.
    pub jumped: bool,
    /// Its time may be another than when it was recorded.
    pub varies: bool,
    pub progress: Progress,
}

/// The machine during one instruction, which may use the I/O page if `IO` says so.
pub struct Fast<'a, const IO: bool> {
    machine: &'a mut Machine,
    map: &'a Map,
    op: &'a Op,
    start: u16,
    pc: u16,
    jumped: bool,
    varies: bool,
    /// The registers that were stepped, and by how much. No instruction steps more than two.
    steps: [(usize, i16); 2],
    /// Whether any was, even the program counter.
    has_stepped: bool,
    microcycles: u32,
    /// The bus cycles in memory, and those in the I/O page.
    bus_cycles: usize,
    device_cycles: u32,
    /// The bus cycles with only one microcycle before them, which may have to wait for the core.
    early_cycles: usize,
    since_bus_cycle: u32,
    /// The address and the index of the first of several words that have been found together.
    prepared: Option<(u16, usize)>,
    /// What the last bus cycle asked for, unless that was a register.
    last_reference: Option<(Space, u16)>,
    read_register: Option<u16>,
    has_read_descriptor: bool,
    change: Option<Change>,
    /// The instruction wrote the condition codes through the status word's address, and those stand.
    flags_written: bool,
}

impl<'a, const IO: bool> Fast<'a, IO> {
    /// The state after `F.`, the fetch and the decoding.
    #[inline(always)]
    pub fn new(machine: &'a mut Machine, map: &'a Map, op: &'a Op) -> Self {
        Self {
            machine,
            map,
            device_cycles: 0,
            op,
            start: op.pc,
            pc: op.pc.wrapping_add(2),
            jumped: false,
            varies: IO,
            steps: [(0, 0); 2],
            has_stepped: false,
            microcycles: 2,
            bus_cycles: 1,
            early_cycles: 0,
            since_bus_cycle: 1,
            read_register: None,
            has_read_descriptor: false,
            change: None,
            prepared: None,
            last_reference: Some((Space::Instruction, op.pc)),
            flags_written: false,
        }
    }

    /// The address of the next instruction and the progress up to its fetch. An unfinished one is taken back.
    #[inline(always)]
    pub fn finish(&mut self, outcome: Result<(), Failed>) -> Result<Finished, Failed> {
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
        Finished {
            pc: self.pc,
            jumped: self.jumped,
            varies: self.varies,
            progress: self.progress(),
        }
    }

    /// The last register of the I/O page that the instruction read.
    #[inline(always)]
    pub fn read_register(&self) -> Option<u16> {
        self.read_register
    }

    /// What the instruction changed by writing a register.
    #[inline(always)]
    pub fn change(&self) -> Option<Change> {
        self.change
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
        let thinking = MICROCYCLE.as_nanos() * u64::from(self.microcycles);
        let pauses = self.map.pauses[self.bus_cycles % Map::MOST_BUS_CYCLES]
            [self.early_cycles % Map::MOST_EARLY_CYCLES];
        let start = self.map.horizon - self.op.unfolded;
        start.plus_nanos(thinking) + pauses + self.map.device_pause * self.device_cycles
    }

    #[inline(always)]
    fn bus_cycle(&mut self, reference: Reference) {
        self.last_reference = Some((reference.space, reference.address));
        self.early_cycles += usize::from(self.since_bus_cycle == 1);
        self.bus_cycles += 1;
        self.microcycles = self.microcycles.wrapping_add(1);
        self.since_bus_cycle = 0;
    }

    #[inline(always)]
    fn fail(&self, obstacle: Obstacle) -> Failed {
        std::hint::cold_path();
        // Filling the table can set a W bit, which the instruction would then read when it is tried again.
        self.map.obstacle.set(if self.has_read_descriptor { Obstacle::Plain } else { obstacle });
        Failed
    }

    #[inline(always)]
    fn word_index(&self, reference: Reference, access: Access) -> Result<usize, Failed> {
        let address = reference.address;
        if let Some((first, index)) = self.prepared {
            return Ok(index + usize::from(address.wrapping_sub(first) / 2));
        }
        let index = if reference.previous_mode {
            let crossing = Crossing::new(reference.space, access == Access::Write);
            if reference.through_sp {
                return Err(self.fail(Obstacle::Plain));
            }
            (self.map.previous.word_index(crossing, address))
                .ok_or_else(|| self.fail(Obstacle::MissPrevious(crossing, address)))?
        } else {
            self.require_table(reference)?;
            (self.map.word_index(access, address))
                .ok_or_else(|| self.fail(Obstacle::Miss(access, address)))?
        };
        self.avoid_code(index, access)?;
        Ok(index)
    }

    #[inline(always)]
    fn byte_index(&self, reference: Reference, access: Access) -> Result<usize, Failed> {
        self.require_table(reference)?;
        let index = (self.map.byte_index(access, reference.address))
            .ok_or_else(|| self.fail(Obstacle::Miss(access, reference.address & !1)))?;
        self.avoid_code(index / 2, access)?;
        Ok(index)
    }

    #[inline(always)]
    fn has_table(&self, reference: Reference) -> bool {
        reference.space == Space::Data || self.map.has_one_space()
    }

    #[inline(always)]
    fn require_table(&self, reference: Reference) -> Result<(), Failed> {
        if self.has_table(reference) { Ok(()) } else { Err(self.fail(Obstacle::Plain)) }
    }

    /// The usual handlers write to no word of code.
    #[inline(always)]
    fn avoid_code(&self, index: usize, access: Access) -> Result<(), Failed> {
        let is_code = !IO && access == Access::Write && self.machine.memory.is_code(index);
        if is_code { Err(self.fail(Obstacle::Code)) } else { Ok(()) }
    }

    /// The others do, if that leaves it as it is.
    #[inline(always)]
    fn spare_code(&self, index: usize, value: Written) -> Result<(), Failed> {
        let changes = IO && self.machine.memory.would_change_code(index, value);
        if changes { Err(self.fail(Obstacle::Plain)) } else { Ok(()) }
    }

    /// Spends a bus cycle on a register, and gives its address and the time, if the reference is to the I/O page and the
    /// plain path would do no more on the way to it.
    #[inline(always)]
    fn register_cycle(
        &mut self,
        reference: Reference,
        size: Size,
        access: Access,
    ) -> Result<Option<(u16, Option<Time>)>, Failed> {
        let Some(physical) =
            self.map.io_address(access, reference.address).filter(|_| self.has_table(reference))
        else {
            return Ok(None);
        };
        self.device_cycles += 1;
        // Memory has long been free by the end of this cycle.
        (self.microcycles, self.since_bus_cycle) = (self.microcycles + 1, 2);
        let progress = self.progress();
        if reference.through_sp || size == Size::Word && physical.is_odd() || progress.is_spent() {
            return Err(self.fail(Obstacle::Plain));
        }
        let time = self.map.buffer.is_none().then(|| progress.now(self.map.end));
        Ok(Some((physical.get() as u16 & !1, time)))
    }
}

impl<const IO: bool> Path for Fast<'_, IO> {
    type Abort = Failed;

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
    fn step_register(&mut self, register: Register, amount: i16) -> u16 {
        let value = self.register(register).wrapping_add_signed(amount);
        self.has_stepped = true;
        if register.is_pc {
            self.pc = value;
        } else {
            self.set_register(register, value);
            self.steps = [(register.number, amount), self.steps[0]];
        }
        value
    }

    #[inline(always)]
    fn index_word(&mut self) -> Result<u16, Failed> {
        let word = self.read_word(Reference::new(self.pc, Space::Instruction))?;
        self.pc = self.pc.wrapping_add(2);
        Ok(word)
    }

    #[inline(always)]
    fn flags(&self) -> Flags {
        self.machine.cpu.flags.get()
    }

    #[inline(always)]
    fn set_flags(&mut self, flags: Flags) {
        if !self.flags_written {
            self.machine.cpu.flags.set(flags);
        }
    }

    #[inline(always)]
    fn think(&mut self, microcycles: u32) {
        self.microcycles = self.microcycles.wrapping_add(microcycles);
        self.since_bus_cycle = self.since_bus_cycle.saturating_add(microcycles);
    }

    #[inline(always)]
    fn think_by_data(&mut self, microcycles: u32) {
        self.varies = true;
        self.think(microcycles);
    }

    #[inline(always)]
    fn read(&mut self, reference: Reference, size: Size, intent: Intent) -> Result<u16, Failed> {
        let offset = reference.address.wrapping_sub(self.start);
        if reference.space == Space::Instruction
            && !reference.previous_mode
            && intent == Intent::Read
            && matches!(offset, 2 | 4)
        {
            self.bus_cycle(reference);
            return Ok(size.select(self.op.words[usize::from(offset / 2)], false));
        }
        let access = if intent == Intent::Read { Access::Read } else { Access::Write };
        let is_odd = reference.address & 1 != 0;
        if IO && let Some((register, time)) = self.register_cycle(reference, size, access)? {
            let (pc, has_stepped) = (self.start, self.has_stepped);
            let origin = self.last_reference.take().map(|last| Origin { pc, last, has_stepped });
            let word = registers::read(self.machine, register, time, origin);
            self.read_register = Some(register);
            self.has_read_descriptor |= Mmu::is_descriptor(register);
            return Ok(size.select(word.ok_or_else(|| self.fail(Obstacle::Plain))?, is_odd));
        }
        let value = if size == Size::Byte {
            self.machine.memory.byte(self.byte_index(reference, access)?).into()
        } else {
            self.machine.memory.word(self.word_index(reference, access)?)
        };
        self.bus_cycle(reference);
        Ok(value)
    }

    #[inline(always)]
    fn write(&mut self, reference: Reference, size: Size, value: u16) -> Result<(), Failed> {
        let is_odd = reference.address & 1 != 0;
        let written = Written::new(value, size, is_odd);
        if IO && let Some((register, time)) = self.register_cycle(reference, size, Access::Write)? {
            let change = registers::write(self.machine, register, written, time);
            self.change = Some(change.ok_or_else(|| self.fail(Obstacle::Plain))?);
            self.flags_written = register == PSW && !is_odd;
            return Ok(());
        }
        if size == Size::Byte {
            let index = self.byte_index(reference, Access::Write)?;
            self.spare_code(index / 2, written)?;
            self.machine.memory.set_byte(index, value as u8);
        } else {
            let index = self.word_index(reference, Access::Write)?;
            self.spare_code(index, written)?;
            self.machine.memory.set_word(index, value);
        }
        self.bus_cycle(reference);
        Ok(())
    }

    /// The codes wait for the write, since an instruction that fails here is taken back.
    #[inline(always)]
    fn write_setting_flags(&mut self, reference: Reference, value: u16) -> Result<(), Failed> {
        self.write(reference, Size::Word, value)?;
        self.set_flags_as_moved(value);
        Ok(())
    }

    #[inline(always)]
    fn prepare(&mut self, first: Reference, words: usize, intent: Intent) -> Result<(), Failed> {
        self.prepared = None;
        if words > 1 {
            let access = if intent == Intent::Read { Access::Read } else { Access::Write };
            let index = self.word_index(first, access)?;
            let last = self.word_index(first.plus_words(words - 1), access)?;
            let is_code = |number: usize| self.machine.memory.is_code(index + number);
            if last != index + words - 1
                || access == Access::Write && words > 2 && (is_code(1) || is_code(2))
            {
                return Err(self.fail(Obstacle::Plain));
            }
            self.prepared = Some((first.address, index));
        }
        Ok(())
    }

    #[inline(always)]
    fn trap(&mut self, _: TrapCause) -> Failed {
        self.fail(Obstacle::Plain)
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
    fn await_fpu(&mut self) -> Result<(), Failed> {
        let wait = self.machine.fpu.busy_until - self.progress().now(self.map.end);
        // A device event during the wait could interrupt it, postponed DMA would have shortened it, and a microbreak
        // cannot be taken back.
        if self.machine.fpu.busy_until + MICROCYCLE * 2 > self.map.end
            || self.map.buffer.is_some()
            || self.machine.fpu.status.contains(Fps::MAINTENANCE)
        {
            return Err(self.fail(Obstacle::Plain));
        }
        self.think_by_data(2 * (wait.as_nanos() as u32).div_ceil(2 * MICROCYCLE.as_nanos() as u32));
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
    fn raise(&mut self, _: Exception) -> Result<(), Failed> {
        Err(self.fail(Obstacle::Plain))
    }
}
