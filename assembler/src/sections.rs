//! Program sections, their location counters, and the memory that they fill.

use crate::assembly::SourceLine;
use std::collections::BTreeMap;

const ADDRESS_SPACE: usize = 1 << 16;
/// MACRO-11's name for the section that `.ASECT` opens.
pub const ABSOLUTE_SECTION: &str = ". ABS.";

/// Where the relocatable sections lie.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Layout {
    /// In the order in which the sections are first opened.
    bases: Vec<usize>,
    /// The first and the next free address, for `.LIMIT`.
    pub limits: [u16; 2],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    /// Its location counter starts at 0.
    Absolute,
    /// It lies after the one before.
    Relocatable,
}

struct Section {
    name: String,
    is_absolute: bool,
    base: usize,
    location: usize,
    end: usize,
    /// The address after the last byte that is stored, if any is. Memory cannot tell, since
    /// sections lie over one another until they have been placed.
    stored_end: Option<usize>,
    /// In an absolute section: where each run of reserved bytes starts, and where it ends.
    reserved: BTreeMap<usize, usize>,
}

/// A section, by the order in which it was first opened.
#[derive(Clone, Copy, PartialEq, Eq)]
struct SectionId(usize);

#[derive(Clone, Copy)]
struct Cell {
    byte: u8,
    section: SectionId,
    line: SourceLine,
}

pub struct Sections<'a> {
    earlier: &'a Layout,
    sections: Vec<Section>,
    current: SectionId,
    /// For `.SAVE` and `.RESTORE`.
    saved: Vec<SectionId>,
    memory: Vec<Option<Cell>>,
}

/// Why a byte does not belong where it was put.
#[derive(Debug, PartialEq, Eq)]
pub enum Misplaced {
    BeyondMemory,
    OverAnotherSection,
}

impl<'a> Sections<'a> {
    /// Starts in the unnamed relocatable section.
    pub fn new(earlier: &'a Layout) -> Self {
        let mut sections = Self {
            earlier,
            sections: Vec::new(),
            current: SectionId(0),
            saved: Vec::new(),
            memory: Vec::new(),
        };
        sections.open("", Placement::Relocatable);
        sections
    }

    pub fn count(&self) -> usize {
        self.sections.len()
    }

    /// Goes on where a section left off, or starts it.
    pub fn open(&mut self, name: &str, placement: Placement) {
        let known = self.sections.iter().position(|it| it.name.eq_ignore_ascii_case(name));
        self.current = SectionId(known.unwrap_or(self.sections.len()));
        if known.is_none() {
            let is_absolute = placement == Placement::Absolute;
            let placed = self.earlier.bases.get(self.current.0).filter(|_| !is_absolute);
            let base = placed.copied().unwrap_or(0);
            let (name, reserved) = (name.to_owned(), BTreeMap::new());
            self.sections.push(Section {
                name,
                is_absolute,
                base,
                location: base,
                end: base,
                stored_end: None,
                reserved,
            });
        }
    }

    pub fn save(&mut self) {
        self.saved.push(self.current);
    }

    /// Goes back to the section that was last saved, and tells whether there is one.
    pub fn restore(&mut self) -> bool {
        let Some(section) = self.saved.pop() else { return false };
        self.current = section;
        true
    }

    pub fn location(&self) -> u16 {
        self.sections[self.current.0].location as u16
    }

    pub fn set_location(&mut self, address: u16) {
        self.move_to(address.into());
    }

    /// Passes over bytes that the program will use, though nothing is stored in them.
    pub fn reserve(&mut self, bytes: usize) -> Result<(), Misplaced> {
        let section = &mut self.sections[self.current.0];
        if section.is_absolute && bytes > 0 {
            let end = section.reserved.entry(section.location).or_default();
            *end = (*end).max(section.location + bytes);
        }
        self.advance(bytes)
    }

    fn advance(&mut self, bytes: usize) -> Result<(), Misplaced> {
        let end = self.sections[self.current.0].location + bytes;
        // Wrapping round reports the fault once, and not for every later line.
        self.move_to(if end > ADDRESS_SPACE { end % ADDRESS_SPACE } else { end });
        if end > ADDRESS_SPACE { Err(Misplaced::BeyondMemory) } else { Ok(()) }
    }

    pub fn store(&mut self, byte: u8, line: SourceLine) -> Result<(), Misplaced> {
        let address = usize::from(self.location());
        self.advance(1)?;
        let section = &mut self.sections[self.current.0];
        section.stored_end = section.stored_end.max(Some(address + 1));
        if self.memory.len() <= address {
            self.memory.resize(address + 1, None);
        }
        match self.memory[address].replace(Cell { byte, section: self.current, line }) {
            Some(old) if old.section != self.current => Err(Misplaced::OverAnotherSection),
            _ => Ok(()),
        }
    }

    fn move_to(&mut self, location: usize) {
        let section = &mut self.sections[self.current.0];
        section.location = location;
        section.end = section.end.max(location);
    }

    /// Lays the relocatable sections end to end, after the absolute ones.
    pub fn layout(&self) -> Layout {
        let first = self.end_of_absolute_part().next_multiple_of(2);
        let mut next = first;
        let mut bases = Vec::new();
        for section in &self.sections {
            bases.push(next.min(ADDRESS_SPACE));
            if !section.is_absolute {
                next += (section.end - section.base).next_multiple_of(2);
            }
        }
        Layout { bases, limits: [first as u16, next as u16] }
    }

    /// The address after the last absolute byte that is stored, and the room reserved right after
    /// it. Room that is reserved elsewhere only names addresses, such as those of a device.
    fn end_of_absolute_part(&self) -> usize {
        let absolute = self.sections.iter().filter(|section| section.is_absolute);
        let Some(section) = absolute.max_by_key(|section| section.stored_end) else { return 0 };
        let Some(mut end) = section.stored_end else { return 0 };
        while let Some(&later) = section.reserved.get(&end) {
            end = later;
        }
        end
    }

    /// Each byte of memory, and the line that stored it.
    pub fn into_image(self) -> (Vec<u8>, Vec<Option<SourceLine>>) {
        let cells = self.memory.into_iter();
        cells.map(|cell| cell.map_or((0, None), |cell| (cell.byte, Some(cell.line)))).unzip()
    }
}
