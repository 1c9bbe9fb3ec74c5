//! Links each board's binary with the memory map that lies beside its source.

use std::env;

const CORTEX_M_BOARDS: [&str; 4] = ["microbit", "qemu", "rp2040", "rp2350"];

fn main() {
    let package = env::var("CARGO_MANIFEST_DIR").expect("cargo sets it");
    for board in CORTEX_M_BOARDS {
        let folder = format!("{package}/src/bin/{board}");
        println!("cargo::rerun-if-changed={folder}/memory.x");
        println!("cargo::rustc-link-arg-bin={board}=-L{folder}");
        println!("cargo::rustc-link-arg-bin={board}=-Tlink.x");
    }
    println!("cargo::rerun-if-changed={package}/src/bin/rp/ram_code.x");
    for chip in ["rp2040", "rp2350"] {
        println!("cargo::rustc-link-arg-bin={chip}=-L{package}/src/bin/rp");
    }
    println!("cargo::rustc-link-arg-bin=esp32c3=-Tlinkall.x");
    let script = format!("{package}/src/bin/riscv/riscv.x");
    println!("cargo::rerun-if-changed={script}");
    println!("cargo::rustc-link-arg-bin=riscv=-T{script}");
}
