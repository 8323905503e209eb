//! What the assembler makes of a text.

use solo45_source::Diagnostic;

/// The result of assembling a text without errors.
#[derive(Clone, Debug)]
pub struct Assembly {
    pub(crate) image: Vec<u8>,
    /// For each byte of the image, the line that stored it.
    pub(crate) lines: Vec<Option<SourceLine>>,
    pub(crate) start: Option<u16>,
    pub(crate) symbols: Vec<Symbol>,
    pub(crate) listing: String,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// A line in one of the sources.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SourceLine {
    /// The index of the source in the list that was assembled.
    pub source: usize,
    /// The line, counted from 1.
    pub line: usize,
}

/// A name that the text defines.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    /// The name as its first definition spells it.
    pub name: String,
    /// The last value that it was given.
    pub value: u16,
    /// How it was defined.
    pub kind: SymbolKind,
}

/// How a symbol was defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SymbolKind {
    /// By `name:`.
    Label,
    /// By `name = expression`.
    Equate,
    /// By `name = %n` or `name = register`.
    Register,
}

/// Any length would load. Short blocks let a checksum say roughly where a tape is damaged.
const TAPE_BLOCK_BYTES: usize = 256;
/// An odd start address makes the absolute loader halt instead of starting the program.
const NO_START: u16 = 1;

impl Assembly {
    /// Memory from address 0 to the last byte stored, with zeros where nothing was stored.
    pub fn image(&self) -> &[u8] {
        &self.image
    }

    /// The address given to `.END`.
    pub fn start(&self) -> Option<u16> {
        self.start
    }

    /// The symbols in the order of their first definitions, without local labels.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// The value of a symbol, whose name may be in either case.
    pub fn symbol(&self, name: &str) -> Option<u16> {
        let mut symbols = self.symbols.iter();
        symbols.find(|symbol| symbol.name.eq_ignore_ascii_case(name)).map(|symbol| symbol.value)
    }

    /// The labels and equates as `pub const NAME: u16` items, for a build script to write out.
    /// A name with `.` or `$` is left out, since Rust cannot spell it.
    ///
    /// ```
    /// let assembly = solo45_assembler::assemble_text("top = %5\n.blkw 4\nend: a.b = 1").unwrap();
    /// assert_eq!(assembly.rust_constants(), "pub const END: u16 = 8;\n");
    /// ```
    pub fn rust_constants(&self) -> String {
        let is_wanted = |symbol: &&Symbol| {
            symbol.kind != SymbolKind::Register && !symbol.name.contains(['.', '$'])
        };
        let constant = |Symbol { name, value, .. }: &Symbol| {
            format!("pub const {}: u16 = {value};\n", name.to_ascii_uppercase())
        };
        self.symbols.iter().filter(is_wanted).map(constant).collect()
    }

    /// The line that stored the byte at an address. For a macro, that is the outermost call.
    pub fn line_at(&self, address: u16) -> Option<SourceLine> {
        *self.lines.get(usize::from(address))?
    }

    /// The text with its addresses and code in octal, followed by the symbols.
    pub fn listing(&self) -> &str {
        &self.listing
    }

    /// What is doubtful in the text, and the messages of `.PRINT`.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// A paper tape for DEC's absolute loader, holding the stored bytes only.
    pub fn absolute_loader_tape(&self) -> Vec<u8> {
        let mut tape = Vec::new();
        let mut address = 0;
        let runs = self.lines.chunk_by(|a, b| a.is_some() == b.is_some());
        for block in runs.flat_map(|run| run.chunks(TAPE_BLOCK_BYTES)) {
            if block[0].is_some() {
                punch_block(&mut tape, address as u16, &self.image[address..][..block.len()]);
            }
            address += block.len();
        }
        punch_block(&mut tape, self.start.unwrap_or(NO_START), &[]);
        tape
    }
}

/// A block is the word 1, its length, its address, the data, and a byte that makes the sum zero.
fn punch_block(tape: &mut Vec<u8>, address: u16, data: &[u8]) {
    let start = tape.len();
    tape.extend([1, 6 + data.len() as u16, address].into_iter().flat_map(u16::to_le_bytes));
    tape.extend(data);
    tape.push(tape[start..].iter().fold(0u8, |sum, &byte| sum.wrapping_sub(byte)));
}
