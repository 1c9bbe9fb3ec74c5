//! Plots the sensor: each frame adds a row of readings at the front, as the plot turns.

#![no_std]
#![no_main]

use plot::Plot;
use static_cell::ConstStaticCell;

static PLOT: ConstStaticCell<Plot> = ConstStaticCell::new(Plot::EMPTY);

#[embassy_executor::main]
async fn main(_spawner: embassy_executor::Spawner) {
    let (mut panel, mut sensor) = board::init();
    let (mut display, plot) = (panel.start(), PLOT.take());
    loop {
        plot.push(core::array::from_fn(|_| sensor.read()));
        plot.draw(&mut display, board::time() % 36 * 10).unwrap();
    }
}
