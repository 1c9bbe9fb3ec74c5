//! The colour and depth buffers of one band.

use crate::format::{Display, PixelFormat};
use crate::geometry::Region;
use crate::scene::Color;
use crate::shade::Rgba;
use bytemuck::cast_slice_mut;

/// Whether a display's pixels are drawn as RGB565. All others are drawn with eight bits a channel.
fn is_rgb565(display: Display) -> bool {
    display.format == PixelFormat::Rgb565
}

/// The size of the colour buffer for `rows` rows.
pub(crate) fn pixel_words(display: Display, rows: u16) -> usize {
    match is_rgb565(display) {
        true => depth_words(display, rows),
        false => usize::from(display.width) * usize::from(rows),
    }
}

/// The size of the depth buffer for `rows` rows.
pub(crate) fn depth_words(display: Display, rows: u16) -> usize {
    (usize::from(display.width) * usize::from(rows)).div_ceil(2)
}

/// Stores the depth of `lane` if it is nearer than `stored`. Of two equals, the first stays.
#[inline(always)]
pub(crate) fn passes_depth(stored: &mut u16, lane: i32) -> bool {
    let depth = lane as u32 >> 16;
    let passes = depth > u32::from(*stored);
    if passes {
        *stored = depth as u16;
    }
    passes
}

/// Whole rows of the screen. One of the two colour buffers is empty.
pub(crate) struct Canvas<'a> {
    pub region: Region,
    pub rgb565: &'a mut [u16],
    pub rgba: &'a mut [Rgba],
    /// Empty if the scene needs none.
    pub depths: &'a mut [u16],
}

impl<'a> Canvas<'a> {
    /// Each buffer has just the size for `region`.
    pub fn new(
        display: Display,
        region: Region,
        pixels: &'a mut [u32],
        depths: &'a mut [u32],
    ) -> Self {
        let count = usize::from(display.width) * (region.bottom - region.top) as usize;
        let mut canvas = Self {
            region,
            rgb565: &mut [],
            rgba: &mut [],
            depths: cast_slice_mut(depths).get_mut(..count).unwrap_or_default(),
        };
        match is_rgb565(display) {
            true => canvas.rgb565 = &mut cast_slice_mut(pixels)[..count],
            false => canvas.rgba = cast_slice_mut(pixels),
        }
        canvas
    }

    /// Fills both buffers, and makes a canvas of them.
    pub fn cleared(
        display: Display,
        region: Region,
        background: Color,
        (pixels, depths): (&'a mut [u32], &'a mut [u32]),
    ) -> Self {
        let word = if is_rgb565(display) {
            let [red, green, blue] = background.filter([31, 63, 31]);
            (red << 11 | green << 5 | blue) as u32 * 0x1_0001
        } else {
            Rgba::opaque(background.filter([255; 3]).map(|channel| channel as u32)).0
        };
        fill(pixels, word);
        // Hidden from the optimiser, which would call a slower `memset`.
        fill(depths, core::hint::black_box(0));
        Self::new(display, region, pixels, depths)
    }

    pub fn reborrow(&mut self) -> Canvas<'_> {
        Canvas {
            region: self.region,
            rgb565: self.rgb565,
            rgba: self.rgba,
            depths: self.depths,
        }
    }

    pub fn is_rgb565(&self) -> bool {
        self.rgba.is_empty()
    }

    #[inline(always)]
    pub fn has_depth(&self) -> bool {
        !self.depths.is_empty()
    }

    #[inline(always)]
    pub fn width(&self) -> usize {
        self.region.right as usize
    }

    /// Where a pixel of the screen is in the buffers. It wraps for one that is off the band.
    #[inline(always)]
    pub fn index(&self, [x, y]: [i32; 2]) -> usize {
        ((y - i32::from(self.region.top)) * i32::from(self.region.right) + x) as usize
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize, color: Rgba) {
        match self.rgba.get_mut(index) {
            Some(pixel) => *pixel = color,
            None => self.rgb565[index] = color.to_rgb565(),
        }
    }
}

#[inline(never)]
fn fill(words: &mut [u32], word: u32) {
    let (blocks, rest) = words.as_chunks_mut::<32>();
    for block in blocks {
        *block = [word; 32];
    }
    rest.fill(word);
}
