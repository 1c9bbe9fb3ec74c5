//! The nodes that draw nothing themselves: lights and clip planes.

use super::properties::Properties;
use super::readers::{Domain, Spread};
use crate::scene::{Content, Figure, Light, Material, ShadowSettings};
use crate::signal::Signal;
use rastrum_core::format::{LightKind, MAX_CLIP_PLANES, MAX_LIGHTS, Shadows};

type Reader = fn(&mut Properties) -> Option<Content<Figure>>;

pub const INFLUENCES: &[(&str, Reader)] = &[
    ("directional_light", |block| {
        light(block, LightKind::Directional)
    }),
    ("point_light", |block| light(block, LightKind::Point)),
    ("spot_light", |block| light(block, LightKind::Spot)),
    ("headlight", |block| light(block, LightKind::Headlight)),
    ("clip_plane", clip_plane),
];

/// The brightest channel of a light.
const MAX_LIGHT: f64 = 4.0;

fn light(block: &mut Properties, kind: LightKind) -> Option<Content<Figure>> {
    block.checker.usage.lights += 1;
    if block.checker.usage.lights > MAX_LIGHTS {
        let message = format!("a scene has at most {MAX_LIGHTS} lights");
        block.checker.report.error(block.block.kind.span, message);
    }
    let mut light = Light::new(kind);
    light.shadows = shadows(block);
    light.color = block.color("color", MAX_LIGHT).unwrap_or(light.color);
    if kind != LightKind::Point {
        light.direction = block.direction("direction").unwrap_or(light.direction);
    }
    if light.is_local() {
        let factors = block.tuple("attenuation", Domain::NotNegative, Spread::Refused);
        if factors == Some([Signal::ZERO; 3]) {
            block.refuse(
                "attenuation",
                "the light is divided by `attenuation`, so it cannot be (0, 0, 0)",
            );
        }
        light.attenuation = factors.unwrap_or(light.attenuation);
    }
    if kind == LightKind::Spot {
        let half_angles = Domain::Within(0.0, 90.0);
        light.cutoff = block.number("cutoff", half_angles).unwrap_or(light.cutoff);
        light.beam = block.number("beam", half_angles).unwrap_or(light.cutoff);
        let exponent = block.constant("exponent", Domain::Within(0.0, Material::MAX_SHININESS));
        light.exponent = exponent.unwrap_or(light.exponent);
    }
    Some(Content::Light(light))
}

fn shadows(block: &mut Properties) -> ShadowSettings {
    let methods = [
        ("off", Shadows::Off),
        ("false", Shadows::Off),
        ("map", Shadows::Map),
        ("volume", Shadows::Volume),
    ];
    ShadowSettings {
        method: block.choice("shadows", &methods, &[]).unwrap_or_default(),
        span: block.span("shadows"),
    }
}

fn clip_plane(block: &mut Properties) -> Option<Content<Figure>> {
    block.checker.usage.clip_planes += 1;
    if block.checker.usage.clip_planes > MAX_CLIP_PLANES {
        let message = format!("a scene has at most {MAX_CLIP_PLANES} clip planes");
        block.checker.report.error(block.block.kind.span, message);
    }
    block.require("normal", "(0, 0, -1)");
    let normal = block.direction("normal")?;
    Some(Content::ClipPlane { normal })
}
