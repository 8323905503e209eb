//! A PDP-11/45 exact to the microcycle: the KB11-A processor, KT11-C memory management, FP11-B floating point, core
//! memory, and a Unibus with a console, line clock, disks, tapes, card reader, paper tape and printer.
//! [`OptionalDevices`] adds RL disks, terminal lines and a programmable clock.
//!
//! The crate opens no file and reads no clock. Media go in as bytes, output comes back as [`Event`]s, and time is the
//! machine's own, so the same input always gives the same run, however the host divides it into calls.
//!
//! ```
//! use solo45_emulator::{Config, Event, Machine, PhysicalAddress, Stop, Time, VirtualAddress};
//!
//! let program = [
//!     0o012700, 0o001024, //       MOV  #TEXT,R0
//!     0o105737, 0o177564, // LOOP: TSTB @#177564      ; is the Teletype ready?
//!     0o100375, //                 BPL  LOOP
//!     0o112037, 0o177566, //       MOVB (R0)+,@#177566
//!     0o105710, //                 TSTB (R0)
//!     0o001371, //                 BNE  LOOP
//!     0o000000, //                 HALT
//!     0o044510, 0o000000, // TEXT: .ASCIZ /HI/
//! ];
//! let mut machine = Machine::new(Config::default())?;
//! machine.deposit_words(PhysicalAddress::new(0o1000), &program)?;
//! machine.start(VirtualAddress(0o1000));
//!
//! let mut printed = Vec::new();
//! loop {
//!     match machine.run_until(Time::from_secs(1)) {
//!         Stop::Event(Event::Console { byte, .. }) => printed.push(byte),
//!         Stop::Event(_) => {}
//!         _ => break,
//!     }
//! }
//! assert_eq!(printed, b"HI");
//! // The second letter had to wait for the first, at ten characters a second.
//! assert_eq!(machine.now().as_nanos() / 1_000_000, 100);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Machine`] can be cloned, compared and serialised. [`Machine::step`] and [`Machine::run_observed`] report every
//! bus cycle and trap, [`Machine::run_watched`] stops at breakpoints and watchpoints, and [`Machine::peek`] looks
//! at memory and device registers without disturbing them.

mod address;
mod config;
mod cpu;
mod devices;
mod event;
mod fast;
mod format;
mod fpu;
mod machine;
mod media;
mod memory;
mod mmu;
mod plain;
mod register_names;
mod run;
mod stamp;
mod step;
mod time;
mod timing;
mod unibus;
mod unit;
mod watch;

pub use address::{Mode, PhysicalAddress, Space, VirtualAddress};
pub use config::{Config, ConfigError, Core, OptionalDevices, TimingModel};
pub use event::{Event, Halt, HaltCause, Stop, Timeout};
pub use machine::{
    BootError, FarEnd, FloatRegisters, FrontPanel, LineStatus, Machine, MountError, NoSuchAddress,
    NoSuchUnit, Registers,
};
pub use media::{
    BootRecord, Deck, DeckError, LoaderError, LoaderReading, LoaderTape, Pack, PackTooLong,
    PackType, Segment, Tape, TapeError, TapeFormat, TapeReading, TapeRecord,
};
pub use mmu::{MapRegisters, Page, PageFault};
pub use register_names::DeviceRegister;
pub use step::{BusCycle, Executed, Step, Transfer, Trap, TrapCause};
pub use time::Time;
pub use unit::{Medium, Unit, UnknownUnit};
pub use watch::{Hit, Place, Watches, Watchpoint};
