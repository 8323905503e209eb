//! Commands that set and remove breaks and watches.

use super::Reply;
use super::arguments::{count, first_word, no_arguments, with_count};
use super::machine_level::MOST_WORDS;
use super::pascal_level::pascal_scope;
use super::places::{or_routine, source_points};
use crate::Debugger;
use crate::machine::evaluate::Evaluator;
use crate::machine::{Address, symbols};
use crate::mistake::{Mistake, Result, mistake};
use crate::pascal::ProgramId;
use crate::pascal::evaluate::Scope;
use crate::pascal::views::point_text;
use crate::points::{self, Target};
use crate::syntax::{self, Expression};
use solo45_compiler::debug::{Base, Shape};
use solo45_emulator::{Place, Space, VirtualAddress, Watchpoint};

pub fn set_break(debugger: &mut Debugger, text: &str) -> Result<Reply> {
    let (subject, condition) = split_condition(text)?;
    let (word, rest) = first_word(subject);
    let vector = || {
        (!rest.is_empty()).then(|| debugger.evaluator().word(rest).map(VirtualAddress)).transpose()
    };
    let (target, description) = match word.to_ascii_lowercase().as_str() {
        "" => return Err(mistake!("say where to break; `help break` shows how")),
        "trap" | "traps" => (Target::Traps(vector()?), subject.into()),
        "interrupt" | "interrupts" => (Target::Interrupts(vector()?), subject.into()),
        "error" if rest.is_empty() => {
            (Target::Failure(points::program_end()), "any run-time error".into())
        }
        _ => match source_points(debugger, subject)? {
            Some(points) => {
                let places: Vec<_> =
                    points.iter().filter_map(|&it| point_text(debugger.scene(), it)).collect();
                (Target::Statements(points), places.join(", "))
            }
            None => {
                let address = debugger
                    .evaluator()
                    .address(subject, Space::Instruction)
                    .map_err(|it| or_routine(debugger, subject, it))?;
                if address.number() % 2 == 1 {
                    return Err(mistake!("no instruction starts at the odd address {address}"));
                }
                (Target::Instruction(address.place()), address_text(debugger, address))
            }
        },
    };
    add(debugger, target, description, condition)
}

pub fn set_watch(debugger: &mut Debugger, text: &str) -> Result<Reply> {
    let (subject, condition) = split_condition(text)?;
    let (word, rest) = first_word(subject);
    let (watch, verb, subject): (fn(Place, u32) -> Watchpoint, _, _) =
        match word.to_ascii_lowercase().as_str() {
            "" => return Err(mistake!("say what to watch; `help watch` shows how")),
            "read" if !rest.is_empty() => (Watchpoint::reads, "reads of", rest),
            "access" if !rest.is_empty() => (Watchpoint::accesses, "reads and writes of", rest),
            "write" if !rest.is_empty() => (Watchpoint::writes, "writes to", rest),
            _ => (Watchpoint::writes, "writes to", subject),
        };
    let scene = debugger.scene();
    let expression = syntax::parse(subject).ok();
    if let Some((scope, expression)) =
        expression.as_ref().and_then(|it| Some((pascal_scope(debugger, it)?, it)))
        && !expression.names().is_empty()
    {
        let variable = scope.variable(expression)?;
        let address = scene.runtime().physical(scene, variable.process, variable.address);
        let watch = watch(
            Place::Physical(address.ok_or_else(|| mistake!("`{subject}` is not in memory"))?),
            variable.bytes,
        );
        let frame = (scope.process, scope.frame);
        let target = Target::Variable {
            watch,
            name: subject.into(),
            variable,
            frame,
            is_local: is_local(&scope, expression),
        };
        return add(debugger, target, format!("{verb} {subject}"), condition);
    }
    let (subject, words) = with_count(subject, 1, MOST_WORDS)?;
    let address = debugger.evaluator().address(subject, Space::Data)?;
    let bytes = 2 * words as u32 - address.number() % 2;
    let description = format!(
        "{verb} {}{}",
        address_text(debugger, address),
        if words > 1 { format!(", {words} words") } else { String::new() }
    );
    add(debugger, Target::Memory(watch(address.place(), bytes)), description, condition)
}

/// Whether a variable is, or is a part of, one that lives in the frame itself.
fn is_local(scope: &Scope, expression: &Expression) -> bool {
    match expression {
        Expression::Field(whole, _) | Expression::Index(whole, _) => is_local(scope, whole),
        Expression::Name(name) => {
            scope.frame.point.and_then(|it| scope.scene.programs.block(it)).is_some_and(|block| {
                let variable = block.variables.iter().find(|it| it.name.eq_ignore_ascii_case(name));
                variable.is_some_and(|it| it.place.base == Base::Local && !it.place.is_indirect)
            })
        }
        _ => false,
    }
}

pub fn list(debugger: &mut Debugger, rest: &str) -> Result<Reply> {
    no_arguments(rest)?;
    Ok(if debugger.points.is_empty() {
        "no breaks or watches\n".into()
    } else {
        debugger.points.listing()
    }
    .into())
}

pub fn delete(debugger: &mut Debugger, rest: &str) -> Result<Reply> {
    let is_all = rest.is_empty() || rest.eq_ignore_ascii_case("all");
    let number = if is_all { None } else { Some(count(rest, 0, 1_000_000)?) };
    debugger.points.delete(number)?;
    Ok(String::new().into())
}

fn split_condition(text: &str) -> Result<(&str, Option<(&str, Expression)>)> {
    let Some(at) = format!("{text} ").to_ascii_lowercase().replace('\t', " ").find(" if ") else {
        return Ok((text, None));
    };
    let condition = text[at + 3..].trim();
    Ok((text[..at].trim(), Some((condition, syntax::parse(condition)?))))
}

fn add(
    debugger: &mut Debugger,
    target: Target,
    mut description: String,
    condition: Option<(&str, Expression)>,
) -> Result<Reply> {
    if let Some((text, expression)) = &condition {
        match &target {
            Target::Statements(points) => check_names(debugger, points[0].program, expression)?,
            Target::Variable { variable, .. } => {
                check_names(debugger, variable.program, expression)?
            }
            Target::Failure(_) => {}
            _ => check_symbols(debugger.evaluator(), expression)?,
        }
        description += &format!(" if {text}");
    }
    Ok(debugger.points.add(target, condition.map(|(_, expression)| expression), description).into())
}

/// A mistyped name is better found now than when the break is reached.
fn check_names(debugger: &Debugger, program: ProgramId, condition: &Expression) -> Result<()> {
    let debug = debugger.programs.debug(program);
    let mut known = vec!["true", "false", "nil"];
    for block in &debug.blocks {
        known.extend(
            block
                .variables
                .iter()
                .map(|it| it.name.as_str())
                .chain(block.constants.iter().map(|it| it.name.as_str())),
        );
    }
    for ty in &debug.types {
        if let Shape::Record { fields } = &ty.shape {
            known.extend(fields.iter().map(|field| field.name.as_str()));
        }
    }
    match condition
        .names()
        .into_iter()
        .find(|name| !known.iter().any(|it| it.eq_ignore_ascii_case(name)))
    {
        Some(name) => Err(Mistake::unknown("variable or constant", name, known)),
        None => Ok(()),
    }
}

fn check_symbols(evaluator: Evaluator, condition: &Expression) -> Result<()> {
    condition
        .names()
        .into_iter()
        .try_for_each(|name| evaluator.number(&Expression::Name(name.into())).map(drop))
}

fn address_text(debugger: &Debugger, address: Address) -> String {
    let name = symbols::name_of(debugger.scene(), address);
    format!("{address}{}", name.map(|name| format!(" <{name}>")).unwrap_or_default())
}
