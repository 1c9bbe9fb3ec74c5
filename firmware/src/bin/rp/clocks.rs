//! The clocks of the cores and of SPI. Those of USB and the ADC stay off.

use crate::hal::clocks::{Clock, ClockSource, ClocksManager};
use crate::hal::fugit::HertzU32;
use crate::hal::pac::{CLOCKS, PLL_SYS, PLL_USB, RESETS, WATCHDOG, XOSC};
use crate::hal::pll::{PLLConfig, setup_pll_blocking};
use crate::hal::{Watchdog, xosc::setup_xosc_blocking};

/// Both boot ROMs need this crystal for USB, so nearly every board has it.
const CRYSTAL: HertzU32 = HertzU32::MHz(12);

/// SPI runs at half of this at most: 62.5 MHz, the fastest that an ST7789 takes. From a clock of
/// 150 MHz, the next speed below that would be 37.5.
const PLL_125_MHZ: PLLConfig = PLLConfig {
    vco_freq: HertzU32::MHz(1500),
    refdiv: 1,
    post_div1: 6,
    post_div2: 2,
};

pub fn start(
    (crystal, watchdog, clocks): (XOSC, WATCHDOG, CLOCKS),
    (system, spare): (PLL_SYS, PLL_USB),
    resets: &mut RESETS,
) -> Option<ClocksManager> {
    let crystal = setup_xosc_blocking(crystal, CRYSTAL).ok()?;
    // The timer counts these ticks, which are then microseconds.
    Watchdog::new(watchdog).enable_tick_generation(CRYSTAL.to_MHz() as _);
    let mut clocks = ClocksManager::new(clocks);
    let system =
        setup_pll_blocking(system, CRYSTAL, crate::SYSTEM_PLL, &mut clocks, resets).ok()?;
    (clocks.reference_clock.configure_clock(&crystal, CRYSTAL)).ok()?;
    let speed = system.get_freq();
    clocks.system_clock.configure_clock(&system, speed).ok()?;
    if speed == HertzU32::MHz(125) {
        (clocks.peripheral_clock).configure_clock(&clocks.system_clock, speed)
    } else {
        let spare = setup_pll_blocking(spare, CRYSTAL, PLL_125_MHZ, &mut clocks, resets).ok()?;
        (clocks.peripheral_clock).configure_clock(&spare, spare.get_freq())
    }
    .ok()?;
    Some(clocks)
}
