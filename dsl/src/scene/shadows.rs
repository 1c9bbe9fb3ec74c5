//! How a light casts shadows.

use crate::diagnostic::Span;
use rastrum_core::format::{Light, Shadows};

#[derive(Clone, Copy, Debug, Default)]
pub struct ShadowSettings {
    pub method: Shadows,
    /// Where the script names the method.
    pub span: Option<Span>,
}

impl ShadowSettings {
    /// `light`, with these settings.
    pub fn applied_to(&self, light: Light) -> Light {
        Light {
            shadows: self.method,
            ..light
        }
    }
}
