//! The player's ELF file, with a board's wiring written into it.

use crate::firmware::{CACHE_VARIABLE, Cores, Firmware, Recipe, cache_folder};
use anyhow::{Context, Result, ensure};
use object::elf::PT_LOAD;
use object::read::elf::{ElfFile32, ProgramHeader};
use object::{Endianness, Object, ObjectSection, ObjectSymbol};
use rastrum_firmware::chip::Chip;
use rastrum_firmware::wiring::{WIRING_SYMBOL, Wiring};
use std::fs;

/// The firmware of one board.
pub struct Player {
    pub elf: Vec<u8>,
}

impl Player {
    /// Compiles Rust only if the cache has no player for the chip.
    pub fn new(chip: Chip, cores: Cores, wiring: &Wiring) -> Result<Self> {
        let path = Firmware::build(&Recipe::player(chip, cores), &cache_folder()?)?.elf;
        let read = || {
            let mut elf = fs::read(&path)?;
            patch(&mut elf, bytemuck::bytes_of(wiring))?;
            anyhow::Ok(Self { elf })
        };
        read().with_context(|| {
            let path = path.display();
            format!(
                "cannot use the player {path}; delete it, or move the cache by {CACHE_VARIABLE}"
            )
        })
    }

    /// What is loaded, each part with the address that it is stored at.
    pub fn segments(&self) -> Result<Vec<(u32, &[u8])>> {
        let file = ElfFile32::<Endianness>::parse(&*self.elf)?;
        let (order, mut segments) = (file.endian(), Vec::new());
        for header in file.elf_program_headers() {
            if header.p_type(order) == PT_LOAD && header.p_filesz(order) > 0 {
                let bytes = header.data(order, &*self.elf).ok();
                segments.push((
                    header.p_paddr(order),
                    bytes.context("the player is cut short")?,
                ));
            }
        }
        Ok(segments)
    }
}

fn patch(elf: &mut [u8], wiring: &[u8]) -> Result<()> {
    let file = object::File::parse(&*elf)?;
    let symbol = file
        .symbol_by_name(WIRING_SYMBOL)
        .context("it has no place for the wiring")?;
    ensure!(
        symbol.size() == wiring.len() as u64,
        "its wiring is of another version"
    );
    let start = || {
        let section = file.section_by_index(symbol.section_index()?).ok()?;
        let start = section.file_range()?.0 + symbol.address().checked_sub(section.address())?;
        usize::try_from(start).ok()
    };
    let place = start().and_then(|start| elf.get_mut(start..start + wiring.len()));
    place
        .context("its wiring is not stored in the file")?
        .copy_from_slice(wiring);
    Ok(())
}
