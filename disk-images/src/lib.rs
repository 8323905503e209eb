//! The Solo pack format, and the system on the built-in pack.
//!
//! [`read_image`] takes a [`Pack`] out of an image file in any of its forms, and [`ImageForm`]
//! puts it back in the same form. Everything works on bytes in memory.
//!
//! ```
//! use solo45_disk_images::{Kind, Pack, encode_text};
//! use solo45_source::Source;
//!
//! let mut pack = Pack::formatted();
//! let text = encode_text(&Source::new("poem.txt", "Roses\r\n"))?;
//! pack.put("poem".parse()?, Kind::Ascii, false, &text)?;
//! assert_eq!(pack.read("POEM".parse()?)?, b"Roses\n");
//! assert_eq!(pack.check()?.damage, []);
//! # Ok::<(), solo45_disk_images::Error>(())
//! ```

mod builtin;
mod catalog;
mod check;
mod error;
mod files;
mod free_list;
mod image;
mod kind;
mod name;
mod outcome;
mod pack;
mod page;
mod page_map;
mod repair;
mod single_job;

pub use builtin::{BuiltinProgram, builtin_pack, builtin_programs};
pub use check::Report;
pub use error::{Damage, Error};
pub use files::File;
pub use image::{ImageForm, Layout, read_image};
pub use kind::{Kind, encode_text};
pub use name::FileName;
pub use outcome::{Outcome, ProgramResult};
pub use pack::Pack;
pub use page::{PAGE_BYTES, Page, PageNumber, RK05_PAGES, SOLO_PAGES};
pub use page_map::MAX_FILE_PAGES;
pub use single_job::{Argument, SingleJob};
