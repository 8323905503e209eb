//! The transfers to and from the I/O page that can be made without the plain path.
//!
//! While DMA is postponed the time is not known, and the devices are out of reach.

use crate::address::Written;
use crate::cpu::PSW;
use crate::mmu::{Mmu, SR1};
use crate::{Machine, Space, Time, VirtualAddress};

/// How much a write may have changed of what a run rests on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Change {
    Map,
    Status,
    Anything,
}

/// What memory management would have recorded of an instruction so far.
#[derive(Clone, Copy)]
pub struct Origin {
    pub pc: u16,
    /// Its last reference.
    pub last: (Space, u16),
    pub has_stepped: bool,
}

/// What a register holds, unless it notices being read.
#[inline(always)]
pub fn read(
    machine: &mut Machine,
    register: u16,
    time: Option<Time>,
    origin: Option<Origin>,
) -> Option<u16> {
    if register == PSW {
        Some(machine.cpu.psw())
    } else if Mmu::records_in(register) {
        let Origin { pc, last: (space, address), .. } =
            origin.filter(|origin| register != SR1 || !origin.has_stepped)?;
        machine.mmu.recorded(register, pc, (machine.cpu.mode(), space, VirtualAddress(address)))
    } else {
        quiet_contents(machine, register, time)
    }
}

#[inline(never)]
fn quiet_contents(machine: &Machine, register: u16, time: Option<Time>) -> Option<u16> {
    (machine.mmu.peek(register))
        .or_else(|| machine.cpu.peek(register))
        .or_else(|| machine.unibus.peek_unnoticed(register, time?))
}

/// Writes a register, unless there is none or the outcome would depend on the path.
#[inline(never)]
pub fn write(
    machine: &mut Machine,
    register: u16,
    value: Written,
    time: Option<Time>,
) -> Option<Change> {
    if register == PSW {
        machine.cpu.write(PSW, value).map(|()| Change::Status)
    } else if Mmu::page_register(register).is_some() {
        machine.mmu.write(register, value).map(|()| Change::Map)
    } else {
        write_other(machine, register, value, time)
    }
}

#[inline(never)]
fn write_other(
    machine: &mut Machine,
    register: u16,
    value: Written,
    time: Option<Time>,
) -> Option<Change> {
    if !Mmu::records_in(register) {
        machine.write_register(register, value, time?).map(|()| Change::Anything)
    } else if machine.mmu.keeps_recording(register, value) {
        machine.mmu.write(register, value).map(|()| Change::Map)
    } else {
        None
    }
}
