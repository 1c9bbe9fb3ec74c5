//! Draws frames with real firmware under QEMU.

mod qemu;

use crate::firmware::{Firmware, Machine, Program, Recipe};
use crate::{Picture, Shot};
use anyhow::{Context, Result, bail, ensure};
use qemu::Qemu;
use rastrum_core::format::StoredNumber;
use rastrum_core::{Display, Number};
use rastrum_dsl::PackBytes;
use rastrum_firmware::emulated::ICOUNT_SHIFT;
use rastrum_firmware::job::{Allowance, FrameCost, Job};
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::thread;
use std::time::Duration;

/// A frame that the firmware drew.
#[derive(Clone, Debug)]
pub struct EmulatedFrame {
    /// What it sent to the panel.
    pub picture: Picture,
    /// What it measured.
    pub cost: FrameCost,
}

/// Runs firmware under QEMU.
#[derive(Clone, Debug)]
pub struct Emulator {
    /// What it emulates.
    pub machine: Machine,
    /// What it runs.
    pub firmware: Firmware,
    /// How long one band may take before the firmware counts as hung.
    pub patience: Duration,
}

impl Emulator {
    /// An emulator with the firmware of `recipe`, which is taken from `cache` or built there.
    pub fn build(recipe: &Recipe, cache: &Path) -> Result<Self> {
        let Program::Harness(machine) = recipe.program else {
            bail!("QEMU cannot emulate the {}", recipe.program);
        };
        Ok(Self::new(machine, Firmware::build(recipe, cache)?))
    }

    /// An emulator for `firmware`.
    pub fn new(machine: Machine, firmware: Firmware) -> Self {
        Self {
            machine,
            firmware,
            patience: Duration::from_secs(120),
        }
    }

    /// Draws a frame for each of `times`, all in one run.
    pub fn draw(&self, shot: &Shot, times: &[Number]) -> Result<Vec<EmulatedFrame>> {
        let job = job_bytes(self.machine, shot, times)?;
        self.run(&job, shot.pack.display(), times.len())
    }

    /// Hands the firmware `job` as it is, and expects `count` frames for `display`.
    pub fn run(&self, job: &[u8], display: Display, count: usize) -> Result<Vec<EmulatedFrame>> {
        let icount = format!("shift={ICOUNT_SHIFT},sleep=off");
        let qemu = Qemu::start(self, job, &["-icount", &icount], false)?;
        let report = qemu.finish(self.patience)?;

        let pixel_bytes = Picture::encoded_bytes(display);
        let frame_bytes = pixel_bytes + size_of::<FrameCost>();
        ensure!(
            report.len() == frame_bytes * count,
            "the emulated firmware reported {} bytes in place of {}",
            report.len(),
            frame_bytes * count
        );
        let frames = report.chunks(frame_bytes).map(|frame| EmulatedFrame {
            picture: Picture::decode(display, &frame[..pixel_bytes]),
            cost: bytemuck::pod_read_unaligned(&frame[pixel_bytes..]),
        });
        Ok(frames.collect())
    }

    /// Draws the frames while `read` takes QEMU's log of each block of instructions that it
    /// translates, and of each that it runs.
    pub fn trace<T: Send>(
        &self,
        shot: &Shot,
        times: &[Number],
        read: impl FnOnce(&mut dyn BufRead) -> Result<T> + Send,
    ) -> Result<T> {
        // No `-icount` here: it stops blocks part of the way through, which the log does not show.
        let options = ["-d", "in_asm,exec,nochain"];
        let job = job_bytes(self.machine, shot, times)?;
        let mut qemu = Qemu::start(self, &job, &options, true)?;
        let log = qemu.take_log().context("QEMU has no log")?;
        thread::scope(|scope| {
            let reader = scope.spawn(|| read(&mut BufReader::with_capacity(1 << 16, log)));
            qemu.finish(self.patience)?;
            let outcome = reader.join();
            outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }
}

fn job_bytes(machine: Machine, shot: &Shot, times: &[Number]) -> Result<Vec<u8>> {
    // An allowance is an upper bound, so one that is beyond the board gets all of the board.
    let room = machine.layout().renderer.len();
    let mut allowance = shot.allowance;
    if allowance.bytes as usize > room {
        allowance = Allowance::new(room, allowance.band_rows);
        let plan = allowance.plan(&shot.pack);
        plan.context("the emulated board has too little RAM")?;
    }
    let stored =
        |numbers: &[Number]| Vec::from_iter(numbers.iter().copied().map(StoredNumber::new));
    let job = Job {
        allowance,
        params: &stored(&shot.params),
        times: &stored(times),
        pack: &PackBytes::from_pack(&shot.pack),
    };
    let mut bytes = Vec::new();
    job.write(|piece| bytes.extend_from_slice(piece));
    Ok(bytes)
}
