//! The player for the RP2040, at 125 MHz.

#![no_std]
#![no_main]

#[path = "../rp/mod.rs"]
mod rp;
#[path = "../startup/mod.rs"]
mod startup;

use hal::pll::common_configs::PLL_SYS_125MHZ as SYSTEM_PLL;
use rastrum_firmware::chip::Chip;
use rp::restart;
use rp2040_hal::{self as hal, Timer};

const CHIP: Chip = Chip::Rp2040;

/// The parts that a restart resets, as bits of the register `WDSEL`.
const ALL_BUT_OSCILLATORS: u32 = 0x0001_fffc;

/// Reads the flash four bits at a time. It suits the W25Q series, which the ready boards have.
// SAFETY: the linker script puts this section where the ROM looks for it.
#[unsafe(link_section = ".boot2")]
#[used]
static SECOND_STAGE_LOADER: [u8; 256] = rp2040_boot2::BOOT_LOADER_W25Q080;
