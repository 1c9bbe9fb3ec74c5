//! The views that show how a picture comes about.

use super::camera::round_to;
use super::draft::Draft;
use super::legend::{Legend, color_of_step, counting_from};
use super::{Drawing, Sight};
use crate::Picture;
use anyhow::Result;
use rastrum_core::format::{DrawMode, Fog, FogMode, Light, LightKind, Link, Shading};
use rastrum_core::{Event, Inspector};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// The far end of the depth view, which stands out from the black of no surface.
const FARTHEST_GRAY: u8 = 32;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// What the panel shows.
    #[default]
    Shaded,
    Wireframe,
    Depth,
    Normals,
    Overdraw,
    MipLevel,
}

impl Mode {
    pub fn name(self) -> &'static str {
        match self {
            Self::Shaded => "shaded",
            Self::Wireframe => "wireframe",
            Self::Depth => "depth",
            Self::Normals => "normals",
            Self::Overdraw => "overdraw",
            Self::MipLevel => "mip level",
        }
    }

    pub(super) fn draw(self, sight: &Sight, draft: Draft) -> Result<Drawing> {
        let (picture, legend) = match self {
            Self::Shaded => (sight.picture(&draft)?, Legend::new()),
            Self::Wireframe => (wireframe(sight, draft)?, Legend::new()),
            Self::Depth => depth(sight, draft)?,
            Self::Normals => normals(sight, draft)?,
            Self::Overdraw => (overdraw(sight, &draft)?, counting_from(1)),
            Self::MipLevel => (mip_levels(sight, draft)?, counting_from(0)),
        };
        Ok(Drawing { picture, legend })
    }
}

fn wireframe(sight: &Sight, mut draft: Draft) -> Result<Picture> {
    draft.whiten();
    for material in draft.materials.to_mut() {
        (material.shading, material.texture) = (Shading::Unlit, Link::NONE);
        if material.draw == DrawMode::Solid {
            material.draw = DrawMode::Wireframe;
        }
    }
    for node in draft.nodes.to_mut() {
        node.has_strokes = true;
    }
    sight.picture(&draft)
}

/// White surfaces in a dark, linear fog that spans what can be seen.
fn depth(sight: &Sight, mut draft: Draft) -> Result<(Picture, Legend)> {
    let camera = draft.scene.camera;
    let planes = sight.viewpoint(&draft)?.planes;
    (draft.scene.camera.fit_near, draft.scene.camera.fit_far) = (true, true);
    let fitted = sight.viewpoint(&draft)?.planes;
    draft.scene.camera = camera;
    // Fitting looks no further back than the eye, but a parallel view may.
    let near = match fitted[0].is_zero() {
        true => planes[0],
        false => planes[0].max(fitted[0]),
    };
    let [near, far]: [f64; 2] = [near, planes[1].min(fitted[1])].map(|plane| plane.to_num());

    draft.whiten();
    for material in draft.materials.to_mut() {
        material.shading = Shading::Unlit;
    }
    draft.scene.fog = Fog {
        mode: FogMode::Linear,
        color: [draft.constant(f64::from(FARTHEST_GRAY) / 255.0); 3],
        start: draft.constant(near),
        end: draft.constant(far),
        ..draft.scene.fog
    };
    let unit = draft.unit();
    let label = |length: f64| round_to(3, length / unit, (far - near).abs() / unit).to_string();
    let legend = vec![([255; 3], label(near)), ([FARTHEST_GRAY; 3], label(far))];
    Ok((sight.picture(&draft)?, legend))
}

/// A red, a green and a blue light along the view's axes show the normal's positive parts. From
/// the other side they show its negative parts.
fn normals(sight: &Sight, mut draft: Draft) -> Result<(Picture, Legend)> {
    draft.whiten();
    for material in draft.materials.to_mut() {
        if material.shading == Shading::Unlit {
            material.shading = Shading::Gouraud;
        }
    }
    let [zero, one, minus_one] = [0.0, 1.0, -1.0].map(|number| draft.constant(number));
    let mut lit = |travel, background| {
        let along = |axis, value| std::array::from_fn(|i| if i == axis { value } else { zero });
        let light = |axis| Light {
            visible: one,
            color: along(axis, one),
            direction: along(axis, travel),
            attenuation: [one, zero, zero],
            ..Light::dark(LightKind::Headlight, zero)
        };
        draft.lights = (0..3).map(light).collect();
        draft.scene.background = [[background; 3]; 2];
        sight.picture(&draft)
    };
    // A background that is negative throughout comes out black.
    let (mut picture, negative) = (lit(minus_one, zero)?, lit(one, one)?);
    let channels = picture.pixels.as_flattened_mut().iter_mut();
    for (channel, negative) in channels.zip(negative.pixels.as_flattened()) {
        *channel = (u16::from(*channel) + u16::from(255 - negative)).div_ceil(2) as u8;
    }
    let legend = [
        ([255, 128, 128], "right"),
        ([128, 255, 128], "up"),
        ([128, 128, 255], "to the eye"),
    ];
    let legend = legend.map(|(color, label)| (color, label.to_owned()));
    Ok((picture, legend.into()))
}

/// How many triangles have covered each pixel.
struct Covers {
    width: usize,
    counts: Vec<AtomicU32>,
}

impl Inspector for Covers {
    fn note(&self, event: Event) {
        if let Event::Pixels(y, columns) = event {
            let row = &self.counts[y as usize * self.width..];
            for x in columns {
                row[x as usize].fetch_add(1, Relaxed);
            }
        }
    }
}

fn overdraw(sight: &Sight, draft: &Draft) -> Result<Picture> {
    let display = draft.scene.display;
    let [width, height] = [display.width, display.height].map(usize::from);
    let counts = Vec::from_iter((0..width * height).map(|_| AtomicU32::new(0)));
    let covers = Covers { width, counts };
    let mut picture = sight
        .shot(draft)?
        .with_renderer(Some(&covers), |renderer| {
            Picture::draw(display, renderer, sight.time)
        })?;
    for (pixel, count) in picture.pixels.iter_mut().zip(covers.counts) {
        let step = (count.into_inner() as usize).checked_sub(1);
        *pixel = step.map_or([0; 3], color_of_step);
    }
    Ok(picture)
}

fn mip_levels(sight: &Sight, mut draft: Draft) -> Result<Picture> {
    draft.paint_levels();
    sight.picture(&draft)
}
