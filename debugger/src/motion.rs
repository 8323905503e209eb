//! How far a command wants the machine to go.

use crate::pascal::runtime::{Arrival, Height, ProcessId, State};
use crate::pascal::{CodePoint, ProgramId, Scene};
use crate::points::Level;
use solo45_emulator::{Machine, Mode, Step};
use std::ops::RangeInclusive;

pub const RTI: u16 = 0o000002;
const RTT: u16 = 0o000006;
const RTS: RangeInclusive<u16> = 0o000200..=0o000207;
const JSR: RangeInclusive<u16> = 0o004000..=0o004777;
const MARK: RangeInclusive<u16> = 0o006400..=0o006477;

/// A unit of progress, which is recognised step by step.
#[derive(Clone)]
pub enum Stride {
    Instruction,
    /// An instruction, with any routine or handler that it leads into.
    Over(Depth),
    /// Up to the return from the current routine or handler.
    Out(Depth),
    /// A virtual instruction of one process, or of any.
    Virtual(Option<ProcessId>),
    Line(LineWalk),
}

/// How deep in calls the processor is.
#[derive(Clone, Copy)]
pub struct Depth {
    mode: Mode,
    sp: u16,
    /// All processes run the same interpreter, at the same addresses.
    process: Option<ProcessId>,
    /// Whether the processor has gone into a routine or a handler, and is not back yet.
    has_left: bool,
}

impl Depth {
    pub fn of(scene: Scene) -> Self {
        let mode = scene.machine.mode();
        let process = scene.running().filter(|_| mode == Mode::User);
        Self { mode, sp: scene.machine.current_registers()[6], process, has_left: false }
    }

    fn sp(&self, machine: &Machine) -> u16 {
        match self.mode {
            Mode::Kernel => machine.registers().stack_pointers[0],
            Mode::Supervisor => machine.registers().stack_pointers[1],
            _ => machine.registers().stack_pointers[2],
        }
    }

    fn is_same_process(&self, scene: Scene) -> bool {
        self.process.is_none() || scene.running() == self.process
    }

    /// The stack pointer as a step's instruction left it, before any traps that followed.
    fn sp_before_traps(&self, machine: &Machine, step: &Step) -> u16 {
        let pushed = if machine.mode() == self.mode { 4 * step.traps.len() as u16 } else { 0 };
        self.sp(machine).wrapping_add(pushed)
    }

    /// Whether a step stays at this depth, or comes back to it.
    fn is_regained_by(&mut self, scene: Scene, step: &Step) -> bool {
        let machine = scene.machine;
        let is_call = step.instruction.is_some_and(|executed| JSR.contains(&executed.word));
        if !self.has_left && !is_call {
            if step.traps.is_empty() {
                *self = Self::of(scene);
                return true;
            }
            self.sp = self.sp_before_traps(machine, step);
        }
        let is_back = machine.mode() == self.mode
            && self.sp(machine) >= self.sp
            && self.is_same_process(scene);
        self.has_left = !is_back;
        is_back
    }

    /// Whether a step returns from the routine or handler at this depth.
    fn is_left_by(&self, scene: Scene, step: &Step) -> bool {
        let is_return =
            |word| matches!(word, RTI | RTT) || RTS.contains(&word) || MARK.contains(&word);
        step.instruction.is_some_and(|it| is_return(it.word) && it.mode == self.mode)
            && self.sp_before_traps(scene.machine, step) > self.sp
            && self.is_same_process(scene)
    }
}

impl Stride {
    pub fn level(&self) -> Level {
        match self {
            Self::Virtual(_) => Level::Virtual,
            Self::Line(_) => Level::Source,
            _ => Level::Machine,
        }
    }

    /// Whether a step completes one more.
    pub fn is_completed_by(&mut self, scene: Scene, step: &Step) -> bool {
        if step.instruction.is_none() && step.traps.is_empty() {
            return false;
        }
        match self {
            Self::Instruction => true,
            Self::Over(depth) => depth.is_regained_by(scene, step),
            Self::Out(depth) => depth.is_left_by(scene, step),
            Self::Virtual(process) => scene
                .runtime()
                .arrival(scene, step.instruction)
                .is_some_and(|arrival| follows(scene, process, arrival)),
            Self::Line(walk) => scene
                .runtime()
                .arrival(scene, step.instruction)
                .is_some_and(|it| walk.arrives(scene, it)),
        }
    }
}

/// Whether an arrival is that of the process being followed. When that has ended, the next is taken.
fn follows(scene: Scene, followed: &mut Option<ProcessId>, arrival: Arrival) -> bool {
    let is_alive = |id| scene.processes().iter().any(|it| it.id == id && it.state != State::Ended);
    if followed.is_some_and(|id| id != arrival.process && is_alive(id)) {
        return false;
    }
    *followed = Some(arrival.process);
    true
}

/// Whether a walk goes into calls, over them, or out of the current one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Calls {
    Enter,
    Pass,
    Leave,
}

/// Follows one process from line to line.
#[derive(Clone)]
pub struct LineWalk {
    pub process: Option<ProcessId>,
    /// The last statement, and the height of its frame.
    pub from: Option<(CodePoint, Height)>,
    pub calls: Calls,
    /// If there is a main program, lines of any other but this one are passed over.
    pub also_in: Option<ProgramId>,
}

impl LineWalk {
    fn arrives(&mut self, scene: Scene, arrival: Arrival) -> bool {
        let programs = scene.programs;
        let is_shown = |point: &CodePoint| {
            programs
                .main()
                .is_none_or(|main| [Some(main), self.also_in].contains(&Some(point.program)))
        };
        let Some(point) = arrival.point.filter(is_shown) else { return false };
        let line = programs.statement_at(point);
        if line.is_none() && self.calls != Calls::Leave {
            return false;
        }
        let followed = self.process;
        if self.calls == Calls::Enter
            && scene.runtime().parent(scene, arrival.process) == followed
            && followed.is_some()
        {
            self.process = Some(arrival.process);
        }
        if !follows(scene, &mut self.process, arrival) {
            return false;
        }
        let is_new = match self.from.filter(|_| followed == self.process) {
            None => line.is_some(),
            Some((_, height)) if self.calls == Calls::Leave => arrival.height > height,
            Some((_, height)) if self.calls == Calls::Pass && arrival.height < height => false,
            Some((from, height)) => {
                let goes_on_along_the_line = from.program == point.program
                    && programs.debug(from.program).line_at(from.offset) == line
                    && arrival.height == height
                    && from.offset < point.offset;
                !goes_on_along_the_line
            }
        };
        if is_new {
            self.from = Some((point, arrival.height));
        }
        is_new
    }
}
