//! Draws `badge.scene`, with a caption over it, on any embedded-graphics display.

#![cfg_attr(not(test), no_std)]

use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_10X20};
use embedded_graphics::pixelcolor::{Rgb565, Rgb888};
use embedded_graphics::{prelude::*, text::Text};
use rastrum_core::{Number, Renderer};

rastrum_core::include_scene!(mod scene);

/// The memory that [`draw`] works in: enough for bands of 24 rows.
pub const MEMORY_WORDS: usize = scene::memory_words(24);

/// Draws the frame at `time` seconds, with the gem leaning by `tilt` degrees.
pub fn draw<D: DrawTarget<Color: From<Rgb565> + From<Rgb888>>>(
    display: &mut D,
    memory: &mut [u32; MEMORY_WORDS],
    time: Number,
    tilt: Number,
) -> Result<(), D::Error> {
    let mut renderer = Renderer::new(scene::pack(), memory).unwrap();
    renderer.set_param(scene::params::TILT, tilt);
    let style = MonoTextStyle::new(&FONT_10X20, Rgb888::WHITE);
    let mut bands = renderer.bands(time);
    while let Some(mut band) = bands.next_band() {
        let Ok(_) = Text::new("Hello, Rastrum", Point::new(90, 150), style).draw(&mut band);
        band.draw_to(display)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests;
