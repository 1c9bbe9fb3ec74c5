//! Draws the script's text over a finished band.

mod decimal;

use crate::format::{Align, NUMERALS, Sections, TextLine, Value};
use crate::scene::Values;
use crate::shade::Rgba;
use crate::{Band, Number};
use decimal::Decimal;
use embedded_graphics::pixelcolor::Rgb888;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

/// No line reaches the screen from further out, and sums with its length cannot overflow.
const FARTHEST: i32 = 1 << 30;

/// Draws the lines that show and reach `band`.
#[inline(never)]
pub(crate) fn draw(band: &mut Band<'_>, sections: &Sections<'_>, values: &Values<'_>) {
    for record in sections.text_lines {
        let line = Line {
            record,
            sections,
            values,
        };
        let top = line.pixels(record.position[1]).saturating_add(record.drop);
        let (rows, [_, height]) = (band.rows(), line.cell());
        let reaching = i32::from(rows.start) - height + 1..rows.end.into();
        if reaching.contains(&top) && values.is_on(record.visible) {
            line.draw(band, top);
        }
    }
}

struct Line<'a> {
    record: &'a TextLine,
    sections: &'a Sections<'a>,
    values: &'a Values<'a>,
}

impl Line<'_> {
    fn pixels(&self, value: Value) -> i32 {
        let nearest = self
            .values
            .number(value)
            .saturating_add(Number::ONE >> 1u32);
        nearest.to_num::<i32>().clamp(-FARTHEST, FARTHEST)
    }

    /// The width and height of a letter, in pixels.
    fn cell(&self) -> [i32; 2] {
        let TextLine {
            glyph_size, scale, ..
        } = *self.record;
        glyph_size.map(|dots| i32::from(dots) * i32::from(scale))
    }

    fn color(&self, channels: &[Value; 3]) -> Rgb888 {
        let [red, green, blue] = Rgba::from(self.values.color(channels)).rgb();
        Rgb888::new(red as u8, green as u8, blue as u8)
    }

    fn for_each_letter(&self, visit: &mut dyn FnMut(u16)) {
        let Sections {
            text_pieces,
            lettering,
            ..
        } = self.sections;
        let pieces = &text_pieces[self.record.first_piece as usize..];
        for piece in &pieces[..self.record.piece_count.into()] {
            let letters = &lettering[piece.first_letter as usize..][..piece.letter_count.into()];
            letters.iter().for_each(|&letter| visit(letter));
            if let Some(first) = piece.numerals.get() {
                let letters = &lettering[first..][..NUMERALS.len()];
                let decimal = Decimal::new(self.values.number(piece.number), piece.style);
                decimal
                    .numerals()
                    .for_each(|numeral| visit(letters[usize::from(numeral)]));
            }
        }
    }

    fn draw(&self, band: &mut Band<'_>, top: i32) {
        let (record, [cell_width, height]) = (self.record, self.cell());
        let mut width = 0;
        self.for_each_letter(&mut |_| width += cell_width);
        let mut left = self.pixels(record.position[0])
            - match record.align {
                Align::Left => 0,
                Align::Center => (width - 1) / 2,
                Align::Right => width - 1,
            };
        if record.has_background {
            fill(
                band,
                [left, top],
                [width, height],
                self.color(&record.background),
            );
        }
        let color = self.color(&record.color);
        let on_screen = 1 - cell_width..band.size().width as i32;
        self.for_each_letter(&mut |letter| {
            if letter < record.glyph_count && on_screen.contains(&left) {
                self.draw_glyph(band, letter, [left, top], color);
            }
            left += cell_width;
        });
    }

    fn draw_glyph(&self, band: &mut Band<'_>, letter: u16, [left, top]: [i32; 2], color: Rgb888) {
        let (scale, height) = (
            i32::from(self.record.scale),
            self.record.glyph_size[1].into(),
        );
        let first = self.record.first_glyph as usize + usize::from(letter) * height;
        let reaching = i32::from(band.rows().start) - scale + 1..band.rows().end.into();
        for (row, &dots) in (0..).zip(&self.sections.lettering[first..][..height]) {
            let y = top + row * scale;
            let mut dots = u32::from(dots) * u32::from(reaching.contains(&y));
            while dots != 0 {
                let start = dots.trailing_zeros();
                let length = (dots >> start).trailing_ones();
                dots &= u32::MAX << (start + length);
                let x = left + start as i32 * scale;
                fill(band, [x, y], [length as i32 * scale, scale], color);
            }
        }
    }
}

fn fill(band: &mut Band<'_>, corner: [i32; 2], size: [i32; 2], color: Rgb888) {
    let area = Rectangle::new(corner.into(), size.map(i32::unsigned_abs).into());
    let Ok(()) = band.fill_solid(&area, color);
}
