//! The player for the RP2350's Arm cores, at 150 MHz.

#![no_std]
#![no_main]

#[path = "../rp/mod.rs"]
mod rp;
#[path = "../startup/mod.rs"]
mod startup;

use hal::block::ImageDef;
use hal::pll::common_configs::PLL_SYS_150MHZ as SYSTEM_PLL;
use rastrum_firmware::chip::Chip;
use rp::restart;
use rp235x_hal as hal;

type Timer = hal::Timer<hal::timer::CopyableTimer0>;

const CHIP: Chip = Chip::Rp2350;

/// The parts that a restart resets, as bits of the register `WDSEL`.
const ALL_BUT_OSCILLATORS: u32 = 0x01ff_fff3;

/// Tells the ROM that the flash holds a program for the Arm cores.
// SAFETY: the linker script puts this section where the ROM looks for it.
#[unsafe(link_section = ".start_block")]
#[used]
static IMAGE_DEFINITION: ImageDef = ImageDef::secure_exe();
