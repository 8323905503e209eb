//! The user's breakpoints and watchpoints.

use crate::machine::evaluate::Evaluator;
use crate::mistake::{Result, mistake};
use crate::pascal::evaluate::Scope;
use crate::pascal::runtime::{Frame, ProcessId};
use crate::pascal::values::Variable;
use crate::pascal::{CodePoint, Scene};
use crate::syntax::Expression;
use crate::text::printable;
use solo45_emulator::{
    Hit, PhysicalAddress, Place, Transfer, TrapCause, VirtualAddress, Watches, Watchpoint,
};

pub enum Target {
    Instruction(Place),
    /// Where the interpreter ends a program, if that is for an error.
    Failure(Place),
    Statements(Vec<CodePoint>),
    Memory(Watchpoint),
    /// A Pascal variable, with its name and the frame in which it was named.
    Variable {
        watch: Watchpoint,
        name: String,
        variable: Variable,
        frame: (ProcessId, Frame),
        is_local: bool,
    },
    Traps(Option<VirtualAddress>),
    Interrupts(Option<VirtualAddress>),
}

/// Where the interpreter ends a program.
pub fn program_end() -> Place {
    Place::Physical(PhysicalAddress::new(solo45_kernel::END_PROGRAM_ADDRESS.into()))
}

/// For a machine that is there: the error that it ends the program for, if any.
pub fn failure(scene: Scene) -> Option<String> {
    solo45_kernel::result_text(scene.machine.current_registers()[0])
}

/// Adds to a list of [`Watches`] what is not in it yet.
pub fn include<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}

struct Point {
    number: usize,
    target: Target,
    condition: Option<Expression>,
    description: String,
}

/// Why the machine was stopped, and at which level to show where.
#[derive(Clone, Default)]
pub struct Cause {
    pub text: String,
    pub level: Level,
}

/// What is shown of where the machine is.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Level {
    /// The source line and the machine instruction.
    #[default]
    Both,
    Machine,
    Virtual,
    Source,
}

#[derive(Default)]
pub struct Points {
    points: Vec<Point>,
    last_number: usize,
    /// Enough to catch every point. It only grows until one is deleted.
    watches: Watches,
}

impl Points {
    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    pub fn add(
        &mut self,
        target: Target,
        condition: Option<Expression>,
        description: String,
    ) -> String {
        self.last_number += 1;
        let description = printable(&description);
        let point = Point { number: self.last_number, target, condition, description };
        let text = point.listing();
        self.points.push(point);
        text
    }

    /// Deletes one point, or all.
    pub fn delete(&mut self, number: Option<usize>) -> Result<()> {
        if let Some(number) =
            number.filter(|&number| self.points.iter().all(|it| it.number != number))
        {
            return Err(mistake!(
                "there is no break or watch number {number}; `breaks` lists them"
            ));
        }
        self.points.retain(|point| number.is_some_and(|number| number != point.number));
        self.watches = Watches::default();
        Ok(())
    }

    pub fn listing(&self) -> String {
        self.points.iter().map(Point::listing).collect()
    }

    pub fn watches(&self) -> &Watches {
        &self.watches
    }

    /// Brings the watches up to date with the points and with where programs now lie.
    pub fn arm(&mut self, scene: Scene) {
        let watches = &mut self.watches;
        for point in &self.points {
            match point.target {
                Target::Instruction(place) | Target::Failure(place) => {
                    include(&mut watches.breakpoints, place)
                }
                Target::Statements(ref points) => {
                    points.iter().for_each(|&it| scene.runtime().watch(scene, it, watches))
                }
                Target::Memory(watch) | Target::Variable { watch, .. } => {
                    include(&mut watches.watchpoints, watch)
                }
                Target::Traps(Some(vector)) | Target::Interrupts(Some(vector)) => {
                    include(&mut watches.vectors, vector)
                }
                Target::Traps(None) | Target::Interrupts(None) => watches.all_vectors = true,
            }
        }
    }

    /// Whether what a step hit is a reason to stop.
    pub fn judge(&mut self, scene: Scene, hits: &[Hit]) -> Option<Cause> {
        if hits.is_empty() {
            return None;
        }
        let cause = self.points.iter().find_map(|point| {
            let (detail, level) =
                hits.iter().find_map(|hit| point.matches(scene, &self.watches, hit))?;
            let trouble = match point.condition_holds(scene) {
                Ok(false) => return None,
                Ok(true) => String::new(),
                Err(mistake) => format!("its condition failed: {mistake}\n"),
            };
            Some(Cause {
                text: format!("{} {}{detail}\n{trouble}", point.kind(), point.number),
                level,
            })
        });
        self.arm(scene);
        cause
    }
}

impl Point {
    fn kind(&self) -> &'static str {
        if matches!(self.target, Target::Memory(_) | Target::Variable { .. }) {
            "watch"
        } else {
            "break"
        }
    }

    fn listing(&self) -> String {
        format!("{} {}: {}\n", self.kind(), self.number, self.description)
    }

    fn matches(&self, scene: Scene, watches: &Watches, hit: &Hit) -> Option<(String, Level)> {
        match (&self.target, *hit) {
            (Target::Instruction(place), Hit::Breakpoint(index))
                if watches.breakpoints[index] == *place =>
            {
                Some((String::new(), Level::Machine))
            }
            (Target::Failure(place), Hit::Breakpoint(index))
                if watches.breakpoints[index] == *place =>
            {
                crate::pascal::concurrent::kernel(scene.machine)?;
                let result = failure(scene)?;
                Some((format!(": {result}"), Level::Source))
            }
            (Target::Statements(points), Hit::Breakpoint(_) | Hit::Watchpoint { .. }) => {
                let last =
                    if let Hit::Watchpoint { instruction, .. } = *hit { instruction } else { None };
                let point = scene.runtime().arrival(scene, last)?.point?;
                points.contains(&point).then_some((String::new(), Level::Source))
            }
            (Target::Memory(watch), Hit::Watchpoint { index, cycle, instruction, .. })
                if watches.watchpoints[index] == *watch =>
            {
                let verb =
                    if cycle.transfer == Transfer::Write { "written to" } else { "read from" };
                let by = match instruction.filter(|_| cycle.origin.is_some()) {
                    Some(executed) => format!("the instruction at {}", executed.address),
                    None if cycle.origin.is_some() => "a trap".into(),
                    None => "DMA".into(),
                };
                Some((
                    format!(": {:06o} {verb} physical {} by {by}", cycle.value, cycle.address),
                    Level::Machine,
                ))
            }
            (
                Target::Variable { watch, name, variable, frame: (process, frame), is_local },
                Hit::Watchpoint { index, .. },
            ) if watches.watchpoints[index] == *watch => {
                // Once its routine has returned, a local variable's cell serves others.
                let block = |frame: &Frame| {
                    frame.point.map(|point| (point.program, scene.programs.block_id(point)))
                };
                let is_alive = || {
                    scene
                        .frames(*process)
                        .iter()
                        .any(|it| it.local == frame.local && block(it) == block(frame))
                };
                (!is_local || is_alive()).then(|| {
                    (format!(": {} = {}", printable(name), variable.text(scene)), Level::Source)
                })
            }
            (Target::Traps(vector) | Target::Interrupts(vector), Hit::Trap(trap)) => {
                let is_interrupt =
                    matches!(trap.cause, TrapCause::Interrupt(_) | TrapCause::ProgramInterrupt);
                let is_wanted = match vector {
                    Some(vector) => *vector == trap.vector,
                    None => is_interrupt == matches!(self.target, Target::Interrupts(_)),
                };
                is_wanted.then(|| {
                    (
                        format!(": {} through {:o}, from {}", trap.cause, trap.vector.0, trap.from),
                        Level::Machine,
                    )
                })
            }
            _ => None,
        }
    }

    fn condition_holds(&self, scene: Scene) -> Result<bool> {
        let Some(condition) = &self.condition else { return Ok(true) };
        let frame = match self.target {
            Target::Variable { frame, .. } => Some(frame),
            Target::Statements(_) | Target::Failure(_) => scene.running_frame(),
            _ => return Ok(Evaluator { scene }.number(condition)? != 0),
        };
        let scope = frame.and_then(|(process, frame)| Scope::new(scene, process, frame));
        scope.ok_or_else(|| mistake!("the program's source is not known"))?.holds(condition)
    }
}
