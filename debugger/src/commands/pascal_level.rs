//! Commands that show Pascal's values, source, calls and processes.

use super::Reply;
use super::arguments::{count, no_arguments};
use super::machine_level::MOST_WORDS;
use super::places::{find_file, no_such_line, or_routine, source_points};
use crate::Debugger;
use crate::debugger::Choice;
use crate::machine::evaluate::octal;
use crate::mistake::{Mistake, Result, mistake};
use crate::pascal::evaluate::Scope;
use crate::pascal::runtime::{Frame, ProcessId};
use crate::pascal::views::{self as pascal, Width};
use crate::syntax::{self, Expression};
use crate::text::printable;
use solo45_compiler::debug::Location;

const LINES_LISTED: usize = 11;

/// The scope for an expression, unless there is none or its first name is only the machine's.
pub fn pascal_scope<'a>(debugger: &'a Debugger, expression: &Expression) -> Option<Scope<'a>> {
    let (process, frame) = debugger.frame()?;
    let scope = Scope::new(debugger.scene(), process, frame)?;
    let is_machines = |name: &&str| {
        !scope.names().iter().any(|known| known.eq_ignore_ascii_case(name))
            && debugger.evaluator().number(&Expression::Name((*name).into())).is_ok()
    };
    let reads_a_word = matches!(expression, Expression::Prefix(syntax::Prefix::Contents, _));
    (!reads_a_word && !expression.names().first().is_some_and(is_machines)).then_some(scope)
}

pub fn print(debugger: &mut Debugger, text: &str) -> Result<Reply> {
    let expression = syntax::parse(text)?;
    if let Some(scope) = pascal_scope(debugger, &expression) {
        let value = scope.value(&expression)?;
        return Ok(format!(
            "{}: {} = {}\n",
            printable(text),
            scope.type_name(&value),
            scope.text(&value)
        )
        .into());
    }
    let number = debugger.evaluator().number(&expression).map_err(|mistake| {
        match debugger.programs.main() {
            Some(_) if debugger.frame().is_none() => {
                mistake!("{mistake} (no Pascal is running yet; try `start`)")
            }
            _ => mistake,
        }
    })?;
    Ok(format!("{}  {number}.\n", octal(number)).into())
}

fn no_processes() -> Mistake {
    mistake!(
        "there are no processes: solo45's own runtime is not running, or not yet (try `start`)"
    )
}

fn current_frame(debugger: &Debugger) -> Result<(ProcessId, Frame)> {
    debugger.frame().ok_or_else(no_processes)
}

fn no_source() -> Mistake {
    mistake!("the source of this frame's program is not known")
}

pub fn locals(debugger: &mut Debugger, rest: &str) -> Result<Reply> {
    no_arguments(rest)?;
    let (process, frame) = current_frame(debugger)?;
    let text = pascal::locals(&Scope::new(debugger.scene(), process, frame).ok_or_else(no_source)?);
    Ok(if text.is_empty() { "no variables\n".into() } else { text }.into())
}

pub fn list(debugger: &mut Debugger, text: &str) -> Result<Reply> {
    let current = debugger.frame().and_then(|(_, frame)| debugger.programs.location(frame.point?));
    let centre = match current {
        Some(current) if text.is_empty() => current,
        _ => named_location(debugger, text)?,
    };
    let current_number =
        current.filter(|it| std::ptr::eq(it.file, centre.file)).map(|it| it.number);
    let mut listing = String::new();
    for (number, text) in pascal::lines_around(&centre, LINES_LISTED) {
        let mark = if current_number == Some(number) { "=>" } else { "  " };
        listing += format!("{mark} {number:4}  {text}").trim_end();
        listing.push('\n');
    }
    Ok(listing.into())
}

/// A line, whether or not it has a statement, or the start of a routine; with no text, line 1.
fn named_location<'a>(debugger: &'a Debugger, text: &str) -> Result<Location<'a>> {
    let (file, number) = text.rsplit_once(':').unwrap_or(("", text));
    let number = if text.is_empty() { Some(1) } else { number.trim().parse().ok() };
    let location = if let Some(number) = number {
        let (program, file) = find_file(debugger, file.trim())?;
        debugger
            .programs
            .debug(program)
            .locate(file.line(number).ok_or_else(|| no_such_line(file))?)
    } else {
        let unknown = || or_routine(debugger, text, mistake!("there is no routine `{text}`"));
        debugger.programs.location(source_points(debugger, text)?.ok_or_else(unknown)?[0])
    };
    location.ok_or_else(no_source)
}

pub fn disassemble(debugger: &Debugger, text: &str) -> Result<Reply> {
    if debugger.scene().is_superpascal() {
        return Err(mistake!(
            "SuperPascal has no virtual code; `disassemble` shows its machine code"
        ));
    }
    let (process, frame) = current_frame(debugger)?;
    Ok(pascal::virtual_code(debugger.scene(), process, &frame, count(text, 10, MOST_WORDS)?).into())
}

/// A process by its number or its name; with neither, the current one.
fn find_process(debugger: &Debugger, text: &str) -> Result<ProcessId> {
    if text.is_empty() {
        return Ok(current_frame(debugger)?.0);
    }
    let scene = debugger.scene();
    let known: Vec<_> = scene
        .processes()
        .iter()
        .map(|process| (process.id, scene.process_name(process.id)))
        .collect();
    let found =
        known.iter().find(|(id, name)| text.parse() == Ok(id.0) || name.eq_ignore_ascii_case(text));
    found.map(|&(id, _)| id).ok_or_else(|| match known.is_empty() {
        true => no_processes(),
        false => mistake!(
            "{} (`processes` lists them)",
            Mistake::unknown("process", text, known.iter().map(|(_, name)| name.as_str()))
        ),
    })
}

pub fn backtrace(debugger: &mut Debugger, text: &str) -> Result<Reply> {
    let process = find_process(debugger, text)?;
    let chosen = (Some(process) == debugger.process()).then(|| debugger.frame_depth());
    Ok(pascal::backtrace(debugger.scene(), process, chosen).into())
}

pub fn frame(debugger: &mut Debugger, text: &str) -> Result<Reply> {
    let (process, _) = current_frame(debugger)?;
    let frames = debugger.scene().frames(process).len();
    let depth = text.trim_start_matches('#').parse().ok().filter(|&depth| depth < frames);
    choose(
        debugger,
        process,
        depth.ok_or_else(|| mistake!("give a frame's number, from 0 to {}", frames - 1))?,
    )
}

pub fn process(debugger: &mut Debugger, text: &str) -> Result<Reply> {
    let process = find_process(debugger, text)?;
    choose(debugger, process, 0)
}

fn choose(debugger: &mut Debugger, process: ProcessId, depth: usize) -> Result<Reply> {
    debugger.chosen = Some(Choice { process, depth });
    Ok(pascal::position(debugger.scene(), process, &current_frame(debugger)?.1).into())
}

pub fn processes(debugger: &mut Debugger, rest: &str) -> Result<Reply> {
    no_arguments(rest)?;
    Ok(pascal::processes(debugger.scene(), Some(current_frame(debugger)?.0), Width::Full).into())
}

pub fn monitors(debugger: &mut Debugger, rest: &str) -> Result<Reply> {
    no_arguments(rest).and(current_frame(debugger))?;
    let text = pascal::monitors(debugger.scene());
    Ok(if text.is_empty() { "no monitors\n".into() } else { text }.into())
}

pub fn waits(debugger: &mut Debugger, rest: &str) -> Result<Reply> {
    no_arguments(rest).and(current_frame(debugger))?;
    Ok(crate::pascal::waits::waits(debugger.scene()).into())
}
