//! Finds the drive of a board that waits in its boot ROM, and copies a UF2 to it.

use super::only_one;
use super::uf2::Family;
use crate::board::chip_title;
use anyhow::{Context, Result, anyhow, ensure};
use std::collections::HashSet;
use std::env;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// The variable that lists the folders to look at, in place of all that are mounted.
const DRIVES_VARIABLE: &str = "RASTRUM_DRIVES";

const INFO_FILE: &str = "INFO_UF2.TXT";

/// What a FAT drive can be on Linux, in WSL too. To look at others might wait on a network.
const FAT_KINDS: [&str; 5] = ["vfat", "msdos", "fuseblk", "drvfs", "9p"];

/// The drive that the user `chose`, or else the only one of `family`.
pub fn find(family: Family, chosen: Option<&Path>) -> Result<PathBuf> {
    let chip = chip_title(family.chip);
    if let Some(drive) = chosen {
        let name = drive.display();
        let found = family_of(drive).with_context(|| {
            format!("{name} is not a boot drive: it has no {INFO_FILE} that names an {chip}")
        })?;
        let other = chip_title(found.chip);
        ensure!(
            found == family,
            "{name} is an {other}, but the board has an {chip}"
        );
        return Ok(drive.to_owned());
    }
    let (mut right, mut hints) = (Vec::new(), String::new());
    for drive in mounted() {
        let name = drive.display().to_string();
        match family_of(&drive) {
            Some(found) if found == family => right.push(name),
            Some(found) => {
                let other = chip_title(found.chip);
                hints += &format!("\n{name} is an {other}: if that is your board, change --board.");
            }
            None => {}
        }
    }
    let drive = only_one(right, &format!("{chip} boards"), "--drive")?;
    drive.map(PathBuf::from).ok_or_else(|| {
        let label = family.label;
        if cfg!(target_os = "linux") {
            hints += &format!(
                "\nIf it is not mounted by itself: `udisksctl mount -b /dev/disk/by-label/{label}`."
            );
        }
        anyhow!(
            "no {chip} board is waiting to be flashed\n\
             Hold its BOOTSEL (or BOOT) button while you plug it in, with a cable that carries \
             data.\nWhen the drive {label} shows, run this again.{hints}\n\
             `--drive FOLDER` names the drive, and `-o out.uf2` writes a file to copy by hand."
        )
    })
}

fn family_of(drive: &Path) -> Option<Family> {
    // A mount may show the ROM's short names in small letters.
    let names = [INFO_FILE.to_owned(), INFO_FILE.to_lowercase()];
    let info = names
        .iter()
        .find_map(|name| fs::read(drive.join(name)).ok())?;
    let info = String::from_utf8_lossy(&info);
    let id = info
        .lines()
        .find_map(|line| line.strip_prefix("Board-ID:"))?;
    Family::ALL
        .into_iter()
        .find(|family| id.trim().starts_with(family.label))
}

fn mounted() -> Vec<PathBuf> {
    if let Some(listed) = env::var_os(DRIVES_VARIABLE).filter(|listed| !listed.is_empty()) {
        env::split_paths(&listed).collect()
    } else if cfg!(windows) {
        ('C'..='Z')
            .map(|letter| format!("{letter}:\\").into())
            .collect()
    } else if cfg!(target_os = "macos") {
        let volumes = fs::read_dir("/Volumes").into_iter().flatten().flatten();
        volumes.map(|volume| volume.path()).collect()
    } else {
        let table = fs::read("/proc/self/mounts").unwrap_or_default();
        fat_mounts(&String::from_utf8_lossy(&table))
    }
}

/// The FAT drives in Linux's table of mounts, each once.
fn fat_mounts(table: &str) -> Vec<PathBuf> {
    let mut devices = HashSet::new();
    let mount = |line: &str| {
        let mut fields = line.split(' ');
        let (device, folder, kind) = (fields.next()?, fields.next()?, fields.next()?);
        let is_new = !device.starts_with("/dev/") || devices.insert(device.to_owned());
        let escapes = [
            ("\\040", " "),
            ("\\011", "\t"),
            ("\\012", "\n"),
            ("\\134", "\\"),
        ];
        let unescape = |text: String, (code, letter): (&str, &str)| text.replace(code, letter);
        let folder = escapes.into_iter().fold(folder.to_owned(), unescape);
        (is_new && FAT_KINDS.contains(&kind)).then(|| folder.into())
    };
    table.lines().filter_map(mount).collect()
}

/// Copies `uf2` to `drive`. The board then starts it.
pub fn copy(uf2: &[u8], drive: &Path) -> Result<()> {
    let copied = File::create(drive.join("rastrum.uf2")).and_then(|file| send(uf2, Synced(file)));
    copied.with_context(|| {
        let drive = drive.display();
        format!("cannot copy to {drive}; plug the board in again with BOOTSEL held, and retry")
    })
}

/// The ROM restarts as soon as it has every block, and the drive vanishes under the writer. So the
/// last block goes alone: an error before it is a failure, and an error at it is the restart.
fn send(uf2: &[u8], mut file: impl Write) -> io::Result<()> {
    let (most, last) = uf2.split_at(uf2.len().saturating_sub(uftwo::BLOCK_SIZE));
    let mut write = |bytes| file.write_all(bytes).and_then(|()| file.flush());
    write(most)?;
    match write(last) {
        Err(error) if error.kind() == ErrorKind::StorageFull => Err(error),
        _ => Ok(()),
    }
}

/// A file whose `flush` waits until the device has the bytes.
struct Synced(File);

impl Write for Synced {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        use ErrorKind::{InvalidInput, Unsupported};
        match self.0.sync_all() {
            // Not every file system can be asked. It then writes when the file is closed.
            Err(error) if matches!(error.kind(), Unsupported | InvalidInput) => Ok(()),
            synced => synced,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A drive behind a cache, which vanishes once it has been given `lasts` bytes.
    struct Vanishing {
        given: usize,
        lasts: usize,
    }

    impl Write for Vanishing {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.given += bytes.len();
            Ok(bytes.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            let is_there = self.given < self.lasts;
            is_there
                .then_some(())
                .ok_or(io::Error::other("no such device"))
        }
    }

    #[test]
    fn a_drive_may_vanish_at_the_last_block_and_no_sooner() {
        for (lasts, is_done) in [(usize::MAX, true), (2048, true), (1536, false), (1, false)] {
            let mut drive = Vanishing { given: 0, lasts };
            assert_eq!(send(&[0; 2048], &mut drive).is_ok(), is_done, "{lasts}");
            assert_eq!(drive.given == 2048, is_done);
        }
    }

    #[test]
    fn each_fat_drive_in_the_table_counts_once() {
        let table = "/dev/sda2 / ext4 rw 0 0\n\
                     server:/home /home nfs4 rw 0 0\n\
                     /dev/sdb1 /media/a\\040b\\134040/RPI-RP2 vfat rw 0 0\n\
                     /dev/sdb1 /mnt/again vfat rw 0 0\n\
                     drvfs /mnt/c 9p rw 0 0\n\
                     drvfs /mnt/e 9p rw 0 0\n";
        let expected = ["/media/a b\\040/RPI-RP2", "/mnt/c", "/mnt/e"];
        assert_eq!(fat_mounts(table), expected.map(PathBuf::from));
    }
}
