//! Why no scene plays, in few enough words for the smallest panel.

use crate::player::Crash;
use core::fmt;
use rastrum_core::format::VERSION;
use rastrum_core::{Display, MemoryError, PackError, PixelFormat};

/// Why no scene plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Problem {
    /// The flash holds no pack.
    Missing,
    /// The pack is cut short, or has changed.
    Damaged,
    /// The pack needs a later player.
    TooNew,
    /// The scene's width and height are the first pair, and the panel's the second.
    WrongSize([u16; 2], [u16; 2]),
    /// The scene is not in this format, which is the panel's.
    WrongFormat(PixelFormat),
    /// The scene needs more RAM than the chip has.
    Memory(MemoryError),
    /// The player panicked.
    Crashed(Crash),
}

impl Problem {
    pub(in crate::player) fn check_display(scene: Display, panel: Display) -> Result<(), Self> {
        let [scene_size, panel_size] = [scene, panel].map(|it| [it.width, it.height]);
        if scene_size != panel_size {
            Err(Self::WrongSize(scene_size, panel_size))
        } else if scene.format != panel.format {
            Err(Self::WrongFormat(panel.format))
        } else {
            Ok(())
        }
    }
}

impl From<PackError> for Problem {
    fn from(error: PackError) -> Self {
        match error {
            PackError::NotAPack => Self::Missing,
            PackError::UnknownVersion(version) if version > VERSION => Self::TooNew,
            PackError::UnknownSection(_) | PackError::MissingFeature(_) => Self::TooNew,
            _ => Self::Damaged,
        }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Missing => f.write_str("No scene. Send one with rastrum flash."),
            Self::Damaged => f.write_str("The scene is damaged. Flash it again."),
            Self::TooNew => f.write_str("The scene is too new for this player. Flash it again."),
            Self::WrongSize([width, height], [panel_width, panel_height]) => write!(
                f,
                "The scene is {width}x{height}, but the panel is {panel_width}x{panel_height}."
            ),
            Self::WrongFormat(format) => {
                let name = match format {
                    PixelFormat::Mono => "mono",
                    _ => "rgb565",
                };
                write!(f, "The scene's format must be {name} for this panel.")
            }
            Self::Memory(error) => {
                let (needed, given) = (error.needed_bytes.div_ceil(1024), error.given_bytes / 1024);
                write!(f, "The scene needs {needed} KiB of RAM, but has {given}.")
            }
            Self::Crashed(crash) => write!(f, "The player crashed at {crash}"),
        }
    }
}
