//! Compiles a Rastrum scene script, or a model file, into a pack that `rastrum-core` draws.
//!
//! The same input gives the same bytes on every system, so it suits a `build.rs`:
//! see [`Compiler::embed`].
//!
//! ```
//! use rastrum_dsl::Compiler;
//! use std::path::Path;
//!
//! let script = "box { rotate: (0, 45 * time, 0) }";
//! let compiled = Compiler::new().compile_source("spin.scene", script, Path::new("."))?;
//! assert_eq!(compiled.pack().triangle_count(), 12);
//! # Ok::<(), rastrum_dsl::CompileError>(())
//! ```

#![forbid(unsafe_code)]

// The parser that pest generates names `alloc`.
extern crate alloc;

// The stages, in the order that a script passes them.
mod syntax;

mod check;

mod import;

mod light;

mod bake;

// What the stages share.
mod assets;
mod compiler;
mod diagnostic;
mod embed;
mod files;
mod formatter;
mod geometry;
mod limits;
mod overlay;
mod pack_bytes;
mod picture;
mod scene;
#[cfg(test)]
mod seeded;
mod signal;
#[cfg(test)]
mod textmate;

pub use assets::Asset;
pub use compiler::{Compiled, Compiler};
pub use diagnostic::{CompileError, Diagnostic};
pub use light::Progress;
pub use light::trace::{TraceMethod, Traced, Tracing};
pub use pack_bytes::PackBytes;

/// Lets the `rastrum` command choose the colours of a GIF. It may change in any release.
#[doc(hidden)]
pub use bake::textures::palette::Palette;

/// Lets the `rastrum` command read its other files, and report their faults, as the compiler does.
/// It may change in any release.
#[doc(hidden)]
pub mod text {
    pub use crate::diagnostic::{TextFile, either, suggestion};
    pub use crate::formatter::format_script;
}
