//! Shows the badge. The sensor tilts the gem.

#![no_std]
#![no_main]

use badge::MEMORY_WORDS;
use rastrum_core::Number;
use static_cell::ConstStaticCell;

static MEMORY: ConstStaticCell<[u32; MEMORY_WORDS]> = ConstStaticCell::new([0; MEMORY_WORDS]);

#[embassy_executor::main]
async fn main(_spawner: embassy_executor::Spawner) {
    let (mut panel, mut sensor) = board::init();
    let (mut display, memory) = (panel.start(), MEMORY.take());
    loop {
        let tilt = Number::from_num(sensor.read()) * 45 / 2048;
        badge::draw(&mut display, memory, board::time(), tilt).unwrap();
    }
}
