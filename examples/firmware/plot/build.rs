//! Only names the linker script: the plot has no scene to compile.

fn main() {
    println!("cargo::rustc-link-arg-bins=-Tlink.x");
}
