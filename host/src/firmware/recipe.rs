//! The choices that go into a build of the firmware.

use super::{Cores, Cpu, Machine, Program};
use rastrum_firmware::chip::Chip;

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
    /// What is built.
    pub program: Program,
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
        Self::of(Program::Harness(Machine::Mps2(cpu)))
    }

    /// The player of a real chip, with the same renderer.
    pub fn player(chip: Chip, cores: Cores) -> Self {
        Self::of(Program::Player(chip, cores))
    }

    fn of(program: Program) -> Self {
        Self {
            program,
            features: vec!["default"],
            goal: Goal::Speed,
            preferred_compiler: None,
        }
    }

    /// The arguments that make cargo build this.
    pub(super) fn cargo_arguments(&self) -> Vec<String> {
        let binary = self.program.binary();
        let mut arguments = vec![
            format!("--profile={}", self.goal.profile()),
            format!("--bin={binary}"),
            format!("--features={binary}"),
        ];
        if self.goal == Goal::Speed {
            arguments.push("--features=panic-messages,rastrum-core/fast-paths".into());
        }
        if let Program::Player(_, Cores::One) = self.program {
            arguments.push("--features=one-core".into());
        }
        let features = self.features.iter();
        arguments.extend(features.map(|name| format!("--features=rastrum-core/{name}")));
        arguments
    }
}
