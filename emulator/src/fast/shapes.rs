//! Which instruction words get a handler of their own.
//!
//! Every shape adds some milliseconds to the build, so the rare address modes have none, and are decoded each time.

use super::handlers::{paired, shaped};
use super::op::{Handler, Op};
use crate::cpu::PC;
use crate::cpu::decode::{Instruction, Ordinary, decode};
use crate::cpu::operand::Operand;

/// Some instruction words: the bits that they share in the low half, and a mask of the others in the high half.
///
/// A register field that varies by itself is any register but the program counter, except in the index modes: an op
/// has the program counter added to such an index word already, and while handlers run its place holds zero.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Shape(u32);

impl Shape {
    pub const fn of(operation: u32, source: u32, destination: u32) -> Self {
        Self(operation | source << 6 | destination)
    }

    pub const fn new(bits: u32) -> Self {
        Self(bits)
    }

    /// The instruction of all its words, and itself.
    pub const fn decoded(self) -> (Ordinary, Self) {
        match decode(self.fixed()) {
            Instruction::Ordinary(instruction) => (instruction, self),
            Instruction::System(_) => panic!("only ordinary instructions have shapes"),
        }
    }

    #[inline(always)]
    pub const fn fixed(self) -> u16 {
        self.0 as u16
    }

    #[inline(always)]
    pub const fn free(self) -> u16 {
        (self.0 >> 16) as u16
    }

    /// The shape of one word.
    #[inline(always)]
    pub fn exactly(word: u16) -> Self {
        Self(word.into())
    }

    /// The word of an op of this shape, and its source and destination. The shape fixes their modes, and whether
    /// they use the program counter.
    #[inline(always)]
    pub fn complete(self, instruction: Ordinary, op: &Op) -> (u16, Operand, Operand) {
        let word = self.fixed() | op.words[0] & self.free();
        let (mut source, mut destination) =
            (Operand::new(self.fixed() >> 6), Operand::new(self.fixed()));
        if self.free() & 0o700 != 0 {
            source.register.number = op.source as usize;
        }
        if self.free() & 7 != 0 {
            destination.register.number = op.destination as usize;
        }
        let has_source = matches!(instruction, Ordinary::Double(..));
        source.register.is_pc &= !(has_source && source.mode >= 6);
        destination.register.is_pc &= destination.mode < 6;
        (word, source, destination)
    }

    pub fn words(self) -> impl Iterator<Item = u16> {
        let free = self.free();
        let choices =
            std::iter::successors(Some(free), move |&bits| Some(bits.checked_sub(1)? & free));
        let has_source =
            matches!(decode(self.fixed()), Instruction::Ordinary(Ordinary::Double(..)));
        let is_pc = move |bits: u16, position: u16| {
            let is_index = self.fixed() >> position & 0o60 == 0o60 && (position == 0 || has_source);
            free >> position & 0o77 == 7 && bits >> position & 7 == PC as u16 && !is_index
        };
        choices
            .filter(move |&bits| !is_pc(bits, 0) && !is_pc(bits, 6))
            .map(move |bits| self.fixed() | bits)
    }
}

pub type Entry = (Shape, Handler);
pub type Pair = (Shape, Shape, Handler);

/// Each operation with each source and each destination.
macro_rules! shapes {
    ($operations:tt) => { shapes!($operations, [0], [0]) };
    ($operations:tt, $destinations:tt) => { shapes!($operations, [0], $destinations) };
    // Generic constants multiply the lists out far more cheaply than nested repetitions would.
    ([$($operation:expr),+], [$($source:expr),+], [$($destination:expr),+]) => {{
        struct With<const OPERATION: u32, const SOURCE: u32>;
        impl<const OPERATION: u32, const SOURCE: u32> With<OPERATION, SOURCE> {
            const DESTINATIONS: &[Entry] =
                &[$((Shape::of(OPERATION, SOURCE, $destination), shaped::<OPERATION, SOURCE, { $destination }, IO>)),+];
            const SOURCES: &[&[Entry]] = &[$(With::<OPERATION, { $source }>::DESTINATIONS),+];
        }
        &[$(With::<{ $operation }, 0>::SOURCES),+]
    }};
}

/// Each of the first shapes, followed by each of the second.
#[cfg(not(debug_assertions))]
macro_rules! pairs {
    ([$($first:expr),+], [$($second:expr),+]) => {{
        struct After<const FIRST: u32>;
        impl<const FIRST: u32> After<FIRST> {
            const SECONDS: &[Pair] = &[$((Shape::new(FIRST), Shape::new($second), paired::<FIRST, { $second }>)),+];
        }
        &[$(After::<{ $first }>::SECONDS),+]
    }};
}

/// The bits of a shape that vary.
const fn free(bits: u32) -> u32 {
    bits << 16
}

pub fn for_memory() -> impl Iterator<Item = Entry> {
    entries(lists::MEMORY)
}

pub fn for_io() -> impl Iterator<Item = Entry> {
    entries(lists::IO_PAGE)
}

pub fn pairs() -> impl Iterator<Item = Pair> {
    lists::PAIRS.iter().copied().flatten().copied().flatten().copied()
}

type Families = &'static [&'static [&'static [&'static [Entry]]]];

fn entries(families: Families) -> impl Iterator<Item = Entry> {
    families.iter().copied().flatten().copied().flatten().copied().flatten().copied()
}

/// An unoptimised build would gain nothing from shapes, and would be very large.
#[cfg(debug_assertions)]
mod lists {
    use super::*;

    const IO: bool = false;
    pub static MEMORY: Families = &[shapes!([0o240 | free(0o37)])];
    pub static IO_PAGE: Families = &[];
    pub static PAIRS: &[&[&[Pair]]] = &[];
}

#[cfg(not(debug_assertions))]
#[rustfmt::skip]
mod lists {
    use super::*;

    const fn of(mode: u32, register: u32) -> u32 {
        mode << 3 | register
    }

    /// An operand of this mode, with any register.
    const fn any(mode: u32) -> u32 {
        of(mode, free(7))
    }

    const IMMEDIATE: u32 = 0o27;
    const ABSOLUTE: u32 = 0o37;
    const THE_PC: u32 = 0o07;
    const TOP: u32 = 0o16;
    const POP: u32 = 0o26;
    const PUSH: u32 = 0o46;
    /// The field above the destination.
    const REGISTER: u32 = free(0o700);
    const AC: u32 = free(0o300);

    const BNE: u32 = 0o001000 | free(0o377);
    const BEQ: u32 = 0o001400 | free(0o377);
    const BGE: u32 = 0o002000 | free(0o377);
    const BLT: u32 = 0o002400 | free(0o377);
    const BGT: u32 = 0o003000 | free(0o377);
    const BLE: u32 = 0o003400 | free(0o377);
    const TST: u32 = 0o005700;
    const MOV: u32 = 0o010000;
    const CMP: u32 = 0o020000;
    const BIT: u32 = 0o030000;
    const ADD: u32 = 0o060000;
    const SUB: u32 = 0o160000;
    const MOVB: u32 = 0o110000;
    const CMPB: u32 = 0o120000;

    /// Later shapes take their words from earlier ones.
    pub static MEMORY: Families = { const IO: bool = false; &[
        // The conditional branches; SOB, the condition-code operators and RTS; JMP and JSR.
        shapes!([BNE, BEQ, BGE, BLT, BGT, BLE]),
        shapes!([0o100000, 0o100400, 0o101000, 0o101400, 0o102000, 0o102400, 0o103000, 0o103400], [free(0o377)]),
        shapes!([0o077000], [any(0)], [free(0o77)]),
        shapes!([0o000240 | free(0o37), 0o000200 | free(7), 0o000207]),
        shapes!([0o000100, 0o004000 | REGISTER, 0o004700], [any(1), any(3), any(6), any(7), ABSOLUTE]),
        // CLR, INC, DEC, TST, CLRB and TSTB; the other single-operand instructions; XOR and the extended set.
        shapes!(
            [0o005000, 0o005200, 0o005300, 0o005700, 0o105000, 0o105700],
            [any(0), any(1), any(2), any(3), any(4), any(6), ABSOLUTE]
        ),
        shapes!(
            [0o005100, 0o005400, 0o005500, 0o005600, 0o006000, 0o006100, 0o006200, 0o006300, 0o000300, 0o006700,
             0o105200, 0o105300, 0o074000 | REGISTER],
            [any(0), any(1), any(6)]
        ),
        shapes!(
            [0o070000 | REGISTER, 0o071000 | REGISTER, 0o072000 | REGISTER, 0o073000 | REGISTER],
            [any(0), any(1), any(2), any(6), IMMEDIATE]
        ),
        // MFPI, MTPI, MFPD and MTPD, with which a kernel copies whole programs.
        shapes!([0o006500, 0o006600, 0o106500, 0o106600], [any(0), any(1), any(2), any(4)]),
        // The double-operand instructions, last BIT, BIC, BIS and their forms for bytes.
        shapes!(
            [MOV],
            [any(0), any(1), any(2), any(3), any(4), any(6), any(7), THE_PC, IMMEDIATE, ABSOLUTE],
            [any(0), any(1), any(2), any(3), any(4), any(6), any(7), THE_PC, ABSOLUTE]
        ),
        shapes!(
            [CMP, ADD, SUB, MOVB, CMPB],
            [any(0), any(1), any(2), any(6), IMMEDIATE],
            [any(0), any(1), any(2), any(6)]
        ),
        shapes!([CMP, CMPB, BIT], [any(0), any(1), any(2), any(6)], [IMMEDIATE]),
        shapes!([CMP, ADD, MOVB], [any(3), any(4), any(7), ABSOLUTE], [any(0), any(6)]),
        shapes!([CMP, ADD, MOVB], [any(0), any(2), IMMEDIATE], [any(3), any(4), any(7), ABSOLUTE]),
        shapes!([ADD], [any(0), any(2), any(6)], [THE_PC]),
        shapes!(
            [BIT, 0o040000, 0o050000, 0o130000, 0o140000, 0o150000],
            [any(0), any(6), IMMEDIATE],
            [any(0), any(1), any(6)]
        ),
        shapes!([BIT, 0o040000, 0o050000], [any(2)], [any(0), any(1), any(2)]),
        shapes!([BIT, 0o040000, 0o050000], [IMMEDIATE], [ABSOLUTE]),
        // Floating point: CFCC, LDFPS and STFPS; MULF, ADDF, LDF, SUBF, CMPF, STF and DIVF; ABSF, NEGF and LDCIF.
        shapes!([0o170000]),
        shapes!([0o170100, 0o170200], [any(2), any(6), IMMEDIATE]),
        shapes!(
            [0o171000 | AC, 0o172000 | AC, 0o172400 | AC, 0o173000 | AC, 0o173400 | AC, 0o174000 | AC, 0o174400 | AC],
            [any(0), any(1), any(2), any(6)]
        ),
        shapes!([0o174000 | AC], [any(4)]),
        shapes!([0o170600, 0o170700, 0o177000 | AC], [any(0), any(1)]),
        // With the stack pointer, whose place the host then knows in advance.
        shapes!([MOV], [any(0), any(1), any(2), any(4), any(6), IMMEDIATE], [PUSH]),
        shapes!([MOV], [POP], [any(0), any(2), any(3)]),
        shapes!([ADD, CMP, SUB], [POP, IMMEDIATE], [TOP]),
    ] };

    const fn with(operation: u32, source: u32, destination: u32) -> u32 {
        Shape::of(operation, source, destination).0
    }

    const COPY: u32 = with(MOV, any(0), any(0));
    const LOAD: u32 = with(MOV, any(6), any(0));
    const SAVE: u32 = with(MOV, any(0), PUSH);
    const RESTORE: u32 = with(MOV, POP, any(0));
    const LOAD_DOWN: u32 = with(MOV, any(4), any(0));
    const ADD_CONSTANT: u32 = with(ADD, IMMEDIATE, any(0));

    /// The commonest neighbours: a comparison and its branch, and the moves between the registers and the stack.
    pub static PAIRS: &[&[&[Pair]]] = &[
        pairs!(
            [with(CMP, any(0), any(0)), with(CMP, any(0), IMMEDIATE), with(CMP, IMMEDIATE, any(0)),
             with(CMP, any(6), any(6)), with(CMP, IMMEDIATE, any(6)), with(TST, 0, any(0))],
            [BNE, BEQ, BGE, BLT, BGT, BLE]
        ),
        pairs!([with(TST, 0, any(2)), with(TST, 0, any(6))], [BNE, BEQ]),
        pairs!([COPY, LOAD, SAVE, RESTORE, LOAD_DOWN, ADD_CONSTANT], [COPY, LOAD, SAVE, RESTORE, LOAD_DOWN, ADD_CONSTANT]),
    ];

    /// How programs poll a device and load the status word and the page registers.
    pub static IO_PAGE: Families = { const IO: bool = true; &[
        shapes!([0o005000, 0o005700, 0o105700], [any(1), any(2), any(6), ABSOLUTE]),
        shapes!([BIT, 0o040000, 0o050000], [IMMEDIATE], [any(1), any(2), any(6), ABSOLUTE]),
        shapes!([ADD, SUB], [any(0)], [any(1), any(6)]),
        shapes!([MOV], [any(0), any(1), any(2), any(4), any(6), IMMEDIATE], [any(1), any(2), any(4), any(6), ABSOLUTE]),
        shapes!([MOV], [any(1), any(2), any(6), ABSOLUTE], [any(0), any(4)]),
        shapes!([MOV], [any(0), IMMEDIATE], [any(3), any(7)]),
    ] };
}
