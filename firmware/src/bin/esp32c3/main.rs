//! The player for the ESP32-C3, at 160 MHz.

#![no_std]
#![no_main]

mod board;
mod flash;
mod spi;
#[path = "../startup/mod.rs"]
mod startup;

use board::EspBoard;
use esp_hal::clock::CpuClock;
use esp_hal::system::software_reset as restart;
use rastrum_firmware::chip::Chip;

const CHIP: Chip = Chip::Esp32C3;

/// For all but pixels: as much as a page of an SSD1306.
const COMMAND_WORDS: usize = 32;

// The boot loader refuses a program that does not describe itself.
mod description {
    esp_bootloader_esp_idf::esp_app_desc!();
}

/// Where the program starts.
#[esp_hal::main]
fn main() -> ! {
    static mut MEMORY: [u32; COMMAND_WORDS + CHIP.arena_bytes() / 4] = [0; _];
    let memory = &raw mut MEMORY;
    // SAFETY: `main` runs once, and nothing else can name the static.
    let (commands, arena) = unsafe { &mut *memory }.split_at_mut(COMMAND_WORDS);

    // This also stops the watchdogs.
    let chip = esp_hal::init(esp_hal::Config::default().with_cpu_clock(CpuClock::max()));
    let board = EspBoard {
        spi: Some((chip.SPI2, chip.DMA_CH0, commands)),
        i2c: Some(chip.I2C0),
        taken_pins: startup::TakenPins::default(),
    };
    startup::play(board, arena, None, flash::map_pack)
}
