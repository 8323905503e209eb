//! The names of files.

use crate::error::Error;
use std::fmt;
use std::str::FromStr;

pub(crate) const NAME_BYTES: usize = 12;

/// The name of a file on a pack: twelve bytes, filled with spaces.
///
/// Solo's own names are capitals, digits and `_`, with no digit first, but a catalog can hold
/// anything. Any other byte is shown as `%` and two hexadecimal digits, so a name as shown is safe
/// on a terminal and as the name of a file on the host. Parsing takes that form back, and takes
/// small letters for capitals.
///
/// ```
/// use solo45_disk_images::FileName;
///
/// assert_eq!("notes".parse::<FileName>().unwrap().to_string(), "NOTES");
/// assert_eq!(FileName::from_bytes(*b"../X        ").to_string(), "%2E%2E%2FX");
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileName([u8; NAME_BYTES]);

impl FileName {
    /// The name in an unused entry of the catalog.
    pub(crate) const NONE: Self = Self([b' '; NAME_BYTES]);

    /// The name that is stored as these bytes.
    pub fn from_bytes(bytes: [u8; NAME_BYTES]) -> Self {
        Self(bytes)
    }

    /// The bytes that are stored.
    pub fn as_bytes(&self) -> &[u8; NAME_BYTES] {
        &self.0
    }

    /// Whether a command typed to Solo can spell the name.
    pub(crate) fn is_identifier(&self) -> bool {
        match self.characters() {
            [] | [b'0'..=b'9', ..] | b"TRUE" | b"FALSE" => false,
            characters => characters.iter().all(is_plain),
        }
    }

    pub(crate) fn standard(name: &str) -> Self {
        name.parse().expect("our own names are well formed")
    }

    /// The entry of the catalog, from 1, at which the search for the name starts.
    pub(crate) fn key(&self, entries: usize) -> usize {
        let before_a_space = self.0.iter().take_while(|&&byte| byte != b' ');
        before_a_space.fold(1, |key, &byte| key * usize::from(byte) % entries + 1)
    }

    fn characters(&self) -> &[u8] {
        &self.0[..self.0.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1)]
    }
}

fn is_plain(byte: &u8) -> bool {
    byte.is_ascii_uppercase() || byte.is_ascii_digit() || *byte == b'_'
}

impl FromStr for FileName {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let refusal = || Error::BadName { name: text.to_owned() };
        let mut name = Self::NONE;
        let mut places = name.0.iter_mut();
        let mut characters = text.bytes().map(|byte| byte.to_ascii_uppercase());
        while let Some(character) = characters.next() {
            let mut digit = || characters.next().and_then(|digit| char::from(digit).to_digit(16));
            let byte = match character {
                b'%' => digit().zip(digit()).map(|(high, low)| (16 * high + low) as u8),
                _ => Some(character).filter(is_plain),
            };
            let (place, byte) = places.next().zip(byte).ok_or_else(refusal)?;
            *place = byte;
        }
        if name == Self::NONE { Err(refusal()) } else { Ok(name) }
    }
}

impl fmt::Display for FileName {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let show = |byte: &u8| match is_plain(byte) {
            true => char::from(*byte).to_string(),
            false => format!("%{byte:02X}"),
        };
        formatter.pad(&self.characters().iter().map(show).collect::<String>())
    }
}

impl fmt::Debug for FileName {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
