//! Embeds a workspace of core and the firmware in the command, so that an installed `rastrum`
//! can build firmware with no checkout at hand.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};
use toml::{Table, Value};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// A file's name in the embedded workspace, and where it is now.
type Entry = (String, PathBuf);

fn main() -> Result<()> {
    let host = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let parent = host.parent().ok_or("the package has no parent folder")?;
    // Packaging folds what a manifest inherits into it, and puts the lock file beside it.
    let packaged = host.join("Cargo.lock").exists();

    let manifest = out.join("workspace.toml");
    let checkout = (!packaged).then_some(parent);
    fs::write(&manifest, workspace_manifest(&host, checkout)?)?;
    let lock = watched(checkout.unwrap_or(&host).join("Cargo.lock"));
    let mut entries = vec![("Cargo.toml".into(), manifest), ("Cargo.lock".into(), lock)];
    for room in ["core", "firmware"] {
        let package = find_package(parent, room)?;
        let manifest = out.join(format!("{room}.toml"));
        fs::write(&manifest, package_manifest(&package)?)?;
        entries.push((format!("{room}/Cargo.toml"), manifest));
        for part in ["build.rs", "src"] {
            if package.join(part).exists() {
                let path = watched(package.join(part));
                collect(format!("{room}/{part}"), path, &mut entries)?;
            }
        }
    }

    entries.sort();
    let mut code = String::from("&[\n");
    for (name, path) in entries {
        writeln!(code, "    ({name:?}, include_bytes!({path:?})),")?;
    }
    Ok(fs::write(out.join("sources.rs"), code + "]")?)
}

fn watched(path: PathBuf) -> PathBuf {
    println!("cargo::rerun-if-changed={}", path.display());
    path
}

fn read_manifest(path: PathBuf) -> Result<Table> {
    Ok(fs::read_to_string(watched(path))?.parse()?)
}

/// A package's manifest, without the parts that refer to files that are not embedded.
fn package_manifest(package: &Path) -> Result<String> {
    let mut manifest = read_manifest(package.join("Cargo.toml"))?;
    for key in ["dev-dependencies", "test", "example", "bench"] {
        manifest.remove(key);
    }
    Ok(manifest.to_string())
}

/// The template, with all that the packages inherit from the checkout's manifest.
fn workspace_manifest(host: &Path, checkout: Option<&Path>) -> Result<String> {
    let mut manifest = read_manifest(host.join("src/firmware/workspace.toml"))?;
    if let Some(checkout) = checkout {
        let root = read_manifest(checkout.join("Cargo.toml"))?;
        let workspace = manifest.get_mut("workspace").and_then(Value::as_table_mut);
        let workspace = workspace.ok_or("the template has no workspace")?;
        for key in ["package", "dependencies", "lints"] {
            workspace.insert(key.into(), root["workspace"][key].clone());
        }
    }
    Ok(manifest.to_string())
}

/// Cargo keeps packages side by side: in a checkout, unpacked from a registry, or vendored.
fn find_package(parent: &Path, room: &str) -> Result<PathBuf> {
    let version = env::var("CARGO_PKG_VERSION")?;
    let names = [
        format!("rastrum-{room}-{version}"),
        format!("rastrum-{room}"),
        room.to_owned(),
    ];
    let mut folders = names.iter().map(|name| parent.join(name));
    let found = folders.find(|folder| folder.join("Cargo.toml").exists());
    Ok(found.ok_or_else(|| format!("none of {names:?} is in {}", parent.display()))?)
}

fn collect(name: String, path: PathBuf, entries: &mut Vec<Entry>) -> Result<()> {
    if path.is_file() {
        entries.push((name, path));
        return Ok(());
    }
    for child in fs::read_dir(path)? {
        let child = child?;
        let child_name = child.file_name().to_string_lossy().into_owned();
        // Editors keep their swap and lock files under such names.
        if !child_name.starts_with('.') {
            collect(format!("{name}/{child_name}"), child.path(), entries)?;
        }
    }
    Ok(())
}
