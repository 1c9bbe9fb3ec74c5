//! Maps the pack's part of the flash, since the boot loader maps only the program.
//!
//! The MMU has 128 entries, which instructions and data share. Each holds the number of a page of
//! the flash, with no other bit set. The program has the first few, and the boot loader the last.

use crate::CHIP;

const PAGE_BYTES: usize = 64 << 10;
const MMU_TABLE: *mut u32 = 0x600c_5000 as _;
/// Where the page of the first entry appears as data.
const DATA_ADDRESS: usize = 0x3c00_0000;
const FIRST_ENTRY: usize = 64;
const FIRST_PAGE: usize = CHIP.pack_offset() as usize / PAGE_BYTES;

const _: () = assert!(FIRST_PAGE * PAGE_BYTES == CHIP.pack_offset() as usize);
const _: () = assert!(FIRST_ENTRY + CHIP.max_pack_bytes() as usize / PAGE_BYTES < 128);

// In the chip's ROM.
unsafe extern "C" {
    fn Cache_Suspend_ICache() -> u32;
    fn Cache_Invalidate_ICache_All();
    fn Cache_Resume_ICache(autoload: u32);
}

pub fn map_pack(bytes: usize) -> &'static [u8] {
    let bytes = bytes.min(CHIP.max_pack_bytes() as usize);
    critical_section::with(|_| map_pages(bytes.div_ceil(PAGE_BYTES)));
    let start = DATA_ADDRESS + FIRST_ENTRY * PAGE_BYTES;
    // SAFETY: they are mapped now, for good, and nothing writes to the flash.
    unsafe { core::slice::from_raw_parts(start as *const u8, bytes) }
}

/// It lies in RAM, because the flash cannot be read while the cache is suspended.
#[esp_hal::ram]
fn map_pages(count: usize) {
    // SAFETY: nothing uses these entries, and no interrupt can run code from the flash meanwhile.
    unsafe {
        let autoload = Cache_Suspend_ICache();
        for page in 0..count {
            (MMU_TABLE.add(FIRST_ENTRY + page)).write_volatile((FIRST_PAGE + page) as u32);
        }
        Cache_Invalidate_ICache_All();
        Cache_Resume_ICache(autoload);
    }
}
