//! A picture in which each wrong setting of a panel has a look of its own.
//!
//! Inversion turns the black ground white. Swapped red and blue contradict their labels. A shift
//! loses part of the line around the edge. A turn moves the arrow, and a mirror reverses the text.

use super::{FONTS, usable_area, whole_picture};
use crate::wiring::Panel;
use embedded_graphics::geometry::AnchorPoint;
use embedded_graphics::mono_font::{MonoFont, MonoTextStyle};
use embedded_graphics::pixelcolor::Rgb888;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Ellipse, PrimitiveStyle, Rectangle, Triangle};
use embedded_graphics::primitives::{PrimitiveStyleBuilder, StrokeAlignment};
use embedded_graphics::text::{Baseline, Text};
use rastrum_core::PixelFormat;

/// A label, the colour that it names, and the colour of its letters.
type Swatch = (&'static str, Rgb888, Rgb888);

const COLORS: [Swatch; 5] = [
    ("RED", Rgb888::RED, Rgb888::WHITE),
    ("GREEN", Rgb888::GREEN, Rgb888::BLACK),
    ("BLUE", Rgb888::BLUE, Rgb888::WHITE),
    ("WHITE", Rgb888::WHITE, Rgb888::BLACK),
    ("BLACK", Rgb888::BLACK, Rgb888::WHITE),
];

const SHADES: [Swatch; 2] = [
    ("LIT", Rgb888::WHITE, Rgb888::BLACK),
    ("DARK", Rgb888::BLACK, Rgb888::WHITE),
];

const CORNERS: [(&str, AnchorPoint); 4] = [
    ("TL", AnchorPoint::TopLeft),
    ("TR", AnchorPoint::TopRight),
    ("BL", AnchorPoint::BottomLeft),
    ("BR", AnchorPoint::BottomRight),
];

pub(super) fn draw<D>(panel: &Panel, target: &mut D) -> Result<(), D::Error>
where
    D: DrawTarget<Color = Rgb888>,
{
    let swatches: &[Swatch] = match panel.display().format {
        PixelFormat::Mono => &SHADES,
        _ => &COLORS,
    };
    let area = usable_area(panel).offset(-2);
    let fits = |font: &&MonoFont<'_>| {
        let Size { width, height } = font.character_size;
        7 * width <= area.size.width && (swatches.len() as u32 + 2) * height <= area.size.height
    };
    let font = FONTS.into_iter().find(fits);
    let font = font.unwrap_or(FONTS[FONTS.len() - 1]);
    let mut card = Card { target, font };

    card.edge(panel)?;
    for (label, corner) in CORNERS {
        card.label(label, &area, corner, Rgb888::WHITE)?;
    }
    card.heading(&area)?;
    let between = area
        .size
        .height
        .saturating_sub(2 * font.character_size.height);
    let height = between / swatches.len() as u32;
    if height < font.character_size.height {
        return Ok(());
    }
    let mut bar = Rectangle::new(area.top_left, Size::new(area.size.width, height));
    bar.top_left.y += font.character_size.height as i32;
    for &(label, color, ink) in swatches {
        card.target.fill_solid(&bar, color)?;
        card.label(label, &bar, AnchorPoint::Center, ink)?;
        bar.top_left.y += height as i32;
    }
    Ok(())
}

struct Card<'a, D> {
    target: &'a mut D,
    font: &'static MonoFont<'static>,
}

impl<D: DrawTarget<Color = Rgb888>> Card<'_, D> {
    /// The outermost pixels. A bezel hides some of a circle's, so that line is wider.
    fn edge(&mut self, panel: &Panel) -> Result<(), D::Error> {
        let whole = whole_picture(panel);
        let line = PrimitiveStyleBuilder::new()
            .stroke_color(Rgb888::WHITE)
            .stroke_alignment(StrokeAlignment::Inside);
        match panel.is_round {
            true => Ellipse::new(whole.top_left, whole.size)
                .into_styled(line.stroke_width(3).build())
                .draw(self.target),
            false => (whole.into_styled(line.stroke_width(1).build())).draw(self.target),
        }
    }

    /// An arrow that points up, and a word for it where there is room.
    fn heading(&mut self, area: &Rectangle) -> Result<(), D::Error> {
        let letter = self.font.character_size;
        let has_word = area.size.width >= 11 * letter.width;
        let letters = if has_word { 5 } else { 2 };
        let size = Size::new(letters * letter.width, letter.height);
        let place = area.resized(size, AnchorPoint::TopCenter);
        if has_word {
            self.label("TOP", &place, AnchorPoint::TopRight, Rgb888::WHITE)?;
        }
        let half = letter.width as i32 - 1;
        let tip = place.top_left + Point::new(half, 1);
        let [left, right] =
            [-half, half].map(|x| tip + Point::new(x, self.font.baseline as i32 - 1));
        let arrow = Triangle::new(tip, left, right);
        (arrow.into_styled(PrimitiveStyle::with_fill(Rgb888::WHITE))).draw(self.target)
    }

    fn label(
        &mut self,
        text: &str,
        within: &Rectangle,
        anchor: AnchorPoint,
        ink: Rgb888,
    ) -> Result<(), D::Error> {
        let size = (self.font.character_size).component_mul(Size::new(text.len() as u32, 1));
        let corner = within.resized(size, anchor).top_left;
        let style = MonoTextStyle::new(self.font, ink);
        (Text::with_baseline(text, corner, style, Baseline::Top).draw(self.target)).map(drop)
    }
}
