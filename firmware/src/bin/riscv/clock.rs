//! The clock of the `virt` board.

use rastrum_firmware::emulated::instructions_in;

/// Nanoseconds of emulated time, which is what QEMU's cycle counter counts.
#[derive(Clone, Copy)]
pub struct Instant(u64);

pub fn read_clock() -> Instant {
    loop {
        let (high, low, again): (u32, u32, u32);
        // SAFETY: reading the counter changes nothing.
        unsafe {
            core::arch::asm!(
                "csrr {}, mcycleh", "csrr {}, mcycle", "csrr {}, mcycleh",
                out(reg) high, out(reg) low, out(reg) again,
            );
        }
        if high == again {
            return Instant(u64::from(high) << 32 | u64::from(low));
        }
    }
}

pub fn instructions_between(start: Instant, end: Instant) -> u64 {
    instructions_in(end.0 - start.0)
}
