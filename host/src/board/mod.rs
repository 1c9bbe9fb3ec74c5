//! Board files: which chip drives which panel, over which pins.

mod chips;
mod entry;
mod fit;
mod inputs;
mod keys;
mod panel;
mod params;
mod pins;
mod ready;
#[cfg(test)]
mod tests;

pub use chips::{chip_name, chip_title};
pub use panel::controller_name;
pub use ready::Ready;

use crate::scene::has_extension;
use anyhow::{Result, anyhow};
use entry::Entry;
use rastrum_core::format::PixelFormat;
use rastrum_dsl::text::TextFile;
use rastrum_firmware::chip::Chip;
use rastrum_firmware::wiring::Wiring;
use std::path::{Path, PathBuf};

const FLASH_MIB: [(i64, u32); 5] = [(1, 1), (2, 2), (4, 4), (8, 8), (16, 16)];

/// What a Pico has. Most boards have at least as much.
const USUAL_FLASH_MIB: u32 = 2;

/// A chip, and what is wired to it.
pub struct Board {
    /// As `--board` takes it.
    pub name: String,
    pub description: String,
    /// Its file, unless it is a ready one.
    pub file: Option<PathBuf>,
    pub chip: Chip,
    pub wiring: Wiring,
}

impl Board {
    /// The ready board of this name, or else the board file at this path.
    pub fn find(name: &Path) -> Result<Self> {
        let text = name.to_string_lossy();
        let advice = match Ready::named(&text) {
            Ok(ready) => return Self::ready(ready),
            Err(advice) => advice,
        };
        if !name.exists() && !has_extension(name, "toml") && name.components().count() < 2 {
            return Err(anyhow!(
                "there is no ready board or board file `{text}`\n{advice}"
            ));
        }
        let file = TextFile::read(name).map_err(anyhow::Error::msg)?;
        let board = Self::read(&text, &file)?;
        Ok(Self {
            file: Some(name.to_owned()),
            ..board
        })
    }

    /// Whether `name` means a ready board, and not a file.
    pub fn is_ready(name: &Path) -> bool {
        Ready::named(&name.to_string_lossy()).is_ok()
    }

    pub fn ready(ready: Ready) -> Result<Self> {
        Ok(Self::read(
            ready.name,
            &TextFile::new(ready.name, ready.text),
        )?)
    }

    fn read(name: &str, file: &TextFile) -> entry::Result<Self> {
        let file = with_base(Entry::parse(file, false)?)?;
        let chip = file.require("chip", "\"rp2040\"")?.named(&chips::CHIPS)?;
        let description = file.get("description").filter(|own| !own.is_inherited());
        let flash_mib =
            file.read_or("flash_mib", USUAL_FLASH_MIB, |mib| mib.numbered(&FLASH_MIB))?;
        let panel = panel::read_panel(&file)?;
        let mut pins = pins::Pins::new(chip);
        Ok(Self {
            name: name.to_owned(),
            description: description.map_or(Ok(""), Entry::text)?.to_owned(),
            file: None,
            chip,
            wiring: Wiring {
                bus: panel::read_bus(&file, panel.controller, &mut pins)?,
                flash_bytes: flash_mib << 20,
                panel,
                touch: inputs::read_touch(&file, &mut pins)?,
                buttons: inputs::read_buttons(&file, &mut pins)?,
                shows_test_card: false,
                reserved: [0; _],
            },
        })
    }

    /// The width and height of its picture.
    pub fn size(&self) -> (u16, u16) {
        self.wiring.panel.picture_size().into()
    }

    pub fn format(&self) -> PixelFormat {
        self.wiring.panel.display().format
    }

    /// The flash that is left for a pack, as far as the player can address it.
    pub fn pack_capacity(&self) -> usize {
        let left = self.wiring.flash_bytes - self.chip.pack_offset();
        left.min(self.chip.max_pack_bytes()) as usize
    }
}

/// `file`, with all that it takes over from the ready board that it names.
fn with_base(mut file: Entry) -> entry::Result<Entry> {
    keys::check(&file)?;
    if let Some(base) = file.get("base") {
        let name = base.text()?;
        let ready = Ready::named(name)
            .map_err(|advice| base.error(format!("there is no ready board `{name}`"), advice))?;
        let text = TextFile::new(&format!("the base {}", ready.name), ready.text);
        file.inherit(with_base(Entry::parse(&text, true)?)?);
    }
    Ok(file)
}

fn name_in<T: PartialEq>(names: &[(&'static str, T)], meaning: T) -> &'static str {
    let found = names.iter().find(|(_, each)| *each == meaning);
    found.expect("the table is complete").0
}
