//! Turns a picture into a mip chain.

use image::RgbaImage;
use image::imageops::{self, FilterType};
use rastrum_core::format::TexelFormat;

/// The powers of two nearest to the sides, halved together until they are within `max_size`.
pub fn size_log2(size: [u32; 2], max_size: u32) -> [u8; 2] {
    // Half the logarithm of twice the square rounds it to the nearest.
    let nearest = size.map(|side| (2 * u128::from(side).pow(2)).ilog2() / 2);
    let excess = nearest[0].max(nearest[1]).saturating_sub(max_size.ilog2());
    nearest.map(|log2| log2.saturating_sub(excess) as u8)
}

/// The words of `levels` levels, the first of which has the given size.
pub fn mip_chain(image: &RgbaImage, size: [u32; 2], levels: u8, format: TexelFormat) -> Vec<u32> {
    let mut level = Level::of(image, size);
    let mut bytes = Vec::new();
    for _ in 0..levels {
        level.encode(format, &mut bytes);
        level = level.halved();
    }
    bytes
        .as_chunks()
        .0
        .iter()
        .map(|&word| u32::from_le_bytes(word))
        .collect()
}

/// Channels from 0 to 255, bottom row first. They stay unrounded down the chain.
struct Level {
    width: usize,
    height: usize,
    texels: Vec<[f32; 4]>,
}

impl Level {
    fn of(image: &RgbaImage, [width, height]: [u32; 2]) -> Self {
        let resized = imageops::resize(image, width, height, FilterType::Triangle);
        let pixels = resized.rows().rev().flatten();
        Self {
            width: width as usize,
            height: height as usize,
            texels: pixels.map(|pixel| pixel.0.map(f32::from)).collect(),
        }
    }

    fn halved(&self) -> Self {
        let (width, height) = (self.width.div_ceil(2), self.height.div_ceil(2));
        let at = |x: usize, y: usize| self.texels[y % self.height * self.width + x % self.width];
        let mean = |index: usize| {
            let (x, y) = (index % width * 2, index / width * 2);
            let block = [at(x, y), at(x + 1, y), at(x, y + 1), at(x + 1, y + 1)];
            std::array::from_fn(|channel| block.iter().map(|t| t[channel]).sum::<f32>() / 4.0)
        };
        Self {
            width,
            height,
            texels: (0..width * height).map(mean).collect(),
        }
    }

    fn encode(&self, format: TexelFormat, bytes: &mut Vec<u8>) {
        for texel in &self.texels {
            match format {
                TexelFormat::Rgb565 => {
                    let field =
                        |channel: usize, max: f32| (texel[channel] * max / 255.0).round() as u16;
                    let word = field(0, 31.0) << 11 | field(1, 63.0) << 5 | field(2, 31.0);
                    bytes.extend(word.to_le_bytes());
                }
                _ => bytes.extend(texel.map(|channel| channel.round() as u8)),
            }
        }
        bytes.resize(bytes.len().next_multiple_of(4), 0);
    }
}
