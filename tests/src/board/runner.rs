//! The process that runs a UF2 in rp2040js. Its source is in `tests/rp2040js`.

use crate::checkout::root;
use crate::desk::exits_with;
use anyhow::{Result, bail};
use serde::{Deserialize, Deserializer};
use serde_json::json;
use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::LazyLock;
use std::time::Duration;

/// The runner's script, which is compiled once in each run of the tests.
static SCRIPT: LazyLock<Result<PathBuf, String>> = LazyLock::new(|| {
    if let Err(error) = Command::new("node").arg("--version").output() {
        return Err(format!(
            "cannot run `node` ({error}): install Node.js 18 or later"
        ));
    }
    let folder = root().join("tests/rp2040js");
    let packages = folder.join("node_modules");
    if let Some(name) = ["rp2040js", "typescript"]
        .iter()
        .find(|name| !packages.join(name).exists())
    {
        return Err(format!(
            "{name} is missing: run `npm ci` in {}",
            folder.display()
        ));
    }
    let mut compiler = Command::new("node");
    compiler.arg(packages.join("typescript/bin/tsc"));
    exits_with(0, compiler.arg("--noCheck").current_dir(&folder));
    Ok(folder.join("dist/main.js"))
});

/// A set of GPIOs.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
pub(super) struct Pins(u32);

impl Pins {
    pub(super) fn has(self, pin: u8) -> bool {
        self.0 >> pin & 1 == 1
    }
}

/// Bytes that left with no other event between them.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Burst {
    pub(super) clock_pins: Pins,
    pub(super) data_pins: Pins,
    pub(super) hertz: f64,
    #[serde(deserialize_with = "nanoseconds")]
    pub(super) start: Duration,
    pub(super) bytes: Vec<u8>,
}

/// Something that the chip did. Events come in the order in which they ended.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Event {
    /// A pin changed. These are now driven.
    Pins {
        #[serde(deserialize_with = "nanoseconds")]
        at: Duration,
        high: Pins,
        low: Pins,
    },
    /// The firmware read the timer.
    Timer {
        #[serde(deserialize_with = "nanoseconds")]
        at: Duration,
    },
    Spi {
        mode: u8,
        #[serde(flatten)]
        burst: Burst,
    },
    I2c {
        address: u8,
        #[serde(flatten)]
        burst: Burst,
    },
}

/// The runner's answer to an order.
#[derive(Deserialize)]
pub(super) struct Report {
    #[serde(deserialize_with = "nanoseconds")]
    pub(super) now: Duration,
    /// The core's clock.
    pub(super) hertz: f64,
    pub(super) events: VecDeque<Event>,
}

fn nanoseconds<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Duration, D::Error> {
    f64::deserialize(deserializer).map(|nanos| Duration::from_nanos(nanos as u64))
}

pub(super) struct Runner {
    process: Child,
    reports: BufReader<ChildStdout>,
}

impl Runner {
    pub(super) fn start(uf2: &Path) -> Result<Self> {
        let script = SCRIPT.as_ref().map_err(anyhow::Error::msg)?;
        let mut process = Command::new("node")
            // The tests already fill every core, and V8's own threads cost more than they save.
            .arg("--single-threaded")
            .args([script, uf2])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        let reports = BufReader::new(process.stdout.take().expect("a pipe"));
        Ok(Self { process, reports })
    }

    /// Stops the core for `stall` and runs it for `time`, with the buttons on `held` pressed.
    pub(super) fn run(&mut self, stall: Duration, time: Duration, held: &[u8]) -> Result<Report> {
        let order = json!({ "stall": stall.as_nanos(), "run": time.as_nanos(), "held": held });
        let orders = self.process.stdin.as_mut().expect("a pipe");
        let mut report = String::new();
        if writeln!(orders, "{order}").is_err() || self.reports.read_line(&mut report)? == 0 {
            let errors = self.process.stderr.as_mut().expect("a pipe");
            errors.read_to_string(&mut report)?;
            bail!("rp2040js stopped:\n{report}");
        }
        Ok(serde_json::from_str(&report)?)
    }
}

impl Drop for Runner {
    fn drop(&mut self) {
        // Waiting closes its input, and that ends it.
        self.process.wait().ok();
    }
}
