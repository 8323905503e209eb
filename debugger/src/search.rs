//! Looking through the past for the moment that a command wants to go back to.

use crate::Debugger;
use crate::motion::Stride;
use crate::pascal::Scene;
use crate::points::Cause;
use crate::timeline::{Interrupted, Interruption};
use solo45_emulator::Time;
use std::ops::ControlFlow;

pub(crate) enum Search {
    Strides { stride: Stride, count: usize },
    Break,
}

impl Search {
    /// Goes to the moment and gives the cause; or goes to the start of history and gives none.
    pub fn run(
        self,
        debugger: &mut Debugger,
        interruption: Interruption,
    ) -> Result<Option<Cause>, Interrupted> {
        match self {
            Self::Strides { stride, count } => undo_strides(debugger, stride, count, interruption),
            Self::Break => find_break(debugger, interruption),
        }
    }
}

fn undo_strides(
    Debugger { timeline, programs, .. }: &mut Debugger,
    mut start: Stride,
    count: usize,
    interruption: Interruption,
) -> Result<Option<Cause>, Interrupted> {
    let followed = match &mut start {
        Stride::Line(walk) => {
            walk.from = None;
            walk.process
        }
        Stride::Virtual(process) => *process,
        _ => None,
    };
    let (departure, mut stride, mut passed) = (timeline.now(), start.clone(), 0);
    let found =
        timeline.search_back(count, interruption, |machine, deadline, is_first, notes| {
            if is_first {
                stride = start.clone();
            }
            machine.run_observed(deadline, &mut |machine, step| {
                // Going forwards, a process that is not there has ended; here it has yet to start.
                let scene = Scene { machine, programs };
                let is_other = |id| {
                    scene
                        .runtime()
                        .arrival(scene, step.instruction)
                        .is_some_and(|it| it.process != id)
                };
                if !followed.is_some_and(is_other) && stride.is_completed_by(scene, step) {
                    notes.push_back((machine.now(), ()));
                    passed += usize::from(machine.now() < departure);
                }
                ControlFlow::Continue(())
            })
        })?;
    // No step leads to the start of history, but it is one step back from the first.
    let is_exact = found.is_some() || passed + 1 == count && timeline.now() < departure;
    Ok(is_exact.then(|| Cause { text: String::new(), level: start.level() }))
}

fn find_break(
    Debugger { timeline, programs, points, .. }: &mut Debugger,
    interruption: Interruption,
) -> Result<Option<Cause>, Interrupted> {
    if points.is_empty() {
        timeline.seek(Time::ZERO);
        return Ok(None);
    }
    timeline.search_back(1, interruption, |machine, deadline, is_first, notes| {
        if is_first {
            points.arm(Scene { machine, programs });
        }
        let (stop, hits) = machine.run_watched(deadline, points.watches());
        notes.extend(
            points.judge(Scene { machine, programs }, &hits).map(|cause| (machine.now(), cause)),
        );
        stop
    })
}
