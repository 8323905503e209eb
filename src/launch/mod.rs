//! Connecting a guest to the user for one run.

mod built_in;
mod keeping;
pub mod verdict;

use crate::debug::{self, Commands};
use crate::guest::{Guest, Origin};
use crate::host::keyboard::{Keyboard, Pipe};
use crate::host::options::{MachineOptions, MediaOptions, RunOptions};
use crate::host::paper::{Destination, Paper};
use crate::host::script::Script;
use crate::host::session::{Ending, Session, Workload};
use crate::host::signals;
use crate::host::solo::SoloConsole;
use crate::host::terminal::{BREAK_KEY_NAME, LEAVE_KEY_NAME, RawTerminal};
use crate::{files, report};
use anyhow::{Result, bail};
use keeping::PackPaths;
use solo45_debugger::Debugger;
use solo45_emulator::Time;
use std::io::IsTerminal;
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;
use verdict::Verdict;

/// The options of `boot`, `run` and `debug`.
#[derive(clap::Args, Clone)]
#[group(skip)]
pub struct Options {
    #[command(flatten)]
    pub machine: MachineOptions,
    #[command(flatten)]
    pub media: MediaOptions,
    #[command(flatten)]
    pub run: RunOptions,
}

impl Options {
    /// Refuses to write an output over one of the `subjects` or over another of the files.
    pub fn checked(mut self, subjects: &[&Path]) -> Result<Self> {
        self.media.scratch |= self.run.replay.is_some();
        let (media, run) = (&self.media, &self.run);
        let read = [&media.cards, &media.reader, &run.script, &run.replay, &self.machine.runtime];
        let mut read: Vec<&Path> = read.into_iter().filter_map(Option::as_deref).collect();
        read.extend(subjects.iter().copied().chain(media.other_packs().map(|(_, path)| path)));
        let written =
            [&media.tape, &media.printer, &media.punch, &run.stats, &run.record, &run.profile];
        files::check_outputs(
            &read,
            &written.into_iter().filter_map(Option::as_deref).collect::<Vec<_>>(),
        )?;
        Ok(self)
    }
}

/// A guest with everything that is connected to it.
pub struct Run {
    pub debugger: Debugger,
    pub session: Session,
    origin: Origin,
    packs: PackPaths,
    /// Whether the debugger has been told of our Solo's programs.
    knows_solo: bool,
}

impl Run {
    pub fn new(guest: Guest, options: &Options, paper: Paper) -> Result<Self> {
        let run = &options.run;
        let mut session = Session::new(&guest.machine, guest.workload, paper);
        if let Some(path) = &run.script {
            session.script = Script::parse(&files::read_source(path)?)?;
        }
        session.until = run.until.clone();
        session.limit = run.limit.unwrap_or(Time::NEVER);
        session.speed = run.speed;
        session.raw_keys = run.raw_keys;
        session.is_pascal = guest.is_pascal;
        session.solo = guest.solo.filter(|_| !run.raw_keys).map(|system| SoloConsole::new(&system));
        session.media = guest.media;

        let mut debugger = Debugger::new(guest.machine);
        if let Origin::Program(build) = &guest.origin {
            session.last_page = build.outcome_page.map(|page| page.index());
            if let Some(program) = &build.pascal {
                debugger.programs_mut().add_main(program.clone());
            }
            if let Some(assembly) = &build.assembly {
                debugger.use_symbols(assembly);
            }
        }
        let packs = PackPaths::new(&guest.origin, &options.media);
        Ok(Self { debugger, session, origin: guest.origin, packs, knows_solo: false })
    }

    /// Compiles our Solo again for its debug information, which takes too long for every start.
    /// Any pack may hold some of its programs.
    pub fn learn_solo(&mut self) {
        let may_be_there =
            !matches!(&self.origin, Origin::Program(build) if build.outcome_page.is_none());
        if may_be_there && !std::mem::replace(&mut self.knows_solo, true) {
            for program in solo45_disk_images::builtin_programs() {
                self.debugger.programs_mut().add(program.compile());
            }
        }
    }

    pub fn is_sequential_program(&self) -> bool {
        self.session.last_page.is_some()
    }

    fn take_terminal(&mut self) -> Result<()> {
        if !self.session.keyboard.is_terminal() {
            self.session.keyboard = Keyboard::Terminal(RawTerminal::open()?);
        }
        Ok(())
    }

    /// Runs to an end, leaving a terminal on a fresh line and in its usual mode.
    pub fn go(&mut self, uses_terminal: bool) -> Result<Ending> {
        if uses_terminal {
            self.take_terminal()?;
        }
        let ending = self.session.run(&mut self.debugger, &mut |_| {});
        self.session.paper.finish_line();
        let _ = self.session.paper.flush();
        if uses_terminal {
            self.session.keyboard = Keyboard::Closed;
        }
        ending
    }
}

/// Runs a guest: freely, or under the debugger if there are `commands`.
pub fn launch(guest: Guest, options: &Options, commands: Option<Commands>) -> Result<ExitCode> {
    let started = Instant::now();
    let (name, is_system) = (guest.name.clone(), guest.workload == Workload::System);
    let mut run = Run::new(guest, options, Paper::new(Destination::standard_output()))?;
    let replay_end = options.run.replay.as_deref().map(|path| run.replay(path)).transpose()?;
    let packs_before = options.run.record.as_ref().map(|_| run.fingerprints()).transpose()?;
    if options.run.profile.is_some() {
        run.learn_solo();
        run.debugger.start_profile();
    }

    signals::catch();
    let on_terminal = std::io::stdin().is_terminal();
    let reads_commands = commands.as_ref().is_some_and(|commands| commands.file.is_none());
    if !on_terminal && !reads_commands && options.run.script.is_none() && replay_end.is_none() {
        run.session.keyboard = Keyboard::Pipe(Pipe::open());
    }
    // The debugger's `type` can always supply more.
    run.session.ends_input = !reads_commands;
    let status = match commands {
        Some(commands) => debug::debug(&mut run, commands),
        None => {
            let ending = run_freely(&mut run, on_terminal, replay_end);
            match ending {
                _ if !is_system || run.session.has_used_a_device() => {}
                Ok(Ending::Halt(halt)) => {
                    bail!("{name} is not bootable: its boot block halted with PC {}", halt.pc)
                }
                Ok(Ending::Quiet) => {
                    bail!("{name} is not bootable: its boot block neither reads nor prints")
                }
                _ => {}
            }
            ending.and_then(|ending| conclude(&mut run, &ending, on_terminal))
        }
    };

    // Each of these is tried, whatever has failed before it.
    let closed = run.session.media.close(run.debugger.machine());
    let kept = run.keep_results(&options.run, packs_before, started);
    let mut offered = Ok(());
    match run.changed_built_in_pack() {
        Some(pack) if on_terminal && signals::received().is_none() => {
            offered = built_in::offer_to_save(&pack)
        }
        Some(_) => built_in::tell_of_the_loss(),
        None => {}
    }
    status.and_then(|status| closed.and(kept).and(offered).map(|()| status))
}

fn run_freely(run: &mut Run, on_terminal: bool, replay_end: Option<Time>) -> Result<Ending> {
    if on_terminal {
        // First, or a key that answers the notice would go to the terminal's own line editor.
        run.take_terminal()?;
        let is_built_in = matches!(run.origin, Origin::BuiltIn);
        let warning = if is_built_in { " The built-in pack is temporary." } else { "" };
        report::notice(format_args!("{LEAVE_KEY_NAME} leaves, {BREAK_KEY_NAME} debugs.{warning}"));
    } else {
        run.debugger.skip_checkpoints();
    }
    let limit = run.session.limit;
    run.session.limit = limit.min(replay_end.unwrap_or(Time::NEVER));
    let ending = run.go(on_terminal)?;
    let replay_is_over = ending == Ending::Limit && run.session.limit < limit;
    run.session.limit = limit;
    Ok(if replay_is_over { Ending::AsAsked } else { ending })
}

/// Says how a free run ended, and hands a break or a halt on a terminal to the debugger.
fn conclude(run: &mut Run, ending: &Ending, on_terminal: bool) -> Result<ExitCode> {
    let Verdict { status, remarks } = Verdict::of(run, ending);
    remarks.iter().for_each(report::notice);
    if matches!(ending, Ending::Break | Ending::Halt(_))
        && on_terminal
        && std::io::stdout().is_terminal()
    {
        let debugged = debug::debug(run, Commands::default())?;
        if status == 0 {
            return Ok(debugged);
        }
    }
    Ok(ExitCode::from(status))
}
