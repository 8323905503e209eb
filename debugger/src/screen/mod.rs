//! The full screen: its layout, and the panes that show the machine.

mod console;

pub use console::Console;

use crate::Debugger;
use crate::machine::Address;
use crate::machine::evaluate::REGISTER_NAMES;
use crate::machine::views::{self, Line as Disassembled};
use crate::pascal::views::{self as pascal, Width};
use console::{last_rows, row_count};
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Color, Style, Stylize};
use ratatui::text::{Line, Span, Text};
use ratatui::widgets::{Block, Borders, Clear, Paragraph};
use solo45_emulator::{Mode, Space, VirtualAddress};

const SMALLEST: (u16, u16) = (60, 18);
const RIGHT_COLUMNS: u16 = 29;
/// The table of processes names its files only in a pane of this many columns.
const WIDE_PANE: u16 = 75;

impl Debugger {
    /// Draws the code, registers, processes, memory, the guest's terminal and the front panel.
    pub fn draw(&self, frame: &mut Frame, console: &Console) {
        let area = frame.area();
        let [body, prompt] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(1)]).areas(area);
        console.draw_prompt(frame, prompt);
        if area.width < SMALLEST.0 || area.height < SMALLEST.1 {
            return console.draw_log(frame, body);
        }
        let rows =
            [Constraint::Length(2), Constraint::Fill(8), Constraint::Fill(7), Constraint::Fill(6)];
        let [panel, upper, middle, lower] = Layout::vertical(rows).areas(body);
        let right = Constraint::Length(RIGHT_COLUMNS.max(area.width / 3));
        let split =
            |row, right| Layout::horizontal([Constraint::Fill(1), right]).spacing(1).areas(row);
        let ([code, registers], [processes, memory]) = (split(upper, right), split(middle, right));
        let [log, terminal] = split(lower, Constraint::Percentage(45));

        frame.render_widget(self.front_panel(console.colour), panel);
        pane(frame, registers, "registers", |_| self.registers());
        self.draw_code(frame, code);
        let fits = |area: Rect| row_count(console.answer(), area.width) < area.height.into();
        if console.running.is_none() && (!fits(log) || console.scroll > 0) {
            // A long answer covers the lower panes, or all of them, until the next key.
            let covered = middle.union(lower);
            let covered = if fits(covered) { covered } else { covered.union(upper) };
            frame.render_widget(Clear, covered);
            return console.draw_log(frame, covered);
        }
        pane(frame, processes, "processes", |inner| self.processes(inner));
        self.draw_memory(frame, memory);
        pane(frame, terminal, "terminal", |inner| self.terminal(inner));
        console.draw_log(frame, log);
    }

    fn front_panel(&self, colour: bool) -> Text<'static> {
        let panel = self.machine().front_panel();
        let lamp = |lit: bool| match (lit, colour) {
            (true, true) => "●".fg(Color::LightRed),
            (true, false) => "●".into(),
            (false, _) => "○".dim(),
        };
        let lamps = |name: &'static str, value: u32, bits: u32| {
            let mut spans =
                vec![Span::from(format!("{name:8}{}", " ".repeat(if bits == 16 { 2 } else { 0 })))];
            for bit in (0..bits).rev() {
                spans.push(lamp(value >> bit & 1 == 1));
                spans.extend((bit % 3 == 0).then_some(" ".into()));
            }
            spans
        };
        let labelled = |lamps: &[(&'static str, bool)]| -> Vec<Span> {
            lamps
                .iter()
                .flat_map(|&(name, lit)| [" ".into(), lamp(lit), format!(" {name}").into()])
                .collect()
        };
        let modes = [("KERNEL", Mode::Kernel), ("SUPER", Mode::Supervisor), ("USER", Mode::User)];
        let states = [("RUN", panel.run), ("WAIT", panel.waiting), ("MAP", panel.mapping)];
        let upper = [
            lamps("ADDRESS", panel.address.get(), 18),
            labelled(&modes.map(|(name, mode)| (name, mode == panel.mode))),
            vec!["     PDP-11/45".bold()],
        ];
        let lower = [
            lamps("DATA", panel.data.into(), 16),
            labelled(&states),
            vec![format!("  {:>19}", self.machine().now().to_string()).into()],
        ];
        vec![Line::from(upper.concat()), Line::from(lower.concat())].into()
    }

    fn registers(&self) -> Text<'static> {
        let machine = self.machine();
        let cell = |number: usize| {
            format!("{} {:06o}", REGISTER_NAMES[number], machine.current_registers()[number])
        };
        let mut lines: Vec<String> =
            (0..4).map(|row| format!("{}   {}", cell(row), cell(row + 4))).collect();
        lines.push(format!("PSW {:06o}", machine.psw()));
        lines.push(views::status_text(machine));
        let accumulators = machine.float_registers().accumulators.into_iter().enumerate();
        lines.extend(
            accumulators.map(|(number, bits)| format!("AC{number} {:?}", views::real_value(bits))),
        );
        lines.into_iter().map(Line::from).collect()
    }

    /// Scrolled so that the current process shows.
    fn processes(&self, area: Rect) -> Text<'static> {
        let width = if area.width < WIDE_PANE { Width::Narrow } else { Width::Full };
        let table = pascal::processes(self.scene(), self.process(), width);
        let current = table.lines().position(|line| line.starts_with('*')).unwrap_or(0);
        let hidden = (current + 1).saturating_sub(area.height.into());
        table.lines().skip(hidden).map(|line| Line::from(line.to_owned())).collect()
    }

    /// The source if it is known, over as much machine code as there is room for.
    fn draw_code(&self, frame: &mut Frame, area: Rect) {
        let place = self
            .frame()
            .and_then(|(process, frame)| Some((process, self.programs.location(frame.point?)?)));
        let mut machine_area = area;
        if let Some((process, location)) = place {
            let source_area;
            [source_area, machine_area] = Layout::vertical([
                Constraint::Fill(1),
                Constraint::Length((area.height / 3).max(2)),
            ])
            .areas(area);
            let title =
                format!("{}, {}", pascal::short(&location), self.scene().process_name(process));
            pane(frame, source_area, &title, |inner| {
                let lines = pascal::lines_around(&location, inner.height.into());
                lines
                    .map(|(number, text)| {
                        marked(number == location.number, format!("{number:4} {text}"))
                    })
                    .collect()
            });
        }
        pane(frame, machine_area, "code", |inner| {
            match Disassembled::at(self.scene(), Address::of_pc(self.machine())) {
                Ok(first) => {
                    let lines = first.onwards(self.scene()).take(inner.height.into());
                    lines
                        .enumerate()
                        .map(|(index, line)| marked(index == 0, line.brief()))
                        .collect()
                }
                Err(mistake) => mistake.to_string().into(),
            }
        });
    }

    /// What was last examined, or else the stack.
    fn draw_memory(&self, frame: &mut Frame, area: Rect) {
        let stack = Address::Virtual(
            None,
            Space::Data,
            VirtualAddress(self.machine().current_registers()[6]),
        );
        let title = self
            .last_examined
            .map_or("memory at SP".into(), |address| format!("memory at {address}"));
        pane(frame, area, &title, |inner| {
            // A word takes seven columns, and two more as characters.
            let width = 1 << (u32::from(inner.width).saturating_sub(8) / 9).max(1).ilog2();
            let shown = views::memory(
                self.machine(),
                self.last_examined.unwrap_or(stack),
                width * u32::from(inner.height),
                width,
            );
            shown.unwrap_or_else(|mistake| mistake.to_string()).into()
        });
    }

    fn terminal(&self, area: Rect) -> Text<'static> {
        let mut recent: Vec<u8> =
            self.timeline.printed().rev().take(4 * area.area() as usize).collect();
        recent.reverse();
        let mut lines = vec![String::new()];
        for character in recent {
            match (character, lines.last_mut()) {
                (b'\n', _) => lines.push(String::new()),
                (b' '..=b'~', Some(line)) => line.push(character.into()),
                (b'\t', Some(line)) => line.push_str(&" ".repeat(8 - line.len() % 8)),
                (0o10, Some(line)) => _ = line.pop(),
                _ => {}
            }
        }
        last_rows(&lines, area, 0)
    }
}

fn pane(frame: &mut Frame, area: Rect, title: &str, contents: impl FnOnce(Rect) -> Text<'static>) {
    let block = Block::new()
        .borders(Borders::TOP)
        .border_style(Style::new().dim())
        .title(format!("{title} ").bold().not_dim());
    frame.render_widget(Paragraph::new(contents(block.inner(area))).block(block), area);
}

fn marked(is_current: bool, text: String) -> Line<'static> {
    if is_current {
        Line::from(format!(">{text}")).reversed()
    } else {
        Line::from(format!(" {text}"))
    }
}
