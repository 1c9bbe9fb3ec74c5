//! Makes a material ready for one mesh node, and chooses the loop that draws it.

use super::general::{self, Fog};
use super::lighting::Surroundings;
use super::technique::{is_smooth, shading_of, stores_as_shaded, texture_of};
use super::texture::{Environment, Sampler};
use super::{Lamp, Levels, Lighting, Rgba, Technique, Tint, ramp};
use crate::Feature;
use crate::format::{Blend, Combine, Material, Shading};
use crate::geometry::Orientation;
use crate::math::Direction;
use crate::raster::{Active, MAX_LONG_RUN, MAX_RUN, varying};
use crate::scene::{Color, Draw, Moment, Pass};

pub(crate) const HAS_TEXTURES: bool =
    Feature::Nearest.is_built() || Feature::Bilinear.is_built() || Feature::General.is_built();

/// A material, made ready for one mesh on one canvas. It leaves out whatever the mesh has no
/// streams for.
pub(crate) struct Brush<'a> {
    pub technique: Technique,
    /// How a textured technique takes the lit colour.
    pub tint: Tint,
    pub shading: Shading,
    /// Whether the vertices of a triangle can differ in colour.
    pub is_smooth: bool,
    pub has_vertex_colors: bool,
    has_light_map: bool,
    /// The levels of the material's own colour.
    pub unlit: Levels,
    /// In Q16.
    pub uv_offset: [i32; 2],
    pub lighting: Lighting<'a>,
    pub sampler: Option<Sampler<'a>>,
    /// The values that its loop reads.
    pub varyings: Active,
    pub material: &'a Material,
    /// In Q12.
    pub opacity: i32,
    pub(super) combine_color: Rgba,
    pub(super) normal_map: Option<Sampler<'a>>,
    pub(super) environment: Option<Environment<'a>>,
    pub(super) fog: Option<&'a Fog>,
}

impl<'a> Brush<'a> {
    /// A brush that still has to be [set up](Self::set_up).
    #[inline(always)]
    pub fn new(
        moment: &'a Moment<'a>,
        material: &'a Material,
        orientation: &'a Orientation,
    ) -> Self {
        Self {
            technique: Technique::General,
            tint: Tint::Ramp,
            shading: Shading::Unlit,
            is_smooth: false,
            has_vertex_colors: false,
            has_light_map: false,
            unlit: Levels([0; 3]),
            uv_offset: [0; 2],
            lighting: Lighting::new(moment, material, orientation),
            sampler: None,
            varyings: Active::NONE,
            material,
            opacity: Color::ONE,
            combine_color: Rgba::default(),
            normal_map: None,
            environment: None,
            fog: None,
        }
    }

    /// `lamps` has a place for each light of the scene.
    #[inline(never)]
    pub fn set_up(&mut self, moment: &'a Moment<'a>, draw: &Draw, lamps: &'a mut [Lamp]) {
        let (sections, values) = (moment.sections(), &moment.placements.values);
        let (mesh, material) = (draw.mesh(sections), draw.material(sections));
        let is_sky = draw.pass() == Pass::Sky;
        let color = values.color(&material.color);
        self.technique = Technique::of(sections, moment.scene, (mesh, material), is_sky);
        (self.shading, self.is_smooth) = (shading_of(material, mesh), is_smooth(material, mesh));
        self.has_vertex_colors = mesh.colors.get().is_some();
        let is_lit = self.shading != Shading::Unlit;

        if HAS_TEXTURES {
            self.sampler = texture_of(material, mesh).map(|index| Sampler::new(sections, index));
            let in_q16 = |value| (values.number(value).to_bits() >> 16) as i32;
            self.uv_offset = material.uv_offset.map(in_q16);
        }
        if HAS_TEXTURES && matches!(self.technique, Technique::Textured(_)) {
            let is_white = !is_lit && !self.is_smooth && color == Color::WHITE;
            if material.combine != Combine::Modulate || is_white {
                self.tint = Tint::None;
            } else if !self.has_vertex_colors && is_gray(moment, material) {
                self.tint = Tint::Gray;
            }
        }
        let mut full = if self.tint == Tint::Gray {
            ramp::GRAY_FULL
        } else {
            ramp::FULL
        };
        if self.is_general() {
            full = general::FULL;
            self.set_up_stages(moment, draw);
        }
        self.unlit = Levels::of(color, full);

        let needs_surroundings = self.is_shiny()
            || is_lit && moment.positions_matter()
            || self.has_tangents() && draw.orientation.is_distorted();
        if Feature::RichLighting.is_built() && needs_surroundings {
            set_surroundings(&mut self.lighting, moment, draw);
        }
        if is_lit || needs_surroundings {
            self.lighting.set_up(full, self.has_vertex_colors, lamps);
        }
        self.varyings = self.needed_varyings();
    }

    /// Sets up what only the general loop reads.
    #[inline(never)]
    fn set_up_stages(&mut self, moment: &'a Moment<'a>, draw: &Draw) {
        let (sections, values) = (moment.sections(), &moment.placements.values);
        let (mesh, material) = (draw.mesh(sections), self.material);
        self.fog = moment.fog.as_ref().filter(|_| draw.pass() != Pass::Sky);
        self.has_light_map = material.light_map_on(mesh).is_some();
        self.opacity = values.share(material.opacity);
        self.combine_color = values.color(&material.combine_color).into();
        if self.shading == Shading::Phong && mesh.uvs.get().and(mesh.tangents.get()).is_some() {
            self.normal_map = material
                .normal_map
                .get()
                .map(|index| Sampler::new(sections, index));
        }
        if self.shading != Shading::Unlit || mesh.normals.get().is_some() {
            self.environment =
                (material.environment.get()).map(|index| Environment::new(moment, material, index));
        }
    }

    #[inline(always)]
    pub fn is_general(&self) -> bool {
        Feature::General.is_built() && self.technique == Technique::General
    }

    fn needed_varyings(&self) -> Active {
        let per_pixel = self.is_general() && self.shading == Shading::Phong;
        let has_color = self.technique != Technique::Solid
            && self.tint != Tint::None
            && (!per_pixel || self.has_vertex_colors);
        Active::NONE
            .and(self.has_uvs(), varying::UV, 2)
            .and(has_color, varying::COLOR, 3)
            .and(self.uses_alpha(), varying::ALPHA, 1)
            .and(per_pixel || self.is_shiny(), varying::DIRECTION, 3)
            .and(
                per_pixel && self.lighting.surroundings.is_some(),
                varying::POSITION,
                3,
            )
            .and(self.has_light_map(), varying::LIGHT_UV, 2)
            .and(self.has_tangents(), varying::TANGENT, 4)
    }

    /// Whether its small triangles can take the loop that only lights RGB565 pixels.
    pub fn is_plain_phong(&self, moment: &Moment<'_>) -> bool {
        self.is_general()
            && self.shading == Shading::Phong
            && self.lighting.is_plain()
            && !self.has_uvs()
            && stores_as_shaded(moment.scene, self.material, false)
    }

    /// The most pixels in one of its runs.
    pub fn longest_run(&self) -> usize {
        match self.tint {
            Tint::None => MAX_LONG_RUN,
            _ => MAX_RUN,
        }
    }

    pub fn has_uvs(&self) -> bool {
        HAS_TEXTURES && self.sampler.is_some() || self.has_tangents()
    }

    pub fn has_tangents(&self) -> bool {
        Feature::RichLighting.is_built() && self.normal_map.is_some()
    }

    #[inline(always)]
    pub fn has_light_map(&self) -> bool {
        Feature::LightMaps.is_built() && self.has_light_map
    }

    pub fn is_shiny(&self) -> bool {
        Feature::RichLighting.is_built() && self.environment.is_some()
    }

    #[inline(always)]
    pub fn uses_alpha(&self) -> bool {
        Feature::General.is_built()
            && (self.material.blend != Blend::Opaque || self.material.alpha_cutoff > 0)
    }

    /// The ray of the environment that a point of a shiny surface mirrors.
    pub fn reflected_ray(&self, normal: &Direction, position: &[i32; 3]) -> Direction {
        match (&self.environment, &self.lighting.surroundings) {
            (Some(environment), Some(near)) => environment.ray(normal, &near.toward_eye(position)),
            _ => *normal,
        }
    }
}

/// Whether a material comes out grey under the frame's lights.
fn is_gray(moment: &Moment<'_>, material: &Material) -> bool {
    let own = [&material.color, &material.specular, &material.emissive];
    let is_gray = |color| moment.placements.values.color(color).is_gray();
    moment.has_gray_light && own.into_iter().all(is_gray)
}

/// Few scenes need these, so they are worked out for each band and take no room in the frame.
#[inline(never)]
fn set_surroundings(lighting: &mut Lighting<'_>, moment: &Moment<'_>, draw: &Draw) {
    let grid = moment.grid(&moment.sections().nodes[draw.node as usize]);
    lighting.surroundings = Some(Surroundings::new(&grid, moment.scene.unit_exponent));
}
