//! How a light casts shadows.

use crate::diagnostic::Span;
use rastrum_core::format::{Light, ShadowFilter, Shadows};

#[derive(Clone, Copy, Debug)]
pub struct ShadowSettings {
    pub method: Shadows,
    /// Where the script names the method.
    pub span: Option<Span>,
    /// The texels along a side of a map.
    pub size: u16,
    pub filter: ShadowFilter,
    /// A factor on a map's usual bias.
    pub bias: f64,
}

impl Default for ShadowSettings {
    fn default() -> Self {
        Self {
            method: Shadows::Off,
            span: None,
            size: 128,
            filter: ShadowFilter::Nearest,
            bias: 1.0,
        }
    }
}

impl ShadowSettings {
    pub const MAX_BIAS: f64 = 15.0;

    /// `light`, with these settings.
    pub fn applied_to(&self, mut light: Light) -> Light {
        light.shadows = self.method;
        if self.method == Shadows::Map {
            (light.map_size, light.map_filter) = (self.size, self.filter);
            light.map_bias = (self.bias * f64::from(1 << Light::MAP_BIAS_BITS)).round() as u8;
        }
        light
    }
}
