//! The `rastrum` command once more: cargo builds only a package's own binaries for its tests.

fn main() -> std::process::ExitCode {
    rastrum::run()
}
