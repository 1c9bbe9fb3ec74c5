//! A finished band, and its ways out.

use super::canvas::{Canvas, is_rgb565, pixel_words};
use super::panel::Threshold;
use crate::format::{Display, MAX_DISPLAY_SIDE, PixelFormat};
use crate::geometry::Region;
use crate::shade::Rgba;
use bytemuck::{cast_slice, cast_slice_mut};
use core::convert::Infallible;
use core::ops::Range;
use embedded_graphics::pixelcolor::raw::RawU16;
use embedded_graphics::pixelcolor::{Rgb565, Rgb888};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

/// The order of the two bytes of an RGB565 pixel. Other formats have only one order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrder {
    /// Low byte first, as in memory: for frame buffers and 16-bit transfers. It costs nothing.
    Little,
    /// High byte first, as SPI panels want their bytes: pure red is `F8 00`.
    Big,
}

/// Some whole rows of a frame.
///
/// A band is a [`DrawTarget`] in the coordinates of the whole screen, and drops what falls outside
/// its rows. So drawing the same text on every band puts it over the scene, on any kind of panel.
#[derive(Debug)]
pub struct Band<'a> {
    display: Display,
    region: Region,
    words: &'a mut [u32],
}

impl<'a> Band<'a> {
    pub(crate) fn new(display: Display, region: Region, words: &'a mut [u32]) -> Self {
        Self {
            display,
            region,
            words,
        }
    }

    /// Black `rows` of a display, to draw on without a scene. `None` if they are not on the
    /// display, or `words` is too short: a word for each pixel is always enough.
    pub fn black(display: Display, rows: Range<u16>, words: &'a mut [u32]) -> Option<Self> {
        let is_small = display.width.max(display.height) <= MAX_DISPLAY_SIDE;
        let count = rows.end.checked_sub(rows.start);
        let count = count.filter(|_| is_small && rows.end <= display.height)?;
        let words = words.get_mut(..pixel_words(display, count))?;
        words.fill(0);
        let region = Region {
            left: 0,
            top: rows.start as i16,
            right: display.width as i16,
            bottom: rows.end as i16,
        };
        Some(Self::new(display, region, words))
    }

    /// The rows of the screen that it holds.
    pub fn rows(&self) -> Range<u16> {
        self.region.top as u16..self.region.bottom as u16
    }

    /// The part of the screen that it holds.
    pub fn area(&self) -> Rectangle {
        let size = Size::new(self.display.width.into(), self.rows().len() as u32);
        Rectangle::new(Point::new(0, self.region.top.into()), size)
    }

    fn pixel_count(&self) -> usize {
        usize::from(self.display.width) * self.rows().len()
    }

    /// The panel's value for the pixel that is `x` across and `row` down in the band.
    #[inline(always)]
    fn value(&self, x: usize, row: usize) -> u32 {
        let Display {
            format,
            dither,
            width,
            ..
        } = self.display;
        let index = row * usize::from(width) + x;
        let threshold = match dither {
            true => Threshold::of_pixel(x, row + self.region.top as usize),
            false => Threshold::NEAREST,
        };
        match format {
            PixelFormat::Rgb565 => cast_slice::<_, u16>(self.words)[index].into(),
            _ => format.encode(Rgba(self.words[index]), threshold),
        }
    }

    /// Its pixels row by row, as the panel shows them.
    pub fn colors(&self) -> impl ExactSizeIterator<Item = Rgb888> + '_ {
        let (mut x, mut row) = (0, 0);
        (0..self.pixel_count()).map(move |_| {
            let color = self.display.format.decode(self.value(x, row));
            x += 1;
            if x == usize::from(self.display.width) {
                (x, row) = (0, row + 1);
            }
            color
        })
    }

    /// Sends it to its place on an embedded-graphics display.
    pub fn draw_to<D>(&self, display: &mut D) -> Result<(), D::Error>
    where
        D: DrawTarget<Color: From<Rgb565> + From<Rgb888>>,
    {
        if !is_rgb565(self.display) {
            return display.fill_contiguous(&self.area(), self.colors().map(Into::into));
        }
        let pixels = cast_slice(self.words)[..self.pixel_count()].iter();
        let colors = pixels.map(|&pixel| Rgb565::from(RawU16::new(pixel)).into());
        display.fill_contiguous(&self.area(), colors)
    }

    /// Turns it into the panel's bytes, row by row, ready for DMA. They are written in place, at
    /// the start of the band's buffer.
    pub fn encode(mut self, order: ByteOrder) -> &'a [u8] {
        let length = if is_rgb565(self.display) {
            if order == ByteOrder::Big {
                for pair in self.words.iter_mut() {
                    *pair = pair.swap_bytes().rotate_left(16);
                }
            }
            2 * self.pixel_count()
        } else {
            self.pack_values()
        };
        &cast_slice(self.words)[..length]
    }

    /// Packs the panel's values at the start of the buffer, and returns their size in bytes. They
    /// are smaller than the pixels, so they never overtake them.
    #[inline(never)]
    fn pack_values(&mut self) -> usize {
        let (bits, width) = (self.display.format.bits(), usize::from(self.display.width));
        let mut length = 0;
        for row in 0..self.rows().len() {
            let (mut waiting, mut waiting_bits) = (0, 0);
            for x in 0..width {
                let value = self.value(x, row);
                // RGB888 has red lowest, and sends it first.
                let value = if bits == 24 {
                    value.swap_bytes() >> 8
                } else {
                    value
                };
                (waiting, waiting_bits) = (waiting << bits | value, waiting_bits + bits);
                if x + 1 == width {
                    let padding = waiting_bits.next_multiple_of(8) - waiting_bits;
                    (waiting, waiting_bits) = (waiting << padding, waiting_bits + padding);
                }
                while waiting_bits >= 8 {
                    waiting_bits -= 8;
                    cast_slice_mut(self.words)[length] = (waiting >> waiting_bits) as u8;
                    length += 1;
                }
            }
        }
        length
    }
}

impl OriginDimensions for Band<'_> {
    fn size(&self) -> Size {
        Size::new(self.display.width.into(), self.display.height.into())
    }
}

impl DrawTarget for Band<'_> {
    type Color = Rgb888;
    type Error = Infallible;

    fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<Rgb888>>,
    {
        let area = self.area();
        let mut canvas = Canvas::new(self.display, self.region, self.words, &mut []);
        for Pixel(point, color) in pixels {
            if area.contains(point) {
                canvas.put(canvas.index(point.into()), &[color.into()], 1);
            }
        }
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, color: Rgb888) -> Result<(), Infallible> {
        let points = area.intersection(&self.area()).points();
        self.draw_iter(points.map(|point| Pixel(point, color)))
    }
}
