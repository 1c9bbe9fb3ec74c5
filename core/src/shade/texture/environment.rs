//! What a shiny surface mirrors.

use super::UV_BITS;
use super::level::Level;
use crate::format::{EnvironmentKind, Material, Texture};
use crate::math::{Direction, Matrix, Reciprocal};
use crate::raster::MAX_RUN;
use crate::scene::{Color, Moment};
use crate::shade::Rgba;

const MIDDLE: i32 = 1 << (UV_BITS - 1);

/// An environment map. Only its largest level is read.
pub(crate) struct Environment<'a> {
    kind: EnvironmentKind,
    faces: &'a [Texture],
    texels: &'a [u32],
    /// From the world to view space.
    rotation: &'a Matrix,
    /// Out of 256.
    pub reflectivity: u32,
}

impl<'a> Environment<'a> {
    pub fn new(moment: &Moment<'a>, material: &Material, first_face: usize) -> Self {
        let reflectivity = moment.placements.values.share(material.reflectivity);
        Self {
            kind: material.environment_kind,
            faces: &moment.sections().textures[first_face..],
            texels: moment.sections().texels,
            rotation: &moment.view.rotation,
            reflectivity: (reflectivity * 256 / Color::ONE) as u32,
        }
    }

    /// The ray that a point mirrors, in a form that can be interpolated as OpenGL does: for a
    /// sphere map the normal of the ball where it shows that ray, and for a cube the world's ray.
    #[inline(never)]
    pub fn ray(&self, normal: &Direction, toward_eye: &Direction) -> Direction {
        let reflected = toward_eye.mirrored_about(normal);
        match self.kind {
            EnvironmentKind::Sphere => reflected.halfway(&Direction([0, 0, Direction::ONE])),
            EnvironmentKind::Cube => {
                let (Matrix { rows, exponent }, [x, y, z]) = (self.rotation, reflected.0);
                let entry = |row: usize, column: usize| rows[row][column] >> (-14 - exponent);
                Direction(
                    [0, 1, 2].map(|i| (entry(0, i) * x + entry(1, i) * y + entry(2, i) * z) >> 14),
                )
            }
        }
    }

    /// Fills `colors` with what each of the rays meets.
    #[inline(never)]
    pub fn sample(&self, next_ray: &mut dyn FnMut() -> Direction, colors: &mut [Rgba]) {
        let (mut faces, mut points) = ([0; MAX_RUN], [[0; 2]; MAX_RUN]);
        for (face, point) in faces.iter_mut().zip(&mut points).take(colors.len()) {
            let Direction([x, y, z]) = next_ray();
            (*face, *point) = match self.kind {
                EnvironmentKind::Sphere => {
                    (0, [x, y].map(|part| MIDDLE + (part << (UV_BITS - 15))))
                }
                EnvironmentKind::Cube => on_cube([x, y, z]),
            };
        }
        let mut first = 0;
        for same_face in faces[..colors.len()].chunk_by(u8::eq) {
            let texture = &self.faces[usize::from(same_face[0])];
            let level = Level {
                texture,
                words: &self.texels[texture.first_word as usize..],
                start: texture.format.palette_words(),
                size_log2: texture.level_size_log2(0).map(u32::from),
            };
            let pixels = first..first + same_face.len();
            first = pixels.end;
            level.sample(&points[pixels.clone()], [0, 0], &mut colors[pixels]);
        }
    }
}

/// The face of a cube map that a ray meets, and where.
fn on_cube([x, y, z]: [i32; 3]) -> (u8, [i32; 2]) {
    let (face, major, point) = if x.abs() >= y.abs().max(z.abs()) {
        (0, x, [-z * x.signum(), -y])
    } else if y.abs() >= z.abs() {
        (2, y, [x, z * y.signum()])
    } else {
        (4, z, [x * z.signum(), -y])
    };
    let inverse = Reciprocal::of(major.unsigned_abs().max(1));
    let place = |part: i32| {
        let normalized = part << inverse.zeros.saturating_sub(2) >> 15;
        MIDDLE + ((normalized * (inverse.factor() >> 1) as i32) >> (30 - UV_BITS))
    };
    (face + u8::from(major < 0), point.map(place))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cube_is_laid_out_as_in_opengl() {
        let quarters =
            |(face, point): (u8, [i32; 2])| (face, point.map(|part| (part + 1024) >> 18));
        assert_eq!(quarters(on_cube([8000, 4000, 0])), (0, [2, 1]));
        assert_eq!(quarters(on_cube([-8000, 0, 4000])), (1, [3, 2]));
        assert_eq!(quarters(on_cube([4000, 8000, 4000])), (2, [3, 3]));
        assert_eq!(quarters(on_cube([4000, -8000, 4000])), (3, [3, 1]));
        assert_eq!(quarters(on_cube([4000, 0, 8000])), (4, [3, 2]));
        assert_eq!(quarters(on_cube([4000, 0, -8000])), (5, [1, 2]));
    }
}
