//! Pages, and what lies where on a Solo pack.

use byteorder::{ByteOrder, LittleEndian};
use std::fmt;

/// The bytes of a page, which is one sector of the disk.
pub const PAGE_BYTES: usize = 512;
/// The pages that Solo uses: 200 cylinders.
pub const SOLO_PAGES: usize = 4800;
/// The pages of an RK05 pack: 203 cylinders.
pub const RK05_PAGES: usize = 4872;

pub(crate) const TRACK_PAGES: u16 = 12;
pub(crate) const CYLINDER_PAGES: u16 = 24;

/// The concurrent program that the kernel starts. The boot block and the kernel lie before it.
pub(crate) const SYSTEM: PageNumber = PageNumber(solo45_kernel::SYSTEM_PAGE);
/// The first of the free list's two pages.
pub(crate) const FREE_LIST: PageNumber = PageNumber(152);
/// The catalog's page map, and the first page that belongs to a file.
pub(crate) const CATALOG_MAP: PageNumber = PageNumber(154);

/// The contents of a page.
pub type Page = [u8; PAGE_BYTES];

/// The number of a page on a pack, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PageNumber(pub u16);

impl PageNumber {
    /// The number as an index.
    pub fn index(self) -> usize {
        self.0.into()
    }

    pub(crate) fn cylinder(self) -> u16 {
        self.0 / CYLINDER_PAGES
    }

    pub(crate) fn sector(self) -> u16 {
        self.0 % TRACK_PAGES
    }

    pub(crate) fn can_belong_to_a_file(self) -> bool {
        (CATALOG_MAP.index()..SOLO_PAGES).contains(&self.index())
    }

    /// Every page that Solo uses, in order.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..SOLO_PAGES as u16).map(Self)
    }
}

impl fmt::Display for PageNumber {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

pub(crate) fn word(bytes: &[u8], offset: usize) -> u16 {
    LittleEndian::read_u16(&bytes[offset..])
}

pub(crate) fn set_word(bytes: &mut [u8], offset: usize, value: u16) {
    LittleEndian::write_u16(&mut bytes[offset..], value);
}
