//! The dialogue on the full screen: its log and its prompt.

use super::pane;
use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Text};

const PROMPT: &str = "(solo45) ";

/// The part of the screen that belongs to the dialogue.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Console {
    /// All that has been said.
    pub log: Vec<String>,
    /// How many of the last lines answer the last command. Room is made for them.
    pub fresh_lines: usize,
    /// How many rows of the screen the log is scrolled back.
    pub scroll: usize,
    /// The command being typed.
    pub input: String,
    /// While the machine runs, what to show in place of the prompt.
    pub running: Option<String>,
    /// Whether colours may be used.
    pub colour: bool,
}

impl Console {
    /// Scrolls the log back by so many rows, as far as it has any on a screen of this width.
    pub fn scroll_back(&mut self, rows: usize, width: u16) {
        let most = row_count(&self.log, width).saturating_sub(1);
        self.scroll = self.scroll.saturating_add(rows).min(most);
    }

    /// What the last command has said.
    pub(super) fn answer(&self) -> &[String] {
        &self.log[self.log.len().saturating_sub(self.fresh_lines)..]
    }

    pub(super) fn draw_log(&self, frame: &mut Frame, area: Rect) {
        let is_cut = self.scroll > 0 || row_count(self.answer(), area.width) >= area.height.into();
        let title = if is_cut { "debugger (PageUp, PageDown)" } else { "debugger" };
        pane(frame, area, title, |inner| last_rows(&self.log, inner, self.scroll));
    }

    pub(super) fn draw_prompt(&self, frame: &mut Frame, area: Rect) {
        if let Some(running) = &self.running {
            return frame.render_widget(Line::from(running.as_str()).reversed(), area);
        }
        // The end of a long line is shown, with a column left for the cursor.
        let line: Vec<char> = PROMPT.chars().chain(self.input.chars()).collect();
        let shown = &line[line.len().saturating_sub(area.width.saturating_sub(1).into())..];
        frame.render_widget(Line::from(String::from_iter(shown)), area);
        frame.set_cursor_position((area.x + shown.len() as u16, area.y));
    }
}

/// A line cut into rows, of which even an empty line has one.
fn rows_of(line: &str, width: u16) -> Vec<String> {
    let characters: Vec<char> = line.chars().collect();
    let rows: Vec<_> = characters.chunks(width.max(1).into()).map(String::from_iter).collect();
    if rows.is_empty() { vec![String::new()] } else { rows }
}

pub fn row_count(lines: &[String], width: u16) -> usize {
    lines.iter().map(|line| rows_of(line, width).len()).sum()
}

/// The rows that fill an area and end `scroll` rows before the last, or else the first ones.
pub fn last_rows(lines: &[String], area: Rect, scroll: usize) -> Text<'static> {
    let height = usize::from(area.height);
    let backwards = lines.iter().rev().flat_map(|line| rows_of(line, area.width).into_iter().rev());
    let rows: Vec<_> = backwards.take(scroll.saturating_add(height)).collect();
    rows.into_iter().rev().take(height).map(Line::from).collect()
}
