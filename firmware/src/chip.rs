//! What the player and the command must agree on about each chip.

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
    pub const fn pack_offset(self) -> u32 {
        match self {
            Self::Rp2040 | Self::Rp2350 | Self::Esp32C3 => 512 << 10,
        }
    }

    /// The memory that the player has for drawing: all bands and caches, but no stack.
    pub const fn arena_bytes(self) -> usize {
        match self {
            Self::Rp2040 => 192 << 10,
            Self::Rp2350 => 384 << 10,
            Self::Esp32C3 => 192 << 10,
        }
    }
}
