//! The recorded figures, as tests/bench/record.json holds them.

use crate::checkout::bench_folder;
use anyhow::{Context, Result};
use rastrum::firmware::Cpu;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::ops::Index;
use std::path::PathBuf;
use std::{fs, panic, thread};

/// All that `cargo benchmark --record` measures.
#[derive(Debug, Serialize, Deserialize)]
pub struct Record {
    /// What `rustc --version` printed.
    pub compiler: String,
    /// The code and constants of the firmware with every feature.
    pub code_bytes: PerCpu<u64>,
    /// Every scene, by name.
    pub scenes: BTreeMap<String, SceneRecord>,
    /// The firmware with the features of one scene.
    pub trimmed: Trimmed,
    /// The counts of embedded-3dgfx.
    pub peer: PeerRecord,
}

/// The figures of one scene.
#[derive(Debug, Serialize, Deserialize)]
pub struct SceneRecord {
    /// Before culling.
    pub triangles: u64,
    /// The flash that the scene takes.
    pub pack_bytes: usize,
    /// With everything included.
    pub in_64_kib: PerCpu<Figures>,
    /// None if the scene needs more.
    pub in_24_kib: Option<PerCpu<Figures>>,
}

/// What a scene costs on one processor.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Figures {
    /// The mean for a frame.
    pub instructions: u64,
    /// All that was in use, stack included.
    pub ram_bytes: u32,
    /// The deepest stack.
    pub stack_bytes: u32,
}

/// Cortex-M0+ firmware with only the features of [`TRIMMED_SCENE`](super::TRIMMED_SCENE).
#[derive(Debug, Serialize, Deserialize)]
pub struct Trimmed {
    /// Those features.
    pub features: Vec<String>,
    /// At `opt-level = 3`.
    pub for_speed: Build,
    /// At `opt-level = "z"`.
    pub for_size: Build,
    /// At `opt-level = "z"`, on the micro:bit.
    pub microbit: Build,
}

/// One trimmed build.
#[derive(Debug, Serialize, Deserialize)]
pub struct Build {
    /// Its code and constants.
    pub code_bytes: u64,
    /// What the scene costs in it.
    pub figures: Figures,
}

/// The peer's counts, which are measured again only on request.
#[derive(Debug, Serialize, Deserialize)]
pub struct PeerRecord {
    /// What `rustc --version` printed.
    pub compiler: String,
    /// The mean for a frame of each scene that it can draw.
    pub instructions: BTreeMap<String, PerCpu<u64>>,
}

impl Record {
    fn path() -> PathBuf {
        bench_folder().join("record.json")
    }

    /// Reads the checkout's record.
    pub fn load() -> Result<Self> {
        let read = || anyhow::Ok(serde_json::from_slice(&fs::read(Self::path())?)?);
        read().with_context(|| format!("cannot read {}", Self::path().display()))
    }

    /// Replaces the checkout's record.
    pub fn save(&self) -> Result<()> {
        let text = serde_json::to_string_pretty(self)? + "\n";
        Ok(fs::write(Self::path(), text)?)
    }

    /// A warning, if counts from `compiler` cannot be set beside the recorded ones.
    pub fn compiler_warning(&self, compiler: &str) -> Option<String> {
        (compiler != self.compiler).then(|| {
            format!(
                "warning: the record's compiler, {}, is not installed with its Arm targets.\n\
                 These counts are by {compiler}, and may differ for that reason alone.\n\
                 On Debian, .ci/run installs the compiler that the record is made with.",
                self.compiler
            )
        })
    }
}

/// A value for each processor.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct PerCpu<T> {
    m0plus: T,
    m4: T,
}

impl<T> PerCpu<T> {
    /// The values for the Cortex-M0+ and the Cortex-M4F.
    pub const fn new(m0plus: T, m4: T) -> Self {
        Self { m0plus, m4 }
    }

    /// Does `work` for both processors at once.
    pub fn in_parallel(work: impl Fn(Cpu) -> Result<T> + Sync) -> Result<Self>
    where
        T: Send,
    {
        thread::scope(|scope| {
            let m4 = scope.spawn(|| work(Cpu::M4));
            let m0plus = work(Cpu::M0Plus);
            let m4 = m4
                .join()
                .unwrap_or_else(|cause| panic::resume_unwind(cause));
            Ok(Self::new(m0plus?, m4?))
        })
    }
}

impl<T> Index<Cpu> for PerCpu<T> {
    type Output = T;

    fn index(&self, cpu: Cpu) -> &T {
        match cpu {
            Cpu::M0Plus => &self.m0plus,
            Cpu::M4 => &self.m4,
        }
    }
}
