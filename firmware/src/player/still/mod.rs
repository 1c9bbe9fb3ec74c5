//! The pictures that need no pack: the test card, and messages.

mod message;
mod problem;
mod test_card;

pub use problem::Problem;

use super::Board;
use super::screen::{Parcel, STRIP_ROWS, Screen};
use crate::wiring::Panel;
use embedded_graphics::mono_font::MonoFont;
use embedded_graphics::mono_font::ascii::{FONT_4X6, FONT_5X8, FONT_6X10, FONT_10X20};
use embedded_graphics::pixelcolor::Rgb888;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use rastrum_core::{Band, ByteOrder};

/// From the largest to the smallest.
const FONTS: [&MonoFont<'_>; 4] = [&FONT_10X20, &FONT_6X10, &FONT_5X8, &FONT_4X6];

/// A picture that stands in for the scene.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Still {
    /// Labelled colours, corners and orientation, to check a panel's settings by.
    TestCard,
    /// Why no scene plays.
    Message(Problem),
}

impl Still {
    /// Draws it as it should look on `panel`, over black.
    pub fn draw<D>(&self, panel: &Panel, target: &mut D) -> Result<(), D::Error>
    where
        D: DrawTarget<Color = Rgb888>,
    {
        match self {
            Self::TestCard => test_card::draw(panel, target),
            Self::Message(problem) => message::draw(problem, panel, target),
        }
    }

    #[inline(never)]
    pub(super) fn show<B: Board>(&self, screen: &mut Screen<B>, arena: &'static mut [u32]) {
        let (panel, display) = (screen.panel, screen.panel.display());
        let (mut buffer, spare) = arena.split_at_mut(arena.len() / 2);
        screen.lend(spare);
        // All is drawn anew for each band, so tall ones are faster.
        let strips = buffer.len() / usize::from(display.width * STRIP_ROWS);
        let band_rows = strips.clamp(1, 5) as u16 * STRIP_ROWS;
        for top in (0..display.height).step_by(band_rows.into()) {
            let rows = top..display.height.min(top + band_rows);
            let band = Band::black(display, rows.clone(), buffer);
            let mut band = band.expect("the arena holds two strips");
            let Ok(()) = self.draw(&panel, &mut band);
            band.encode(ByteOrder::Little);
            buffer = screen.show(Parcel::new(&panel, rows, buffer));
        }
        screen.light();
    }
}

fn whole_picture(panel: &Panel) -> Rectangle {
    let [width, height] = panel.picture_size().map(u32::from);
    Rectangle::new(Point::zero(), Size::new(width, height))
}

/// The largest rectangle that shows whole.
fn usable_area(panel: &Panel) -> Rectangle {
    let whole = whole_picture(panel);
    match panel.is_round {
        true => Rectangle::with_center(whole.center(), whole.size * 7 / 10),
        false => whole,
    }
}
