//! The file of a compiled program: a header, the code, a table of lines, and the constants.

use crate::{RUNTIME, Service, symbol};
use std::ops::Range;

/// The bytes before the code, which is assembled for the address after them.
pub const HEADER_BYTES: u16 = symbol::H_HOME + 2;

/// What the boot block can read after the runtime.
pub const MAX_CODE_FILE_BYTES: usize =
    solo45_kernel::MAX_IMAGE_BYTES - symbol::RUNTIME_BYTES as usize;

/// The second word. It is odd, so no file of virtual code has it.
const MARK: u16 = u16::from_le_bytes(*b"SP");

/// What a code file is made of.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Parts {
    /// The instructions.
    pub code: Vec<u16>,
    /// The address of the main block.
    pub entry: u16,
    /// The bytes of its stack, a multiple of 4.
    pub stack_bytes: u16,
    /// The address at which each run of one line's code starts, with that line, in order.
    pub lines: Vec<(u16, u16)>,
    /// An even number of bytes, which the runtime copies to the data space.
    pub constants: Vec<u8>,
    /// Their address there. The main block's variables lie below, and all above is free.
    pub constants_address: u16,
}

impl Parts {
    /// The length of the file.
    pub fn file_bytes(&self) -> usize {
        usize::from(HEADER_BYTES)
            + 2 * self.code.len()
            + 4 * self.lines.len()
            + self.constants.len()
    }

    /// The file, unless it is longer than [`MAX_CODE_FILE_BYTES`].
    pub fn to_file(&self) -> Option<Vec<u8>> {
        let length = Some(self.file_bytes()).filter(|&bytes| bytes <= MAX_CODE_FILE_BYTES)? as u16;
        let lines = HEADER_BYTES + 2 * self.code.len() as u16;
        let constants = length - self.constants.len() as u16;
        let header =
            [length, MARK, self.entry, self.stack_bytes, lines, constants, self.constants_address];
        let table = self.lines.iter().flat_map(|&(address, line)| [address, line]);
        let words = header.into_iter().chain(self.code.iter().copied()).chain(table);
        Some(words.flat_map(u16::to_le_bytes).chain(self.constants.iter().copied()).collect())
    }
}

/// A compiled SuperPascal program whose header is sound.
#[derive(Clone, Copy, Debug)]
pub struct CodeFile<'a> {
    bytes: &'a [u8],
}

impl<'a> CodeFile<'a> {
    /// The code file that `bytes` are, if they are one.
    pub fn new(bytes: &'a [u8]) -> Option<Self> {
        let file = Self { bytes };
        let bounds = [
            HEADER_BYTES,
            file.word(symbol::H_LINES),
            file.word(symbol::H_CONSTANTS),
            file.word(symbol::H_LENGTH),
        ];
        let is_sound = file.word(symbol::H_MARK) == MARK
            && bounds.is_sorted()
            && bounds.iter().all(|bound| bound % 2 == 0)
            && usize::from(bounds[3]) == bytes.len()
            && bytes.len() <= MAX_CODE_FILE_BYTES;
        is_sound.then_some(file)
    }

    /// The addresses of the instructions, which are also their offsets in the file.
    pub fn code(&self) -> Range<u16> {
        HEADER_BYTES..self.word(symbol::H_LINES)
    }

    /// The real and string constants.
    pub fn constants(&self) -> &'a [u8] {
        &self.bytes[self.word(symbol::H_CONSTANTS).into()..]
    }

    /// Their address in the data space.
    pub fn constants_address(&self) -> u16 {
        self.word(symbol::H_HOME)
    }

    /// The word at an offset; 0 beyond the end.
    pub fn word(&self, offset: u16) -> u16 {
        let pair = self.bytes.get(offset.into()..).and_then(<[u8]>::first_chunk);
        pair.map_or(0, |&pair| u16::from_le_bytes(pair))
    }

    /// The whole file.
    pub fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// The instruction at an address as text, and its length in bytes.
    pub fn instruction_at(&self, address: u16) -> (String, u16) {
        if let Some(service) = Service::from_instruction(self.word(address)) {
            return (format!("TRAP {}", service.label()), 2);
        }
        let words: Vec<_> =
            (address..self.code().end).step_by(2).take(3).map(|it| self.word(it)).collect();
        let instruction = solo45_assembler::disassemble(address, &words);
        let Some(mut instruction) = instruction else { return (String::new(), 2) };
        // The processor's mode tells these from their single-precision twins, and it never changes.
        instruction.mnemonic = match instruction.mnemonic.as_str() {
            "LDCIF" => "LDCLD".into(),
            "STCFI" => "STCDL".into(),
            other => {
                other.strip_suffix('F').map_or_else(|| other.into(), |stem| format!("{stem}D"))
            }
        };
        (instruction.to_string(), 2 * instruction.words as u16)
    }

    /// What to lay on a pack from page 0: the boot block, the runtime and the program.
    pub fn boot_pages(&self) -> Vec<u8> {
        let mut image = RUNTIME.to_vec();
        image.resize(symbol::RUNTIME_BYTES.into(), 0);
        image.extend(self.bytes);
        solo45_kernel::with_boot_block(&image).expect("a code file leaves room for the boot block")
    }
}
