//! Which handlers each instruction word has, and how long its instruction is.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::op::Handler;
use super::shapes::Shape;
use super::{handlers, io, links, shapes, system};
use crate::cpu::PC;
use crate::cpu::decode::{Instruction, Ordinary, System, decode};
use crate::cpu::operand::Operand;
use crate::cpu::path::Register;

const WORDS: usize = 1 << 16;

/// The numbers of the handlers that come before the shapes.
const UNSHAPED: u16 = 0;
const REFUSED: u16 = 1;
const SPL: u16 = 2;
const RTI: u16 = 3;
const RTT: u16 = 4;
const TRAP: u16 = 5;
const FIRST_SHAPE: u16 = 6;

#[derive(Clone, Copy)]
struct Row {
    /// The numbers of its handler, and of the one that can also use the I/O page.
    handler: u16,
    io_handler: u8,
    /// The number of the instruction's words in the two lowest bits. Above them is a bit for each of its two later
    /// words that is relative to the program counter.
    layout: u8,
}

struct Contents {
    rows: Box<[Row; WORDS]>,
    handlers: Vec<Handler>,
    io_handlers: Vec<Handler>,
    pairs: FxHashMap<[u16; 2], Handler>,
}

#[derive(Clone, Copy)]
pub struct Table(&'static Contents);

impl Table {
    pub fn get() -> Self {
        static CONTENTS: LazyLock<Contents> = LazyLock::new(build);
        Self(&CONTENTS)
    }

    #[inline]
    fn row(self, word: u16) -> Row {
        self.0.rows[usize::from(word)]
    }

    #[inline]
    pub fn handler(self, word: u16) -> Handler {
        self.0.handlers[usize::from(self.row(word).handler)]
    }

    /// The handler that needs to know nothing of where the instruction leads or how long it takes.
    #[inline]
    pub fn general_handler(self, word: u16) -> Handler {
        let number = self.row(word).handler;
        self.0.handlers[usize::from(if number < FIRST_SHAPE { number } else { UNSHAPED })]
    }

    /// Whether the instruction is always left to the plain path.
    pub fn is_refused(self, word: u16) -> bool {
        self.row(word).handler == REFUSED
    }

    /// The handler for the ops of two words in a row, if they have one.
    pub fn pair_handler(self, first: u16, second: u16) -> Option<Handler> {
        self.0.pairs.get(&[first, second].map(|word| self.row(word).handler)).copied()
    }

    pub fn io_handler(self, word: u16) -> Handler {
        self.0.io_handlers[usize::from(self.row(word).io_handler)]
    }

    /// The words of the instruction.
    #[inline]
    pub fn length(self, word: u16) -> u16 {
        u16::from(self.row(word).layout & 3)
    }

    /// Whether word 1 or 2 of the instruction is an address relative to the program counter.
    #[inline]
    pub fn is_relative(self, word: u16, number: u16) -> bool {
        self.row(word).layout >> (number + 1) & 1 != 0
    }
}

/// The operands of an instruction that have address modes.
fn operands(word: u16) -> impl Iterator<Item = Operand> {
    use Ordinary::*;
    let count = match decode(word) {
        Instruction::Ordinary(Double(..)) => 2,
        Instruction::Ordinary(Branch(_) | Sob | Rts | Mark | ChangeFlags)
        | Instruction::System(_) => 0,
        Instruction::Ordinary(_) => 1,
    };
    [Operand::new(word >> 6), Operand::new(word)].into_iter().skip(2 - count)
}

fn has_word(operand: &Operand) -> bool {
    operand.mode >= 6 || operand.register.is_pc && matches!(operand.mode, 2 | 3)
}

/// Whether an instruction reads words about it that are not its own, or has the program counter in a pair of registers.
fn misuses_pc(instruction: Ordinary, word: u16) -> bool {
    operands(word).any(|operand| operand.register.is_pc && matches!(operand.mode, 1 | 4 | 5))
        || matches!(instruction, Ordinary::Extended(_))
            && Register::new(word >> 6).odd().number == PC
}

/// Whether a branch or an SOB comes to the same place either way, so that only its time tells which it went.
fn leads_nowhere(word: u16) -> bool {
    match decode(word) {
        Instruction::Ordinary(Ordinary::Sob) => word & 0o77 == 0,
        Instruction::Ordinary(Ordinary::Branch(_)) => word & 0o377 == 0,
        _ => false,
    }
}

/// How many of an instruction's words its op holds. An immediate operand that is written to is used in memory.
pub fn constant_words(word: u16) -> u16 {
    let stores = matches!(
        decode(word),
        Instruction::Ordinary(Ordinary::Double(it, _) | Ordinary::Single(it, _)) if it.stores()
    );
    Table::get().length(word) - u16::from(stores && Operand::new(word).is_immediate())
}

fn build() -> Contents {
    let mut handlers: Vec<Handler> = vec![
        handlers::unshaped,
        links::refuse,
        system::spl,
        system::rti::<false>,
        system::rti::<true>,
        system::trap,
    ];
    let mut io_handlers: Vec<Handler> = vec![io::unshaped];

    let row = |word: u16| {
        let handler = match decode(word) {
            Instruction::System(System::Spl) => SPL,
            Instruction::System(System::Rti) => RTI,
            Instruction::System(System::Rtt) => RTT,
            Instruction::System(System::Trap(_)) => TRAP,
            Instruction::System(_) => REFUSED,
            Instruction::Ordinary(instruction) if misuses_pc(instruction, word) => REFUSED,
            Instruction::Ordinary(_) => UNSHAPED,
        };
        let layout = (1..).zip(operands(word).filter(has_word)).fold(1, |layout, (number, it)| {
            layout + 1 + (u8::from(it.mode >= 6 && it.register.is_pc) << (number + 1))
        });
        Row { handler, io_handler: 0, layout }
    };
    let mut rows: Vec<Row> = (0..=u16::MAX).map(row).collect();
    for (shape, handler) in shapes::for_memory() {
        for word in shape.words().filter(|&word| !leads_nowhere(word)).map(usize::from) {
            if rows[word].handler != REFUSED {
                rows[word].handler = handlers.len() as u16;
            }
        }
        handlers.push(handler);
    }
    for (shape, handler) in shapes::for_io() {
        let number = u8::try_from(io_handlers.len()).expect("few shapes use the I/O page");
        shape.words().for_each(|word| rows[usize::from(word)].io_handler = number);
        io_handlers.push(handler);
    }
    let number = |shape: Shape| {
        let index = shapes::for_memory().position(|entry| entry.0 == shape);
        FIRST_SHAPE + index.expect("a pair is of two shapes") as u16
    };
    let pairs =
        shapes::pairs().map(|(first, second, both)| ([first, second].map(number), both)).collect();
    let rows = rows.try_into().ok().expect("the vector has the array's length");
    Contents { rows, handlers, io_handlers, pairs }
}
