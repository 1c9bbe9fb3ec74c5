//! Sources of light.

use super::{Link, Value, choice, record};
use core::ops::RangeInclusive;

/// The most lights in one scene.
pub const MAX_LIGHTS: usize = 8;

/// The most lights that cast shadows.
pub const MAX_SHADOW_LIGHTS: usize = 4;

choice! {
    /// How a light's shadows are found.
    pub enum Shadows {
        /// It casts none.
        Off,
        /// By a map of the depths that the light sees.
        Map,
        /// By counting the faces of the volumes that silhouettes sweep.
        Volume,
    }
}

/// How many texels a shadow map may have along a side.
pub const SHADOW_MAP_SIZES: RangeInclusive<u16> = 8..=1024;

/// The most degrees from a spot light's axis that its shadow map covers.
pub const MAX_MAP_CUTOFF: u8 = 75;

choice! {
    /// How a shadow map is read.
    pub enum ShadowFilter {
        /// The nearest texel decides.
        Nearest,
        /// Percentage-closer filtering: what the four nearest decide is mixed by their distances.
        Pcf,
    }
}

choice! {
    /// The shape of a light.
    pub enum LightKind {
        /// Parallel rays along `direction`.
        Directional,
        /// Parallel rays that turn with the camera: `direction` is in view space, where the
        /// camera looks along -z.
        Headlight,
        /// Rays from `position` in all directions.
        Point,
        /// Rays from `position` in a cone around `direction`.
        Spot,
    }
}

record! {
    /// A source of light. It ignores the fields that its kind has no use for.
    pub struct Light {
        /// Its shape.
        pub kind: LightKind,
        /// How its shadows are found.
        pub shadows: Shadows,
        /// How its shadow map is read.
        pub map_filter: ShadowFilter,
        /// A factor on the usual bias of that map, with [`Light::MAP_BIAS_BITS`] of fraction.
        pub map_bias: u8,
        /// The texels along a side of that map, within [`SHADOW_MAP_SIZES`].
        pub map_size: u16,
        /// Zero.
        pub reserved: [u8; 2],
        /// The placement that `position` and `direction` are relative to; none for world space.
        pub placement: Link,
        /// It shines while this is above zero.
        pub visible: Value,
        /// Its colour. Channels may be as high as 4.
        pub color: [Value; 3],
        /// The way that the light travels. Any length.
        pub direction: [Value; 3],
        /// Where it is.
        pub position: [Value; 3],
        /// It is divided by `[0] + [1] × d + [2] × d²` at the distance `d`, which is measured in
        /// the script's units, whatever the scene's `unit_exponent`.
        pub attenuation: [Value; 3],
        /// Degrees from `direction` to the edge of the cone, from 0 to 90.
        pub cutoff: Value,
        /// Degrees from `direction` to where the light starts to fade, linearly in the angle,
        /// toward the cutoff. At the cutoff or beyond, the edge is hard.
        pub beam: Value,
        /// The curve that dims it with the angle from `direction`, if any.
        pub falloff: Link,
    }
}

impl Light {
    /// The fraction bits of `map_bias`.
    pub const MAP_BIAS_BITS: u32 = 4;

    /// A light that casts no shadows, and is off: all its numbers are `zero`.
    pub const fn dark(kind: LightKind, zero: Value) -> Self {
        Self {
            kind,
            shadows: Shadows::Off,
            map_filter: ShadowFilter::Nearest,
            map_bias: 0,
            map_size: 0,
            reserved: [0; _],
            placement: Link::NONE,
            visible: zero,
            color: [zero; 3],
            direction: [zero; 3],
            position: [zero; 3],
            attenuation: [zero; 3],
            cutoff: zero,
            beam: zero,
            falloff: Link::NONE,
        }
    }

    /// Whether the edges of its shadows fade.
    pub const fn has_soft_shadows(&self) -> bool {
        matches!(
            (self.shadows, self.map_filter),
            (Shadows::Map, ShadowFilter::Pcf)
        )
    }
}
