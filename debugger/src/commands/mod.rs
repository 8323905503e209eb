//! The table of commands, and finding the one that a line names.

mod arguments;
mod breaking;
mod help;
mod machine_level;
mod moving;
mod pascal_level;
mod places;

use crate::Debugger;
use crate::mistake::{Mistake, Result, mistake};
use arguments::{file_name, first_word, no_arguments};

/// What comes of a command.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reply {
    /// What to show, in whole lines.
    pub text: String,
    /// What the host must do then.
    pub action: Action,
}

/// What a command needs from the debugger's host.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// Nothing.
    None,
    /// Nothing, but the machine has been changed or moved in time.
    Moved,
    /// Call [`Debugger::run_until`] until it stops, and then [`Debugger::report`].
    Run,
    /// Type this text when the guest is ready for it. It has the escapes of a script's `send`; if
    /// they are sound, first call [`Debugger::forget_the_future`].
    Type(String),
    /// Write a [`SavedState`](crate::SavedState) to the file of this name.
    Save(String),
    /// Read one from there, and [`restore`](Debugger::restore) it.
    Restore(String),
    /// Change between the line console and the full screen.
    Screen,
    /// End the run.
    Quit,
}

impl From<String> for Reply {
    fn from(text: String) -> Self {
        Self { text, action: Action::None }
    }
}

impl From<Action> for Reply {
    fn from(action: Action) -> Self {
        Self { text: String::new(), action }
    }
}

struct Command {
    name: &'static str,
    short: &'static str,
    /// Each form of its arguments, with what it does.
    forms: &'static [(&'static str, &'static str)],
    run: fn(&mut Debugger, &str) -> Result<Reply>,
}

macro_rules! commands {
    ($($name:literal $short:literal $run:expr, { $($form:literal $help:literal)* })*) => {
        &[$(Command { name: $name, short: $short, forms: &[$(($form, $help)),*], run: $run }),*]
    };
}

const COMMANDS: &[Command] = commands! {
    "continue" "c" moving::go_on, { "" "run to a break, a halt or the end" }
    "start" "" moving::start, { "" "run to the first line of the Pascal program" }
    "step" "s" moving::step, {
        "[N]" "run N machine instructions"
        "virtual [N]" "run N virtual instructions of the process"
        "line [N]" "run N source lines of the process, into calls"
    }
    "next" "n" moving::next, {
        "[N]" "step, over subroutines, traps and interrupts"
        "line [N]" "step a source line, over calls"
    }
    "finish" "" moving::finish, {
        "" "run until the subroutine or handler returns"
        "routine" "run until the Pascal routine returns"
    }
    "trace" "" moving::trace, { "[N]" "step, showing nanoseconds and bus cycles" }
    "back" "" moving::back, { "[virtual|line] [N]" "undo N steps" }
    "reverse-continue" "rc" moving::reverse_continue, { "" "run backwards to a break or a watch" }
    "goto" "" moving::go_to, { "SECONDS" "go to a moment that has been reached before" }
    "break" "b" breaking::set_break, {
        "ADDRESS [if CONDITION]" "stop before a machine instruction"
        "[FILE]:LINE [if CONDITION]" "stop before a source line"
        "[FILE:]ROUTINE [if CONDITION]" "stop at the start of a Pascal routine"
        "trap|interrupt [VECTOR]" "stop when one is taken"
        "error" "stop when a Pascal program fails"
    }
    "watch" "w" breaking::set_watch, {
        "[read|access] ADDRESS[, WORDS] [if CONDITION]" "stop after a write, or a read"
        "[read|access] VARIABLE [if CONDITION]" "the same for a Pascal variable"
    }
    "breaks" "" breaking::list, { "" "list the breaks and watches" }
    "delete" "d" breaking::delete, { "[NUMBER]" "remove one of them, or all" }
    "registers" "r" machine_level::registers, { "[all]" "show the registers; with `all`, both sets and the FP11's" }
    "examine" "x" machine_level::examine, { "ADDRESS[, WORDS]" "show memory, a device register or a register" }
    "deposit" "" machine_level::deposit, { "ADDRESS VALUE..." "change them; R0 to PC, PSW and SWR are names too" }
    "disassemble" "dis" machine_level::disassemble, {
        "[ADDRESS][, N]" "show machine instructions"
        "virtual [N]" "show the process's next virtual instructions"
    }
    "maps" "" machine_level::maps, { "" "show the segment maps" }
    "devices" "" machine_level::devices, { "[NAME]" "show the registers of the devices, or of one" }
    "time" "" machine_level::time, { "" "show the clock, and how far history reaches" }
    "print" "p" pascal_level::print, { "EXPRESSION" "show a Pascal value with its type, or a machine value" }
    "locals" "" pascal_level::locals, { "" "show the frame's variables" }
    "list" "l" pascal_level::list, { "[[FILE]:LINE|ROUTINE]" "show source" }
    "backtrace" "bt" pascal_level::backtrace, { "[PROCESS]" "show the calls under way" }
    "frame" "" pascal_level::frame, { "N" "choose a frame of the backtrace" }
    "process" "" pascal_level::process, { "NUMBER|NAME" "choose a process, until the next stop" }
    "processes" "ps" pascal_level::processes, { "" "show what each process is doing, and where" }
    "monitors" "" pascal_level::monitors, { "" "show who is in, before and delayed in each monitor" }
    "waits" "" pascal_level::waits, { "" "show who waits for whom, and any deadlock" }
    "type" "" |_, text| Ok(Action::Type(text.into()).into()), { "TEXT" "type a line on the guest's terminal, once it runs" }
    "save" "" |_, file| file_name(file).map(|it| Action::Save(it).into()), { "FILE" "save the whole machine" }
    "restore" "" |_, file| file_name(file).map(|it| Action::Restore(it).into()), { "FILE" "take up a saved machine" }
    "screen" "" |_, rest| no_arguments(rest).map(|()| Action::Screen.into()), { "" "enter or leave the full screen" }
    "help" "h" |_, topic| help::help(topic).map(Reply::from), { "[COMMAND|expressions]" "explain" }
    "quit" "q" |_, rest| no_arguments(rest).map(|()| Action::Quit.into()), { "" "end the run" }
};

/// Whole commands that have a short name of their own.
const ABBREVIATIONS: [(&str, &str); 4] =
    [("sv", "step virtual"), ("sl", "step line"), ("nl", "next line"), ("exit", "quit")];

impl Debugger {
    /// Carries out one line. An empty line, or one that starts with `#` or `;`, does nothing.
    pub fn execute(&mut self, line: &str) -> std::result::Result<Reply, Mistake> {
        self.execute_interruptibly(line, &mut || false)
    }

    /// The same, but a search backwards often asks `interruption` whether to give up. If so, the
    /// machine stays where it was.
    pub fn execute_interruptibly(
        &mut self,
        line: &str,
        interruption: &mut dyn FnMut() -> bool,
    ) -> std::result::Result<Reply, Mistake> {
        let (word, arguments) = first_word(line);
        if word.is_empty() || word.starts_with(['#', ';']) {
            return Ok(Action::None.into());
        }
        if let Some(whole) = spelled_out(word) {
            return self.execute_interruptibly(&format!("{whole} {arguments}"), interruption);
        }
        let reply = (command(word)?.run)(self, arguments)?;
        Ok(self.search.take().map_or(reply, |search| moving::search(self, search, interruption)))
    }
}

fn spelled_out(word: &str) -> Option<&'static str> {
    let (_, whole) = ABBREVIATIONS.iter().find(|(short, _)| short.eq_ignore_ascii_case(word))?;
    Some(whole)
}

/// A command may be shortened as far as it stays the only one that starts so.
fn command(word: &str) -> Result<&'static Command> {
    let word = word.to_ascii_lowercase();
    if let Some(command) =
        COMMANDS.iter().find(|command| [command.name, command.short].contains(&word.as_str()))
    {
        return Ok(command);
    }
    match COMMANDS.iter().filter(|command| command.name.starts_with(&word)).collect::<Vec<_>>()[..]
    {
        [command] => Ok(command),
        [] => {
            let unknown =
                Mistake::unknown("command", &word, COMMANDS.iter().map(|command| command.name));
            Err(mistake!("{unknown} (`help` lists the commands)"))
        }
        ref several => Err(mistake!(
            "`{word}` could be {}",
            several.iter().map(|it| it.name).collect::<Vec<_>>().join(" or ")
        )),
    }
}
