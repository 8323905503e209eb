//! What to tell the user when a run has ended.

use super::Run;
use crate::guest::Origin;
use crate::host::session::Ending;
use crate::host::signals;
use solo45_disk_images::{Outcome, ProgramResult};

pub const FAULT: u8 = 1;
pub const LIMIT_REACHED: u8 = 3;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Verdict {
    pub status: u8,
    pub remarks: Vec<String>,
}

impl Verdict {
    pub fn of(run: &mut Run, ending: &Ending) -> Self {
        let say = |status, remark: String| Self { status, remarks: vec![remark.trim_end().into()] };
        if matches!(ending, Ending::Halt(_)) {
            run.learn_solo();
        }
        let (machine, session) = (run.debugger.machine(), &run.session);
        match ending {
            Ending::AsAsked | Ending::Left | Ending::Break => {
                Self { status: 0, remarks: Vec::new() }
            }
            Ending::Signal(number) => {
                Self { status: signals::exit_status(*number), remarks: Vec::new() }
            }
            Ending::Limit => {
                let awaited = session.awaited().map(|text| format!(", waiting for {text}"));
                say(
                    LIMIT_REACHED,
                    format!(
                        "stopped at the limit of {} s{}",
                        session.limit.as_secs_f64(),
                        awaited.unwrap_or_default()
                    ),
                )
            }
            Ending::Halt(halt) => {
                let plain = || {
                    format!(
                        "the machine halted after {} with PC {} ({})",
                        machine.now(),
                        halt.pc,
                        halt.cause
                    )
                };
                say(FAULT, run.debugger.programs().error(machine).unwrap_or_else(plain))
            }
            Ending::PageWritten | Ending::Finished | Ending::Quiet => {
                if let Some(failure) = job_failure(run, ending) {
                    return say(FAULT, failure);
                }
                let mut verdict = match session.awaited() {
                    Some(text) => {
                        say(FAULT, format!("the guest has gone quiet without printing {text}"))
                    }
                    None => Self { status: 0, remarks: Vec::new() },
                };
                match &run.origin {
                    Origin::Program(_) if run.is_sequential_program() => {}
                    Origin::Program(_) => {
                        verdict.remarks.extend(run.debugger.programs().left_waiting(machine))
                    }
                    _ if session.keys_held() > 0 => {
                        verdict.remarks.push(format!(
                            "the guest did not read the last {} keys",
                            session.keys_held()
                        ));
                    }
                    _ => {}
                }
                verdict
            }
        }
    }
}

/// If a sequential program did not come to its end: why, and where.
fn job_failure(run: &Run, ending: &Ending) -> Option<String> {
    let Origin::Program(build) = &run.origin else { return None };
    let page = run.debugger.machine().pack(0)?.block(build.outcome_page?.index())?;
    let Some(outcome) = Outcome::from_page(page) else {
        let why = if *ending == Ending::Finished {
            "for input that will not come"
        } else {
            "and nothing happens"
        };
        return Some(format!("{} has not ended: it waits {why}", build.name));
    };
    let result = Some(outcome.result).filter(|&result| result != ProgramResult::Terminated)?;
    // The code of 1975 may note the line of the symbol after a statement, or only a routine's.
    let noted = build.pascal.as_ref()?.debug.locate(outcome.line).map(|place| format!("{place}\n"));
    Some(match (run.debugger.last_failure(), noted) {
        (Some(place), Some(noted)) if !place.starts_with(&noted) => {
            format!("{result} at {place}      Solo reports it at {noted}")
        }
        (Some(place), _) | (None, Some(place)) => format!("{result} at {place}"),
        (None, None) => format!("{result} in {}", build.name),
    })
}
