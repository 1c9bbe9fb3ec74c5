//! Compiles the script, again whenever it or its model changes.

fn main() {
    rastrum_dsl::Compiler::new().embed("badge.scene", "scene");
    println!("cargo::rustc-link-arg-bins=-Tlink.x");
}
