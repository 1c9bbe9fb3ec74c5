//! Traces an instruction back to its source, through the firmware's debug information.

use addr2line::Loader;
use anyhow::{Context, Result, anyhow};
use object::{Object, ObjectSymbol};
use rastrum::firmware::source_text;
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

/// Set in the address of a function's symbol, to mark its instruction set.
const THUMB_BIT: u64 = 1;

/// Where an instruction comes from.
pub struct Origin {
    /// The linked function that holds it.
    pub function: String,
    /// The address at which that starts.
    pub function_start: u64,
    /// Whether that has no code of ours in it.
    pub is_library: bool,
    /// Our functions that it is part of, from the most deeply inlined outward. Those of other
    /// crates are left out, so that `slice::iter` counts for the loop that uses it.
    pub inlined: Vec<String>,
    /// Our line that it belongs to, as `file:line  text`; none in a library's function.
    pub line: Option<String>,
}

/// The origins of instructions, by address.
pub type Origins = BTreeMap<u64, Origin>;

/// The firmware's symbols and DWARF.
pub struct DebugInfo {
    dwarf: Loader,
    /// Each function's address and name, in order.
    functions: Vec<(u64, String)>,
}

impl DebugInfo {
    pub fn open(elf: &Path) -> Result<Self> {
        let bytes = fs::read(elf)?;
        let mut functions = Vec::new();
        for symbol in object::File::parse(&*bytes)?.symbols() {
            if symbol.kind() == object::SymbolKind::Text {
                let name = addr2line::demangle_auto(symbol.name()?.into(), None);
                functions.push((symbol.address() & !THUMB_BIT, shorten(&name)));
            }
        }
        functions.sort();
        let dwarf = Loader::new(elf).map_err(|error| anyhow!("{error}"))?;
        Ok(Self { dwarf, functions })
    }

    pub fn address_of(&self, function: &str) -> Result<u64> {
        let found = self.functions.iter().find(|(_, name)| name == function);
        Ok(found
            .with_context(|| format!("the firmware has no `{function}`"))?
            .0)
    }

    /// The origin of each of `addresses`.
    pub fn origins(&self, addresses: impl Iterator<Item = u64>) -> Result<Origins> {
        let origins = addresses.map(|address| Ok((address, self.origin(address)?)));
        let mut origins: Origins = origins.collect::<Result<_>>()?;
        // A shim such as `FnOnce::call_once` takes the name of our code that is inlined into it.
        let mut ours = BTreeMap::new();
        for origin in origins.values() {
            if let Some(outermost) = origin.inlined.last() {
                ours.entry(origin.function_start)
                    .or_insert_with(|| outermost.clone());
            }
        }
        for origin in origins.values_mut() {
            if let Some(name) = ours.get(&origin.function_start) {
                origin.function.clone_from(name);
                origin.is_library = false;
            }
        }
        Ok(origins)
    }

    fn origin(&self, address: u64) -> Result<Origin> {
        let after = self
            .functions
            .partition_point(|(start, _)| *start <= address);
        let function = self.functions[..after].last().cloned();
        let (function_start, function) = function.context("code lies before every symbol")?;
        let (mut inlined, mut line) = (Vec::new(), None);
        let frames = self.dwarf.find_frames(address);
        let mut frames = frames.map_err(|error| anyhow!("{error}"))?;
        while let Some(frame) = frames.next()? {
            let Some(place) = frame.location.and_then(|location| our_line(&location)) else {
                continue;
            };
            line.get_or_insert(place);
            if let Some(name) = frame.function {
                inlined.push(shorten(&name.demangle()?));
            }
        }
        Ok(Origin {
            function,
            function_start,
            is_library: true,
            inlined,
            line,
        })
    }
}

fn our_line(location: &addr2line::Location) -> Option<String> {
    let path = location.file?.replace('\\', "/");
    let (_, file) = path.rsplit_once("/sources/")?;
    let mut lines = source_text(file)?.lines();
    // The compiler gives no line to code that it merged from several.
    Some(match location.line {
        Some(line @ 1..) => format!("{file}:{line}  {}", lines.nth(line as usize - 1)?.trim()),
        _ => format!("{file}:?"),
    })
}

fn shorten(name: &str) -> String {
    name.replace("rastrum_core::", "")
}
