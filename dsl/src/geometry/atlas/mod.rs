//! Gives every point of a surface a place of its own in a picture.
//!
//! Each chart's surface is continued into the gutter around it, so a function of position looks
//! the same on both sides of a cut.

mod charts;
mod layout;

use super::{Corners, positions};
use charts::{Flat, beyond_edges, bounds, lattice};
use glam::{DVec2, DVec3};
use std::collections::VecDeque;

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
        let charts = charts::cut(triangles, side.into());
        let mut atlas = Self {
            side,
            levels: 1,
            points: vec![None; (side * side) as usize],
        };
        triangles
            .iter_mut()
            .flatten()
            .for_each(|vertex| vertex.uv = DVec2::ZERO);
        let layout = layout::pack(&charts, side.into())?;
        atlas.levels = layout.levels;
        for (chart, [corner, size]) in charts.iter().zip(layout.tiles) {
            let mut faces = Vec::new();
            for &(index, flat) in &chart.members {
                let flat = flat.map(|point| point * layout.density + layout.gutter);
                for (vertex, point) in triangles[index].iter_mut().zip(flat) {
                    vertex.uv = (corner + point) / f64::from(side);
                }
                faces.push((flat, positions(&triangles[index])));
            }
            atlas.fill_tile(corner, size, &faces);
        }
        Some(atlas)
    }

    /// The point of the texel in column `x` and row `y` from the bottom.
    pub fn point(&self, x: u32, y: u32) -> Option<DVec3> {
        self.points[(y * self.side + x) as usize]
    }

    /// Each texel lies on the plane of the face that is nearest to it.
    fn fill_tile(&mut self, corner: DVec2, size: DVec2, faces: &[(Flat, [DVec3; 3])]) {
        let middle = |[x, y]: [i64; 2]| DVec2::new(x as f64, y as f64) + 0.5;
        let slot = |[x, y]: [i64; 2]| (y * size.x as i64 + x) as usize;
        let within =
            |area: [DVec2; 2]| lattice(area.map(|p| p.floor().clamp(DVec2::ZERO, size - 1.0)));
        let mut nearest = vec![None::<(f64, usize)>; size.element_product() as usize];
        for (face, (flat, _)) in faces.iter().enumerate() {
            for texel in within(bounds(*flat)) {
                let distance = DVec3::from(beyond_edges(flat, middle(texel))).max_element();
                if nearest[slot(texel)].is_none_or(|(least, _)| distance < least) {
                    nearest[slot(texel)] = Some((distance, face));
                }
            }
        }
        let all = within([DVec2::ZERO, size]);
        let mut front: VecDeque<_> = all
            .filter_map(|texel| Some((texel, nearest[slot(texel)]?.1)))
            .collect();
        while let Some((texel, face)) = front.pop_front() {
            let place = (corner + middle(texel)).floor();
            let index = place.y * f64::from(self.side) + place.x;
            self.points[index as usize] = Some(on_plane(&faces[face], middle(texel)));
            for next in within([middle(texel) - 1.0, middle(texel) + 1.0]) {
                if nearest[slot(next)].is_none() {
                    nearest[slot(next)] = Some((0.0, face));
                    front.push_back((next, face));
                }
            }
        }
    }
}

/// The point of a face's plane that lies at `place` in the chart.
fn on_plane(([a, b, c], corners): &(Flat, [DVec3; 3]), place: DVec2) -> DVec3 {
    let (ab, ac, offset) = (b - a, c - a, place - a);
    let step = (corners[1] - corners[0]) * offset.perp_dot(ac)
        + (corners[2] - corners[0]) * ab.perp_dot(offset);
    let step = step / ab.perp_dot(ac);
    corners[0] + if step.is_finite() { step } else { DVec3::ZERO }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Shape, Vertex, angle};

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
