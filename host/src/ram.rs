//! Turns `--ram` and `--band-rows` into the renderer's allowance.

use anyhow::{Result, bail};
use rastrum_core::{MemoryPlan, Pack};
use rastrum_firmware::job::Allowance;
use std::num::NonZeroU16;

/// The RAM that a chip is taken to spare when `--ram` is not given.
pub const DEFAULT_RAM_BYTES: usize = 64 * 1024;

/// What the user asks of the renderer's memory. Neither option changes a pixel.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub struct RamOptions {
    /// All the RAM that the renderer may use, stack included: 65536, 64K or 64KiB
    #[arg(long, value_name = "BYTES", value_parser = parse_bytes)]
    pub ram: Option<usize>,

    /// Draw this many rows at a time
    #[arg(long, value_name = "N")]
    pub band_rows: Option<NonZeroU16>,
}

impl RamOptions {
    /// The least `--ram` that draws `pack`.
    pub fn least(self, pack: &Pack) -> usize {
        let refused = Allowance::new(0, self.band_rows).plan(pack);
        pack.stack_bytes() + refused.map_or_else(|error| error.needed_bytes, |plan| plan.bytes())
    }

    /// `--ram`, or else the default, raised to the least that works.
    pub(crate) fn on_chip(self, pack: &Pack) -> usize {
        let default = || DEFAULT_RAM_BYTES.max(self.least(pack));
        self.ram.unwrap_or_else(default)
    }

    /// The allowance on a chip.
    pub(crate) fn chip_allowance(self, pack: &Pack) -> Result<Allowance> {
        let (given, least) = (self.on_chip(pack), self.least(pack));
        if given < least {
            let bands = self
                .band_rows
                .map(|rows| format!(" with --band-rows {rows}"));
            let bands = bands.unwrap_or_default();
            bail!("--ram {given} is too little: this scene needs at least {least} bytes{bands}");
        }
        Ok(Allowance::new(given - pack.stack_bytes(), self.band_rows))
    }

    /// The allowance on this computer: with no `--ram`, all that the renderer can use.
    pub(crate) fn host_allowance(self, pack: &Pack) -> Result<Allowance> {
        if self.ram.is_some() {
            return self.chip_allowance(pack);
        }
        let rows = self.band_rows.map_or(pack.display().height, u16::from);
        let bytes = MemoryPlan::for_rows(pack, rows).bytes();
        Ok(Allowance::new(bytes, NonZeroU16::new(rows)))
    }
}

fn parse_bytes(text: &str) -> Result<usize, &'static str> {
    let digits = text.trim_end_matches(char::is_alphabetic);
    let unit: Option<usize> = match text[digits.len()..].to_ascii_lowercase().as_str() {
        "" | "b" => Some(1),
        "k" | "kb" | "kib" => Some(1 << 10),
        "m" | "mb" | "mib" => Some(1 << 20),
        _ => None,
    };
    unit.and_then(|unit| unit.checked_mul(digits.trim().parse().ok()?))
        .ok_or("expected a whole number of bytes, such as 65536, 64K or 64KiB")
}

#[cfg(test)]
mod tests {
    use super::parse_bytes;

    #[test]
    fn units_are_powers_of_two() {
        for text in ["65536", "65536B", "64K", "64k", "64KB", "64KiB", "64 KiB"] {
            assert_eq!(parse_bytes(text), Ok(65536), "{text}");
        }
        assert_eq!(parse_bytes("2MiB"), Ok(2_097_152));
    }

    #[test]
    fn other_text_is_refused() {
        for text in ["", "K", "-1", "1.5K", "64Ω", "64G", "99999999999999999M"] {
            assert!(parse_bytes(text).is_err(), "{text}");
        }
    }
}
