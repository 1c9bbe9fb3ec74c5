//! What lies over the picture: the help, or the errors of a script.

use super::canvas::{COLUMN, Canvas, ROW, Tone, width_of};
use super::layout::MARGIN;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

/// The keys for a board's buttons, in order.
const BUTTON_KEYS: &str = "1234567890-=";

/// Keys and what they do, in groups.
const HELP: [&[(&str, &str)]; 4] = [
    &[
        ("drag, wheel", "orbit, zoom; pan with Shift or right button"),
        ("click", "tell what lies under a pixel"),
        ("C, R", "print the camera as script, reset it"),
    ],
    &[
        ("Space, Home", "pause, rewind"),
        ("Left, Right", "step 0.04 s, or 1 s with Shift"),
        ("Tab", "select the next param"),
        ("Up, Down", "adjust it; ten steps with Shift"),
        ("Backspace", "reset all params"),
    ],
    &[
        ("W, D, N", "view wireframe, depth, normals"),
        ("O, M", "view overdraw, mip level"),
    ],
    &[
        ("S", "save a screenshot"),
        ("H, Escape", "close this help; Escape again quits"),
    ],
];

/// The width of the help's keys, and of what they do.
const HELP_COLUMNS: [i32; 2] = [14, 44];

pub enum Overlay<'a> {
    None,
    Help {
        buttons: Vec<&'a str>,
        has_touch: bool,
    },
    Error(&'a str),
}

impl Overlay<'_> {
    pub(super) fn draw(&self, canvas: &mut Canvas, stage: Rectangle) {
        match self {
            Self::None => {}
            Self::Help { buttons, has_touch } => draw_help(canvas, stage, buttons, *has_touch),
            Self::Error(message) => draw_error(canvas, stage, message),
        }
    }
}

fn draw_help(canvas: &mut Canvas, stage: Rectangle, buttons: &[&str], has_touch: bool) {
    let keyed = BUTTON_KEYS.chars().zip(buttons);
    let keyed = Vec::from_iter(keyed.map(|(key, name)| format!("{key}:{name}"))).join(" ");
    let keyed = wrapped(&keyed, HELP_COLUMNS[1] as usize);
    let labels = std::iter::once("buttons").chain(std::iter::repeat(""));
    let mut board = Vec::from_iter(labels.zip(keyed).filter(|(_, line)| !line.is_empty()));
    board.extend(has_touch.then_some(("T", "let the mouse touch the glass, or orbit")));
    let mut groups = HELP.to_vec();
    if !board.is_empty() {
        groups.insert(HELP.len() - 1, &board);
    }

    let gap = ROW / 2;
    let height = |group: &&[_]| group.len() as i32 * ROW + gap;
    let height = groups.iter().map(height).sum::<i32>() - gap;
    let width = HELP_COLUMNS.iter().sum::<i32>() * COLUMN;
    let text = Rectangle::with_center(stage.center(), Size::new(width as u32, height as u32));
    canvas.darken(text.offset(2 * MARGIN));
    let mut at = text.top_left;
    for group in groups {
        for (keys, meaning) in group {
            canvas.write(at, keys, Tone::Accent);
            let indent = Point::new(HELP_COLUMNS[0] * COLUMN, 0);
            canvas.write(at + indent, meaning, Tone::Plain);
            at.y += ROW;
        }
        at.y += gap;
    }
}

/// It takes at most two thirds of the stage, so that some of the last good picture stays clear.
fn draw_error(canvas: &mut Canvas, stage: Rectangle, message: &str) {
    let columns = ((stage.size.width as i32 - 2 * MARGIN) / COLUMN) as usize;
    let rows = ((stage.size.height as i32 * 2 / 3 - 2 * MARGIN) / ROW) as usize;
    let mut lines = error_lines(message, columns);
    if lines.len() > rows {
        lines.truncate(rows - 1);
        lines.push(("", "... the terminal has the rest", Tone::Faint));
    }
    let (width, height) = (stage.size.width, lines.len() as i32 * ROW + 2 * MARGIN);
    let across = |top, height| Rectangle::new(Point::new(0, top), Size::new(width, height));
    canvas.darken(across(0, height as u32));
    canvas.fill(across(height, 2), Tone::Fault.color());
    for (row, (gutter, text, tone)) in (0..).zip(lines) {
        let at = Point::new(MARGIN, MARGIN + row * ROW);
        canvas.write(at, gutter, Tone::Faint);
        canvas.write(at + Point::new(width_of(gutter), 0), text, tone);
    }
}

/// The gutter, text and tone of each line. Wrapping would part quoted source from its marks, so
/// that is scrolled to them.
fn error_lines(message: &str, columns: usize) -> Vec<(&str, &str, Tone)> {
    let mut lines = Vec::new();
    for error in message.split_inclusive("\n\n") {
        let is_marks = |text: &str| text.trim_start().starts_with('^');
        let marks = error
            .lines()
            .filter_map(quoted)
            .find(|(_, text)| is_marks(text));
        let start = marks.and_then(|(gutter, text)| Some(gutter.len() + text.find('^')?));
        let scroll = start.unwrap_or(0).saturating_sub(columns * 3 / 4);
        for line in error.lines() {
            let tone = |is_fault| if is_fault { Tone::Fault } else { Tone::Plain };
            if let Some((gutter, text)) = quoted(line) {
                let from = text.char_indices().nth(scroll);
                let shown = from.map_or("", |(from, _)| &text[from..]);
                lines.push((gutter, shown, tone(is_marks(text))));
            } else {
                let tone = tone(line.starts_with("error"));
                lines.extend(wrapped(line, columns).iter().map(|&part| ("", part, tone)));
            }
        }
    }
    lines
}

/// The gutter and the rest, if `line` belongs to a quotation of source.
fn quoted(line: &str) -> Option<(&str, &str)> {
    let bar = line.find(|letter: char| letter != ' ' && !letter.is_ascii_digit())?;
    line[bar..].starts_with('|').then(|| line.split_at(bar + 1))
}

/// `line` in parts of at most `columns` letters, broken at spaces where it has them.
fn wrapped(mut line: &str, columns: usize) -> Vec<&str> {
    let mut parts = Vec::new();
    while let Some((end, letter)) = line.char_indices().nth(columns) {
        let space = line[..end + letter.len_utf8()].rfind(' ');
        let (part, rest) = line.split_at(space.filter(|&at| at > 0).unwrap_or(end));
        parts.push(part);
        line = rest.trim_start();
    }
    parts.push(line);
    parts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_lines_break_at_spaces_or_else_anywhere() {
        assert_eq!(wrapped("one two three", 7), ["one two", "three"]);
        assert_eq!(wrapped(" éééééé é", 3), [" éé", "ééé", "é é"]);
        assert_eq!(wrapped("", 3), [""]);
    }

    #[test]
    fn a_fault_far_along_a_line_is_scrolled_into_sight() {
        let message = "error: no\n7 | 0123456789 slip\n  |            ^^^^";
        let expected = [
            ("", "error: no", Tone::Fault),
            ("7 |", "56789 slip", Tone::Plain),
            ("  |", "      ^^^^", Tone::Fault),
        ];
        assert_eq!(error_lines(message, 13), expected);
    }

    #[test]
    fn every_line_of_the_help_fits_its_column() {
        for (keys, meaning) in HELP.into_iter().flatten() {
            assert!(width_of(keys) < HELP_COLUMNS[0] * COLUMN, "{keys}");
            assert!(width_of(meaning) <= HELP_COLUMNS[1] * COLUMN, "{meaning}");
        }
    }
}
