//! A note that outlasts the restart after a panic.

use bytemuck::{Pod, Zeroable};
use core::fmt;
use core::panic::Location;

const FILE_BYTES: usize = 24;

/// RAM is unlikely to hold this when the power comes on.
const MARK: u32 = u32::from_le_bytes(*b"OOPS");

/// Where the player panicked.
///
/// A panic may leave the bus or the other core in any state. So a binary keeps this in RAM that
/// is not cleared, restarts the chip, and hands it to the new player, which shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Crash {
    mark: u32,
    line: u32,
    /// The end of the file's path, and then zeros.
    file: [u8; FILE_BYTES],
}

impl Crash {
    /// The note for a panic at `location`.
    pub fn at(location: &Location<'_>) -> Self {
        let path = location.file().as_bytes();
        let end = &path[path.len().saturating_sub(FILE_BYTES)..];
        let mut file = [0; FILE_BYTES];
        file[..end.len()].copy_from_slice(end);
        Self {
            mark: MARK,
            line: location.line(),
            file,
        }
    }

    /// Itself, unless it is only what the memory happened to hold.
    pub fn genuine(self) -> Option<Self> {
        (self.mark == MARK).then_some(self)
    }
}

impl fmt::Display for Crash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = self.file.utf8_chunks().map(|chunk| chunk.valid()).last();
        let file = file.unwrap_or_default().trim_end_matches('\0');
        write!(f, "{file}:{}", self.line)
    }
}
