//! A surface plot of the latest readings of a sensor, on any embedded-graphics display.

#![cfg_attr(not(test), no_std)]

use embedded_graphics::pixelcolor::{Rgb565, Rgb888};
use embedded_graphics::prelude::*;
use rastrum_core::{LiveScene, Number, Renderer};

/// The readings in a row, and the rows that are kept.
pub const SIDE: usize = 24;

/// The distance between two readings, in the units of their values.
const SPACING: u16 = 500;

/// The readings, and all the memory that drawing them takes.
pub struct Plot {
    heights: [i16; SIDE * SIDE],
    storage: [u32; LiveScene::surface_words(SIDE, SIDE)],
    memory: [u32; 10 * 1024],
}

impl Plot {
    /// A level plot.
    pub const EMPTY: Self = Self {
        heights: [0; _],
        storage: [0; _],
        memory: [0; _],
    };

    /// Adds readings from -2,048 to 2,047 at the front, and drops the row at the back.
    pub fn push(&mut self, row: [i16; SIDE]) {
        self.heights.copy_within(SIDE.., 0);
        self.heights[SIDE * (SIDE - 1)..].copy_from_slice(&row);
    }

    /// Draws it at 320×240, turned by `degrees`.
    pub fn draw<D>(&mut self, display: &mut D, degrees: Number) -> Result<(), D::Error>
    where
        D: DrawTarget<Color: From<Rgb565> + From<Rgb888>>,
    {
        let mut scene = LiveScene::new(320, 240, [0, 11_000, 15_000]);
        scene.look_at = [0, -1000, 0];
        scene.light_direction = Some([-1, -3, -1]);
        scene.two_sided = true;
        scene.rotate[1] = degrees;
        let colors = self.heights.map(color_of);
        let pack = scene.surface(&self.heights, SIDE, SPACING, &colors, &mut self.storage);
        let mut renderer = Renderer::new(pack.unwrap(), &mut self.memory).unwrap();
        renderer.draw(Number::ZERO, display)
    }
}

/// Blue for the lowest reading, and orange for the highest.
fn color_of(height: i16) -> Rgb888 {
    let level = (height / 16 + 128).clamp(0, 255) as u8;
    Rgb888::new(level, 96 + level / 4, 255 - level)
}

#[cfg(test)]
mod tests;
