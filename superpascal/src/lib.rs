//! The runtime of SuperPascal for the PDP-11/45.
//!
//! The runtime is assembly language, in `asm/`. A compiled program is machine code that calls its
//! [`Service`]s. [`CodeFile`] joins the two into the first pages of a pack, and [`Runtime`] reads
//! the processes of a running program out of a machine's memory.

mod code_file;
mod inspect;
mod service;
mod text;

pub use code_file::{CodeFile, HEADER_BYTES, MAX_CODE_FILE_BYTES, Parts};
pub use inspect::{Ending, Fault, Frame, Process, ProcessState, Runtime};
pub use service::Service;
pub use text::runtime_sources;

use std::ops::Range;

/// Every symbol of the assembled runtime, as a constant.
#[expect(dead_code, reason = "most symbols matter only within the runtime")]
mod symbol {
    include!(concat!(env!("OUT_DIR"), "/runtime.rs"));
}

const RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.bin"));

/// Where a program's address 0 of instruction space lies in core.
pub const CODE_ADDRESS: u32 = symbol::PROGRAM_BLOCK as u32 * symbol::BLOCK_BYTES as u32;

/// Where its address 0 of data space lies.
pub const DATA_ADDRESS: u32 = symbol::DATA_BLOCK as u32 * symbol::BLOCK_BYTES as u32;

/// The data addresses for its variables, constants and stacks.
pub const DATA_SPACE: Range<u16> = 4..symbol::DATA_END;

/// The most processes that can exist at once.
pub const MAX_PROCESSES: u16 = symbol::MAX_PROCESSES;
