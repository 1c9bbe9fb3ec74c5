//! `rastrum flash` with real players. Drives are folders on the desk, and espflash is a mock.

mod serial;
mod uf2;

use object::{Object, ObjectSymbol};
use rastrum_firmware::wiring::{WIRING_SYMBOL, Wiring};

/// The address of the wiring in a player's ELF file.
fn wiring_address(elf: &object::File) -> u64 {
    elf.symbol_by_name(WIRING_SYMBOL).unwrap().address()
}

/// The wiring that `bytes` start with.
fn read_wiring(bytes: &[u8]) -> Wiring {
    bytemuck::checked::pod_read_unaligned(&bytes[..size_of::<Wiring>()])
}
