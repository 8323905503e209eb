//! The debugger's host: where its commands come from, and doing what they ask.

mod editing;
mod line;
mod patience;
mod screen;

use crate::host::keyboard::Pipe;
use crate::host::script::keys_of;
use crate::host::session::Ending;
use crate::host::signals;
use crate::launch::Run;
use crate::launch::verdict::{FAULT, LIMIT_REACHED, Verdict};
use crate::report::{self, Reader};
use anyhow::{Context, Result};
use solo45_debugger::Action;
use solo45_source::Source;
use std::io::IsTerminal;
use std::path::Path;
use std::process::ExitCode;

/// Where the commands come from, before any that are typed.
#[derive(Default)]
pub struct Commands {
    pub file: Option<Source>,
    pub starts_on_screen: bool,
}

/// What a front end does after a command.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Next {
    Command,
    OtherFrontEnd,
    Exit(u8),
}

impl Next {
    fn for_a_signal() -> Option<Self> {
        signals::received().map(|signal| Self::Exit(signals::exit_status(signal)))
    }
}

/// Shows text, and runs the machine, in the way of one front end.
trait FrontEnd {
    fn show(&mut self, run: &mut Run, text: &str) -> Result<()>;
    fn go(&mut self, run: &mut Run) -> Result<Ending>;
    fn is_on_terminal(&self) -> bool;
    /// Says what is taking so long.
    fn show_busy(&mut self, text: &str);
}

pub fn debug(run: &mut Run, commands: Commands) -> Result<ExitCode> {
    run.session.is_debugging = true;
    run.learn_solo();
    let on_terminal = std::io::stdin().is_terminal();
    let mut plain = Plain { on_terminal };
    if run.is_sequential_program() {
        // Solo would otherwise have cleared the program away before we could look.
        let reply = run.debugger.execute("break error")?;
        plain.show(run, &reply.text)?;
    }
    let position = run.debugger.report();
    plain.show(run, &position)?;

    let first = if commands.starts_on_screen { Next::OtherFrontEnd } else { Next::Command };
    let mut batch = Batch { next: first, has_failed: false };
    match &commands.file {
        Some(file) => batch.perform(
            run,
            &mut plain,
            file.name(),
            file.text().lines().map(|it| Ok(it.into())),
        )?,
        None if !on_terminal => {
            batch.perform(run, &mut plain, "input", Pipe::open().into_lines())?
        }
        None => {}
    }
    let next = if on_terminal { interact(run, &mut plain, batch.next)? } else { batch.next };
    Ok(ExitCode::from(match next {
        Next::Exit(status @ 1..) => status,
        _ if batch.has_failed => FAULT,
        _ if run.debugger.machine().now() >= run.session.limit => LIMIT_REACHED,
        _ => 0,
    }))
}

/// Takes commands on the line console and on the full screen by turns, until one ends the run.
fn interact(run: &mut Run, plain: &mut Plain, mut next: Next) -> Result<Next> {
    let (mut history, mut on_screen) = (Vec::new(), false);
    loop {
        match next {
            Next::Exit(_) => return Ok(next),
            Next::OtherFrontEnd => on_screen = !on_screen && std::io::stdout().is_terminal(),
            Next::Command => {}
        }
        next = match on_screen {
            true => screen::interact(run, &mut history)?,
            false => line::interact(run, plain, &mut history)?,
        };
    }
}

/// What has come of the commands from a file or a pipe.
struct Batch {
    next: Next,
    has_failed: bool,
}

impl Batch {
    /// Shows and does each command. A mistake is reported, but ends nothing.
    fn perform(
        &mut self,
        run: &mut Run,
        plain: &mut Plain,
        name: &str,
        lines: impl Iterator<Item = Result<String>>,
    ) -> Result<()> {
        // A signal may have cut the last line short.
        for (line, number) in lines.take_while(|_| signals::received().is_none()).zip(1u64..) {
            let line = line.with_context(|| format!("{name}:{number}"))?;
            let line = line.trim().replace(char::is_control, " ");
            if line.is_empty() {
                continue;
            }
            let next = match plain.write(run, &format!("(solo45) {line}\n"))? {
                Reader::Present => perform(run, plain, &line),
                Reader::Gone => Ok(Next::Exit(0)),
            };
            match next {
                Ok(Next::Command) => {}
                Ok(Next::OtherFrontEnd) => self.next = Next::OtherFrontEnd,
                Ok(exit) => {
                    self.next = exit;
                    break;
                }
                Err(error) => {
                    report::notice(format_args!("{name}:{number}: {error:#}"));
                    self.has_failed = true;
                }
            }
        }
        self.next = Next::for_a_signal().unwrap_or(self.next);
        Ok(())
    }
}

fn perform(run: &mut Run, front_end: &mut dyn FrontEnd, line: &str) -> Result<Next> {
    let (reply, next) = patience::execute(run, front_end, line)?;
    front_end.show(run, &reply.text)?;
    match reply.action {
        Action::Moved => run.session.start_afresh(run.debugger.machine()),
        Action::Type(text) => {
            run.session.hold_keys(keys_of(&text)?);
            run.debugger.forget_the_future();
        }
        Action::Save(name) => run.save(Path::new(&name))?,
        Action::Restore(name) => {
            run.restore(Path::new(&name))?;
            let position = run.debugger.report();
            front_end.show(run, &position)?;
        }
        Action::Screen => return Ok(Next::OtherFrontEnd),
        Action::Quit => return Ok(Next::Exit(0)),
        Action::Run => return run_on(run, front_end),
        _ => {}
    }
    Ok(next)
}

/// Runs the machine, and says why it stopped and where.
fn run_on(run: &mut Run, front_end: &mut dyn FrontEnd) -> Result<Next> {
    let ending = front_end.go(run);
    let position = run.debugger.report();
    let ending = ending?;
    let verdict = Verdict::of(run, &ending);
    let mut text = match ending {
        Ending::Left | Ending::Signal(_) => return Ok(Next::Exit(verdict.status)),
        Ending::PageWritten if verdict.status == 0 => "the program has ended\n".into(),
        Ending::Finished => "nothing can run any more\n".into(),
        Ending::Quiet => "the guest is quiet; `type TEXT` gives it keys\n".into(),
        _ => String::new(),
    };
    text.extend(verdict.remarks.iter().map(|remark| format!("{remark}\n")));
    // Where an idle or a failed system happens to be says nothing more.
    let is_explained = match ending {
        Ending::Finished | Ending::PageWritten => true,
        Ending::Halt(_) => run.debugger.programs().error(run.debugger.machine()).is_some(),
        _ => false,
    };
    if !is_explained {
        text += &position;
    }
    front_end.show(run, &text)?;
    Ok(Next::Command)
}

/// Standard output, which the debugger shares with the guest.
struct Plain {
    on_terminal: bool,
}

impl Plain {
    fn write(&self, run: &mut Run, text: &str) -> Result<Reader> {
        if !text.is_empty() {
            run.session.paper.yield_line();
            run.session.paper.flush()?;
        }
        report::output_to_reader(text.as_bytes())
    }
}

impl FrontEnd for Plain {
    fn show(&mut self, run: &mut Run, text: &str) -> Result<()> {
        self.write(run, text).map(drop)
    }

    fn go(&mut self, run: &mut Run) -> Result<Ending> {
        run.go(self.on_terminal)
    }

    fn is_on_terminal(&self) -> bool {
        self.on_terminal
    }

    fn show_busy(&mut self, text: &str) {
        if std::io::stderr().is_terminal() {
            report::notice(text);
        }
    }
}
