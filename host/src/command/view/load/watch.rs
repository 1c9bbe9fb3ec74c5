//! Notices when a scene's files change.
//!
//! It looks at paths instead of subscribing to files, so it needs no special case for an editor
//! that saves by renaming, a folder that does not exist yet, or a network drive.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// Some editors remove or empty a file before they write it. One that is so for this many polls
/// is meant to be.
const POLLS_FOR_A_GAP: u32 = 20;

/// What tells one version of a file from the next; none while the file is missing.
type Stamp = Option<(SystemTime, Option<SystemTime>, u64)>;

fn stamp(path: &Path) -> Stamp {
    let file = fs::metadata(path).ok()?;
    Some((file.modified().ok()?, file.created().ok(), file.len()))
}

struct Versions {
    /// The one that the scene was last loaded from.
    loaded: Stamp,
    /// The one that the last poll saw.
    seen: Stamp,
    /// How many polls since have seen the same.
    age: u32,
}

impl Versions {
    fn is_settled(&self) -> bool {
        let is_gap = self.seen != self.loaded && self.seen.is_none_or(|(.., length)| length == 0);
        self.age >= if is_gap { POLLS_FOR_A_GAP } else { 1 }
    }
}

/// The files of one scene.
#[derive(Default)]
pub struct Watch(BTreeMap<PathBuf, Versions>);

impl Watch {
    /// Watches `paths`, which were read by a load that began at `load_start`.
    pub fn follow(&mut self, paths: impl IntoIterator<Item = PathBuf>, load_start: SystemTime) {
        let mut known = std::mem::take(&mut self.0);
        for path in paths {
            let versions = known.remove(&path).unwrap_or_else(|| {
                let seen = stamp(&path);
                // A file that was saved during the load may have been read before that.
                let loaded = seen.filter(|(modified, ..)| *modified < load_start);
                Versions {
                    loaded,
                    seen,
                    age: 0,
                }
            });
            self.0.entry(path).or_insert(versions);
        }
    }

    /// Whether to load again: a file has changed, and none is still being written.
    pub fn poll(&mut self) -> bool {
        let mut settled = true;
        for (path, versions) in &mut self.0 {
            let now = stamp(path);
            versions.age = match now == std::mem::replace(&mut versions.seen, now) {
                true => versions.age.saturating_add(1),
                false => 0,
            };
            settled &= versions.is_settled();
        }
        let mut changed = false;
        for versions in self.0.values_mut().filter(|_| settled) {
            changed |= versions.seen != std::mem::replace(&mut versions.loaded, versions.seen);
        }
        changed
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::time::{Duration, UNIX_EPOCH};

    fn polls(watch: &mut Watch) -> [bool; 3] {
        [watch.poll(), watch.poll(), watch.poll()]
    }

    #[test]
    fn each_kind_of_change_is_reported_once_it_has_settled() {
        let folder = tempfile::tempdir().unwrap();
        let (file, spare) = (folder.path().join("a"), folder.path().join("b"));
        let mut watch = Watch::default();
        watch.follow([file.clone()], SystemTime::now());
        assert_eq!(polls(&mut watch), [false; 3]);

        fs::write(&file, "created").unwrap();
        assert_eq!(polls(&mut watch), [false, true, false]);
        fs::write(&spare, "renamed over it").unwrap();
        fs::rename(&spare, &file).unwrap();
        assert_eq!(polls(&mut watch), [false, true, false]);

        fs::rename(&file, &spare).unwrap();
        assert_eq!(polls(&mut watch), [false; 3]);
        fs::write(&file, "").unwrap();
        assert_eq!(polls(&mut watch), [false; 3]);
        fs::write(&file, "written after a gap").unwrap();
        assert_eq!(polls(&mut watch), [false, true, false]);

        fs::remove_file(&file).unwrap();
        assert_eq!((0..100).find(|_| watch.poll()), Some(POLLS_FOR_A_GAP));
    }

    #[test]
    fn only_a_file_saved_during_the_load_is_loaded_again() {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, "saved").unwrap();
        let later = SystemTime::now() + Duration::from_secs(60);
        for (load_start, again) in [(UNIX_EPOCH, true), (later, false)] {
            let mut watch = Watch::default();
            watch.follow([file.path().to_owned()], load_start);
            assert_eq!(polls(&mut watch), [again, false, false]);
        }
    }
}
