//! Links each board's binary with the memory map that lies beside its source.

use std::env;

const CORTEX_M_BOARDS: [&str; 2] = ["microbit", "qemu"];

fn main() {
    let package = env::var("CARGO_MANIFEST_DIR").expect("cargo sets it");
    for board in CORTEX_M_BOARDS {
        let folder = format!("{package}/src/bin/{board}");
        println!("cargo::rerun-if-changed={folder}/memory.x");
        println!("cargo::rustc-link-arg-bin={board}=-L{folder}");
        println!("cargo::rustc-link-arg-bin={board}=-Tlink.x");
    }
    let script = format!("{package}/src/bin/riscv/riscv.x");
    println!("cargo::rerun-if-changed={script}");
    println!("cargo::rustc-link-arg-bin=riscv=-T{script}");
}
