//! A user's project, outside every workspace.

use super::{examples, host_cargo, run_linted};
use rastrum_tests::checkout::root;
use std::fs;
use tempfile::TempDir;

pub struct Project {
    name: &'static str,
    folder: TempDir,
}

impl Project {
    /// `core` is its line for rastrum-core, with `PATH` for that setting.
    pub fn new(name: &'static str, core: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let project = Self { name, folder };
        let path = |room| format!("path = {:?}", root().join(room));
        let (core, dsl) = (core.replace("PATH", &path("core")), path("dsl"));
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = \"2024\"\n[workspace]\n\
             [dependencies]\n{core}\nembedded-graphics = \"0.8\"\n\
             [build-dependencies]\nrastrum-dsl = {{ {dsl} }}\n[profile.dev]\ndebug = false\n"
        );
        project.write("Cargo.toml", &manifest);
        let lock = fs::read_to_string(examples().join("Cargo.lock")).unwrap();
        project.write("Cargo.lock", &lock);
        project
    }

    pub fn write(&self, name: &str, text: &str) {
        let path = self.folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// What cargo and the program print, or else why they fail.
    pub fn run(&self) -> Result<String, String> {
        run_linted(host_cargo("run").current_dir(&self.folder))
    }

    /// Whether the run that printed `report` compiled it.
    pub fn was_compiled(&self, report: &str) -> bool {
        report.contains(&format!("Compiling {} ", self.name))
    }
}
