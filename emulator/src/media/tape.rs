//! A reel of magnetic tape, and SIMH's format for one.
//!
//! In that format a record is its length as a 32-bit little-endian number, its bytes padded to an even count, and
//! its length again. The top bit of the length marks a record that reads with an error. A length of 0 is a file
//! mark, FFFFFFFE (hexadecimal) is a stretch of erased tape, and FFFFFFFF ends the recording.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use thiserror::Error;

use crate::timing::tu10;

const BAD: u32 = 1 << 31;
const ERASED: u32 = 0xFFFF_FFFE;
const END_OF_MEDIUM: u32 = 0xFFFF_FFFF;
const FRAMES_PER_FOOT: u64 = 12 * 800;

/// A reel of nine-track tape. A clone shares its records.
///
/// Writing erases only the length of tape that it uses, so older records can lie beyond the last one written. A
/// guest that reads on finds them, as on a real reel, but they are no part of the image.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tape {
    records: Arc<Vec<TapeRecord>>,
    layouts: Arc<Vec<Layout>>,
    /// How many of the records are in the image.
    recorded: usize,
    feet: u32,
}

/// How a record lies on the reel and in the image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Layout {
    /// The frames from the load point to its start, and to its end.
    pub start: u64,
    pub end: u64,
    pub even_parity: bool,
    /// The offset in the image just after it.
    image_end: u64,
}

/// What lies between two gaps on a tape.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TapeRecord {
    /// A block of data.
    Data {
        /// At least one byte.
        bytes: Arc<[u8]>,
        /// Whether reading it gives a parity error.
        bad: bool,
    },
    /// A file mark.
    Mark,
}

/// Why an image is not a tape in SIMH's format.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each field is explained by its variant")]
pub enum TapeError {
    /// The image ends inside the record that starts at `offset`.
    #[error("the tape ends in the middle of the record at byte {offset}")]
    CutOff { offset: usize },
    /// The four bytes at `offset` are neither a length nor a marker.
    #[error("byte {offset} should start a record, but {word:#010x} is not a record's length")]
    BadLength { offset: usize, word: u32 },
    /// The record at `offset` has one length before it and another after it.
    #[error("the record at byte {offset} has the length {before} before it and {after} after it")]
    LengthsDiffer { offset: usize, before: u32, after: u32 },
    /// The record or mark at `offset` is one more than [`Tape::MOST_RECORDS`].
    #[error("at byte {offset} the tape has more than {} records and marks", Tape::MOST_RECORDS)]
    TooManyRecords { offset: usize },
}

impl TapeRecord {
    pub(crate) const MOST_BYTES: usize = 0xFF_FFFF;

    /// The bytes of the record. A mark has none.
    pub fn data(&self) -> &[u8] {
        match self {
            Self::Data { bytes, .. } => bytes,
            Self::Mark => &[],
        }
    }

    /// The frames of blank tape that are usually left before it, when the heads are at `position`.
    fn gap(&self, position: u64) -> u64 {
        if position == 0 || *self == Self::Mark { tu10::LONG_GAP } else { tu10::GAP }
    }

    fn layout(&self, start: u64, even_parity: bool, image_end: u64) -> Layout {
        let end = start.saturating_add(self.data().len().max(1) as u64);
        Layout { start, end, even_parity, image_end }
    }

    fn encode(&self, image: &mut Vec<u8>) {
        let Self::Data { bytes, bad } = self else { return image.extend([0; 4]) };
        let length = (bytes.len() as u32 | if *bad { BAD } else { 0 }).to_le_bytes();
        image.extend(length);
        image.extend_from_slice(bytes);
        image.resize(image.len() + bytes.len() % 2, 0);
        image.extend(length);
    }

    fn encoded_length(&self) -> usize {
        match self {
            Self::Data { bytes, .. } => 8 + bytes.len().next_multiple_of(2),
            Self::Mark => 4,
        }
    }
}

impl Tape {
    /// The most records and marks in an image. A reel of 2400 feet holds fewer than 50,000.
    pub const MOST_RECORDS: usize = 200_000;

    /// Reads an image in SIMH's format. An empty image is a blank tape.
    pub fn from_bytes(image: &[u8]) -> Result<Self, TapeError> {
        let (mut records, mut layouts) = (Vec::new(), Vec::<Layout>::new());
        let mut offset = 0;
        while offset < image.len() {
            let word_at = |at: usize| {
                let bytes = image
                    .get(at..)
                    .and_then(<[u8]>::first_chunk)
                    .ok_or(TapeError::CutOff { offset })?;
                Ok(u32::from_le_bytes(*bytes))
            };
            let record = match word_at(offset)? {
                END_OF_MEDIUM => break,
                ERASED => {
                    offset += 4;
                    continue;
                }
                0 => TapeRecord::Mark,
                before => {
                    let length = (before & !BAD) as usize;
                    if !(1..=TapeRecord::MOST_BYTES).contains(&length) {
                        return Err(TapeError::BadLength { offset, word: before });
                    }
                    let after = word_at(offset + 4 + length.next_multiple_of(2))?;
                    if after != before {
                        return Err(TapeError::LengthsDiffer {
                            offset,
                            before: before & !BAD,
                            after: after & !BAD,
                        });
                    }
                    TapeRecord::Data {
                        bytes: image[offset + 4..][..length].into(),
                        bad: before & BAD != 0,
                    }
                }
            };
            if records.len() == Self::MOST_RECORDS {
                return Err(TapeError::TooManyRecords { offset });
            }
            offset += record.encoded_length();
            let position = layouts.last().map_or(0, |last| last.end);
            layouts.push(record.layout(position + record.gap(position), false, offset as u64));
            records.push(record);
        }
        let recorded = records.len();
        Ok(Self { records: records.into(), layouts: layouts.into(), recorded, ..Self::default() })
    }

    /// The tape as an image in SIMH's format.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.tail(0).1
    }

    /// The image from one record on, with its offset in the file from which the tape was read. Writing it there and
    /// cutting the file off after it brings the file up to date.
    pub fn tail(&self, first: usize) -> (u64, Vec<u8>) {
        let mut image = Vec::new();
        self.records().iter().skip(first).for_each(|record| record.encode(&mut image));
        (self.image_offset(first.min(self.recorded)), image)
    }

    fn image_offset(&self, record: usize) -> u64 {
        let before = record.checked_sub(1).and_then(|index| self.layouts.get(index));
        before.map_or(0, |layout| layout.image_end)
    }

    /// The records and marks of the image, in order.
    pub fn records(&self) -> &[TapeRecord] {
        &self.records[..self.recorded.min(self.records.len())]
    }

    /// A record on the reel, in the image or beyond it.
    pub(crate) fn get(&self, index: usize) -> Option<(&TapeRecord, Layout)> {
        Some((self.records.get(index)?, *self.layouts.get(index)?))
    }

    /// The same tape with its end-of-tape marker after so many feet, rather than 2400.
    pub fn with_length(self, feet: u32) -> Self {
        Self { feet, ..self }
    }

    pub(crate) fn frames(&self) -> u64 {
        u64::from(self.feet) * FRAMES_PER_FOOT
    }

    /// Writes `record` from the frame `start` on, in place of those from `place` on that it erases, and ends the image
    /// with it. Returns the first record that is new to the image.
    pub(crate) fn write(
        &mut self,
        place: usize,
        record: TapeRecord,
        start: u64,
        even_parity: bool,
    ) -> usize {
        let count = self.records.len().min(self.layouts.len());
        let place = place.min(count);
        let first_new = place.min(self.recorded);
        let mut image_end = self.image_offset(first_new);
        let (records, layouts) =
            (Arc::make_mut(&mut self.records), Arc::make_mut(&mut self.layouts));
        let layout = record.layout(start, even_parity, 0);
        let erased_to = layout.end.saturating_add(tu10::GAP);
        let erased =
            place..place + layouts[place..count].partition_point(|old| old.start < erased_to);
        records.splice(erased.clone(), [record]);
        layouts.splice(erased, [layout]);
        for index in first_new..=place {
            image_end = image_end.saturating_add(records[index].encoded_length() as u64);
            layouts[index].image_end = image_end;
        }
        self.recorded = place + 1;
        first_new
    }
}

/// A blank reel of 2400 feet.
impl Default for Tape {
    fn default() -> Self {
        Self { records: Arc::default(), layouts: Arc::default(), recorded: 0, feet: 2400 }
    }
}

impl fmt::Debug for Tape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Tape({} records on {} feet)", self.recorded, self.feet)
    }
}
