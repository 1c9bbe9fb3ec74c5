//! One run of QEMU, in a folder of its own.

use super::Emulator;
use anyhow::{Context, Result, bail, ensure};
use rastrum_core::PackError;
use rastrum_firmware::emulated::{Failure, REPORT_FILE};
use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::PathBuf;
use std::process::{Child, ChildStderr, Command, ExitStatus, Stdio};
use std::thread;
use std::time::{Duration, Instant};
use tempfile::TempDir;

const JOB_FILE: &str = "job.bin";
/// Takes the firmware's panic message, and QEMU's own complaints unless they go to the log.
const CONSOLE_FILE: &str = "console.txt";
const POLL_INTERVAL: Duration = Duration::from_millis(5);

/// A running QEMU. Dropping it ends the process.
pub struct Qemu {
    process: Child,
    folder: TempDir,
}

impl Qemu {
    /// Boots the firmware with `job` in its memory. With `logged`, standard error is a pipe.
    pub fn start(emulator: &Emulator, job: &[u8], options: &[&str], logged: bool) -> Result<Self> {
        let region = emulator.machine.layout().job;
        ensure!(
            job.len() <= region.len(),
            "the scene takes {} bytes of flash, but the emulated board has {}",
            job.len(),
            region.len()
        );
        let folder = tempfile::tempdir().context("cannot make a temporary folder")?;
        fs::write(folder.path().join(JOB_FILE), job)?;
        let console = File::create(folder.path().join(CONSOLE_FILE))?;
        let loader = format!("loader,file={JOB_FILE},addr={},force-raw=on", region.start);
        let [program, package] = emulator.machine.qemu();
        let process = Command::new(program)
            .current_dir(folder.path())
            .args(emulator.machine.qemu_arguments())
            .args(["-nodefaults", "-display", "none"])
            .args(["-semihosting-config", "enable=on,target=native"])
            .args(["-device", &loader])
            .args(options)
            .arg("-kernel")
            .arg(&emulator.firmware.elf)
            .stdin(Stdio::null())
            .stdout(console.try_clone()?)
            .stderr(if logged {
                Stdio::piped()
            } else {
                console.into()
            })
            .spawn();
        match process {
            Ok(process) => Ok(Self { process, folder }),
            Err(error) if error.kind() == ErrorKind::NotFound => bail!(
                "{program} is not on the PATH\n\
                 Install QEMU: `apt-get install {package}`, or `brew install qemu`."
            ),
            Err(error) => Err(error).context(format!("cannot run {program}")),
        }
    }

    /// The pipe of a logged run.
    pub fn take_log(&mut self) -> Option<ChildStderr> {
        self.process.stderr.take()
    }

    /// Waits for the firmware's report, but no longer than `patience` for any one band of it.
    pub fn finish(mut self, patience: Duration) -> Result<Vec<u8>> {
        let status = self.wait(patience)?;
        match status.code().and_then(Failure::from_status) {
            Some(Failure::MissingFeature(feature)) => {
                bail!(
                    "the emulated firmware failed: {}",
                    PackError::MissingFeature(feature)
                )
            }
            Some(Failure::SilentPanic) => {
                bail!("the emulated firmware panicked; one that is built for speed says why")
            }
            None => {}
        }
        if !status.success() {
            let console = fs::read(self.folder.path().join(CONSOLE_FILE))?;
            let console = String::from_utf8_lossy(&console);
            // QEMU warns on every run that the board's network port is not connected.
            let lines = console
                .lines()
                .filter(|line| !line.ends_with("has no peer"));
            let message = lines.collect::<Vec<_>>().join("\n");
            bail!("the emulated firmware failed ({status}): {message}");
        }
        fs::read(self.report_path()).context("the emulated firmware wrote no report")
    }

    fn wait(&mut self, patience: Duration) -> Result<ExitStatus> {
        let (mut reported, mut last_progress) = (0, Instant::now());
        loop {
            if let Some(status) = self.process.try_wait()? {
                return Ok(status);
            }
            let length = fs::metadata(self.report_path()).map_or(0, |report| report.len());
            if length > reported {
                (reported, last_progress) = (length, Instant::now());
            }
            ensure!(
                last_progress.elapsed() < patience,
                "the emulated firmware hangs: it finished no band in {} seconds",
                patience.as_secs()
            );
            thread::sleep(POLL_INTERVAL);
        }
    }

    fn report_path(&self) -> PathBuf {
        self.folder.path().join(&*REPORT_FILE.to_string_lossy())
    }
}

impl Drop for Qemu {
    fn drop(&mut self) {
        // Both fail only if the process is gone already.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
