//! The three rows below the picture: time and view, a param, and the scene's figures.

use super::canvas::{COLUMN, Canvas, ROW, Tone, shortened, width_of};
use super::layout::{Layout, MARGIN};
use crate::command::view::sight::Legend;
use embedded_graphics::pixelcolor::Rgb888;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Circle, PrimitiveStyle, Rectangle, Triangle};
use rastrum_core::Number;

const BACKGROUND: Rgb888 = Rgb888::new(24, 27, 33);
const LINE: Rgb888 = Rgb888::new(66, 72, 86);

const HELP_HINT: &str = "H help";

pub struct Bar {
    pub time: Number,
    pub is_paused: bool,
    pub view: &'static str,
    pub slider: Option<Slider>,
    /// What the mouse has done or will do.
    pub hint: &'static str,
    pub message: (String, Tone),
}

/// The selected param.
pub struct Slider {
    pub setting: String,
    /// How far along its range it is, if it has one.
    pub share: Option<f64>,
    /// Which it is, from 1, and of how many.
    pub rank: (usize, usize),
}

impl Bar {
    pub(super) fn draw(&self, canvas: &mut Canvas, layout: &Layout, legend: &Legend) {
        let area = layout.bar();
        canvas.fill(area, BACKGROUND);
        let edge = Size::new(area.size.width, 1);
        canvas.fill(Rectangle::new(area.top_left, edge), LINE);
        let right = area.size.width as i32 - MARGIN;
        let flush_right = |row, text| Point::new(right - width_of(text), layout.bar_row(row).y);

        if self.draw_state(canvas, layout.bar_row(0), legend).x <= flush_right(0, HELP_HINT).x {
            canvas.write(flush_right(0, HELP_HINT), HELP_HINT, Tone::Faint);
        }
        let hint = flush_right(1, self.hint);
        canvas.write(hint, self.hint, Tone::Accent);
        match &self.slider {
            Some(slider) => slider.draw(canvas, layout.slider(), hint.x - COLUMN),
            None => drop(canvas.write(layout.bar_row(1), "no params", Tone::Faint)),
        }
        let (text, tone) = &self.message;
        canvas.write(layout.bar_row(2), &shortened(text, right - MARGIN), *tone);
    }

    /// Returns where it ends.
    fn draw_state(&self, canvas: &mut Canvas, at: Point, legend: &Legend) -> Point {
        let offset = |x, y| at + Point::new(x, y);
        if self.is_paused {
            for x in [0, 6] {
                let stroke = Rectangle::new(offset(x, 2), Size::new(3, 11));
                canvas.fill(stroke, Tone::Accent.color());
            }
        } else {
            let arrow = Triangle::new(offset(0, 2), offset(0, 12), offset(9, 7));
            let style = PrimitiveStyle::with_fill(Tone::Plain.color());
            let Ok(()) = arrow.into_styled(style).draw(canvas);
        }
        // The padding keeps the rest of the row still.
        let time = format!("{:<10}", format!("{:.3} s", self.time));
        let at = canvas.write(offset(2 * COLUMN, 0), &time, Tone::Plain);
        let mut at = canvas.write(at, self.view, Tone::Plain) + Point::new(COLUMN / 2, 0);
        for ([red, green, blue], label) in legend {
            let swatch = Rectangle::new(at + Point::new(0, 2), Size::new_equal(11));
            canvas.fill(swatch, LINE);
            canvas.fill(swatch.offset(-1), Rgb888::new(*red, *green, *blue));
            at = canvas.write(at + Point::new(14, 0), label, Tone::Faint);
        }
        at
    }
}

impl Slider {
    fn draw(&self, canvas: &mut Canvas, area: Rectangle, right: i32) {
        let (mut at, width) = (area.top_left, area.size.width);
        if let Some(share) = self.share {
            let start = at + Point::new(0, ROW / 2 - 2);
            let filled = (share * f64::from(width - 1)).round() as u32;
            let color = Tone::Accent.color();
            canvas.fill(Rectangle::new(start, Size::new(width, 3)), LINE);
            canvas.fill(Rectangle::new(start, Size::new(filled, 3)), color);
            let knob = Circle::with_center(start + Size::new(filled, 1), 11);
            let Ok(()) = (knob.into_styled(PrimitiveStyle::with_fill(color))).draw(canvas);
            at.x += width as i32 + 2 * COLUMN;
        }
        at = canvas.write(at, &shortened(&self.setting, right - at.x), Tone::Plain);
        let (place, count) = self.rank;
        let rank = format!(" {place} of {count}");
        if count > 1 && at.x + width_of(&rank) <= right {
            canvas.write(at, &rank, Tone::Faint);
        }
    }
}
