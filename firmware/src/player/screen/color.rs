//! The RGB565 controllers. mipidsi starts them, and bands then go straight to the bus.

use super::Parcel;
use super::link::SpiLink;
use crate::player::{Board, Buffer};
use crate::wiring::{Controller, Panel, Rotation};
use core::ops::Range;
use embedded_graphics::pixelcolor::Rgb565;
use mipidsi::Builder;
use mipidsi::dcs::{InterfaceExt, SetColumnAddress, SetPageAddress, WriteMemoryStart};
use mipidsi::models::{GC9A01, ILI9341Rgb565, Model, ST7735s, ST7789};
use mipidsi::options::{self, ColorInversion, ColorOrder, Orientation};

pub(super) struct ColorPanel<B: Board> {
    pub link: SpiLink<B>,
    /// The address of the picture's top left pixel.
    origin: [u16; 2],
}

impl<B: Board> ColorPanel<B> {
    pub fn start(link: SpiLink<B>, panel: &Panel, board: &mut B) -> Self {
        match panel.controller {
            Controller::St7789 => Self::start_as(ST7789, link, panel, board),
            Controller::Ili9341 => Self::start_as(ILI9341Rgb565, link, panel, board),
            Controller::Gc9a01 => Self::start_as(GC9A01, link, panel, board),
            Controller::St7735 => Self::start_as(ST7735s, link, panel, board),
            Controller::Ssd1306 => unreachable!("it has no colours"),
        }
    }

    fn start_as<M>(model: M, mut link: SpiLink<B>, panel: &Panel, board: &mut B) -> Self
    where
        M: Model<ColorFormat = Rgb565>,
    {
        let rotation = match panel.rotation {
            Rotation::Upright => options::Rotation::Deg0,
            Rotation::Right => options::Rotation::Deg90,
            Rotation::UpsideDown => options::Rotation::Deg180,
            Rotation::Left => options::Rotation::Deg270,
        };
        let mirrored = panel.is_mirrored;
        let started = Builder::new(model, &mut link)
            .display_size(panel.size[0], panel.size[1])
            .display_offset(panel.offset[0], panel.offset[1])
            .orientation(Orientation { rotation, mirrored })
            .invert_colors(match panel.is_inverted {
                true => ColorInversion::Inverted,
                false => ColorInversion::Normal,
            })
            .color_order(match panel.is_bgr {
                true => ColorOrder::Bgr,
                false => ColorOrder::Rgb,
            })
            .init(board);
        assert!(started.is_ok(), "the panel is larger than its controller");
        let origin = panel.turned(panel.origin(M::FRAMEBUFFER_SIZE.into()));
        Self { link, origin }
    }

    /// Starts to send `rows` of `parcel`, and returns a free buffer in exchange.
    pub fn send(&mut self, parcel: Parcel, rows: Range<u16>) -> Buffer {
        let ([left, top], columns) = (self.origin, parcel.columns);
        let across = SetColumnAddress::new(left + columns.start, left + columns.end - 1);
        let down = SetPageAddress::new(top + rows.start, top + rows.end - 1);
        let Ok(()) = self.link.write_command(across);
        let Ok(()) = self.link.write_command(down);
        let Ok(()) = self.link.write_command(WriteMemoryStart);
        let index = |row: u16| usize::from(row - parcel.rows.start) * columns.len();
        (self.link).start(parcel.buffer, index(rows.start)..index(rows.end))
    }
}
