//! Makes a material ready for one mesh node, and chooses the loop that draws it.

use super::general::{self, Fog};
use super::lighting::Surroundings;
use super::texture::{Environment, Sampler};
use super::{Lamp, Levels, Lighting, Rgba, Tint, ramp};
use crate::format::{
    Blend, Combine, Display, DrawMode, Filter, FogMode, Link, Material, Mesh, Mipmap, PixelFormat,
    Shading, TexelFormat, Texture, Wrap,
};
use crate::geometry::Orientation;
use crate::math::Direction;
use crate::raster::{Active, MAX_LONG_RUN, MAX_RUN, varying};
use crate::scene::{Color, Draw, Moment, Pass};

/// The loop that shades a draw's pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Technique {
    Solid,
    Gouraud,
    Textured { filter: Filter, tint: Tint },
    General,
}

/// A material, made ready for one mesh on one canvas. It leaves out whatever the mesh has no
/// streams for.
pub(crate) struct Brush<'a> {
    pub technique: Technique,
    pub shading: Shading,
    /// Whether the vertices of a triangle can differ in colour.
    pub is_smooth: bool,
    pub has_vertex_colors: bool,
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

/// The parts of a material that a mesh has the streams for.
struct Usable {
    shading: Shading,
    texture: Option<usize>,
    normal_map: Option<usize>,
    environment: Option<usize>,
}

impl Usable {
    fn new(material: &Material, mesh: &Mesh) -> Self {
        let has = |stream: Link| stream.get().is_some();
        let shading = match material.shading {
            Shading::Gouraud | Shading::Phong if has(mesh.normals) => material.shading,
            Shading::Flat if has(mesh.face_normals) => Shading::Flat,
            _ => Shading::Unlit,
        };
        let takes_normal_map = shading == Shading::Phong && has(mesh.uvs) && has(mesh.tangents);
        let has_normals = shading != Shading::Unlit || has(mesh.normals);
        Self {
            shading,
            texture: material.texture.get().filter(|_| has(mesh.uvs)),
            normal_map: material.normal_map.get().filter(|_| takes_normal_map),
            environment: material.environment.get().filter(|_| has_normals),
        }
    }
}

/// Whether one of the RGB565 loops can draw a material with this texture.
pub(crate) fn has_own_loop(
    display: Display,
    fog: FogMode,
    material: &Material,
    texture: Option<&Texture>,
) -> bool {
    let is_plain = |texture: &Texture| {
        (
            texture.format,
            texture.wrap,
            texture.mipmap,
            texture.anisotropy_log2,
        ) == (TexelFormat::Rgb565, Wrap::Repeat, Mipmap::Nearest, 0)
            && material.combine != Combine::Blend
            && material.draw == DrawMode::Solid
    };
    (display.format, display.dither, fog) == (PixelFormat::Rgb565, false, FogMode::Off)
        && (material.blend, material.alpha_cutoff, material.environment)
            == (Blend::Opaque, 0, Link::NONE)
        && material.shading != Shading::Phong
        && texture.is_none_or(is_plain)
}

impl<'a> Brush<'a> {
    /// A brush that still has to be [set up](Self::set_up).
    #[inline(always)]
    pub fn new(material: &'a Material, orientation: &'a Orientation) -> Self {
        Self {
            technique: Technique::General,
            shading: Shading::Unlit,
            is_smooth: false,
            has_vertex_colors: false,
            unlit: Levels([0; 3]),
            uv_offset: [0; 2],
            lighting: Lighting::new(material, orientation),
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
        let usable = Usable::new(material, mesh);
        let Usable { shading, .. } = usable;
        let color = values.color(&material.color);
        let has_vertex_colors = mesh.colors.get().is_some();
        let is_smooth =
            shading != Shading::Flat && (shading != Shading::Unlit || has_vertex_colors);
        let fog = moment.fog.as_ref().filter(|_| draw.pass() != Pass::Sky);

        let texture = usable.texture.map(|index| &sections.textures[index]);
        let fog_mode = fog.map_or(FogMode::Off, |_| moment.scene.fog.mode);
        let technique = match texture {
            _ if !has_own_loop(moment.scene.display, fog_mode, material, texture) => {
                Technique::General
            }
            _ if material.decal_layer > 0 && !draw.is_filled(sections) => Technique::General,
            None if is_smooth => Technique::Gouraud,
            None => Technique::Solid,
            Some(texture) if draw.is_filled(sections) => {
                let is_white = shading == Shading::Unlit && !is_smooth && color == Color::WHITE;
                Technique::Textured {
                    filter: texture.filter,
                    tint: match material.combine == Combine::Modulate && !is_white {
                        false => Tint::None,
                        true if !has_vertex_colors && is_gray(moment, material) => Tint::Gray,
                        true => Tint::Ramp,
                    },
                }
            }
            _ => Technique::General,
        };
        let full = match technique {
            Technique::General => general::FULL,
            Technique::Textured {
                tint: Tint::Gray, ..
            } => ramp::GRAY_FULL,
            _ => ramp::FULL,
        };

        let needs_surroundings = usable.environment.is_some()
            || shading != Shading::Unlit && moment.positions_matter()
            || usable.normal_map.is_some() && draw.orientation.is_distorted();
        if needs_surroundings {
            set_surroundings(&mut self.lighting, moment, draw);
        }
        if shading != Shading::Unlit || needs_surroundings {
            self.lighting.set_up(moment, full, has_vertex_colors, lamps);
        }
        (self.technique, self.shading, self.fog) = (technique, shading, fog);
        (self.is_smooth, self.has_vertex_colors) = (is_smooth, has_vertex_colors);
        self.unlit = Levels::of(color, full);
        for (sampler, texture) in [
            (&mut self.sampler, usable.texture),
            (&mut self.normal_map, usable.normal_map),
        ] {
            if let Some(index) = texture {
                *sampler = Some(Sampler::new(sections, index));
                let in_q16 = |value| (values.number(value).to_bits() >> 16) as i32;
                self.uv_offset = material.uv_offset.map(in_q16);
            }
        }
        if technique == Technique::General {
            self.opacity = values.share(material.opacity);
            self.combine_color = values.color(&material.combine_color).into();
            self.environment =
                (usable.environment).map(|index| Environment::new(moment, material, index));
        }
        self.varyings = self.needed_varyings();
    }

    fn needed_varyings(&self) -> Active {
        let per_pixel = self.shading == Shading::Phong;
        let has_color = match self.technique {
            Technique::Solid
            | Technique::Textured {
                tint: Tint::None, ..
            } => false,
            _ => !per_pixel || self.has_vertex_colors,
        };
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
            .and(self.has_tangents(), varying::TANGENT, 4)
    }

    /// Whether its small triangles can take the loop that only lights RGB565 pixels.
    pub fn is_plain_phong(&self, moment: &Moment<'_>) -> bool {
        let as_gouraud = Material {
            shading: Shading::Gouraud,
            ..*self.material
        };
        self.shading == Shading::Phong
            && self.lighting.is_plain()
            && !self.has_uvs()
            && has_own_loop(
                moment.scene.display,
                moment.scene.fog.mode,
                &as_gouraud,
                None,
            )
    }

    /// The most pixels in one of its runs.
    pub fn longest_run(&self) -> usize {
        match self.technique {
            Technique::Textured {
                tint: Tint::None, ..
            } => MAX_LONG_RUN,
            _ => MAX_RUN,
        }
    }

    pub fn has_uvs(&self) -> bool {
        self.sampler.is_some() || self.has_tangents()
    }

    pub fn has_tangents(&self) -> bool {
        self.normal_map.is_some()
    }

    pub fn is_shiny(&self) -> bool {
        self.environment.is_some()
    }

    #[inline(always)]
    pub fn uses_alpha(&self) -> bool {
        self.material.blend != Blend::Opaque || self.material.alpha_cutoff > 0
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
    let own = own
        .into_iter()
        .map(|color| moment.placements.values.color(color));
    let mut colors = own
        .chain(moment.lights.iter().map(|light| light.color))
        .chain([moment.ambient]);
    colors.all(|Color([red, green, blue])| red == green && green == blue)
}

/// Few scenes need these, so they are worked out for each band and take no room in the frame.
#[inline(never)]
fn set_surroundings(lighting: &mut Lighting<'_>, moment: &Moment<'_>, draw: &Draw) {
    let grid = moment.grid(&moment.sections().nodes[draw.node as usize]);
    lighting.surroundings = Some(Surroundings::new(&grid, moment.scene.unit_exponent));
}
