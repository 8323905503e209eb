//! The KB11-A processor: its registers here, and in the modules below what it does with them.
//!
//! The meaning and the microcycles of each instruction are written once, against the [`path::Path`] trait.

pub mod alu;
pub mod control;
pub mod decode;
mod extended;
pub mod flags;
pub mod general;
pub mod operand;
pub mod path;
mod previous;
pub mod system;
mod widened;

use crate::address::Written;
use crate::format::{self, saved_enum, saved_struct};
use crate::{Halt, HaltCause, Mode, VirtualAddress};
use flags::{Flags, HeldFlags};
use widened::Widened;

pub const SP: usize = 6;
pub const PC: usize = 7;

/// The fields of the processor status word.
pub mod psw {
    pub const CURRENT_MODE: u16 = 0o140000;
    pub const PREVIOUS_MODE: u16 = 0o030000;
    pub const REGISTER_SET: u16 = 0o004000;
    pub const PRIORITY: u16 = 0o000340;
    pub const TRACE: u16 = 0o000020;
}

const SWITCHES: u16 = 0o177570;
const MICROBREAK: u16 = 0o177770;
const PIRQ: u16 = 0o177772;
const STACK_LIMIT: u16 = 0o177774;
pub const PSW: u16 = 0o177776;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Running,
    Waiting,
    Halted(Halt),
}

/// Which requests must wait until one more instruction has run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Deferred {
    Nothing,
    Trace,
    Everything,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cpu {
    /// R0 to R5 of the selected set, the current mode's stack pointer, and the program counter.
    registers: [Widened; 8],
    other_set: [Widened; 6],
    /// The stack pointers of the modes that are not current. The current mode's entry is zero.
    stack_pointers: [u16; 3],
    /// The status word without its condition codes.
    status: u16,
    pub flags: HeldFlags,
    pub activity: Activity,
    pub deferred: Deferred,
    /// A yellow stack trap waits for the end of the instruction.
    pub stack_warning: bool,
    pub stack_limit: u16,
    /// The request bits of PIRQ.
    program_requests: u16,
    microbreak: u16,
    pub switches: u16,
    pub display: u16,
}

impl Cpu {
    pub fn new(switches: u16) -> Self {
        Self {
            registers: Default::default(),
            other_set: Default::default(),
            stack_pointers: [0; 3],
            status: 0,
            flags: HeldFlags::CLEAR,
            activity: Activity::Halted(Halt { cause: HaltCause::PowerOn, pc: VirtualAddress(0) }),
            deferred: Deferred::Nothing,
            stack_warning: false,
            stack_limit: 0,
            program_requests: 0,
            microbreak: 0,
            switches,
            display: 0,
        }
    }

    #[inline(always)]
    pub fn register(&self, number: usize) -> u16 {
        self.registers[number % 8].get()
    }

    #[inline(always)]
    pub fn set_register(&mut self, number: usize, value: u16) {
        self.registers[number % 8] = value.into();
    }

    #[inline]
    pub fn psw(&self) -> u16 {
        self.status | u16::from(self.flags.get())
    }

    /// Loads the whole status word, and brings in the registers that it selects.
    #[inline(always)]
    pub fn set_psw(&mut self, word: u16) {
        let (changes, old_mode) = (word ^ self.status, self.mode());
        self.status = word & 0o174360;
        if changes & psw::REGISTER_SET != 0 {
            self.registers[..SP].swap_with_slice(&mut self.other_set);
        }
        if changes & psw::CURRENT_MODE != 0 {
            self.stack_pointers[old_mode.bank()] = self.register(SP);
            let stack_pointer = std::mem::take(&mut self.stack_pointers[self.mode().bank()]);
            self.set_register(SP, stack_pointer);
        }
        self.flags.set(Flags::from(word));
    }

    #[inline]
    pub fn mode(&self) -> Mode {
        Mode::from_bits(self.status >> 14)
    }

    #[inline]
    pub fn previous_mode(&self) -> Mode {
        Mode::from_bits(self.status >> 12)
    }

    #[inline]
    pub fn priority(&self) -> u8 {
        (self.status >> 5 & 7) as u8
    }

    #[inline]
    pub fn set_priority(&mut self, level: u16) {
        self.status = self.status & !psw::PRIORITY | level << 5;
    }

    #[inline]
    pub fn is_tracing(&self) -> bool {
        self.status & psw::TRACE != 0
    }

    /// The number of the selected register set.
    pub fn register_set(&self) -> usize {
        usize::from(self.status & psw::REGISTER_SET != 0)
    }

    pub fn general_registers(&self, set: usize) -> [u16; 6] {
        let set = if set == self.register_set() { &self.registers[..SP] } else { &self.other_set };
        std::array::from_fn(|number| set[number].get())
    }

    pub fn set_general_registers(&mut self, set: usize, values: [u16; 6]) {
        let set = if set == self.register_set() {
            &mut self.registers[..SP]
        } else {
            &mut self.other_set
        };
        set.clone_from_slice(&values.map(Widened::from));
    }

    pub fn stack_pointer(&self, mode: Mode) -> u16 {
        if mode.bank() == self.mode().bank() {
            self.register(SP)
        } else {
            self.stack_pointers[mode.bank()]
        }
    }

    pub fn set_stack_pointer(&mut self, mode: Mode, value: u16) {
        if mode.bank() == self.mode().bank() {
            self.set_register(SP, value);
        } else {
            self.stack_pointers[mode.bank()] = value;
        }
    }

    /// The highest level at which PIRQ requests an interrupt, or 0.
    #[inline]
    pub fn program_request_level(&self) -> u8 {
        (self.program_requests >> 8 | 1).ilog2() as u8
    }

    /// Whether PIRQ, or a device that asks at this level, is above the processor's priority.
    #[inline(always)]
    pub fn is_interrupted(&self, device_level: u8) -> bool {
        device_level > self.priority() || self.program_requests >> 9 >> self.priority() != 0
    }

    pub fn halt(&mut self, cause: HaltCause) {
        self.activity = Activity::Halted(Halt { cause, pc: VirtualAddress(self.register(PC)) });
    }

    /// What INIT does to the processor.
    pub fn reset(&mut self) {
        self.program_requests = 0;
        self.stack_limit = 0;
    }

    /// The contents of a register in the I/O page, if it is one of the processor's.
    #[inline]
    pub fn peek(&self, register: u16) -> Option<u16> {
        Some(match register {
            SWITCHES => self.switches,
            MICROBREAK => self.microbreak,
            PIRQ => self.program_requests | (u16::from(self.program_request_level()) * 0o42),
            STACK_LIMIT => self.stack_limit,
            PSW => self.psw(),
            _ => return None,
        })
    }

    /// Writes a register in the I/O page, if it is one of the processor's.
    #[inline(always)]
    pub fn write(&mut self, register: u16, value: Written) -> Option<()> {
        match register {
            SWITCHES => self.display = value.over(self.display),
            MICROBREAK => self.microbreak = value.over(self.microbreak) & 0o377,
            PIRQ => self.program_requests = value.over(self.program_requests) & 0o177000,
            STACK_LIMIT => self.stack_limit = value.over(self.stack_limit) & 0o177400,
            PSW => self.set_psw(value.over_bits(self.psw(), !psw::TRACE)),
            _ => return None,
        }
        Some(())
    }
}

saved_struct!(Cpu => format::processor::Cpu {
    registers, other_set, stack_pointers, status, flags, activity, deferred, stack_warning,
    stack_limit, program_requests, microbreak, switches, display
});
saved_enum!(Activity => format::processor::Activity { Running, Waiting, Halted(halt) });
saved_enum!(Deferred => format::processor::Deferred { Nothing, Trace, Everything });
