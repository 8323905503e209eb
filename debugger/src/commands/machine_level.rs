//! Commands that show registers, memory and devices, and the one that changes them.

use super::arguments::{after_keyword, no_arguments, with_count};
use super::{Action, Reply, pascal_level};
use crate::Debugger;
use crate::machine::evaluate::{is_qualifier, register_number};
use crate::machine::{Address, views};
use crate::mistake::{Result, mistake};
use crate::timeline::Input;
use solo45_emulator::Space;

/// The words of the largest memory.
pub const MOST_WORDS: usize = 1 << 17;

pub fn registers(debugger: &mut Debugger, rest: &str) -> Result<Reply> {
    let machine = debugger.machine();
    let others = match rest.to_ascii_lowercase().as_str() {
        "" => String::new(),
        "all" => views::other_registers(machine),
        _ => return Err(mistake!("expected `all` or nothing, not `{rest}`")),
    };
    Ok((views::registers(machine) + &others + &views::time(machine)).into())
}

fn is_register(name: &str) -> bool {
    register_number(name).is_some() || name.eq_ignore_ascii_case("PSW")
}

pub fn examine(debugger: &mut Debugger, text: &str) -> Result<Reply> {
    if text.is_empty() {
        return Err(mistake!("say where; `help examine` shows how"));
    }
    if is_register(text) {
        return Ok(format!(
            "{} {:06o}\n",
            text.to_ascii_uppercase(),
            debugger.evaluator().word(text)?
        )
        .into());
    }
    let (text, words) = with_count(text, 1, MOST_WORDS)?;
    let address = debugger.evaluator().address(text, Space::Data)?;
    let shown = views::memory(debugger.machine(), address, words as u32, 8)?;
    debugger.last_examined = Some(address);
    Ok(shown.into())
}

pub fn deposit(debugger: &mut Debugger, text: &str) -> Result<Reply> {
    let words: Vec<&str> =
        text.split([' ', '\t', ',', '=']).filter(|word| !word.is_empty()).collect();
    let split = words.iter().position(|word| !is_qualifier(word)).map(|at| words.split_at(at + 1));
    let Some((place, values @ [_, ..])) = split else {
        return Err(mistake!("give a place and a value, as in `deposit R0 177`"));
    };
    let (place, evaluator) = (place.join(" "), debugger.evaluator());
    let values = values.iter().map(|value| evaluator.word(value)).collect::<Result<Vec<_>>>()?;

    let inputs = match (register_number(&place), place.to_ascii_uppercase().as_str(), &values[..]) {
        (Some(number), _, &[word]) => vec![Input::Register { number: number as u8, word }],
        (_, "PSW", &[word]) => vec![Input::Status(word)],
        (_, "SWR", &[word]) => vec![Input::Switches(word)],
        _ if is_register(&place) => return Err(mistake!("a register takes one value")),
        _ => {
            let start = evaluator.address(&place, Space::Data)?;
            if start.number() % 2 == 1 {
                return Err(mistake!("a word cannot go to the odd address {start}"));
            }
            let input = |(index, word): (u32, u16)| {
                let address = start.plus(2 * index);
                address.peek(debugger.machine())?;
                Ok(Input::Deposit { address: address.physical(debugger.machine())?, word })
            };
            (0..).zip(values).map(input).collect::<Result<_>>()?
        }
    };
    let note = if debugger.knows_the_future() {
        "the history after this moment is forgotten\n"
    } else {
        ""
    };
    inputs.into_iter().for_each(|input| debugger.timeline.enter(input));
    Ok(Reply { text: note.into(), action: Action::Moved })
}

pub fn disassemble(debugger: &mut Debugger, text: &str) -> Result<Reply> {
    if let Some(rest) = after_keyword("virtual", text) {
        return pascal_level::disassemble(debugger, rest);
    }
    let (text, count) = with_count(text, 10, MOST_WORDS)?;
    let start = match text {
        "" => Address::of_pc(debugger.machine()),
        _ => debugger.evaluator().address(text, Space::Instruction)?,
    };
    Ok(views::disassembly(debugger.scene(), start.at(start.number() & !1), count)?.into())
}

pub fn maps(debugger: &mut Debugger, rest: &str) -> Result<Reply> {
    no_arguments(rest).map(|()| views::maps(debugger.machine()).into())
}

pub fn devices(debugger: &mut Debugger, name: &str) -> Result<Reply> {
    views::devices(debugger.machine(), name).map(Reply::from)
}

pub fn time(debugger: &mut Debugger, rest: &str) -> Result<Reply> {
    no_arguments(rest)?;
    let (first, last) = (debugger.timeline.origin().now(), debugger.timeline.frontier());
    Ok(format!("{}history reaches from {first} to {last}\n", views::time(debugger.machine()))
        .into())
}
