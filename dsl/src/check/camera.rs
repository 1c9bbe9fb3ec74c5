//! The `camera` block.

use super::properties::Properties;
use super::readers::Domain;
use crate::scene::{Antialiasing, Blur, Camera};
use crate::signal::Signal;
use glam::DVec3;
use rastrum_core::format::Operation::{Cosine, Sine};
use rastrum_core::format::{MAX_EXPOSURES, Projection};

const PROJECTIONS: &[(&str, Projection)] = &[
    ("perspective", Projection::Perspective),
    ("orthographic", Projection::Orthographic),
    ("oblique", Projection::Oblique),
];

/// The way from the scene to the camera.
const VIEWS: &[(&str, DVec3)] = &[
    ("front", DVec3::Z),
    ("top", DVec3::Y),
    ("side", DVec3::X),
    ("isometric", DVec3::ONE),
];

/// How long a unit of depth is drawn.
const OBLIQUES: &[(&str, f64)] = &[("cavalier", 1.0), ("cabinet", CABINET)];
const CABINET: f64 = 0.5;

pub fn camera(block: &mut Properties) {
    let default = Camera::default();
    let projection = projection(block);
    let is_perspective = projection == Some(Projection::Perspective);
    let is_oblique = projection == Some(Projection::Oblique);
    let view = block.choice("view", VIEWS);
    if block.span("position").is_some() {
        block.refuse("view", "a camera has a `view` or a `position`, not both");
    }
    let usual_up = match view == Some(DVec3::Y) {
        true => DVec3::NEG_Z.to_array().map(Signal::Constant),
        false => default.up,
    };
    // A parallel view can see what lies behind the eye.
    let depths = if is_perspective {
        Domain::Positive
    } else {
        Domain::Any
    };
    let camera = Camera {
        depth_spans: ["near", "far"].map(|name| block.span(name)),
        position: block.triple("position"),
        look_at: block.triple("look_at"),
        up: block.direction("up").unwrap_or(usual_up),
        view: view.or(is_oblique.then_some(DVec3::Z)),
        slant: slant(block, is_oblique),
        projection: projection.unwrap_or(default.projection),
        fov: block
            .number("fov", Domain::Between(0.0, 180.0))
            .unwrap_or(default.fov),
        height: block.number("height", Domain::Positive),
        near: block.number("near", depths),
        far: block.number("far", depths),
        blur: blur(block),
    };
    if let (Some(Signal::Constant(near)), Some(Signal::Constant(far))) = (camera.near, camera.far)
        && far <= near
    {
        block.refuse(
            "far",
            format!("`far` must lie beyond `near`, which is {near}"),
        );
    }
    let (idle, other) = match is_perspective {
        true => ("height", "fov"),
        false => ("fov", "height"),
    };
    if let Some(span) = block.span(idle) {
        let message = format!("`{idle}` has no effect in this projection, which uses `{other}`");
        block.checker.report.warning(span, message);
    }
    if let Some(span) = block.span("position")
        && camera.position == Some(camera.look_at.unwrap_or([Signal::ZERO; 3]))
    {
        let message = "the camera stands on the point that it looks at";
        let warning = block.checker.report.warning(span, message);
        warning.help("set `look_at` to another point");
    }
    block.checker.stage.camera = camera;
}

/// The projection that the block names, or else the one that its other properties imply.
fn projection(block: &mut Properties) -> Option<Projection> {
    let named = block.choice("projection", PROJECTIONS);
    match ["projection", "oblique", "view"].map(|name| block.span(name).is_some()) {
        [true, ..] => named,
        [_, true, _] => Some(Projection::Oblique),
        [.., true] => Some(Projection::Orthographic),
        _ => Some(Projection::Perspective),
    }
}

fn slant(block: &mut Properties, is_oblique: bool) -> [Signal; 2] {
    let length = block.choice("oblique", OBLIQUES).unwrap_or(CABINET);
    let angle = block
        .number("angle", Domain::Any)
        .unwrap_or(Signal::Constant(45.0));
    block.needs(&["oblique", "angle"], is_oblique, "`projection: oblique`");
    if !is_oblique {
        return [Signal::ZERO; 2];
    }
    let signals = &mut block.checker.stage.signals;
    [Cosine, Sine].map(|wave| {
        let part = signals.wave(wave, angle);
        signals.scale(part, length)
    })
}

fn blur(block: &mut Properties) -> Blur {
    let exposures = block.constant("exposures", Domain::PowerOfTwo(MAX_EXPOSURES as u32));
    let mut number = |name, domain| block.number(name, domain).unwrap_or(Signal::ZERO);
    let blur = Blur {
        shutter: number("shutter", Domain::NotNegative),
        aperture: number("aperture", Domain::NotNegative),
        focus: number("focus", Domain::Positive),
        exposures: exposures.map(|count| count as u32),
    };
    block.needs_property(&["focus"], "aperture");
    let blurs = block.span("shutter").or(block.span("aperture")).is_some();
    block.needs(&["exposures"], blurs, "`shutter` or `aperture`");
    let supersamples = block.checker.stage.world.antialiasing == Antialiasing::Supersampling;
    match blur.exposures {
        Some(1) => block.refuse("exposures", "one exposure cannot blur: give 2 or more"),
        Some(2) if supersamples => {
            block.refuse("exposures", "`antialias: ssaa4` takes 4 exposures or more")
        }
        _ => {}
    }
    blur
}
