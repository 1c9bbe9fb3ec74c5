//! The parts of the renderer that cargo features can leave out, and which of them a scene needs.

use super::PackError;
use crate::format::{
    Antialias, Blend, Display, Filter, HighlightModel, LightKind, NodeKind, PixelFormat,
    PlacementKind, Projection, Scene, Sections, Shadows, Summary, Visibility,
};
use crate::shade::Technique;

macro_rules! features {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// A part of the renderer that has a cargo feature. All are on by default. Leaving out
        /// those that a scene does not need saves flash, and changes no pixel.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Feature {
            $($(#[$doc])* $variant,)*
        }

        impl Feature {
            /// Every one.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its name in `Cargo.toml`.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// Whether this build has it. Code behind a false answer is never linked.
            #[inline(always)]
            pub const fn is_built(self) -> bool {
                BUILT >> self as u32 & 1 != 0
            }
        }

        const BUILT: u32 = $((cfg!(feature = $name) as u32) << Feature::$variant as u32)|*;
    };
}

features! {
    /// Cutting what crosses the near or far plane, or reaches far beyond the screen.
    Clipping = "clipping",
    /// The RGB565 loop for flat and unlit surfaces.
    Flat = "flat",
    /// The RGB565 loop for Gouraud shading and vertex colours.
    Gouraud = "gouraud",
    /// The RGB565 loops for repeating RGB565 textures, read by the nearest texel.
    Nearest = "nearest",
    /// The same, with bilinear filtering.
    Bilinear = "bilinear",
    /// The loop for every other material and display format, and fog, and dither.
    General = "general",
    /// Lines, points and wireframes.
    Lines = "lines",
    /// Point and spot lights, a local viewer, vertex colours, cel shading, other highlights than
    /// Blinn's, and normal and environment maps.
    RichLighting = "rich-lighting",
    /// Sorting what is blended.
    Blending = "blending",
    /// A sky, or a gradient.
    Backdrop = "backdrop",
    /// Orthographic and oblique cameras.
    ParallelViews = "parallel-views",
    /// A camera that leaves `near` or `far` to be fitted.
    FittedDepth = "fitted-depth",
    /// The script's clip planes.
    ClipPlanes = "clip-planes",
    /// The bounding hierarchy of a scene with several nodes, levels of detail and billboards.
    SceneGraph = "scene-graph",
    /// Conditions, `floor`, `sqrt`, `length`, `atan2` and `noise` of animated numbers.
    Functions = "functions",
    /// Tables of keys.
    Keyframes = "keyframes",
    /// Quaternions and shears in an animated transform.
    Twists = "twists",
    /// Cells and portals.
    Portals = "portals",
    /// Skins and morph targets.
    Deformation = "deformation",
    /// The z-pyramid.
    Hierarchical = "hierarchical",
    /// Newell's depth sort.
    Painter = "painter",
    /// The walk of a BSP tree.
    Bsp = "bsp",
    /// Warnock's subdivision.
    Warnock = "warnock",
    /// The script's `text`.
    Text = "text",
    /// Lights with `shadows: map`.
    ShadowMaps = "shadow-maps",
    /// Lights with `shadows: volume`.
    ShadowVolumes = "shadow-volumes",
    /// Flat mirrors.
    Mirrors = "mirrors",
    /// Nodes that show only inside or outside a mask.
    Masks = "masks",
    /// `antialias: msaa4`.
    Msaa = "msaa",
    /// `antialias: lines`.
    SmoothLines = "smooth-lines",
    /// Motion blur, depth of field and `antialias: ssaa4`.
    Accumulation = "accumulation",
    /// A light map over a texture.
    LightMaps = "light-maps",
}

/// A set of features.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Features(pub u32);

impl Features {
    /// Those that a scene needs on a display of any size. Its nodes, meshes and materials have been checked.
    #[inline(never)]
    pub fn of(all: &Sections<'_>, scene: &Scene) -> Self {
        let mut needed = Self::default();
        let (camera, display) = (&scene.camera, scene.display);
        let mut add = |feature: Feature, is_needed: bool| needed = needed.with(feature, is_needed);

        add(
            Feature::General,
            display.format != PixelFormat::Rgb565 || display.dither,
        );
        add(
            Feature::RichLighting,
            scene.local_viewer || !all.colors.is_empty(),
        );
        add(
            Feature::Backdrop,
            scene.background[0] != scene.background[1],
        );
        add(
            Feature::ParallelViews,
            camera.projection != Projection::Perspective,
        );
        add(Feature::FittedDepth, camera.fit_near || camera.fit_far);
        add(Feature::ClipPlanes, !all.clip_planes.is_empty());
        add(
            Feature::SceneGraph,
            scene.world.get().is_some() || !all.ranges.is_empty(),
        );
        add(Feature::Text, !all.text_lines.is_empty());
        add(Feature::Portals, !all.cells.is_empty());
        add(Feature::Deformation, !all.deformations.is_empty());
        add(
            Feature::Hierarchical,
            scene.visibility == Visibility::Hierarchical,
        );
        add(Feature::Painter, scene.visibility == Visibility::Painter);
        add(Feature::Bsp, scene.visibility == Visibility::Bsp);
        add(Feature::Warnock, scene.visibility == Visibility::Warnock);
        add(Feature::Twists, !all.twists.is_empty());
        add(Feature::Mirrors, !all.mirrors.is_empty());
        add(Feature::ClipPlanes, !all.mirrors.is_empty());
        add(Feature::Msaa, scene.antialias == Antialias::Msaa4);
        add(Feature::SmoothLines, scene.antialias == Antialias::Lines);
        add(Feature::Accumulation, !all.exposures.is_empty());
        for feature in all.program.iter().filter_map(|it| it.operation.feature()) {
            add(feature, true);
        }
        for light in all.lights {
            add(Feature::ShadowMaps, light.shadows == Shadows::Map);
            add(Feature::ParallelViews, light.shadows == Shadows::Map);
            add(Feature::ShadowVolumes, light.shadows == Shadows::Volume);
            add(
                Feature::RichLighting,
                matches!(light.kind, LightKind::Point | LightKind::Spot),
            );
        }
        for placement in all.placements {
            add(
                Feature::SceneGraph,
                !matches!(placement.kind, PlacementKind::Fixed | PlacementKind::Moving),
            );
        }
        for node in all.nodes {
            let Some(mesh) = node.mesh() else { continue };
            let (mesh, material) = (
                &all.meshes[mesh],
                &all.materials[usize::from(node.material)],
            );
            let is_sky = node.kind == NodeKind::Sky;
            let feature = match Technique::of(all, scene, (mesh, material), is_sky) {
                Technique::Solid => Feature::Flat,
                Technique::Gouraud => Feature::Gouraud,
                Technique::Textured(Filter::Nearest) => Feature::Nearest,
                Technique::Textured(Filter::Bilinear) => Feature::Bilinear,
                Technique::General => Feature::General,
            };
            add(feature, true);
            add(Feature::Backdrop, is_sky);
            add(Feature::LightMaps, material.light_map_on(mesh).is_some());
            add(
                Feature::Masks,
                node.is_masked() || node.kind == NodeKind::Mask,
            );
            add(Feature::Lines, !material.fills(mesh));
            add(Feature::Blending, material.blend != Blend::Opaque);
            let has_maps = material
                .normal_map
                .get()
                .or(material.environment.get())
                .is_some();
            add(
                Feature::RichLighting,
                has_maps
                    || material.cel_steps > 0
                    || material.highlight_model != HighlightModel::Blinn,
            );
        }
        // These cut more than what the compiler's proof covers.
        let has_sky = all.nodes.iter().any(|node| node.kind == NodeKind::Sky);
        let cutters = [
            Feature::ClipPlanes,
            Feature::Portals,
            Feature::Painter,
            Feature::Bsp,
            Feature::Warnock,
            Feature::Accumulation,
        ];
        needed.with(
            Feature::Clipping,
            has_sky || cutters.into_iter().any(|it| needed.has(it)),
        )
    }

    /// Those that a scene with this `summary` needs on `display`.
    pub fn on(display: Display, scene: &Scene, summary: Summary) -> Self {
        Self(summary.features).with(Feature::Clipping, display.height > scene.unclipped_height)
    }

    /// These, and `feature` if it `is_needed`.
    pub fn with(self, feature: Feature, is_needed: bool) -> Self {
        Self(self.0 | u32::from(is_needed) << feature as u32)
    }

    /// Names the first that this build lacks.
    pub fn check_built(self) -> Result<(), PackError> {
        let missing = Self(self.0 & !BUILT).iter().next();
        missing.map_or(Ok(()), |missing| Err(PackError::MissingFeature(missing)))
    }

    pub fn has(self, feature: Feature) -> bool {
        self.0 >> feature as u32 & 1 != 0
    }

    pub fn iter(self) -> impl Iterator<Item = Feature> {
        Feature::ALL
            .iter()
            .copied()
            .filter(move |&feature| self.has(feature))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_feature_is_on_by_default() {
        assert!(Feature::ALL.iter().all(|feature| feature.is_built()));
    }
}
