//! The projects in examples/firmware, and others like a user's, as cargo builds them.

mod project;
mod scripts;

use object::{Object, ObjectSymbol};
use rastrum::firmware::{Cpu, Toolchain};
use rastrum_tests::checkout::{firmware_cache, root};
use std::path::PathBuf;
use std::process::Command;

fn examples() -> PathBuf {
    root().join("examples/firmware")
}

/// A folder that lasts from run to run.
fn cache(name: &str) -> PathBuf {
    std::path::absolute(firmware_cache().join("examples").join(name)).unwrap()
}

/// `cargo SUBCOMMAND` for this computer. All such builds share their dependencies.
fn host_cargo(subcommand: &str) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args([subcommand, "--target-dir"]).arg(cache("host"));
    cargo
}

/// Runs `cargo` with clippy as the compiler of the workspace's own packages. `cargo clippy` would
/// compile every dependency a second time. Gives what it printed, or its complaints.
fn run_linted(cargo: &mut Command) -> Result<String, String> {
    let output = (cargo.env("RUSTC_WORKSPACE_WRAPPER", "clippy-driver"))
        .env("CLIPPY_ARGS", "--deny=warnings")
        .env("CARGO_TERM_COLOR", "never")
        .output()
        .unwrap();
    let text = String::from_utf8_lossy(&[output.stderr, output.stdout].concat()).into_owned();
    match output.status.success() {
        true => Ok(text),
        false => Err(text),
    }
}

#[track_caller]
fn passed(outcome: Result<String, String>) -> String {
    outcome.unwrap_or_else(|complaints| panic!("{complaints}"))
}

#[test]
fn every_example_links_cleanly_and_only_the_plot_carries_live_meshes() {
    let target = Cpu::M4.target();
    let mut cargo = Toolchain::find(target, None).unwrap().cargo("build");
    cargo.args(["--release", "--locked", "--target-dir"]);
    passed(run_linted(cargo.arg(cache("chip")).current_dir(examples())));

    for name in ["badge", "dma", "plot"] {
        let elf = std::fs::read(cache("chip").join(target).join("release").join(name)).unwrap();
        let elf = object::File::parse(&*elf).unwrap();
        let has = |part| (elf.symbols()).any(|symbol| symbol.name().unwrap().contains(part));
        assert!(has("rastrum_core6render"), "{name}");
        assert_eq!(has("rastrum_core4live"), name == "plot", "{name}");
    }
}

#[test]
fn the_examples_draw_what_the_renderer_gives() {
    for name in ["badge", "plot"] {
        let mut cargo = host_cargo("test");
        cargo.args(["--locked", "--lib", "--package", name]);
        let report = passed(run_linted(cargo.current_dir(examples())));
        assert!(report.contains("ok. 1 passed"), "{report}");
    }
}
