//! A finished band, and its ways out.

use super::Canvas;
use crate::format::{Display, PixelFormat};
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

    /// Its pixels row by row, as the panel shows them.
    pub fn colors(&self) -> impl ExactSizeIterator<Item = Rgb888> + '_ {
        (0..self.pixel_count()).map(|index| {
            let color = match self.display.format {
                PixelFormat::Rgb565 => Rgba::from_rgb565(cast_slice(self.words)[index]),
                PixelFormat::Rgb888 => Rgba(self.words[index]),
            };
            let [red, green, blue, _] = color.0.to_le_bytes();
            Rgb888::new(red, green, blue)
        })
    }

    /// Sends it to its place on an embedded-graphics display.
    pub fn draw_to<D>(&self, display: &mut D) -> Result<(), D::Error>
    where
        D: DrawTarget<Color: From<Rgb565> + From<Rgb888>>,
    {
        if self.display.format != PixelFormat::Rgb565 {
            return display.fill_contiguous(&self.area(), self.colors().map(Into::into));
        }
        let pixels = cast_slice(self.words)[..self.pixel_count()].iter();
        let colors = pixels.map(|&pixel| Rgb565::from(RawU16::new(pixel)).into());
        display.fill_contiguous(&self.area(), colors)
    }

    /// Turns it into the panel's bytes, row by row, ready for DMA. They are written in place, at
    /// the start of the band's buffer.
    pub fn encode(self, order: ByteOrder) -> &'a [u8] {
        let count = self.pixel_count();
        let length = match self.display.format {
            PixelFormat::Rgb565 => {
                if order == ByteOrder::Big {
                    for pair in self.words.iter_mut() {
                        *pair = pair.swap_bytes().rotate_left(16);
                    }
                }
                2 * count
            }
            PixelFormat::Rgb888 => {
                let bytes: &mut [u8] = cast_slice_mut(self.words);
                for index in 1..count {
                    for channel in 0..3 {
                        bytes[3 * index + channel] = bytes[4 * index + channel];
                    }
                }
                3 * count
            }
        };
        &cast_slice(self.words)[..length]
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
                let channels = [color.r(), color.g(), color.b()].map(u32::from);
                canvas.set(canvas.index(point.into()), Rgba::opaque(channels));
            }
        }
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, color: Rgb888) -> Result<(), Infallible> {
        let points = area.intersection(&self.area()).points();
        self.draw_iter(points.map(|point| Pixel(point, color)))
    }
}
