//! The choices that go into a build of the firmware.

use super::Cpu;
use rastrum_firmware::emulated::{Layout, MICROBIT, MPS2};

/// A board that QEMU emulates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Board {
    /// Arm's MPS2 with this processor, and megabytes of RAM.
    Mps2(Cpu),
    /// The micro:bit: a Cortex-M0, which runs the M0+'s code, with 16 KiB of RAM.
    Microbit,
}

impl Board {
    /// The processor that its code is built for.
    pub fn cpu(self) -> Cpu {
        match self {
            Self::Mps2(cpu) => cpu,
            Self::Microbit => Cpu::M0Plus,
        }
    }

    /// Its feature and binary in the firmware package.
    pub(super) fn binary(self) -> &'static str {
        match self {
            Self::Mps2(_) => "qemu",
            Self::Microbit => "microbit",
        }
    }

    pub(crate) fn machine(self) -> &'static str {
        match self {
            Self::Mps2(Cpu::M0Plus) => "mps2-an385",
            Self::Mps2(Cpu::M4) => "mps2-an386",
            Self::Microbit => "microbit",
        }
    }

    pub(crate) fn layout(self) -> Layout {
        match self {
            Self::Mps2(_) => MPS2,
            Self::Microbit => MICROBIT,
        }
    }
}

/// What the compiler optimises for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Goal {
    /// `opt-level = 3`, with the renderer's fast paths, and with the messages of panics.
    Speed,
    /// `opt-level = "z"`, with neither.
    Size,
}

impl Goal {
    /// Its profile in `workspace.toml`.
    pub(super) fn profile(self) -> &'static str {
        match self {
            Self::Speed => "release",
            Self::Size => "small",
        }
    }
}

/// How to build the firmware.
#[derive(Clone, Debug)]
pub struct Recipe {
    /// Where it runs.
    pub board: Board,
    /// The cargo features of `rastrum-core`, beside those that the goal brings.
    pub features: Vec<&'static str>,
    /// What the compiler optimises for.
    pub goal: Goal,
    /// The version of the compiler to use if it is installed, as `rustc --version` prints it.
    pub preferred_compiler: Option<String>,
}

impl Recipe {
    /// The whole renderer at full speed, by the user's own compiler.
    pub fn whole(cpu: Cpu) -> Self {
        Self {
            board: Board::Mps2(cpu),
            features: vec!["default"],
            goal: Goal::Speed,
            preferred_compiler: None,
        }
    }

    /// The arguments that make cargo build this.
    pub(super) fn cargo_arguments(&self) -> Vec<String> {
        let binary = self.board.binary();
        let mut arguments = vec![
            format!("--profile={}", self.goal.profile()),
            format!("--bin={binary}"),
            format!("--features={binary}"),
        ];
        if self.goal == Goal::Speed {
            arguments.push("--features=panic-messages,rastrum-core/fast-paths".into());
        }
        let features = self.features.iter();
        arguments.extend(features.map(|name| format!("--features=rastrum-core/{name}")));
        arguments
    }
}
