//! An op: an instruction that has been decoded, with the handler that runs it.

use super::Exit;
use super::map::Map;
use super::progress::Cost;
use crate::Machine;
use crate::cpu::PC;

/// The arguments stay in the host's registers from one handler to the next.
pub type Handler = fn(&mut Machine, &mut Map, &mut Ops, At) -> Exit;

/// A general register. The compiler knows that it is less than eight, and indexes by it with no check.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Number {
    R0,
    R1,
    R2,
    R3,
    R4,
    R5,
    Sp,
    Pc,
}

impl Number {
    /// The register named by the three lowest bits.
    #[inline]
    pub fn new(bits: u16) -> Self {
        use Number::*;
        [R0, R1, R2, R3, R4, R5, Sp, Pc][usize::from(bits & 7)]
    }
}

/// The second program counter of threaded code: a register that steps through a list of routines and their operands.
///
/// A trace that knows its value treats the list as code. Like the program counter, the register itself is then
/// brought up to date only when the trace is left.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct List {
    pub register: Number,
    pub address: u16,
}

impl List {
    /// No list is known. Storing this is harmless, since the place of the program counter holds zero while handlers run.
    pub const NONE: Self = Self { register: Number::Pc, address: 0 };

    #[inline(always)]
    pub fn in_register(register: Number, machine: &Machine) -> Self {
        Self { register, address: machine.cpu.register(register as usize) }
    }

    /// The same register, with the value that it now has.
    pub fn updated(self, machine: &Machine) -> Self {
        if self == Self::NONE { self } else { Self::in_register(self.register, machine) }
    }

    #[inline(always)]
    pub fn store(self, machine: &mut Machine) {
        machine.cpu.set_register(self.register as usize, self.address);
    }
}

/// Where a program is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Position {
    pub pc: u16,
    pub list: List,
}

impl Position {
    #[inline(always)]
    pub const fn at(pc: u16) -> Self {
        Self { pc, list: List::NONE }
    }

    /// Where a machine is. If that is still here, its list stays known.
    #[inline]
    pub fn resumed(self, machine: &Machine) -> Self {
        let pc = machine.cpu.register(PC);
        if pc == self.pc { Self { pc, list: self.list.updated(machine) } } else { Self::at(pc) }
    }
}

/// One instruction, and those before it that were [folded](super::fold) into it.
#[derive(Clone, Copy)]
pub struct Op {
    pub handler: Handler,
    /// Where the first of the instructions is, what the trace takes from there to its end, and what it takes
    /// after the folded ones.
    pub position: Position,
    pub remaining: Cost,
    pub unfolded: Cost,
    /// The address and the words of the instruction that the handler runs, and its two register fields. A relative
    /// address has the program counter added.
    pub pc: u16,
    pub words: [u16; 3],
    pub source: Number,
    pub destination: Number,
}

impl Op {
    #[inline]
    pub fn new(handler: Handler, pc: u16, words: [u16; 3]) -> Self {
        let (source, destination) = (Number::new(words[0] >> 6), Number::new(words[0]));
        let (position, unfolded) = (Position::at(pc), Cost::NOTHING);
        Self {
            handler,
            position,
            remaining: Cost::NOTHING,
            unfolded,
            pc,
            words,
            source,
            destination,
        }
    }
}

pub const MOST_OPS: usize = 1 << u16::BITS;

/// The ops of all traces. There is one for every number and one more, so that neither an op nor the next needs a check.
pub type Ops = [Op; MOST_OPS + 1];

/// The place of an op, kept in bytes so that the handlers need not multiply.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct At(u32);

impl At {
    #[inline(always)]
    pub const fn new(number: u16) -> Self {
        Self(number as u32 * size_of::<Op>() as u32)
    }

    #[inline(always)]
    pub const fn number(self) -> u16 {
        (self.0 / size_of::<Op>() as u32) as u16
    }

    /// The same place, in a form that the compiler knows to be within the ops.
    #[inline(always)]
    pub const fn bounded(self) -> Self {
        Self::new(self.number())
    }

    #[inline(always)]
    pub const fn next(self) -> Self {
        Self(self.bounded().0 + size_of::<Op>() as u32)
    }

    #[inline(always)]
    pub fn op(self, ops: &Ops) -> &Op {
        &ops[usize::from(self.number())]
    }

    #[inline(always)]
    pub fn next_op(self, ops: &Ops) -> &Op {
        &ops[usize::from(self.number()) + 1]
    }
}
