//! The UF2 files that the boot ROMs of the RP2040 and the RP2350 take.

use super::Player;
use anyhow::{Result, ensure};
use rastrum_firmware::chip::{Chip, RP_FLASH_ADDRESS};
use std::collections::BTreeMap;
use uftwo::{Block, Flags};
use zerocopy::IntoBytes;

/// The ROMs take only blocks of one whole, aligned page.
const PAGE_BYTES: usize = 256;

/// What the ROMs erase at once.
const SECTOR_BYTES: usize = 4096;

/// A chip whose boot ROM shows a drive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Family {
    pub chip: Chip,
    id: u32,
    /// The drive's label, and how the `Board-ID` in its `INFO_UF2.TXT` starts.
    pub label: &'static str,
}

impl Family {
    pub const ALL: [Self; 2] = [
        Self {
            chip: Chip::Rp2040,
            id: 0xe48b_ff56,
            label: "RPI-RP2",
        },
        // Of the RP2350's families, this one is for secure Arm code.
        Self {
            chip: Chip::Rp2350,
            id: 0xe48b_ff59,
            label: "RP2350",
        },
    ];

    pub fn of(chip: Chip) -> Option<Self> {
        Self::ALL.into_iter().find(|family| family.chip == chip)
    }

    /// The file that holds `player` and `pack`.
    pub fn image(self, player: &Player, pack: &[u8]) -> Result<Vec<u8>> {
        let pack_start = RP_FLASH_ADDRESS + self.chip.pack_offset();
        let mut parts = player.segments()?;
        for &(start, bytes) in &parts {
            ensure!(
                start >= RP_FLASH_ADDRESS && start as usize + bytes.len() <= pack_start as usize,
                "the player's {} bytes at {start:#x} lie outside its part of the flash",
                bytes.len()
            );
        }
        parts.push((pack_start, pack));
        Ok(self.encode(&parts))
    }

    /// Every sector that is touched is written whole and in order: the RP2040's ROM tells sectors
    /// by the numbers of blocks, not by their addresses (erratum RP2040-E14).
    fn encode(self, parts: &[(u32, &[u8])]) -> Vec<u8> {
        let mut sectors = BTreeMap::new();
        for &(start, bytes) in parts {
            for (address, &byte) in (start as usize..).zip(bytes) {
                let erased = || vec![0xff; SECTOR_BYTES];
                let sector = sectors.entry(address / SECTOR_BYTES).or_insert_with(erased);
                sector[address % SECTOR_BYTES] = byte;
            }
        }
        let pages = sectors.iter().flat_map(|(number, sector)| {
            let addresses = (number * SECTOR_BYTES..).step_by(PAGE_BYTES);
            addresses.zip(sector.chunks(PAGE_BYTES))
        });
        let (count, mut file) = (sectors.len() * SECTOR_BYTES / PAGE_BYTES, Vec::new());
        for (number, (address, page)) in pages.enumerate() {
            let block = Block {
                flags: Flags::FamilyId,
                board_family_id_or_file_size: self.id,
                ..Block::new(number, count, page, address)
            };
            file.extend(block.as_bytes());
        }
        file
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_that_share_or_straddle_sectors_fill_each_one_once() {
        let parts: [(u32, &[u8]); 3] = [
            (0x1008_0000, &[9]),
            (0x1000_0fff, &[1, 2]),
            (0x1000_1002, &[3]),
        ];
        let file = Family::ALL[0].encode(&parts);
        let blocks = file.as_chunks::<512>().0;
        assert_eq!(blocks.len(), 48);
        let header = b"UF2\n\x57\x51\x5d\x9e\0\x20\0\0\0\0\x08\x10\0\x01\0\0\x20\0\0\0\x30\0\0\0\x56\xff\x8b\xe4";
        assert_eq!(&blocks[32][..32], header);
        assert_eq!(&blocks[32][508..], b"\x30\x6f\xb1\x0a");
        assert_eq!(blocks[15][286..289], [0xff, 1, 0]);
        assert_eq!(blocks[16][32..36], [2, 0xff, 3, 0xff]);
        assert_eq!(blocks[32][32..34], [9, 0xff]);
    }
}
