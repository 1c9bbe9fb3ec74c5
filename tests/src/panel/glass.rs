//! The part of a panel that is seen.

use super::Controller;
use anyhow::{Context, Result};
use image::{Rgb, RgbImage};

/// How a glass is bonded to its controller.
#[derive(Clone, Copy, Debug)]
pub struct Glass {
    /// Its columns and rows.
    pub size: [u32; 2],
    /// The controller's first column and row that reach it.
    pub offset: [u32; 2],
    /// Whether the columns run from the right, and the rows from the bottom.
    pub is_reversed: [bool; 2],
    /// Whether it shows the negative of what drives it, as IPS glass does.
    pub is_negative: bool,
    /// Whether the first line of each column has the blue filter.
    pub is_bgr: bool,
    /// Whether it is the circle within its size.
    pub is_round: bool,
}

impl Glass {
    /// A rectangle that shows the first columns and rows as they are.
    pub const fn plain(width: u32, height: u32) -> Self {
        Self {
            size: [width, height],
            offset: [0; 2],
            is_reversed: [false; 2],
            is_negative: false,
            is_bgr: false,
            is_round: false,
        }
    }

    /// Whether it has a pixel here. A round one has each whose centre lies in its circle.
    pub fn has(&self, x: u32, y: u32) -> bool {
        let [width, height] = self.size;
        let [across, down] = [width.abs_diff(2 * x + 1), height.abs_diff(2 * y + 1)];
        !self.is_round || across.pow(2) + down.pow(2) <= width.pow(2)
    }

    /// What it shows, with black where it has no pixel.
    pub fn picture(&self, controller: &dyn Controller) -> Result<RgbImage> {
        controller.check_on()?;
        let mut picture = RgbImage::new(self.size[0], self.size[1]);
        for (x, y, pixel) in picture.enumerate_pixels_mut() {
            if self.has(x, y) {
                let levels = controller.output(self.line(0, x), self.line(1, y));
                *pixel = self.color(levels.with_context(|| format!("({x}, {y}) has no picture"))?);
            }
        }
        Ok(picture)
    }

    /// The controller's column or row that reaches `place` along `axis`.
    fn line(&self, axis: usize, place: u32) -> u32 {
        self.offset[axis] + super::reversed_if(self.is_reversed[axis], place, self.size[axis])
    }

    fn color(&self, mut levels: [u8; 3]) -> Rgb<u8> {
        if self.is_bgr {
            levels.reverse();
        }
        Rgb(levels.map(|level| if self.is_negative { !level } else { level }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_round_glass_is_a_circle() {
        let glass = Glass {
            is_round: true,
            ..Glass::plain(6, 6)
        };
        let row = |y| String::from_iter((0..6).map(|x| if glass.has(x, y) { '#' } else { '.' }));
        let expected = [".####.", "######", "######", "######", "######", ".####."];
        assert_eq!([0, 1, 2, 3, 4, 5].map(row), expected);
    }
}
