//! What the debugger asks of a language's runtime.

use super::{CodePoint, Scene};
use solo45_compiler::debug::{Base, BlockId};
use solo45_emulator::{Executed, PhysicalAddress, Watches};
use std::fmt;

/// A process's number, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ProcessId(pub u16);

/// What a process is called when nothing more is known of it.
impl fmt::Display for ProcessId {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "process {}", self.0)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Process {
    pub id: ProcessId,
    pub state: State,
}

#[derive(Clone, Debug, PartialEq)]
pub enum State {
    Running,
    Ready,
    /// Waiting for the device or the clock of this name.
    Device(&'static str),
    /// Waiting for another process, such as `delayed in buffer.receiver`.
    Blocked(String),
    Ended,
}

/// A call that is under way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// Where it is, if its program is known. In a caller this is the call.
    pub point: Option<CodePoint>,
    /// The address of its current virtual instruction, if it runs virtual code.
    pub address: Option<u16>,
    /// The line as the frame itself holds it.
    pub line: u16,
    /// The base of its own variables, once it has them.
    pub local: Option<u16>,
    pub global: u16,
}

/// The running process has come to an instruction, and has not yet begun it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arrival {
    pub process: ProcessId,
    pub point: Option<CodePoint>,
    pub height: Height,
}

/// Orders the frames of one process: a deeper call is lower.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Height(pub u16);

pub struct Monitor {
    pub name: String,
    pub owner: Option<ProcessId>,
    pub at_gate: Vec<ProcessId>,
    /// Its queues that are not empty.
    pub delayed: Vec<(String, ProcessId)>,
}

/// Until the runtime has been loaded, every answer is empty. No method disturbs the machine, and
/// no contents of memory make one panic or loop.
pub trait Runtime {
    fn processes(&self, scene: Scene) -> Vec<Process>;

    fn running(&self, scene: Scene) -> Option<ProcessId>;

    fn process_name(&self, scene: Scene, process: ProcessId) -> Option<String>;

    /// The innermost first.
    fn frames(&self, scene: Scene, process: ProcessId) -> Vec<Frame>;

    fn physical(&self, scene: Scene, process: ProcessId, address: u16) -> Option<PhysicalAddress>;

    /// The address from which a frame reaches the variables of a block that is or encloses its own.
    fn base(&self, scene: Scene, frame: &Frame, block: BlockId, base: Base) -> Option<u16>;

    /// Called after every step while stepping, so it must be quick to say no. `last` is that
    /// step's instruction.
    fn arrival(&self, scene: Scene, last: Option<Executed>) -> Option<Arrival>;

    /// Adds what will stop the machine at every arrival at a point, and perhaps at other times.
    /// It is called again after each such stop.
    fn watch(&self, scene: Scene, point: CodePoint, watches: &mut Watches);

    /// The processes that might end the wait of a blocked one.
    fn helpers(&self, scene: Scene, process: ProcessId) -> Vec<ProcessId>;

    /// If the runtime has halted the machine: why, such as `RANGE ERROR`.
    fn error(&self, scene: Scene) -> Option<String>;

    /// The process that started this one, and waits for it as for a call.
    fn parent(&self, _scene: Scene, _process: ProcessId) -> Option<ProcessId> {
        None
    }

    /// Further lines about that error.
    fn error_notes(&self, _scene: Scene) -> Vec<String> {
        Vec::new()
    }

    /// That of the frame with this base.
    fn height(&self, _scene: Scene, local: u16) -> Height {
        Height(local)
    }

    fn monitors(&self, _scene: Scene) -> Vec<Monitor> {
        Vec::new()
    }

    /// The same monitors' owners, which are much quicker to find than their names.
    fn monitor_owners(&self, _scene: Scene) -> Vec<Option<ProcessId>> {
        Vec::new()
    }
}
