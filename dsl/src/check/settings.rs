//! The blocks that a script has at most one of: `display`, `world` and `camera`.

use super::Checker;
use super::properties::Properties;
use super::readers::{Domain, Spread};
use super::scope::Scope;
use crate::scene::{Camera, Display, World};
use crate::signal::Signal;
use crate::syntax::ast::Item;
use rastrum_core::format::{MAX_DISPLAY_SIDE, PixelFormat, Projection, Visibility};

type Reader = fn(&mut Properties);

pub const SETTINGS: &[(&str, Reader)] =
    &[("display", display), ("world", world), ("camera", camera)];

impl Checker<'_> {
    pub(super) fn settings(&mut self, items: &[Item], scope: &Scope) {
        for (kind, read) in SETTINGS {
            let blocks = items.iter().filter_map(|item| match item {
                Item::Block(block) if block.kind.text == *kind => Some(block),
                _ => None,
            });
            for (index, block) in blocks.enumerate() {
                if index > 0 {
                    let message = format!("a script has only one `{kind}`");
                    self.report.error(block.kind.span, message);
                }
                self.read_block(block, scope, |properties| {
                    read(properties);
                    properties.allow_blocks(&[]);
                });
            }
        }
    }
}

fn display(block: &mut Properties) {
    let default = Display::default();
    let sides = Domain::Whole(1, MAX_DISPLAY_SIDE.into());
    let size = block.constants("size", sides, Spread::Refused);
    let formats = [
        ("rgb565", PixelFormat::Rgb565),
        ("rgb888", PixelFormat::Rgb888),
    ];
    let format = block.choice("format", &formats, &["rgb332", "gray8", "gray4", "mono"]);
    block.switched_off("dither", &["on", "true"]);
    block.checker.stage.display = Display {
        size: size.map_or(default.size, |size| size.map(|side| side as u16)),
        format: format.unwrap_or(default.format),
    };
}

fn world(block: &mut Properties) {
    let default = World::default();
    let methods = [("zbuffer", Visibility::ZBuffer)];
    let unsupported = ["hierarchical", "painter", "bsp", "warnock"];
    block.checker.stage.world = World {
        background: block.color("background", 1.0).unwrap_or(default.background),
        ambient: block.color("ambient", 1.0).unwrap_or(default.ambient),
        visibility: block.choice("visibility", &methods, &unsupported),
        ..default
    };
    block.switched_off("antialias", &["msaa4", "ssaa4"]);
    block.switched_off("bake", &["occlusion", "radiosity"]);
    block.switched_off("local_viewer", &["on", "true"]);
}

fn camera(block: &mut Properties) {
    let default = Camera::default();
    let projections = [
        ("perspective", Projection::Perspective),
        ("orthographic", Projection::Orthographic),
    ];
    let projection = block.choice("projection", &projections, &["oblique"]);
    let is_perspective =
        block.span("projection").is_none() || projection == Some(default.projection);
    // A parallel view can see what lies behind the eye.
    let depths = if is_perspective {
        Domain::Positive
    } else {
        Domain::Any
    };
    let camera = Camera {
        position: block.triple("position"),
        look_at: block.triple("look_at"),
        up: block.direction("up").unwrap_or(default.up),
        projection: projection.unwrap_or(default.projection),
        fov: block
            .number("fov", Domain::Between(0.0, 180.0))
            .unwrap_or(default.fov),
        height: block.number("height", Domain::Positive),
        near: block.number("near", depths),
        far: block.number("far", depths),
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
