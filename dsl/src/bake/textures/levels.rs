//! Turns a picture into a mip chain.
//!
//! Colours are averaged by their alpha, so that what a hole happens to hold never shows.

use image::imageops::{self, FilterType};
use image::{Rgba, Rgba32FImage, RgbaImage};

/// Red, green, blue and alpha from 0 to 255. They stay unrounded down the chain.
pub type Texel = [f32; 4];

/// The texels of `count` levels, bottom row first. The first level has the given size.
pub fn chain(image: &RgbaImage, size: [u32; 2], count: u8, has_alpha: bool) -> Vec<Vec<Texel>> {
    let first = Level::of(image, size, has_alpha);
    let halve = |level: &Level| (level.texels.len() > 1).then(|| level.halved());
    let mut levels: Vec<_> = std::iter::successors(Some(first), halve).collect();
    let mut coarser = None;
    for level in levels.iter_mut().rev() {
        level.divide_by_alpha(coarser);
        coarser = Some(level);
    }
    levels
        .into_iter()
        .take(count.into())
        .map(|level| level.texels)
        .collect()
}

/// Its colours are multiplied by alpha, until they are divided by it.
struct Level {
    width: usize,
    height: usize,
    texels: Vec<Texel>,
}

impl Level {
    fn of(image: &RgbaImage, [width, height]: [u32; 2], has_alpha: bool) -> Self {
        // Resizing clamps to 1. A power of two scales the channels below that with no rounding.
        const RANGE: f32 = 256.0;
        let weighted = Rgba32FImage::from_fn(image.width(), image.height(), |x, y| {
            let [red, green, blue, alpha] = image[(x, y)].0.map(f32::from);
            let share = if has_alpha { alpha / 255.0 } else { 1.0 };
            Rgba([red, green, blue, 255.0].map(|channel| channel * share / RANGE))
        });
        let resized = imageops::resize(&weighted, width, height, FilterType::Triangle);
        let pixels = resized.rows().rev().flatten();
        Self {
            width: width as usize,
            height: height as usize,
            texels: pixels
                .map(|pixel| pixel.0.map(|channel| channel * RANGE))
                .collect(),
        }
    }

    fn at(&self, x: usize, y: usize) -> Texel {
        self.texels[y % self.height * self.width + x % self.width]
    }

    fn halved(&self) -> Self {
        let (width, height) = (self.width.div_ceil(2), self.height.div_ceil(2));
        let mean = |index: usize| {
            let (x, y) = (index % width * 2, index / width * 2);
            let block =
                [(x, y), (x + 1, y), (x, y + 1), (x + 1, y + 1)].map(|(x, y)| self.at(x, y));
            std::array::from_fn(|channel| block.iter().map(|t| t[channel]).sum::<f32>() / 4.0)
        };
        Self {
            width,
            height,
            texels: (0..width * height).map(mean).collect(),
        }
    }

    /// A hole takes the colour of what is beside it, or else of the coarser level, because
    /// filtering mixes it into the edge.
    fn divide_by_alpha(&mut self, coarser: Option<&Self>) {
        let texel = |index: usize| {
            let (x, y) = (index % self.width, index / self.width);
            let own = self.at(x, y);
            let around = || {
                let place =
                    |n: usize| self.at(x + self.width + n % 3 - 1, y + self.height + n / 3 - 1);
                std::array::from_fn(|channel| (0..9).map(|n| place(n)[channel]).sum())
            };
            let coarse = || coarser.map_or([0.0; 4], |level| level.at(x / 2, y / 2));
            let color = divided(own).or_else(|| divided(around()));
            let [red, green, blue, _] = color.unwrap_or_else(coarse);
            [red, green, blue, own[3]]
        };
        self.texels = (0..self.texels.len()).map(texel).collect();
    }
}

fn divided(texel: Texel) -> Option<Texel> {
    (texel[3] > 0.0).then(|| texel.map(|channel| channel * (255.0 / texel[3])))
}
