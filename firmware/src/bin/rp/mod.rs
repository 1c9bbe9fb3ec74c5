//! The player on the RP2040 and the RP2350, whose HALs differ in little but their names.

mod board;
mod clocks;
mod i2c;
mod second_core;
mod spi;

use crate::hal::{self, Clock, Sio, dma::DMAExt, gpio::Pins, pac};
use crate::{CHIP, startup};
use board::RpBoard;
use rastrum_firmware::chip::RP_FLASH_ADDRESS;
use second_core::Core1;

#[hal::entry]
fn main() -> ! {
    static mut ARENA: [u32; CHIP.arena_bytes() / 4] = [0; _];

    let mut chip = pac::Peripherals::take().expect("nothing has taken them");
    let sources = (chip.XOSC, chip.WATCHDOG, chip.CLOCKS);
    let clocks = clocks::start(sources, (chip.PLL_SYS, chip.PLL_USB), &mut chip.RESETS);
    let clocks = clocks.expect("the clocks start");
    let sio = Sio::new(chip.SIO);
    // This resets the pins. The board then takes them by number.
    Pins::new(
        chip.IO_BANK0,
        chip.PADS_BANK0,
        sio.gpio_bank0,
        &mut chip.RESETS,
    );
    #[cfg(feature = "rp2040")]
    let timer = hal::Timer::new(chip.TIMER, &mut chip.RESETS, &clocks);
    #[cfg(feature = "rp2350")]
    let timer = hal::Timer::new_timer0(chip.TIMER0, &mut chip.RESETS, &clocks);
    let board = RpBoard {
        timer,
        system_clock: clocks.system_clock.freq(),
        peripheral_clock: clocks.peripheral_clock.freq(),
        spi: Some((chip.SPI0, chip.SPI1, chip.DMA.split(&mut chip.RESETS).ch0)),
        i2c: (Some(chip.I2C0), Some(chip.I2C1)),
        resets: chip.RESETS,
        taken_pins: startup::TakenPins::default(),
    };
    let mut core1 = match cfg!(feature = "one-core") {
        true => None,
        false => Core1::start(&mut chip.PSM, &mut chip.PPB, sio.fifo),
    };
    startup::play(board, ARENA, core1.as_mut().map(|it| it as _), map_pack)
}

fn map_pack(bytes: usize) -> &'static [u8] {
    let start = (RP_FLASH_ADDRESS + CHIP.pack_offset()) as usize;
    // SAFETY: 16 MiB are always mapped, `bytes` stays within them, and nothing writes to them.
    unsafe { core::slice::from_raw_parts(start as *const u8, bytes) }
}

/// Restarts both cores, by the watchdog.
pub fn restart() -> ! {
    // SAFETY: the program ends here, and every bit of the mask names a part of the chip.
    unsafe {
        let chip = pac::Peripherals::steal();
        (chip.PSM.wdsel()).write(|parts| parts.bits(crate::ALL_BUT_OSCILLATORS));
        chip.WATCHDOG.ctrl().write(|it| it.trigger().set_bit());
    }
    loop {
        cortex_m::asm::wfe();
    }
}

// SAFETY: it only ends the program.
#[cortex_m_rt::exception(trampoline = false)]
unsafe fn HardFault() -> ! {
    panic!("hard fault")
}
