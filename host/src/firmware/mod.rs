//! Builds the firmware, once for each processor, compiler and version of the sources.

mod cpu;
mod sources;
mod toolchain;

pub use cpu::Cpu;

use crate::output::{note, write_whole};
use anyhow::{Context, Result, ensure};
use object::{Object, ObjectSegment};
use std::fs::{self, File};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{Path, PathBuf};
use toolchain::Toolchain;

/// The variable that moves the cache from the user's cache folder.
pub const CACHE_VARIABLE: &str = "RASTRUM_CACHE_DIR";

/// The firmware package's feature and binary for the emulator.
const BOARD: &str = "qemu";

/// How many linked images of other sources or compilers stay in the cache.
const KEPT_IMAGES: usize = 8;

/// The folder where firmware is built and kept.
pub fn cache_folder() -> Result<PathBuf> {
    let chosen = std::env::var_os(CACHE_VARIABLE).filter(|folder| !folder.is_empty());
    let folder = chosen.map(PathBuf::from);
    let folder = folder.or_else(|| Some(dirs::cache_dir()?.join("rastrum")));
    folder.with_context(|| format!("there is no cache folder: set {CACHE_VARIABLE}"))
}

/// The text of a file of core or the firmware, by a path such as `core/src/lib.rs`.
pub fn source_text(path: &str) -> Option<&'static str> {
    let (_, content) = sources::FILES.iter().find(|(name, _)| *name == path)?;
    str::from_utf8(content).ok()
}

/// Linked firmware for the emulator. It holds no scene.
#[derive(Clone, Debug)]
pub struct Firmware {
    /// The processor that it runs on.
    pub cpu: Cpu,
    /// The ELF file, with debug information.
    pub elf: PathBuf,
    /// The version of the compiler that built it.
    pub compiler: String,
}

impl Firmware {
    /// Takes the firmware from `cache`, or builds it there. Processes may share a cache.
    pub fn build(cpu: Cpu, cache: &Path) -> Result<Self> {
        let workshop = Workshop::new(cpu, cache)?;
        let compiler = workshop.toolchain.version.clone();
        let key = BuildHasherDefault::<DefaultHasher>::new().hash_one((sources::FILES, &compiler));
        let images = workshop.folder.join("images");
        let elf = images.join(format!("{BOARD}-{key:016x}.elf"));
        if !elf.exists() {
            let _lock = workshop.lock()?;
            // Another process may have built it while this one waited.
            if !elf.exists() {
                note!("Building the firmware for {cpu}. Later runs reuse it.");
                workshop.cargo("build", &[])?;
                let linked = format!("target/{}/release/{BOARD}", cpu.target());
                fs::create_dir_all(&images)?;
                remove_oldest(&images)?;
                write_whole(&elf, &fs::read(workshop.folder.join(linked))?)?;
            }
        }
        Ok(Self { cpu, elf, compiler })
    }

    /// Runs clippy on the firmware and core as they are compiled for `cpu`. A warning is an error.
    pub fn lint(cpu: Cpu, cache: &Path) -> Result<()> {
        let workshop = Workshop::new(cpu, cache)?;
        let _lock = workshop.lock()?;
        workshop.cargo("clippy", &["--", "--deny", "warnings"])
    }

    /// The flash that its code and constants take.
    pub fn code_bytes(&self) -> Result<u64> {
        let elf = fs::read(&self.elf)?;
        let elf = object::File::parse(&*elf)?;
        Ok(elf.segments().map(|segment| segment.file_range().1).sum())
    }
}

/// One processor's part of the cache. Its target folder lasts, so that rebuilds are short.
struct Workshop {
    toolchain: Toolchain,
    folder: PathBuf,
}

impl Workshop {
    fn new(cpu: Cpu, cache: &Path) -> Result<Self> {
        Ok(Self {
            toolchain: Toolchain::find(cpu.target())?,
            folder: std::path::absolute(cache.join(cpu.target()))?,
        })
    }

    /// Waits for the folder to be free, and holds it until the file is dropped.
    fn lock(&self) -> Result<File> {
        let lock = fs::create_dir_all(&self.folder)
            .and_then(|()| File::create(self.folder.join("lock")))
            .and_then(|file| file.lock().map(|()| file));
        let folder = self.folder.display();
        lock.with_context(|| format!("cannot use {folder} as a cache; {CACHE_VARIABLE} moves it"))
    }

    fn cargo(&self, subcommand: &str, last_arguments: &[&str]) -> Result<()> {
        let workspace = self.folder.join("sources");
        sources::write_to(&workspace)
            .with_context(|| format!("cannot write to {}", workspace.display()))?;
        let output = (self.toolchain.cargo(subcommand))
            .args(["--quiet", "--release", "--package", "rastrum-firmware"])
            .args(["--features", BOARD, "--bin", BOARD])
            .arg("--manifest-path")
            .arg(workspace.join("Cargo.toml"))
            .arg("--target-dir")
            .arg(self.folder.join("target"))
            .args(last_arguments)
            .output()
            .context("cannot run cargo")?;
        ensure!(
            output.status.success(),
            "`cargo {subcommand}` failed on the firmware:\n{}",
            String::from_utf8_lossy(&output.stderr).trim_end()
        );
        Ok(())
    }
}

fn remove_oldest(images: &Path) -> Result<()> {
    let mut dated = Vec::new();
    for image in fs::read_dir(images)? {
        let image = image?;
        dated.push((image.metadata()?.modified()?, image.path()));
    }
    dated.sort();
    for (_, path) in dated.iter().rev().skip(KEPT_IMAGES) {
        fs::remove_file(path)?;
    }
    Ok(())
}
