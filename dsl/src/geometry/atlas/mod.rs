//! Gives every point of a surface a place of its own in a picture.
//!
//! Each chart's surface is continued into the gutter around it, so a function of position looks
//! the same on both sides of a cut.

mod charts;
mod layout;
mod sheet;
mod texels;

pub use sheet::{Sheet, Spread};
pub use texels::Spot;

use super::{Corners, Vertex};
use glam::{DVec2, DVec3};

/// More mip levels need wider gutters, which leave fewer texels for the charts.
const MAX_LEVELS: u8 = 4;

pub struct Atlas {
    /// Texels along a side.
    pub side: u32,
    /// How many mip levels keep the charts apart.
    pub levels: u8,
    /// The point of each texel that is in use, bottom row first.
    points: Vec<Option<DVec3>>,
}

impl Atlas {
    /// Sets the triangles' coordinates. `None` if `side` is too small for them.
    pub fn unwrap(triangles: &mut [Corners], side: u32) -> Option<Self> {
        let (charts, size) = (
            charts::cut(triangles, side.into(), -1.0),
            DVec2::splat(side.into()),
        );
        let layout = layout::pack(&charts, size, MAX_LEVELS)?;
        let uvs = texels::uvs(&charts, &layout, size, triangles.len());
        for (vertex, uv) in triangles.iter_mut().flatten().zip(uvs.into_flattened()) {
            vertex.uv = uv;
        }
        let point = |spot: Spot| Vertex::within(&triangles[spot.triangle], spot.weights()).position;
        let spots = texels::spots(&charts, &layout, size).into_iter();
        Some(Self {
            side,
            levels: layout.levels,
            points: spots.map(|spot| spot.map(point)).collect(),
        })
    }

    /// The point of the texel in column `x` and row `y` from the bottom.
    pub fn point(&self, x: u32, y: u32) -> Option<DVec3> {
        self.points[(y * self.side + x) as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::charts::lattice;
    use super::*;
    use crate::geometry::{Shape, angle};

    /// Two turns, so that it lies over itself.
    fn spiral_ramp() -> Vec<Corners> {
        let at = |step: i32, radius: f64| {
            let degrees = 20.0 * f64::from(step);
            let level = DVec2::new(angle::sin(degrees), angle::cos(degrees)) * radius;
            Vertex::at(DVec3::new(level.x, degrees / 720.0, level.y))
        };
        let tread = |n| {
            [
                [at(n, 1.0), at(n, 2.0), at(n + 1, 2.0)],
                [at(n, 1.0), at(n + 1, 2.0), at(n + 1, 1.0)],
            ]
        };
        (0..36).flat_map(tread).collect()
    }

    #[test]
    fn all_that_filtering_reads_at_a_vertex_lies_near_it() {
        let torus = Shape::Torus {
            radius: 1.0,
            tube: 0.4,
            segments: [16, 8],
        };
        for mut triangles in [torus.tessellate().corners, spiral_ramp()] {
            let atlas = Atlas::unwrap(&mut triangles, 512).unwrap();
            assert_eq!(atlas.levels, 4);
            for vertex in triangles.iter().flatten() {
                // A texel is under 0.025 long, and a bilinear sample spans two of a level's.
                for block in [1.0, 8.0] {
                    let first = (vertex.uv * 512.0 / block - 0.5 + 1e-9).floor() * block;
                    for [x, y] in lattice([first, first + 2.0 * block - 1.0]) {
                        let point = atlas.point(x as u32, y as u32).unwrap();
                        assert!(
                            point.distance(vertex.position) < 0.06 * block,
                            "{point} at {vertex:?}"
                        );
                    }
                }
            }
        }
    }
}
