//! The way into firmware for a scene that `build.rs` compiled.

/// Declares the module that `rastrum_dsl::Compiler::embed` generated in `build.rs`, by the name
/// that it was given there: `include_scene!(mod scene)`, or `include_scene!(pub mod scene)`.
///
/// | In the module | Is |
/// |---|---|
/// | `pack()` | The [`Pack`](crate::Pack). A cargo feature that it lacks is a compile error. |
/// | `WIDTH`, `HEIGHT` | The display's size, as `u16`. |
/// | `params::NAME` | The index of each parameter, with its name in upper case. |
/// | `nodes::NAME` | The index of the first node with each name. |
/// | `memory_words(band_rows)` | The length of a `[u32]` for a [`Renderer`](crate::Renderer). |
/// | `STAGE_WORDS`, `scratch_words(band_rows)`, `pixel_words(band_rows)` | The same for a [`Stage`](crate::Stage). |
///
/// The sizes are those of [`MemoryPlan::for_rows`](crate::MemoryPlan::for_rows), and `const`.
#[macro_export]
macro_rules! include_scene {
    ($(#[$attribute:meta])* $visibility:vis mod $name:ident) => {
        $(#[$attribute])*
        /// A compiled Rastrum scene.
        #[allow(dead_code)]
        $visibility mod $name {
            // The firmware may know this crate by another name.
            use $crate as rastrum_core;
            include!(concat!(env!("OUT_DIR"), "/rastrum/", stringify!($name), ".rs"));
        }
    };
}
