//! A mesh that firmware makes as it runs, written as the records that a script would give.

mod error;
mod grid;
pub(crate) mod normals;
mod records;
mod storage;
mod surface;
mod triangles;

pub use error::LiveError;

use crate::format::{DrawMode, PixelFormat, Shading};
use crate::{Number, Pack};
use embedded_graphics::pixelcolor::{Rgb888, RgbColor};

/// A camera, a light and a material for one mesh that is made at run time, with no script.
///
/// [`surface`](Self::surface) and [`mesh`](Self::mesh) give a [`Pack`] that lies in the caller's
/// storage, and is drawn like any other. To change anything, make it again for the next frame.
/// Lengths are whole numbers in any one unit. Fields mean what they mean in a script.
///
/// ```
/// use rastrum_core::{LiveScene, Number, Renderer};
///
/// let (mut storage, mut memory) = ([0; LiveScene::surface_words(3, 2)], [0; 4096]);
/// let mut scene = LiveScene::new(128, 64, [0, 200, 300]);
/// scene.rotate[1] = Number::from_num(30);
/// let pack = scene.surface(&[0, 40, 10, 20, 60, 0], 3, 100, &[], &mut storage)?;
/// assert_eq!(pack.triangle_count(), 4);
/// assert!(Renderer::new(pack, &mut memory)?.pick(Number::ZERO, 64, 28).is_some());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LiveScene {
    /// The display's pixels in a row.
    pub width: u16,
    /// The display's rows.
    pub height: u16,
    /// How the display stores a pixel: RGB565 at first. Eight bits and fewer are dithered.
    pub format: PixelFormat,
    /// The colour where nothing is drawn: black at first.
    pub background: Rgb888,
    /// The light that reaches every surface: a fifth of white at first.
    pub ambient: Rgb888,
    /// Where the eye is. Up is along y.
    pub camera_position: [i32; 3],
    /// The point at the centre of the picture: the origin at first.
    pub look_at: [i32; 3],
    /// The vertical field of view in degrees: 45 at first.
    pub fov: Number,
    /// The way that the light travels. At first none, which gives a headlight.
    pub light_direction: Option<[i32; 3]>,
    /// The light's colour: white at first.
    pub light_color: Rgb888,
    /// The mesh's colour, which multiplies those of its vertices: white at first.
    pub color: Rgb888,
    /// The colour of highlights, whose shininess is 16: black at first.
    pub specular: Rgb888,
    /// Where lighting is computed: at each vertex at first.
    pub shading: Shading,
    /// Which part of a triangle is drawn: its inside at first.
    pub draw: DrawMode,
    /// Whether the backs of triangles are drawn and lit. At first they are culled.
    pub two_sided: bool,
    /// Degrees that the mesh is turned about the fixed x, then y, then z axis.
    pub rotate: [Number; 3],
}

impl LiveScene {
    /// A white mesh on a display of this size, seen from `camera_position`.
    pub const fn new(width: u16, height: u16, camera_position: [i32; 3]) -> Self {
        Self {
            width,
            height,
            format: PixelFormat::Rgb565,
            background: Rgb888::BLACK,
            ambient: Rgb888::new(51, 51, 51),
            camera_position,
            look_at: [0; 3],
            fov: Number::const_from_int(45),
            light_direction: None,
            light_color: Rgb888::WHITE,
            color: Rgb888::WHITE,
            specular: Rgb888::BLACK,
            shading: Shading::Gouraud,
            draw: DrawMode::Solid,
            two_sided: false,
            rotate: [Number::ZERO; 3],
        }
    }

    /// Storage that is enough for any [`surface`](Self::surface) with so many heights.
    pub const fn surface_words(columns: usize, rows: usize) -> usize {
        surface::counts(columns, rows).most_words()
    }

    /// Storage that is enough for any [`mesh`](Self::mesh) with so many positions and triangles.
    ///
    /// Where neighbouring triangles follow each other, about half will do.
    /// [`LiveError::Storage`] tells what one mesh needs, whatever its positions.
    pub const fn mesh_words(positions: usize, triangles: usize) -> usize {
        triangles::most_counts(positions, triangles).most_words()
    }

    /// Makes a grid of `heights`, in rows of `columns`, into a smooth surface that faces up.
    ///
    /// Columns follow each other along x and rows along z, `spacing` apart, with the middle of the
    /// grid over the origin. `colors` is empty, or has one for each height.
    #[inline(never)]
    pub fn surface<'s>(
        &self,
        heights: &[i16],
        columns: usize,
        spacing: u16,
        colors: &[Rgb888],
        storage: &'s mut [u32],
    ) -> Result<Pack<'s>, LiveError> {
        LiveError::check_colors(colors, heights.len())?;
        surface::Surface::new(heights, columns, spacing)?.build(self, colors, storage)
    }

    /// Makes a mesh of `triangles`, whose corners index `positions` and go counter-clockwise.
    ///
    /// Triangles that share an index are smoothed together. `colors` is empty, or has one for each
    /// position. Drawing is fastest when neighbouring triangles follow each other.
    #[inline(never)]
    pub fn mesh<'s>(
        &self,
        positions: &[[i16; 3]],
        triangles: &[[u16; 3]],
        colors: &[Rgb888],
        storage: &'s mut [u32],
    ) -> Result<Pack<'s>, LiveError> {
        LiveError::check_colors(colors, positions.len())?;
        triangles::build(self, positions, triangles, colors, storage)
    }
}
