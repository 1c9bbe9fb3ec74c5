//! Storage for a pack on the host.

use rastrum_core::Pack;
use std::ops::Deref;

/// Bytes that are aligned for [`Pack::open`](rastrum_core::Pack::open).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PackBytes {
    words: Vec<u32>,
    length: usize,
}

impl PackBytes {
    /// An aligned copy of `bytes`, such as the content of an `.rpak` file.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        let length = bytes.len();
        let mut words = vec![0; length.div_ceil(4)];
        bytemuck::cast_slice_mut(&mut words)[..length].copy_from_slice(bytes);
        Self { words, length }
    }

    /// The bytes of `pack`, with the display size that it has now.
    pub fn from_pack(pack: &Pack<'_>) -> Self {
        let mut words = vec![0; pack.sections().word_count()];
        pack.write(&mut words);
        let length = words.len() * 4;
        Self { words, length }
    }
}

impl Deref for PackBytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &bytemuck::cast_slice(&self.words)[..self.length]
    }
}
