//! A profile, turned about the y axis.

use super::{Segments, outline, turned};
use crate::geometry::{Corners, angle};
use glam::DVec2;

#[derive(Clone, Debug)]
pub struct Lathe {
    /// As (radius, y), in either direction. Some edge lies off the axis.
    pub profile: Vec<DVec2>,
    /// Around, and along each edge of the profile.
    pub segments: Segments,
    pub crease: f64,
}

impl Lathe {
    pub(super) fn triangles(&self) -> Vec<Corners> {
        let mut profile = self.profile.clone();
        if outline::area(&profile) < 0.0 {
            profile.reverse();
        }
        let mut triangles = Vec::new();
        for edge in outline::edges(&profile, self.crease) {
            let poles = edge.ends.map(|end| end.x == 0.0);
            if poles == [true; 2] {
                continue;
            }
            let [from, to] = edge.ends;
            let own = (from - to).perp().normalize_or_zero();
            // At a pole the edge meets its own mirror image.
            let is_blunt = own.y.abs() > angle::cos(self.crease / 2.0);
            let at_pole = if is_blunt {
                DVec2::Y * own.y.signum()
            } else {
                own
            };
            let normals = [0, 1].map(|end| {
                if poles[end] {
                    at_pole
                } else {
                    edge.normals[end]
                }
            });
            let mut band = turned(self.segments, poles, |v| {
                (
                    from.lerp(to, v),
                    normals[0].lerp(normals[1], v).normalize_or(own),
                )
            });
            for vertex in band.iter_mut().flatten() {
                let v = vertex.uv.y;
                vertex.uv.y = edge.shares[0] * (1.0 - v) + edge.shares[1] * v;
            }
            triangles.extend(band);
        }
        triangles
    }
}
