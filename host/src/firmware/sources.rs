//! The embedded workspace of core and the firmware.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// Each file's path in the workspace, with its content.
pub const FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/sources.rs"));

/// Makes `folder` hold the workspace and nothing else. A file that is already right keeps its
/// time stamp, so cargo rebuilds only what changed.
pub fn write_to(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let wanted = FILES.iter().map(|(name, _)| folder.join(name)).collect();
    remove_others(folder, &wanted)?;
    for (name, content) in FILES {
        let path = folder.join(name);
        if !fs::read(&path).is_ok_and(|old| old == *content) {
            fs::create_dir_all(path.parent().unwrap_or(folder))?;
            fs::write(path, content)?;
        }
    }
    Ok(())
}

fn remove_others(folder: &Path, wanted: &HashSet<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            remove_others(&entry.path(), wanted)?;
        } else if !wanted.contains(&entry.path()) {
            fs::remove_file(entry.path())?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn writing_again_mends_what_differs_and_leaves_the_rest_untouched() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name| folder.path().join(name);
        write_to(folder.path()).unwrap();
        let library = fs::read(path("core/src/lib.rs")).unwrap();
        let untouched = fs::File::options()
            .write(true)
            .open(path("core/Cargo.toml"));
        untouched
            .unwrap()
            .set_modified(std::time::UNIX_EPOCH)
            .unwrap();
        fs::write(path("core/src/lib.rs"), "an older release").unwrap();
        fs::write(path("core/build.rs"), "of an older release").unwrap();

        write_to(folder.path()).unwrap();

        assert_eq!(fs::read(path("core/src/lib.rs")).unwrap(), library);
        assert!(!path("core/build.rs").exists());
        let modified = path("core/Cargo.toml").metadata().unwrap().modified();
        assert_eq!(modified.unwrap(), std::time::UNIX_EPOCH);
    }
}
