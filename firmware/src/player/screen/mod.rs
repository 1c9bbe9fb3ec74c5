//! Takes bands to the panel, and leaves out what it already shows.

mod color;
mod geometry;
mod link;
mod mono;
mod parcel;

pub(super) use link::Line;
pub(super) use parcel::{Parcel, STRIP_ROWS};

use super::{Board, Buffer};
use crate::wiring::{Controller, Panel, Wiring};
use color::ColorPanel;
use embedded_hal::digital::PinState;
use link::Link;
use mono::MonoPanel;
use parcel::Shown;

/// A started panel.
pub(super) struct Screen<B: Board> {
    pub panel: Panel,
    driver: Driver<B>,
    shown: Shown,
    backlight: Line<B>,
    is_lit: bool,
    /// Kept, since a HAL may let go of a pin that is dropped.
    _reset: Line<B>,
}

#[expect(clippy::large_enum_variant, reason = "there is one, and no heap")]
enum Driver<B: Board> {
    Color(ColorPanel<B>),
    Mono(MonoPanel<B>),
}

impl<B: Board> Screen<B> {
    /// Leaves it dark, since its memory holds noise.
    #[inline(never)]
    pub fn start(board: &mut B, Wiring { bus, panel, .. }: &Wiring) -> Self {
        let backlight = Line::new(board, bus.backlight, PinState::Low);
        // The bus comes first: a panel with no select pin would count its clock's first edge.
        let link = Link::new(board, bus);
        let _reset = Line::pulse(board, bus.reset);
        // A panel that resets itself may still be doing so after the power has come on.
        board.delay_ms(100);
        let driver = match (panel.controller, link) {
            (Controller::Ssd1306, link) => {
                Driver::Mono(MonoPanel::start(link, panel).expect("the panel does not answer"))
            }
            (_, Link::I2c { .. }) => panic!("only an SSD1306 has I2C"),
            (_, Link::Spi(link)) => Driver::Color(ColorPanel::start(link, panel, board)),
        };
        Self {
            panel: *panel,
            driver,
            shown: Shown::UNKNOWN,
            backlight,
            is_lit: false,
            _reset,
        }
    }

    /// Gives it the buffer to hand out for the first band.
    pub fn lend(&mut self, buffer: Buffer) {
        if let Driver::Color(color) = &mut self.driver {
            *color.link.finish() = buffer;
        }
    }

    /// Sends what has changed, and returns a buffer that is free to draw on.
    #[inline(never)]
    pub fn show(&mut self, parcel: Parcel) -> Buffer {
        let Some(rows) = self.shown.update(&parcel) else {
            return parcel.buffer;
        };
        match &mut self.driver {
            Driver::Color(color) => color.send(parcel, rows),
            Driver::Mono(mono) => {
                if mono.send(&self.panel, &parcel, rows).is_err() {
                    // After noise on I2C, the next frame is sent whole.
                    self.shown = Shown::UNKNOWN;
                }
                parcel.buffer
            }
        }
    }

    /// Lights the panel, once all that was sent has arrived.
    pub fn light(&mut self) {
        if self.is_lit {
            return;
        }
        self.is_lit = match &mut self.driver {
            Driver::Color(color) => {
                color.link.finish();
                true
            }
            Driver::Mono(mono) => mono.light().is_ok(),
        };
        self.backlight.set(PinState::High);
    }
}
