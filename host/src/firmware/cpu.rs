//! The processors that firmware is built for.

/// A processor that `emulate` can run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, clap::ValueEnum)]
pub enum Cpu {
    /// Cortex-M0+, as in the RP2040: no divider and no FPU
    #[value(name = "m0plus")]
    M0Plus,
    /// Cortex-M4F, as in the STM32F4 and nRF52
    M4,
}

impl Cpu {
    /// Every processor.
    pub const ALL: [Self; 2] = [Self::M0Plus, Self::M4];

    /// Its Rust target.
    pub fn target(self) -> &'static str {
        match self {
            Self::M0Plus => "thumbv6m-none-eabi",
            Self::M4 => "thumbv7em-none-eabihf",
        }
    }
}

impl std::fmt::Display for Cpu {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::M0Plus => "Cortex-M0+",
            Self::M4 => "Cortex-M4F",
        })
    }
}
