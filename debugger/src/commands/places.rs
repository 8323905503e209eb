//! Finding the source files, lines and routines that the user names.

use crate::Debugger;
use crate::machine::evaluate::is_qualifier;
use crate::mistake::{Mistake, Result, mistake};
use crate::pascal::{CodePoint, ProgramId};
use crate::text::without_folders;
use solo45_compiler::debug::{BlockId, File};

pub fn no_sources() -> Mistake {
    mistake!("no Pascal source is known; debug a Pascal program or the built-in pack")
}

pub fn no_such_line(file: &File) -> Mistake {
    mistake!("{} has lines 1 to {}", file.name, file.text.lines().count())
}

/// A name that is no symbol may be a misspelt routine.
pub fn or_routine(debugger: &Debugger, name: &str, otherwise: Mistake) -> Mistake {
    let routines = debugger
        .programs
        .iter()
        .flat_map(|(_, program)| &program.debug.blocks)
        .map(|it| it.name.as_str());
    let last = name.rsplit('.').next().unwrap_or(name);
    match solo45_source::nearest_name(last, routines)
        .filter(|_| name.starts_with(|it: char| it.is_alphabetic()))
    {
        Some(near) => mistake!("there is no routine `{name}`; did you mean `{near}`?"),
        None => otherwise,
    }
}

/// The statements that `FILE:LINE`, `:LINE`, `FILE:ROUTINE` or `ROUTINE` stands for; nothing if
/// the text is none of those.
pub fn source_points(debugger: &Debugger, text: &str) -> Result<Option<Vec<CodePoint>>> {
    let starts_an_address = |before: &str| before.split([' ', ':']).all(is_qualifier);
    let Some((file, place)) = text.rsplit_once(':').filter(|(file, _)| !starts_an_address(file))
    else {
        let current = debugger.frame().and_then(|(_, frame)| Some(frame.point?.program));
        let mut programs = debugger
            .programs
            .main()
            .into_iter()
            .chain(current)
            .chain(debugger.programs.iter().map(|(id, _)| id));
        return Ok(programs.find_map(|program| routine_points(debugger, program, text)));
    };
    let (program, file) = find_file(debugger, file.trim())?;
    let Ok(number) = place.trim().parse::<usize>() else {
        let points = routine_points(debugger, program, place.trim());
        return points.map(Some).ok_or_else(|| {
            or_routine(debugger, place, mistake!("{} has no routine `{place}`", file.name))
        });
    };
    let lines = file.text.lines().count();
    let (Some(first), Some(last)) = (file.line(number), file.line(lines)) else {
        return Err(no_such_line(file));
    };
    let later = debugger
        .programs
        .debug(program)
        .statements
        .iter()
        .filter(|it| (first..=last).contains(&it.line));
    let statement = later.min_by_key(|it| (it.line, it.offset));
    let statement = statement
        .ok_or_else(|| mistake!("{} has no statement from line {number} on", file.name))?;
    Ok(Some(vec![CodePoint { program, offset: statement.offset }]))
}

/// A file by the end of its name; with no name, that of the current frame or the main program.
pub fn find_file<'a>(debugger: &'a Debugger, name: &str) -> Result<(ProgramId, &'a File)> {
    let programs = &debugger.programs;
    let files = || {
        programs
            .iter()
            .flat_map(|(id, program)| program.debug.files.iter().map(move |file| (id, file)))
    };
    let found = if name.is_empty() {
        let point = debugger
            .frame()
            .and_then(|(_, frame)| frame.point)
            .filter(|it| programs.main().is_none_or(|main| main == it.program));
        point
            .and_then(|point| Some((point.program, programs.location(point)?.file)))
            .or(files().next())
    } else {
        let last_part = without_folders(name);
        let by_last_part = || {
            files().find(|(_, file)| without_folders(&file.name).eq_ignore_ascii_case(last_part))
        };
        files().find(|(_, file)| file.name == name).or_else(by_last_part)
    };
    found.ok_or_else(|| match files().next() {
        Some(_) => {
            Mistake::unknown("source", name, files().map(|(_, file)| without_folders(&file.name)))
        }
        None => no_sources(),
    })
}

fn routine_points(debugger: &Debugger, program: ProgramId, name: &str) -> Option<Vec<CodePoint>> {
    let debug = debugger.programs.debug(program);
    let is_named = |&block: &BlockId| {
        [&debug[block].name, &debug.qualified_name(block)]
            .iter()
            .any(|it| it.eq_ignore_ascii_case(name))
    };
    let first_statement =
        |block: BlockId| debug.statements.iter().find(|it| debug[block].code.contains(&it.offset));
    let statements =
        (0..debug.blocks.len()).map(BlockId).filter(is_named).filter_map(first_statement);
    Some(statements.map(|it| CodePoint { program, offset: it.offset }).collect::<Vec<_>>())
        .filter(|it| !it.is_empty())
}
