//! Processes, monitors and source as text.

use super::evaluate::Scope;
use super::runtime::{Frame, Process, ProcessId, State};
use super::{CodePoint, Scene};
use crate::text::{columns, printable, without_folders};
use solo45_compiler::Instruction;
use solo45_compiler::debug::{BlockId, Location};

/// A file's name without its folders, and a line: `buffer.cpas:12`.
pub fn short(location: &Location) -> String {
    format!("{}:{}", printable(without_folders(&location.file.name)), location.number)
}

/// Such as `buffer.send at buffer.cpas:12`.
pub fn point_text(scene: Scene, point: CodePoint) -> Option<String> {
    Some(format!(
        "{} at {}",
        scene.programs.routine_name(point)?,
        short(&scene.programs.location(point)?)
    ))
}

pub fn frame_text(scene: Scene, frame: &Frame) -> String {
    let known = frame.point.and_then(|point| point_text(scene, point));
    known.unwrap_or_else(|| format!("line {} of a program without source", frame.line))
}

fn source_line(location: &Location) -> String {
    format!("{:4}  {}\n", location.number, printable(location.text))
}

/// Where a process is in one of its frames, with the line.
pub fn position(scene: Scene, process: ProcessId, frame: &Frame) -> String {
    let line =
        frame.point.and_then(|point| scene.programs.location(point)).map(|it| source_line(&it));
    let (name, place) = (scene.process_name(process), frame_text(scene, frame));
    // The outermost block has the name of its process.
    let heading = if place.starts_with(&format!("{name} at ")) {
        place
    } else {
        format!("{name}, in {place}")
    };
    format!("{heading}\n{}", line.unwrap_or_default())
}

pub fn state_text(state: &State) -> String {
    match state {
        State::Running => "running".into(),
        State::Ready => "ready".into(),
        State::Device(device) => format!("waiting for {device}"),
        State::Blocked(how) => how.clone(),
        State::Ended => "ended".into(),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Width {
    Full,
    /// With only a line's number, and that before the state, which may be cut off.
    Narrow,
}

/// A row for each process.
pub fn processes(scene: Scene, selected: Option<ProcessId>, width: Width) -> String {
    let place_of = |frame: &Frame| match frame.point.and_then(|it| scene.programs.location(it)) {
        Some(location) if width == Width::Narrow => format!(":{}", location.number),
        Some(location) => short(&location),
        None => format!("line {}", frame.line),
    };
    let row = |Process { id, state }: Process| {
        let frames = if state == State::Ended { Vec::new() } else { scene.frames(id) };
        let place = frames.first().map(place_of).unwrap_or_default();
        let number = format!("{}{:2}", mark(selected == Some(id)), id.0);
        match width {
            Width::Full => [number, scene.process_name(id), state_text(&state), place],
            Width::Narrow => [number, scene.process_name(id), place, state_text(&state)],
        }
    };
    columns(&scene.processes().into_iter().map(row).collect::<Vec<_>>())
}

fn mark(is_selected: bool) -> char {
    if is_selected { '*' } else { ' ' }
}

/// Such as `ready, in buffer.send at buffer.cpas:12`.
pub fn state_and_place(scene: Scene, process: &Process) -> String {
    match scene.frames(process.id).first() {
        Some(frame) => format!("{}, in {}", state_text(&process.state), frame_text(scene, frame)),
        None => state_text(&process.state),
    }
}

pub fn monitors(scene: Scene) -> String {
    let mut text = String::new();
    for monitor in scene.runtime().monitors(scene) {
        let state = monitor
            .owner
            .map_or("open".into(), |owner| format!("held by {}", scene.process_name(owner)));
        text += &format!("{}: {state}\n", monitor.name);
        if !monitor.at_gate.is_empty() {
            let names: Vec<_> = monitor.at_gate.iter().map(|&it| scene.process_name(it)).collect();
            text += &format!("  at the gate: {}\n", names.join(", "));
        }
        for (queue, process) in monitor.delayed {
            text += &format!("  in {queue}: {}\n", scene.process_name(process));
        }
    }
    text
}

pub fn backtrace(scene: Scene, process: ProcessId, selected: Option<usize>) -> String {
    const MOST_FRAMES: usize = 50;
    let frames = scene.frames(process);
    let mut text = String::new();
    for (depth, frame) in frames.iter().enumerate().take(MOST_FRAMES) {
        text +=
            &format!("{}#{depth} {}\n", mark(selected == Some(depth)), frame_text(scene, frame));
    }
    if frames.len() > MOST_FRAMES {
        text += &format!(" and {} more\n", frames.len() - MOST_FRAMES);
    }
    text
}

/// The variables of a frame's routine and of what encloses it, but for the outermost block.
pub fn locals(scope: &Scope) -> String {
    let blocks =
        scope.blocks().enumerate().filter(|&(depth, block)| depth == 0 || block != BlockId::MAIN);
    let variables = blocks.flat_map(|(_, block)| scope.variables(block));
    let reachable = variables.filter_map(|(name, variable)| Some((name, variable.ok()?)));
    let scene = scope.scene;
    reachable
        .map(|(name, it)| format!("{name}: {} = {}\n", it.type_name(scene), it.text(scene)))
        .collect()
}

/// So many lines with a given one in their middle, each with its number.
pub fn lines_around<'a>(
    location: &Location<'a>,
    count: usize,
) -> impl Iterator<Item = (usize, String)> + use<'a> {
    let skipped = (location.number - 1)
        .saturating_sub(count / 2)
        .min(location.file.text.lines().count().saturating_sub(count));
    (1..).zip(location.file.text.lines().map(printable)).skip(skipped).take(count)
}

/// Virtual instructions from a frame's current one on.
pub fn virtual_code(scene: Scene, process: ProcessId, frame: &Frame, count: usize) -> String {
    let Some(address) = frame.address else { return String::new() };
    // Offsets are those of the code file if that is known, and else addresses.
    let first = frame.point.map_or(address, |point| point.offset);
    let at = |offset| {
        Instruction::decode(offset, |offset| {
            scene.read(process, offset.wrapping_add(address.wrapping_sub(first)))
        })
    };
    let instructions = std::iter::successors(at(first), |previous| at(previous.end())).take(count);
    instructions
        .map(|it| {
            format!("{} {:5}  {it}\n", if it.offset == first { "=>" } else { "  " }, it.offset)
        })
        .collect()
}

/// Why the runtime halted the machine, and where.
pub fn error(scene: Scene) -> Option<String> {
    let error = scene.runtime().error(scene)?;
    let notes: String =
        scene.runtime().error_notes(scene).iter().map(|note| format!("  {note}\n")).collect();
    let Some(process) = scene.running() else { return Some(error + "\n" + &notes) };
    let place = place_with_callers(scene, &scene.frames(process));
    let place = place.map_or("\n".into(), |place| format!(", at {place}"));
    Some(format!("{error} in {}{place}{notes}", scene.process_name(process)))
}

/// The innermost frame that has a source, with its line, and the first few of its callers.
pub fn place_with_callers(scene: Scene, frames: &[Frame]) -> Option<String> {
    let mut points = frames.iter().filter_map(|frame| frame.point);
    let location = points.find_map(|point| scene.programs.location(point))?;
    let callers = points.filter_map(|point| point_text(scene, point)).take(10);
    let callers: String = callers.map(|caller| format!("      called from {caller}\n")).collect();
    Some(format!("{}\n{}{callers}", printable(&location.to_string()), source_line(&location)))
}

/// A line for each process that has not ended.
pub fn left_waiting(scene: Scene) -> Vec<String> {
    let waiting = scene.processes().into_iter().filter(|process| process.state != State::Ended);
    let line = |process: Process| {
        format!("{} is still {}", scene.process_name(process.id), state_and_place(scene, &process))
    };
    waiting.map(line).collect()
}
