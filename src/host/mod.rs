//! The host's side of the machine: files behind its devices, the terminal, and the passing of time.

mod foresight;
pub mod keyboard;
mod lull;
pub mod media;
pub mod options;
mod output_file;
mod pacing;
pub mod pack_file;
pub mod paper;
mod schedule;
pub mod script;
pub mod session;
pub mod signals;
pub mod solo;
pub mod superpascal;
mod tape_file;
pub mod terminal;
mod typist;
