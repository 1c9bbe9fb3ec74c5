//! Compiles one of the bundled scripts for the panel's size.

fn main() {
    let compiler = rastrum_dsl::Compiler::new().size(320, 240);
    compiler.embed("../../gyroscope.scene", "scene");
    println!("cargo::rustc-link-arg-bins=-Tlink.x");
}
