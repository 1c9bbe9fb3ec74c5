//! How an object is turned toward the eye: for its normals, and for culling by cones.

use crate::format::{Cluster, Cone, PackedNormal};
use crate::math::{
    Affine, Direction, Matrix, Scalar, Vector, cofactors, dot_wide, magnitude_bits, shift,
};
use bytemuck::{Pod, Zeroable};

/// The way that one object faces.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Orientation {
    /// Takes normals to view space. If the object is not distorted, this is a rotation in Q14.
    /// Otherwise its entries have 20 bits, and it changes lengths.
    normal_rows: [[i32; 3]; 3],
    /// The eye on the object's grid, in units of `2^eye_shift` steps.
    eye: [i32; 3],
    eye_shift: u8,
    /// Zero for an object squashed so flat that its grid has no place for the eye.
    has_eye: u8,
    distorted: u8,
    mirrored: u8,
}

impl Orientation {
    /// `grid` takes the object to view space. `toward_eye` is given in a parallel view.
    #[inline(never)]
    pub fn new(grid: &Affine, toward_eye: Option<Vector>) -> Self {
        let mut normals = cofactors(&grid.linear);
        // Cofactors this small are only what rounding left of zero.
        if normals.exponent < 2 * grid.linear.exponent + 8
            || magnitude_bits(grid.linear.rows.as_flattened()) == 0
        {
            normals.rows = [[0; 3]; 3];
        }
        let volume = dot_wide(&grid.linear.rows[0], &normals.rows[0]);
        if volume < 0 {
            for entry in normals.rows.as_flattened_mut() {
                *entry = -*entry;
            }
        }
        let distorted = is_distorted(&grid.linear);
        let mut orientation = Self {
            distorted: distorted.into(),
            mirrored: (volume < 0).into(),
            ..Self::zeroed()
        };
        for (stored, &row) in orientation.normal_rows.iter_mut().zip(&normals.rows) {
            *stored = match distorted {
                true => row.map(|entry| entry >> 10),
                false => Direction::of(row).0,
            };
        }
        orientation.find_eye(grid, toward_eye, &normals, volume);
        orientation
    }

    #[inline(always)]
    fn find_eye(
        &mut self,
        grid: &Affine,
        toward_eye: Option<Vector>,
        normals: &Matrix,
        volume: i64,
    ) {
        self.has_eye = (volume.abs() > 1 << 46).into();
        // The inverse is the transposed cofactors over the determinant.
        let inverse = Scalar::new(volume.abs(), grid.linear.exponent).inverse();
        let to_eye = match toward_eye {
            Some(direction) => Vector {
                exponent: 1 << 16,
                ..direction
            },
            None => Vector::from_numbers(grid.translation().map(|t| t.saturating_neg())),
        };
        let eye = to_eye.transformed(&normals.transposed().rows, inverse.exponent);
        let scaled = |part| crate::math::product(part, inverse.mantissa);
        let eye = Vector::new(eye.parts.map(scaled), eye.exponent);
        self.eye = eye.parts.map(|part| shift(part, eye.exponent.min(0)));
        self.eye_shift = eye.exponent.clamp(0, 31) as u8;
    }

    /// Whether it is squashed to a line or a point. Snapping would still give some of its
    /// triangles an area.
    pub fn has_collapsed(&self) -> bool {
        self.normal_rows
            .as_flattened()
            .iter()
            .all(|&entry| entry == 0)
    }

    /// Whether its triangles wind the other way.
    pub fn is_mirrored(&self) -> bool {
        self.mirrored != 0
    }

    /// Whether angles on the object differ from those in view space.
    pub fn is_distorted(&self) -> bool {
        self.distorted != 0
    }

    /// A normal in view space.
    #[inline(never)]
    pub fn normal_in_view(&self, normal: PackedNormal) -> Direction {
        let [x, y, z] = normal.get();
        Direction::of(self.normal_rows.map(|[a, b, c]| a * x + b * y + c * z))
    }

    /// A direction of view space, as an object that is not distorted sees it.
    pub fn on_object(&self, direction: &Direction) -> Direction {
        let ([a, b, c], [x, y, z]) = (&self.normal_rows, direction.0);
        let part = |axis: usize| (a[axis] * x + b[axis] * y + c[axis] * z + (1 << 13)) >> 14;
        Direction([part(0), part(1), part(2)])
    }

    /// Where the eye is, unless it is far beyond the grid.
    pub fn eye_on_grid(&self) -> Option<[i32; 3]> {
        (self.has_eye != 0 && self.eye_shift == 0).then_some(self.eye)
    }

    /// Whether the eye's coordinate along an axis of the grid is above `at`.
    pub fn is_eye_above(&self, axis: usize, at: i16) -> bool {
        self.eye[axis] > i32::from(at) >> self.eye_shift
    }

    /// Whether the eye is behind every triangle of `cluster`. Snapping could turn one of them over,
    /// so pixels depend on this, and every build asks.
    pub fn faces_away(&self, cluster: &Cluster) -> bool {
        let cone = &cluster.cone;
        if self.has_eye == 0 || cone.cutoff == Cone::OPEN.cutoff {
            return false;
        }
        let axis = cone.axis.map(i32::from);
        let from_eye = |i: usize| {
            // 4 / 127 is 129 / 4096 to within a step.
            let back = (axis[i] * i32::from(cone.apex_distance) * 129) >> 12;
            ((i32::from(cluster.extent.center[i]) - back) >> self.eye_shift) - self.eye[i]
        };
        let sight = Direction::of([from_eye(0), from_eye(1), from_eye(2)]);
        // One more than the cutoff covers the rounding of the eye and of the line of sight.
        let limit = (i32::from(cone.cutoff) + 1) * (Direction::ONE * 127 / 255);
        sight.dot(&Direction(axis)) > limit
    }
}

/// Whether the rows differ in length or are not at right angles, by more than a 1,000th.
fn is_distorted(matrix: &Matrix) -> bool {
    let mut rows = matrix.rows;
    for entry in rows.as_flattened_mut() {
        *entry >>= 16;
    }
    let dot = |a: &[i32; 3], b: &[i32; 3]| a.iter().zip(b).map(|(a, b)| a * b).sum::<i32>();
    let (size, mut previous) = (dot(&rows[0], &rows[0]), &rows[2]);
    rows.iter().any(|row| {
        let askew = dot(row, core::mem::replace(&mut previous, row));
        (dot(row, row) - size).abs().max(askew.abs()) > size >> 9
    })
}
