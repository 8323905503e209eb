//! The forms in which a pack is kept in a file.

use crate::error::Error;
use crate::pack::Pack;
use crate::page::{CYLINDER_PAGES, PAGE_BYTES, Page, RK05_PAGES, SOLO_PAGES};

/// SIMH 4 describes a disk in one more page, which starts with these bytes.
const FOOTER_SIGNATURE: &[u8] = b"simh";

/// The order of the pages in an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// Page n is the n-th of the file.
    InOrder,
    /// The pages are permuted within each cylinder, as in the image that circulates as `solo.rk05`.
    Shuffled,
}

impl Layout {
    /// The place in the image of a page.
    fn place_of(self, page: usize) -> usize {
        const CYLINDER: usize = CYLINDER_PAGES as usize;
        const SKEW: usize = 5;
        const INTERLEAVE: usize = 4;
        const ROUND: usize = CYLINDER / INTERLEAVE;
        match self {
            Self::InOrder => page,
            Self::Shuffled => {
                let cylinder = page / CYLINDER;
                let turn = (page + (CYLINDER - SKEW) * cylinder) % CYLINDER;
                CYLINDER * cylinder + INTERLEAVE * (turn % ROUND) + turn / ROUND
            }
        }
    }
}

/// How a file holds a pack: the order of its pages, how many it has, and SIMH's footer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ImageForm {
    layout: Layout,
    /// The length of the file without the footer.
    data_bytes: usize,
    footer: Option<Box<Page>>,
}

/// Reads an image of any system's pack. Pages beyond the end of a short one are zeros.
pub fn read_image(bytes: &[u8]) -> Result<(Pack, ImageForm), Error> {
    let (data, footer) = split_footer(bytes);
    if data.is_empty() {
        return Err(Error::EmptyImage);
    }
    let as_stored = Pack::from_bytes(data)?;
    let form = |layout| ImageForm { layout, data_bytes: data.len(), footer: footer.map(Box::new) };
    // Only a catalog can tell the order, so any other system's pack is taken as it stands.
    if !as_stored.has_catalog() {
        let stored = as_stored.pages();
        let pages: Vec<Page> =
            (0..stored.len()).map(|page| stored[Layout::Shuffled.place_of(page)]).collect();
        let unshuffled = Pack::from_bytes(pages.as_flattened())?;
        if unshuffled.has_catalog() {
            return Ok((unshuffled, form(Layout::Shuffled)));
        }
    }
    Ok((as_stored, form(Layout::InOrder)))
}

fn split_footer(bytes: &[u8]) -> (&[u8], Option<Page>) {
    // The last page of a whole pack is the guest's, whatever it says.
    let is_whole_pack =
        [SOLO_PAGES, RK05_PAGES].map(|pages| pages * PAGE_BYTES).contains(&bytes.len());
    match bytes.split_last_chunk() {
        Some((data, last)) if !is_whole_pack && last.starts_with(FOOTER_SIGNATURE) => {
            (data, Some(*last))
        }
        _ => (bytes, None),
    }
}

impl ImageForm {
    /// The form with this many pages, at most those of an RK05, and no footer.
    pub fn new(layout: Layout, pages: usize) -> Self {
        Self { layout, data_bytes: pages.min(RK05_PAGES) * PAGE_BYTES, footer: None }
    }

    /// The order of the pages.
    pub fn layout(&self) -> Layout {
        self.layout
    }

    /// The number of whole pages in the file, not counting the footer.
    pub fn pages(&self) -> usize {
        self.data_bytes / PAGE_BYTES
    }

    /// Whether the file ends with SIMH's footer.
    pub fn has_footer(&self) -> bool {
        self.footer.is_some()
    }

    /// Where in the file a page lies, or `None` if writing it would lengthen the image.
    pub fn offset_of(&self, page: usize) -> Option<u64> {
        let place = (page < RK05_PAGES).then(|| self.layout.place_of(page))?;
        (place < self.pages()).then_some((place * PAGE_BYTES) as u64)
    }

    /// The file that holds a pack in this form. Fails if that would lose anything but zeros.
    pub fn write(&self, pack: &Pack) -> Result<Vec<u8>, Error> {
        let mut bytes = vec![0; RK05_PAGES * PAGE_BYTES];
        for (page, contents) in pack.pages().iter().enumerate() {
            let offset = self.layout.place_of(page) * PAGE_BYTES;
            let kept = self.data_bytes.saturating_sub(offset).min(PAGE_BYTES);
            if contents[kept..].iter().any(|&byte| byte != 0) {
                return Err(Error::ImageTooShort { page, pages: self.pages() });
            }
            bytes[offset..][..PAGE_BYTES].copy_from_slice(contents);
        }
        bytes.truncate(self.data_bytes);
        bytes.extend(self.footer.iter().flat_map(|footer| footer.iter()));
        Ok(bytes)
    }
}
