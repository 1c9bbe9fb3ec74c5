//! The shapes that a script can ask for.

mod extrusion;
mod height_field;
mod lathe;
mod mesh;
mod outline;

pub use extrusion::Extrusion;
pub use height_field::{HeightField, Heights};
pub use lathe::Lathe;
pub use mesh::Mesh;

use super::{Corners, Part, Vertex, angle, polygon};
use glam::{DVec2, DVec3, DVec4};
use rastrum_core::format::Primitive;
use std::path::PathBuf;

#[cfg(test)]
mod tests;

/// How many pieces a surface has along u and along v.
pub type Segments = [u32; 2];

#[derive(Clone, Debug)]
pub enum Shape {
    Box {
        size: DVec3,
    },
    Plane {
        size: DVec2,
        segments: Segments,
    },
    Sphere {
        radius: f64,
        segments: Segments,
    },
    /// A cylinder or a cone.
    Frustum {
        bottom_radius: f64,
        top_radius: f64,
        height: f64,
        segments: Segments,
    },
    Torus {
        radius: f64,
        tube: f64,
        segments: Segments,
    },
    Line {
        from: DVec3,
        to: DVec3,
        colors: Option<Vec<DVec4>>,
    },
    Polygon {
        points: Vec<DVec3>,
        colors: Option<Vec<DVec4>>,
    },
    Mesh(Mesh),
    Lathe(Lathe),
    Extrusion(Extrusion),
    /// With the picture that the import is still to multiply its heights by.
    HeightField(HeightField, Option<PathBuf>),
}

impl Shape {
    pub fn tessellate(&self) -> Part {
        let corners = match *self {
            Self::Box { size } => cuboid(size),
            Self::Plane { size, segments } => {
                let size = DVec3::new(size.x, 0.0, size.y);
                face(size, DVec3::X, DVec3::NEG_Z, segments)
            }
            Self::Sphere { radius, segments } => turned(segments, [true; 2], |v| {
                let normal = DVec2::new(angle::sin(180.0 * v), -angle::cos(180.0 * v));
                (normal * radius, normal)
            }),
            Self::Frustum {
                bottom_radius,
                top_radius,
                height,
                segments,
            } => {
                let bottom = DVec2::new(bottom_radius, -height / 2.0);
                frustum(bottom, DVec2::new(top_radius, height / 2.0), segments)
            }
            Self::Torus {
                radius,
                tube,
                segments,
            } => turned(segments, [false; 2], |v| {
                let normal = -DVec2::new(angle::cos(360.0 * v), angle::sin(360.0 * v));
                (DVec2::X * radius + normal * tube, normal)
            }),
            Self::Polygon {
                ref points,
                ref colors,
            } => filled(points, colors.as_deref()),
            Self::Line {
                from,
                to,
                ref colors,
            } => return line([from, to], colors.as_deref()),
            Self::Mesh(ref mesh) => return mesh.part(),
            Self::Lathe(ref lathe) => lathe.triangles(),
            Self::Extrusion(ref extrusion) => extrusion.triangles(),
            Self::HeightField(ref field, _) => field.triangles(),
        };
        Part::of_triangles(corners)
    }
}

/// The quads of a surface over (u, v), each cut from its lower left to its upper right corner.
///
/// Where `poles` says that the bottom or the top row is one point, its quads are triangles.
fn grid([columns, rows]: Segments, poles: [bool; 2], at: impl Fn(DVec2) -> Vertex) -> Vec<Corners> {
    let counts = DVec2::new(columns.into(), rows.into());
    let mut triangles = Vec::new();
    for row in 0..rows {
        for column in 0..columns {
            let corner =
                |x, y| at((DVec2::new(column.into(), row.into()) + DVec2::new(x, y)) / counts);
            let [a, b] = [corner(0.0, 0.0), corner(1.0, 0.0)];
            let [d, c] = [corner(0.0, 1.0), corner(1.0, 1.0)];
            if poles[0] && row == 0 {
                triangles.push([corner(0.5, 0.0), c, d]);
            } else if poles[1] && row == rows - 1 {
                triangles.push([a, b, corner(0.5, 1.0)]);
            } else {
                triangles.extend([[a, b, c], [a, c, d]]);
            }
        }
    }
    triangles
}

/// The face of a box of `size` on which the picture's axes are `right` and `up`.
fn face(size: DVec3, right: DVec3, up: DVec3, segments: Segments) -> Vec<Corners> {
    let normal = right.cross(up);
    grid(segments, [false; 2], |uv| {
        let position = (normal / 2.0 + right * (uv.x - 0.5) + up * (uv.y - 0.5)) * size;
        Vertex::new(position, normal, uv)
    })
}

fn cuboid(size: DVec3) -> Vec<Corners> {
    let (x, y, z) = (DVec3::X, DVec3::Y, DVec3::Z);
    let axes = [(x, y), (-z, y), (-x, y), (z, y), (x, -z), (x, z)];
    let faces = axes.map(|(right, up)| face(size, right, up, [1, 1]));
    faces.concat()
}

/// Turns a profile about y. At each v, `profile` gives a point and a normal as (outward, up).
///
/// The seam lies at -z, so that the middle of the picture faces +z.
fn turned(
    segments: Segments,
    poles: [bool; 2],
    profile: impl Fn(f64) -> (DVec2, DVec2),
) -> Vec<Corners> {
    grid(segments, poles, |uv| {
        let outward = -DVec3::new(angle::sin(360.0 * uv.x), 0.0, angle::cos(360.0 * uv.x));
        let (point, normal) = profile(uv.y);
        let turned = |flat: DVec2| outward * flat.x + DVec3::Y * flat.y;
        Vertex::new(turned(point), turned(normal), uv)
    })
}

/// `bottom` and `top` are the ends of the profile.
fn frustum(bottom: DVec2, top: DVec2, segments: Segments) -> Vec<Corners> {
    let normal = -(top - bottom).perp().normalize_or_zero();
    let has_tip = top.x == 0.0;
    let mut triangles = turned(segments, [false, has_tip], |v| {
        (bottom.lerp(top, v), normal)
    });
    triangles.extend(cap(bottom, -1.0, segments[0]));
    if !has_tip {
        triangles.extend(cap(top, 1.0, segments[0]));
    }
    triangles
}

/// A disc that faces up when `side` is 1 and down when it is -1, mapped like that face of a box.
fn cap(rim: DVec2, side: f64, around: u32) -> Vec<Corners> {
    let faces_up = side > 0.0;
    let mut triangles = turned([around, 1], [!faces_up, faces_up], |v| {
        let share = if faces_up { 1.0 - v } else { v };
        (DVec2::new(rim.x * share, rim.y), DVec2::Y * side)
    });
    for Vertex { position, uv, .. } in triangles.iter_mut().flatten() {
        let offset = DVec2::new(position.x, -side * position.z);
        *uv = offset.normalize_or_zero() / 2.0 + 0.5;
    }
    triangles
}

/// The picture is stretched over the polygon's upright bounding rectangle.
fn filled(points: &[DVec3], colors: Option<&[DVec4]>) -> Vec<Corners> {
    let (normal, flat) = (polygon::normal(points), polygon::flatten(points));
    let min = flat.iter().copied().fold(DVec2::INFINITY, DVec2::min);
    let max = flat.iter().copied().fold(DVec2::NEG_INFINITY, DVec2::max);
    let size = (max - min).max(DVec2::splat(f64::MIN_POSITIVE));
    let vertex = |index: usize| Vertex {
        position: points[index],
        normal,
        uv: (flat[index] - min) / size,
        color: colors.map_or(DVec4::ONE, |colors| colors[index]),
        binding: 0,
    };
    let triangles = polygon::triangulate(points).into_iter();
    triangles.map(|triangle| triangle.map(vertex)).collect()
}

fn line(ends: [DVec3; 2], colors: Option<&[DVec4]>) -> Part {
    let vertex = |index: usize| Vertex {
        color: colors.map_or(DVec4::ONE, |colors| colors[index]),
        ..Vertex::at(ends[index])
    };
    Part::new(Primitive::Lines, vec![[0, 1, 1].map(vertex)])
}
