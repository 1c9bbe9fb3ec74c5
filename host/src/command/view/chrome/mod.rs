//! All that the window shows. Text has the window's pixels, so it is legible whatever the panel.

mod bar;
mod canvas;
mod layout;
mod overlay;

pub use bar::{Bar, Slider};
pub use canvas::Tone;
pub use layout::Layout;
pub use overlay::Overlay;

use super::sight::Drawing;
use crate::Picture;
use canvas::Canvas;
use embedded_graphics::pixelcolor::Rgb888;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

/// What lies around the glass.
const BEZEL: Rgb888 = Rgb888::new(44, 48, 57);

/// The content of the window.
pub struct Screen {
    pub title: String,
    /// Width and height.
    pub size: (usize, usize),
    /// `0x00rrggbb`, row by row.
    pub pixels: Vec<u32>,
}

impl Screen {
    pub fn compose(
        title: String,
        layout: Layout,
        drawing: &Drawing,
        bar: &Bar,
        overlay: &Overlay,
    ) -> Self {
        let size = layout.window();
        let mut canvas = Canvas::new(size, BEZEL);
        draw_panel(&mut canvas, &layout, &drawing.picture);
        overlay.draw(&mut canvas, layout.stage());
        bar.draw(&mut canvas, &layout, &drawing.legend);
        Self {
            title,
            size: (size.width as usize, size.height as usize),
            pixels: canvas.pixels,
        }
    }
}

fn draw_panel(canvas: &mut Canvas, layout: &Layout, picture: &Picture) {
    let (Rectangle { top_left, size }, zoom) = (layout.picture(), layout.zoom);
    let mut zoomed = Vec::new();
    for (y, row) in (0..).zip(picture.pixels.chunks(picture.width.into())) {
        zoomed.clear();
        for (x, &[red, green, blue]) in (0..).zip(row) {
            let color = match layout.shows([x, y]) {
                true => Rgb888::new(red, green, blue),
                false => BEZEL,
            };
            zoomed.extend(std::iter::repeat_n(color.into_storage(), zoom as usize));
        }
        let start = top_left + Point::new(0, y * zoom);
        for row in canvas.rows(Rectangle::new(start, Size::new(size.width, zoom as u32))) {
            row.copy_from_slice(&zoomed);
        }
    }
}
