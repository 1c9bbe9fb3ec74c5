//! What the player and the command must agree on about each chip.

/// Where the RP2040 and the RP2350 map their flash.
pub const RP_FLASH_ADDRESS: u32 = 0x1000_0000;

/// A microcontroller that has a player.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Chip {
    /// Two Cortex-M0+ cores, as on the Pico.
    Rp2040,
    /// Two Cortex-M33 cores, as on the Pico 2.
    Rp2350,
    /// One RISC-V core.
    Esp32C3,
}

impl Chip {
    /// Where the pack starts in the flash. The player lies before it.
    ///
    /// On every chip the pack is written there as it is, with no header. On the ESP32-C3 it is no
    /// part of the app image (which starts at 0x10000) and needs no entry in the partition table,
    /// as with `espflash write-bin 0xc0000`: the player maps that flash itself, up to
    /// [`Chip::max_pack_bytes`].
    pub const fn pack_offset(self) -> u32 {
        match self {
            Self::Rp2040 | Self::Rp2350 | Self::Esp32C3 => 768 << 10,
        }
    }

    /// The largest pack that the player can address, however large the flash is.
    pub const fn max_pack_bytes(self) -> u32 {
        let window = match self {
            Self::Rp2040 | Self::Rp2350 => 16 << 20,
            Self::Esp32C3 => 4 << 20,
        };
        window - self.pack_offset()
    }

    /// The memory that the player has for drawing: all bands and caches, but no stack.
    pub const fn arena_bytes(self) -> usize {
        match self {
            Self::Rp2040 => 152 << 10,
            Self::Rp2350 => 400 << 10,
            Self::Esp32C3 => 272 << 10,
        }
    }
}
