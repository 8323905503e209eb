//! Commands that move the machine, forwards or backwards.

use super::arguments::{count, first_word, no_arguments};
use super::places::no_sources;
use super::{Action, Reply};
use crate::Debugger;
use crate::debugger::Goal;
use crate::mistake::{Result, mistake};
use crate::motion::{Calls, Depth, LineWalk, Stride};
use crate::pascal::Scene;
use crate::points::Cause;
use crate::search::Search;
use crate::timeline::{Input, Interrupted, Interruption};
use solo45_emulator::Time;

const MOST_STEPS: usize = 1_000_000_000;
const MOST_STEPS_BACK: usize = 10_000_000;
const MOST_TRACED: usize = 10_000;

pub fn go_on(debugger: &mut Debugger, rest: &str) -> Result<Reply> {
    no_arguments(rest)?;
    run(debugger, None)
}

pub fn start(debugger: &mut Debugger, rest: &str) -> Result<Reply> {
    no_arguments(rest)?;
    need_source(debugger)?;
    let walk = LineWalk { process: None, from: None, calls: Calls::Enter, also_in: None };
    run(debugger, Some(Goal { stride: Stride::Line(walk), count: 1, is_traced: false }))
}

pub fn step(debugger: &mut Debugger, rest: &str) -> Result<Reply> {
    let (stride, rest) = unit(debugger, rest, Calls::Enter)?;
    let count = count(rest, 1, MOST_STEPS)?;
    run(
        debugger,
        Some(Goal { stride: stride.unwrap_or(Stride::Instruction), count, is_traced: false }),
    )
}

pub fn next(debugger: &mut Debugger, rest: &str) -> Result<Reply> {
    let (stride, rest) = unit(debugger, rest, Calls::Pass)?;
    let stride = stride.unwrap_or_else(|| Stride::Over(Depth::of(debugger.scene())));
    run(debugger, Some(Goal { stride, count: count(rest, 1, MOST_STEPS)?, is_traced: false }))
}

pub fn finish(debugger: &mut Debugger, rest: &str) -> Result<Reply> {
    let stride = match rest.to_ascii_lowercase().as_str() {
        "" => Stride::Out(Depth::of(debugger.scene())),
        "routine" | "line" => Stride::Line(line_walk(debugger, Calls::Leave)?),
        _ => return Err(mistake!("expected `routine` or nothing, not `{rest}`")),
    };
    run(debugger, Some(Goal { stride, count: 1, is_traced: false }))
}

pub fn trace(debugger: &mut Debugger, rest: &str) -> Result<Reply> {
    let count = count(rest, 1, MOST_TRACED)?;
    run(debugger, Some(Goal { stride: Stride::Instruction, count, is_traced: true }))
}

fn run(debugger: &mut Debugger, goal: Option<Goal>) -> Result<Reply> {
    if debugger.machine().halted().is_some() {
        debugger.timeline.enter(Input::Resume);
    }
    debugger
        .points
        .arm(Scene { machine: debugger.timeline.machine(), programs: &debugger.programs });
    debugger.goal = goal;
    Ok(Action::Run.into())
}

/// Splits off the word that names a stride of Pascal's, if there is one.
fn unit<'a>(debugger: &Debugger, text: &'a str, calls: Calls) -> Result<(Option<Stride>, &'a str)> {
    let (word, rest) = first_word(text);
    let is_start_of = |name: &str| !word.is_empty() && name.starts_with(&word.to_ascii_lowercase());
    if is_start_of("lines") {
        Ok((Some(Stride::Line(line_walk(debugger, calls)?)), rest))
    } else if is_start_of("virtual") {
        Ok((Some(Stride::Virtual(debugger.process())), rest))
    } else if word.starts_with(|first: char| first.is_alphabetic()) {
        Err(mistake!("expected `line`, `virtual` or a count, not `{word}`"))
    } else {
        Ok((None, text))
    }
}

fn need_source(debugger: &Debugger) -> Result<()> {
    debugger.programs.iter().next().map(drop).ok_or_else(no_sources)
}

fn line_walk(debugger: &Debugger, calls: Calls) -> Result<LineWalk> {
    need_source(debugger)?;
    let (scene, main) = (debugger.scene(), debugger.programs.main());
    // A process that has nothing to do with the main program is followed only by choice.
    let is_in_main = |process| scene.frames(process).iter().any(|it| scene.programs.is_in_main(it));
    let place = debugger
        .frame()
        .filter(|&(process, _)| main.is_none() || debugger.chosen.is_some() || is_in_main(process));
    let point = place.and_then(|(_, frame)| frame.point);
    let local = place.and_then(|(_, frame)| frame.local);
    let from = point.zip(local.map(|local| scene.runtime().height(scene, local)));
    if calls == Calls::Leave && from.is_none() {
        return Err(mistake!("no Pascal routine is under way"));
    }
    Ok(LineWalk {
        process: place.map(|(process, _)| process),
        from,
        calls,
        also_in: point.map(|it| it.program),
    })
}

pub fn back(debugger: &mut Debugger, rest: &str) -> Result<Reply> {
    let (stride, rest) = unit(debugger, rest, Calls::Enter)?;
    let stride = stride.unwrap_or(Stride::Instruction);
    debugger.search = Some(Search::Strides { stride, count: count(rest, 1, MOST_STEPS_BACK)? });
    Ok(Action::None.into())
}

pub fn reverse_continue(debugger: &mut Debugger, rest: &str) -> Result<Reply> {
    no_arguments(rest)?;
    debugger.search = Some(Search::Break);
    Ok(Action::None.into())
}

pub fn search(debugger: &mut Debugger, search: Search, interruption: Interruption) -> Reply {
    match search.run(debugger, interruption) {
        Ok(cause) => arrived(debugger, cause),
        Err(Interrupted) => String::from("the search was stopped, and nothing has moved\n").into(),
    }
}

pub fn go_to(debugger: &mut Debugger, text: &str) -> Result<Reply> {
    let seconds = text.trim_end_matches('s').trim().parse::<f64>().ok().filter(|&it| it >= 0.0);
    let time = seconds.map(|it| Time::from_nanos((it * 1e9).round() as u64));
    let (first, last) = (debugger.timeline.origin().now(), debugger.timeline.frontier());
    let time = time.filter(|time| (first..=last).contains(time));
    debugger.timeline.seek(time.ok_or_else(|| mistake!("give a time from {first} to {last}"))?);
    Ok(arrived(debugger, Some(Cause::default())))
}

fn arrived(debugger: &mut Debugger, cause: Option<Cause>) -> Reply {
    debugger.cause =
        cause.or_else(|| Some(Cause { text: "history starts here\n".into(), ..Cause::default() }));
    Reply { text: debugger.report(), action: Action::Moved }
}
