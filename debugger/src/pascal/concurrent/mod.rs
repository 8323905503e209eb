//! Concurrent and Sequential Pascal on our kernel and interpreter.

pub mod components;
mod inside;

use super::runtime::{Arrival, Frame, Height, Monitor, Process, ProcessId, Runtime, State};
use super::{CodePoint, Scene};
use crate::points::include;
use inside::{Inside, NEXT};
use solo45_compiler::Language;
use solo45_compiler::debug::{Base, BlockId, BlockKind};
use solo45_emulator::{Executed, Machine, Mode, PhysicalAddress, Place, Watches, Watchpoint};
use solo45_interpreter::INTERPRETER_BYTES;
use solo45_kernel::{self as kernel, Device, Kernel, ProcessNumber, ProcessState};

pub struct Concurrent;

pub fn kernel(machine: &Machine) -> Option<Kernel<impl Fn(u32) -> u16>> {
    Kernel::find(|address| machine.memory().get(address as usize / 2).copied().unwrap_or(0))
}

impl Runtime for Concurrent {
    fn processes(&self, scene: Scene) -> Vec<Process> {
        let Some(kernel) = kernel(scene.machine) else { return Vec::new() };
        let state = |process: &kernel::Process| {
            let name = |address| components::name_at(scene, &kernel, process, address);
            match process.state {
                ProcessState::Running => State::Running,
                ProcessState::Ready => State::Ready,
                ProcessState::AtGate(_) => {
                    State::Blocked(format!("at the gate of {}", name(process.saved.g)))
                }
                ProcessState::Delayed(queue) => {
                    State::Blocked(format!("delayed in {}", name(queue)))
                }
                ProcessState::Transferring(Device::Terminal) => State::Device("the terminal"),
                ProcessState::Transferring(Device::Disk) => State::Device("the disk"),
                ProcessState::Transferring(Device::Tape) => State::Device("the tape"),
                ProcessState::Transferring(Device::Printer) => State::Device("the printer"),
                ProcessState::Transferring(_) => State::Device("the card reader"),
                ProcessState::AwaitingKey => State::Device("a key"),
                ProcessState::AwaitingBell => State::Device("the BEL key"),
                ProcessState::AwaitingSecond => State::Device("the next second"),
                ProcessState::Ended => State::Ended,
                _ => State::Blocked(
                    "lost: another process took its place in a queue or at a device".into(),
                ),
            }
        };
        kernel
            .processes()
            .iter()
            .map(|it| Process { id: ProcessId(it.number.0), state: state(it) })
            .collect()
    }

    fn running(&self, scene: Scene) -> Option<ProcessId> {
        Some(ProcessId(kernel(scene.machine)?.running()?.number.0))
    }

    fn process_name(&self, scene: Scene, process: ProcessId) -> Option<String> {
        components::process_name(scene, &kernel(scene.machine)?, process)
    }

    fn frames(&self, scene: Scene, process: ProcessId) -> Vec<Frame> {
        let Some(kernel) = kernel(scene.machine) else { return Vec::new() };
        let frames =
            Inside::new(scene, &kernel, process).map(|inside| inside.frames()).unwrap_or_default();
        frames.into_iter().map(|(frame, _)| frame).collect()
    }

    fn physical(&self, scene: Scene, process: ProcessId, address: u16) -> Option<PhysicalAddress> {
        let kernel = kernel(scene.machine)?;
        let process = kernel.process_numbered(ProcessNumber(process.0))?;
        Some(PhysicalAddress::new(kernel.physical_address(&process, address)))
    }

    fn base(&self, scene: Scene, frame: &Frame, block: BlockId, base: Base) -> Option<u16> {
        let point = frame.point?;
        let debug = scene.programs.debug(point.program);
        let own = scene.programs.block_id(point)?;
        let component = debug
            .scopes(own)
            .find(|it| !matches!(it.kind, BlockKind::Routine | BlockKind::Entry(_)))?;
        match base {
            Base::Local => frame.local.filter(|_| block == own),
            // The language hides the initial process's variables from the others; a debugger need not.
            _ if debug[block].kind == BlockKind::InitialProcess => {
                components::initial_base(scene, &kernel(scene.machine)?)
            }
            _ => {
                frame.local.map(|_| frame.global).filter(|_| std::ptr::eq(component, &debug[block]))
            }
        }
    }

    fn arrival(&self, scene: Scene, last: Option<Executed>) -> Option<Arrival> {
        last.filter(|last| last.word == NEXT && last.mode == Mode::User)?;
        let kernel = kernel(scene.machine)?;
        let inside = Inside { scene, kernel: &kernel, process: kernel.running()? };
        let (registers, _) = inside.registers();
        let address = registers.q.wrapping_sub(2);
        let point = (inside.current_load(address, registers)).map(|load| CodePoint {
            program: load.program,
            offset: address.wrapping_sub(load.base),
        });
        let process = ProcessId(inside.process.number.0);
        Some(Arrival { process, point, height: Height(registers.b) })
    }

    fn watch(&self, scene: Scene, point: CodePoint, watches: &mut Watches) {
        let mut watch_opcode = |file: u32| {
            let place = Place::Physical(PhysicalAddress::new(file + u32::from(point.offset)));
            include(&mut watches.watchpoints, Watchpoint::reads(place, 2));
        };
        if scene.programs.debug(point.program).language == Language::Concurrent {
            return watch_opcode((kernel::INTERPRETER_ADDRESS + INTERPRETER_BYTES).into());
        }
        // A sequential program may come to lie wherever one lies now or is about to be called.
        if let Some(kernel) = kernel(scene.machine) {
            for process in kernel.processes() {
                let inside = Inside { scene, kernel: &kernel, process };
                let (registers, pc) = inside.registers();
                let called = (pc == kernel::CALLPROG_ADDRESS - kernel::INTERPRETER_ADDRESS)
                    .then(|| inside.read(registers.s));
                let loaded = inside.frames().into_iter().filter_map(|(_, load)| Some(load?.base));
                for base in loaded.chain(called).filter(|&base| base != INTERPRETER_BYTES) {
                    watch_opcode(kernel.physical_address(&process, base));
                }
            }
        }
        let call = Place::Physical(PhysicalAddress::new(kernel::CALLPROG_ADDRESS.into()));
        include(&mut watches.breakpoints, call);
    }

    fn helpers(&self, scene: Scene, process: ProcessId) -> Vec<ProcessId> {
        kernel(scene.machine)
            .and_then(|kernel| components::helpers(scene, &kernel, process))
            .unwrap_or_default()
    }

    fn error(&self, scene: Scene) -> Option<String> {
        Some(kernel(scene.machine)?.system_error()?.text)
    }

    fn monitors(&self, scene: Scene) -> Vec<Monitor> {
        kernel(scene.machine).map(|kernel| components::monitors(scene, &kernel)).unwrap_or_default()
    }

    fn monitor_owners(&self, scene: Scene) -> Vec<Option<ProcessId>> {
        let gates = kernel(scene.machine).map(|kernel| kernel.gates()).unwrap_or_default();
        gates.into_iter().map(|gate| gate.owner.map(|number| ProcessId(number.0))).collect()
    }
}
