//! The window's pixels, and the text and shapes that are drawn on them.

use embedded_graphics::mono_font::MonoTextStyle;
use embedded_graphics::mono_font::iso_8859_1::{FONT_8X13, FONT_8X13_BOLD};
use embedded_graphics::pixelcolor::Rgb888;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use embedded_graphics::text::{Baseline, Text};
use std::convert::Infallible;

/// The width of a letter.
pub const COLUMN: i32 = 8;

/// The height of a line of text.
pub const ROW: i32 = 16;

/// What a text means, which decides how it looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Faint,
    Accent,
    Fault,
}

impl Tone {
    pub fn color(self) -> Rgb888 {
        match self {
            Self::Plain => Rgb888::new(224, 228, 235),
            Self::Faint => Rgb888::new(140, 148, 163),
            Self::Accent => Rgb888::new(255, 199, 95),
            Self::Fault => Rgb888::new(255, 112, 106),
        }
    }
}

pub struct Canvas {
    size: Size,
    /// `0x00rrggbb`, row by row.
    pub pixels: Vec<u32>,
}

impl Canvas {
    pub fn new(size: Size, color: Rgb888) -> Self {
        let pixels = vec![color.into_storage(); size.width as usize * size.height as usize];
        Self { size, pixels }
    }

    /// The rows of the part of `area` that lies on the canvas.
    pub fn rows(&mut self, area: Rectangle) -> impl Iterator<Item = &mut [u32]> {
        let Rectangle { top_left, size } = area.intersection(&self.bounding_box());
        let rows = self.pixels.chunks_mut(self.size.width as usize);
        let rows = rows.skip(top_left.y as usize).take(size.height as usize);
        rows.map(move |row| &mut row[top_left.x as usize..][..size.width as usize])
    }

    pub fn fill(&mut self, area: Rectangle, color: Rgb888) {
        self.rows(area)
            .for_each(|row| row.fill(color.into_storage()));
    }

    /// Leaves an eighth of what `area` shows, so that text on it is legible.
    pub fn darken(&mut self, area: Rectangle) {
        for pixel in self.rows(area).flatten() {
            *pixel = (*pixel >> 3 & 0x1f_1f1f) + 0x0c_0e12;
        }
    }

    /// Writes a line from `at`, and returns where the next word would start.
    pub fn write(&mut self, at: Point, text: &str, tone: Tone) -> Point {
        let font = match tone {
            Tone::Plain | Tone::Faint => &FONT_8X13,
            Tone::Accent | Tone::Fault => &FONT_8X13_BOLD,
        };
        let style = MonoTextStyle::new(font, tone.color());
        let top_left = at + Point::new(0, 1);
        let Ok(_) = Text::with_baseline(text, top_left, style, Baseline::Top).draw(self);
        at + Point::new(width_of(text) + COLUMN, 0)
    }
}

pub fn width_of(text: &str) -> i32 {
    text.chars().count() as i32 * COLUMN
}

/// `text`, cut short if it is wider than `width`.
pub fn shortened(text: &str, width: i32) -> String {
    if width_of(text) <= width {
        return text.to_owned();
    }
    let kept = (width / COLUMN - 3).max(0) as usize;
    text.chars().take(kept).chain("...".chars()).collect()
}

impl OriginDimensions for Canvas {
    fn size(&self) -> Size {
        self.size
    }
}

impl DrawTarget for Canvas {
    type Color = Rgb888;
    type Error = Infallible;

    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<Rgb888>>,
    {
        for Pixel(at, color) in pixels {
            if self.bounding_box().contains(at) {
                let index = at.y as usize * self.size.width as usize + at.x as usize;
                self.pixels[index] = color.into_storage();
            }
        }
        Ok(())
    }
}
